import fc from "fast-check";
import { evaluate } from "mathjs/number";
import { describe, expect, it } from "vitest";
import { InputError } from "../../src/support/index.js";
import { Expression } from "../../src/verification/index.js";

const SMOOTH = [
  ...["sqrt", "exp", "log", "log10", "sin", "cos", "tan", "asin", "acos", "atan", "sec"],
  ...["sinh", "cosh", "tanh", "asinh", "atanh", "sech", "erf"],
].map((name) => `${name}(x * y + t / 4)`);
const FORMULAS = [
  ...SMOOTH,
  "acosh(1 + x + z)",
  "atan2(y - 0.5, x * t)",
  "x^y - z^2.5 / (1 + t) + 2^-x",
  "-x^2 + (+y)^3 - (y - 2)^-2",
  "abs(x - 0.45) * min(y, z, 0.5)^2 + max(t, x)^3",
  "0.25 < y <= 0.55 and not (x > 0.5) or z >= 0.7 ? sin(pi * x * y) : t * z^3",
];
// Off the kinks and jumps of the formulas above, also after a small step.
const PLACES = [
  [0.31, 0.42, 0.63, 0.2],
  [0.72, 0.61, 0.23, 0.8],
  [0.57, 0.13, 0.77, 0.4],
];

describe("Expression", () => {
  it.each(FORMULAS)("evaluates %s as mathjs does", async (text) => {
    const expression = await Expression.parse(text);
    for (const [x, y, z, t] of PLACES) {
      expect(expression.at([x, y, z], t)).toBeCloseTo(Number(evaluate(text, { x, y, z, t })), 12);
    }
  });

  it.each(FORMULAS)("differentiates %s twice as finite differences do", async (text) => {
    const axes = ["x", "y", "z", "t"] as const;
    const valueAt = (of: Expression, place: number[]) => of.at(place.slice(0, 3), place[3]);
    const expression = await Expression.parse(text);
    for (const of of [expression, ...axes.map((axis) => expression.derivative(axis))]) {
      for (const [a, axis] of axes.entries()) {
        for (const place of PLACES) {
          const [up, down] = [1e-6, -1e-6].map((h) => valueAt(of, place.with(a, place[a] + h)));
          const slope = valueAt(of.derivative(axis), place);
          expect(Math.abs(slope - (up - down) / 2e-6)).toBeLessThan(1e-7 * (1 + Math.abs(slope)));
        }
      }
    }
  });

  it("gives any number of points the values of plain arithmetic", async () => {
    const expression = await Expression.parse("x * y - z / 2 + t");
    const number = fc.integer({ min: -99, max: 99 });
    const points = fc.array(fc.tuple(number, number, number), { maxLength: 400, size: "max" });
    fc.assert(
      fc.property(points, (list) => {
        expect([...expression.atPoints(list.flat(), 3)]).toEqual(
          list.map(([x, y, z]) => x * y - z / 2 + 3),
        );
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  it("differentiates through definitions, in any order", async () => {
    const definitions = { r: "sqrt(r2)", r2: "x^2 + y^2", k: 3 };
    const well = await Expression.parse("k * log(r)", definitions);
    expect(well.derivative("x").at([3, 4])).toBeCloseTo(9 / 25, 14);
    const laplacian = well
      .derivative("x")
      .derivative("x")
      .add(well.derivative("y").derivative("y"));
    expect(laplacian.at([3, 4])).toBeCloseTo(0, 14);
  });

  it("keeps a deep chain of definitions small, and sums a long series", async () => {
    const chain = Array.from(
      { length: 60 },
      (_, i) => [`f${i + 1}`, `(f${i} + f${i}) / 2`] as const,
    );
    const deep = await Expression.parse("f60", { f0: "x^3", ...Object.fromEntries(chain) });
    expect(deep.derivative("x").derivative("x").at([2, 0])).toBe(12);

    const x = await Expression.parse("x");
    let series = x;
    for (let i = 1; i < 20_000; i++) series = series.add(x);
    expect(series.derivative("x").at([0, 0])).toBe(20_000);
  });

  it("ignores NaN in the branch not taken, but not in a condition", async () => {
    const root = await Expression.parse("x > 0 ? sqrt(x) : 0");
    expect(root.derivative("x").at([-1, 0])).toBe(0);
    expect((await Expression.parse("sqrt(x) > 1 ? 1 : 2")).at([-1, 0])).toBeNaN();
    expect((await Expression.parse("max(sqrt(x), 1)")).at([-1, 0])).toBeNaN();
  });

  it("substitutes all coordinates at once", async () => {
    const [x, y, difference] = await Promise.all(
      ["x", "y", "x - 2 * y + t"].map((text) => Expression.parse(text)),
    );
    expect(difference.substitute({ x: y, y: x, t: 10 }).at([1, 5])).toBe(13);
  });

  it("asks for a time or a normal that it needs", async () => {
    const expression = await Expression.parse("t * ny");
    expect(() => expression.at([0, 0])).toThrow("Give a time");
    expect(() => expression.at([0, 0], 2)).toThrow("normal");
    expect(expression.at([0, 0], 2, [0, -1])).toBe(-2);
  });

  it.each([
    ["2 * permeabilty", 'symbol "permeabilty" is unknown. Did you mean "permeability"?'],
    ["q * x", 'symbol "q" is unknown. Define it'],
    ["constructor", 'symbol "constructor" is unknown'],
    ["sine(x)", 'function "sine" is unknown. Did you mean "sin"?'],
    ['evaluate("1")', 'function "evaluate" is unknown'],
    ["toString(x)", 'function "toString" is unknown'],
    ["x(1 - x)", "Write x * (...)"],
    ["1 / permeability x", "Write the *"],
    ["x ** 2", "a^b"],
    ["sin(x, y)", "takes 1 argument"],
    ["max(x)", "2 or more"],
    ["x!", '"!" is not allowed'],
    ["x # first\n + y", '"#" is not part'],
    ["x + 10%", '"%" is not part'],
    ["x == 1", '"==" is not allowed'],
    ["a = 1", "not arithmetic"],
    ["f(a) = a", "not arithmetic"],
    ["1; 2", "not arithmetic"],
    ["[1, 2]", "not arithmetic"],
    ["x.length", "not arithmetic"],
    ['"text"', "not a finite number"],
    ["1e999", "not a finite number"],
    ["sin(", "Unexpected end"],
    [" ", "empty"],
    ["loop", "depends on itself"],
    ["broken", 'In the definition of "broken"'],
  ])("refuses %s", async (text, message) => {
    const parsing = Expression.parse(text, { permeability: 1, loop: "1 + loop", broken: "1 +" });
    await expect(parsing).rejects.toThrow(InputError);
    await expect(parsing).rejects.toThrow(message);
  });

  it("refuses definitions that hide a coordinate or are not finite", async () => {
    await expect(Expression.parse("x", { x: 1 })).rejects.toThrow('"x" cannot be defined');
    await expect(Expression.parse("k", { k: NaN })).rejects.toThrow('definition of "k"');
  });
});
