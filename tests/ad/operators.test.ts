import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  ad,
  EquationSystem,
  GridOperators,
  MatrixOperator,
  Space,
  type Operator,
} from "../../src/ad/index.js";
import { CsrMatrix } from "../../src/linalg/index.js";
import { maxDifference, range, sum, unitGrid } from "../grids/meshes.js";
import { jacobianError } from "./finite-differences.js";

function twoVariables() {
  const system = new EquationSystem();
  const x = system.createVariable("x", Space.values(3), ad.constant([0.2, 0.5, 0.7]));
  const y = system.createVariable("y", Space.values(3), ad.constant([0.6, 0.3, 0.9]));
  return { system, x, y };
}
const mixing = MatrixOperator.of(
  CsrMatrix.fromDense([
    [1, 2, 0],
    [0, -1, 0.5],
    [0.3, 0, 1],
  ]),
  { name: "mixing" },
);

describe("values and derivatives", () => {
  const unary = [
    "exp",
    "log",
    "sqrt",
    "sin",
    "cos",
    "tan",
    "asin",
    "acos",
    "atan",
    "sinh",
    "cosh",
    "tanh",
    "abs",
  ] as const;
  test.each(unary)("%s", (name) => {
    const { system, x, y } = twoVariables();
    system.setEquation("f", ad[name](x.mul(y)));
    expect(
      maxDifference(
        system.assemble().residual,
        [0.12, 0.15, 0.63].map((value) => Math[name](value)),
      ),
    ).toBeLessThan(1e-15);
    expect(jacobianError(system)).toBeLessThan(1e-8);
  });

  const hypot = ad.pointwise(
    "hypot",
    Math.hypot,
    (a, b) => a / Math.hypot(a, b),
    (a, b) => b / Math.hypot(a, b),
  );
  test.each<[string, (x: Operator, y: Operator) => Operator, (x: number, y: number) => number]>([
    ["pow", (x, y) => x.pow(y), Math.pow],
    ["max", ad.max, Math.max],
    ["min", ad.min, Math.min],
    [
      "where",
      (x, y) => ad.where(x.sub(y), ad.sqrt(x.sub(y)), y.neg()),
      (x, y) => (x > y ? Math.sqrt(x - y) : -y),
    ],
    [
      "a clipped root",
      (x, y) => ad.sqrt(ad.max(x.sub(y), 0)),
      (x, y) => Math.sqrt(Math.max(x - y, 0)),
    ],
    ["sign", (x, y) => ad.sign(x.sub(y)).mul(x), (x, y) => Math.sign(x - y) * x],
    ["norm", (x, y) => ad.norm(ad.vector(x.space, [x, y])), Math.hypot],
    ["components", (x, y) => ad.vector(x.space, [x, 2]).mul(y).component(1), (_, y) => 2 * y],
    ["a user's function", hypot, Math.hypot],
  ])("%s", (_, operator, plain) => {
    const { system, x, y } = twoVariables();
    system.setEquation("f", operator(x, y));
    expect(
      maxDifference(
        system.assemble().residual,
        x.values().map((value, i) => plain(value, y.values()[i])),
      ),
    ).toBeLessThan(1e-15);
    expect(jacobianError(system)).toBeLessThan(1e-8);
  });

  test("random graphs with shared parts agree with finite differences", () => {
    const operations: ((a: Operator, b: Operator) => Operator)[] = [
      (a, b) => a.add(b),
      (a, b) => a.sub(b.mul(0.3)),
      (a, b) => a.mul(b),
      (a, b) => a.div(b.mul(b).add(1)),
      (a) => ad.sin(a),
      (a) => mixing.apply(a),
      (a, b) => mixing.apply(a.mul(-2)).mul(b.previousStep()),
      (a) => a.mul(ad.constant([1, 0, 2])),
    ];
    const steps = fc.array(fc.tuple(fc.constantFrom(...operations), fc.nat(), fc.nat()), {
      minLength: 4,
      maxLength: 10,
    });
    const holds = fc.property(steps, (recipe) => {
      const { system, x, y } = twoVariables();
      const pool: Operator[] = [x, y];
      for (const [operation, i, j] of recipe)
        pool.push(operation(pool[i % pool.length], pool[j % pool.length]));
      system.beginStep({ index: 1, time: 1, size: 1 });
      system.setEquation(
        "f",
        pool.reduce((total, part) => total.add(part)),
      );
      return jacobianError(system) < 1e-6;
    });
    fc.assert(holds, { seed: 1, numRuns: 150 });
  });

  test("the norm of a zero vector has a zero derivative", () => {
    const { system, x } = twoVariables();
    system.setEquation("f", ad.norm(ad.vector(x.space, [x, x])));
    x.setValues([0, 0, 0]);
    expect([...system.assemble().jacobian.values]).toEqual([0, 0, 0]);
  });

  test("the unused branch of a choice does no harm, even through a matrix", () => {
    const { system, x, y } = twoVariables();
    const slip = ad.vector(x.space, [x, y]);
    const length = ad.norm(slip);
    system.setEquation("f", ad.where(length, ad.dot(slip.div(length), slip), 0));
    x.setValues([0, 3, 0]);
    y.setValues([0, 4, 1]);
    expect(maxDifference(system.assemble().jacobian.values, [0, 0, 0.6, 0.8, 0, 1])).toBeLessThan(
      1e-15,
    );
  });

  test("a single unknown spreads over a space", () => {
    const { system, x } = twoVariables();
    system.setEquation("f", x.mul(system.createVariable("level", Space.scalar, 2)));
    expect([...system.assemble().residual]).toEqual([0.4, 1, 1.4]);
    expect(jacobianError(system)).toBeLessThan(1e-8);
  });
});

describe("time and iterates", () => {
  test("earlier steps reach variables and arrays alike", () => {
    const { system, x } = twoVariables();
    const load = ad.timeDependent("load", x.space, (t) => [t, 2 * t, 3 * t]);
    const rate = ad.timeDerivative(x.mul(load));
    expect([...system.evaluate(rate)]).toEqual([0, 0, 0]);
    system.beginStep({ index: 1, time: 1, size: 1 });
    x.setValues([1, 1, 1]);
    system.beginStep({ index: 2, time: 3, size: 2 });
    x.setValues([5, 5, 5]);
    expect([...system.evaluate(rate)]).toEqual([7, 14, 21]);
    expect([...system.evaluate(x.previousStep().previousStep())]).toEqual([0.2, 0.5, 0.7]);
    system.retryStep({ index: 2, time: 2, size: 1 });
    expect([...system.evaluate(rate)]).toEqual([1, 2, 3]);
  });

  test("the previous iterate has a value but no derivative, and makes a system nonlinear", () => {
    const { system, x } = twoVariables();
    system.setEquation("f", x.mul(x.previousStep()));
    expect(system.stages().every(({ isLinear }) => isLinear)).toBe(true);
    system.setEquation("f", x.mul(x.previousIterate()));
    expect(system.stages().every(({ isLinear }) => isLinear)).toBe(false);
    x.setValues([1, 2, 3]);
    const { residual, jacobian } = system.assemble({ variables: ["x"] });
    expect([[...residual], [...jacobian.values]]).toEqual([
      [1, 4, 9],
      [1, 2, 3],
    ]);
  });
});

describe("compiling", () => {
  test("equal parts are computed once, and only when their inputs have changed", () => {
    const { system, x, y } = twoVariables();
    let calls = 0;
    const counted = ad.pointwise(
      "counted",
      (value) => (calls++, value),
      () => 1,
    );
    const constants = ad.constant([1, 2, 3]);
    system.setEquation(
      "f",
      counted(x.add(1))
        .mul(counted(x.add(1)))
        .add(counted(constants)),
    );
    system.setEquation("g", counted(x.add(1)).sub(y));
    const first = system.assemble();
    expect(calls).toBe(6);
    y.setValues([1, 1, 1]);
    system.assemble();
    expect(calls).toBe(6);
    x.setValues([1, 1, 1]);
    expect(system.assemble().jacobian.columns).toBe(first.jacobian.columns);
    expect(calls).toBe(9);
    expect(first.jacobian.get(0, 0)).toBeCloseTo(2.4, 14);
  });

  test("a computed matrix may change its pattern", () => {
    const { system, x } = twoVariables();
    const shape = { name: "spread", from: x.space, to: x.space };
    const spread = MatrixOperator.computed(shape, [x], ([values]) =>
      CsrMatrix.fromDense(range(3).map(() => [...values])),
    );
    system.setEquation("f", mixing.apply(spread.apply(x)));
    for (const values of [
      [1, 0, 0],
      [0, 2, 3],
    ]) {
      x.setValues(values);
      expect(system.assemble({ variables: ["x"] }).jacobian.toDense()[0]).toEqual(
        values.map((value) => 3 * value),
      );
    }
  });

  test("chosen blocks are those of the whole, in the order asked for", () => {
    const { system, x, y } = twoVariables();
    system.setEquation("f", mixing.apply(x.mul(y)));
    system.setEquation("g", x.div(y));
    const whole = system.assemble().jacobian.toDense();
    const part = system.assemble({ equations: ["g"], variables: ["y", "x"] });
    expect(part.jacobian.toDense()).toEqual(
      whole.slice(3).map((row) => [...row.slice(3), ...row.slice(0, 3)]),
    );
    expect(part.columns.map(({ name, start, end }) => [name, start, end])).toEqual([
      ["y", 0, 3],
      ["x", 3, 6],
    ]);
    expect(() => system.assemble({ equations: ["G"] })).toThrow(
      /no equation "G". Did you mean "g"/,
    );
  });
});

describe("on a grid", () => {
  const mdg = unitGrid({
    dim: 2,
    cellsPerAxis: 4,
    simplex: true,
    fractures: [
      [
        [0, 0.5],
        [1, 0.5],
      ],
      [
        [0.5, 0.25],
        [0.5, 0.75],
      ],
    ],
  });
  const operators = new GridOperators(mdg);
  const { cells, faces, interfaces } = operators;
  const system = new EquationSystem();
  const pressure = system.createVariable("pressure", cells, ad.constant(range(cells.count)));
  const evaluate = (operator: Operator) => [...system.evaluate(operator)];

  test("restricting to a subdomain and extending back", () => {
    const second = Space.cells(mdg, [mdg.subdomains(1)[1]]);
    expect(evaluate(pressure.on(second))).toEqual([36, 37]);
    expect(sum(evaluate(pressure.on(second).extendTo(cells)))).toBe(73);
  });

  test("pieces add up where they overlap, and only those with unknowns have derivatives", () => {
    const [first, second] = mdg.subdomains(1).map((part) => Space.cells(mdg, [part]));
    const pieces = [ad.constant(5, first), ad.constant([1, 2], second), pressure.on(second).mul(2)];
    system.setEquation("pieces", ad.piecewise(cells, pieces));
    const { residual, jacobian } = system.assemble();
    expect([...residual.slice(31)]).toEqual([0, 5, 5, 5, 5, 73, 76, 0]);
    expect([[...jacobian.columns], [...jacobian.values]]).toEqual([
      [36, 37],
      [2, 2],
    ]);
  });

  test("the divergence of position is the dimension, and a uniform flux density comes back", () => {
    const [outflow, uniform] = [0, 1].map(() => new Float64Array(faces.count));
    faces.forEach((grid, face, at) => {
      outflow[at] = sum(grid.faceCentre(face).map((x, a) => x * grid.faceNormals[3 * face + a]));
      uniform[at] = 3 * grid.faceNormals[3 * face];
    });
    const divergence = operators.divergence
      .apply(ad.constant(outflow, faces))
      .div(operators.cellVolumes);
    expect(
      maxDifference(
        evaluate(divergence),
        mdg.grids.flatMap(({ dim, cellCount }) => Array<number>(cellCount).fill(dim)),
      ),
    ).toBeLessThan(1e-13);
    const density = operators.fluxDensity
      .apply(ad.constant(uniform, faces))
      .on(Space.cells(mdg, [mdg.rock]));
    expect(
      maxDifference(
        evaluate(density),
        range(32).flatMap(() => [3, 0]),
      ),
    ).toBeLessThan(1e-13);
  });

  test("what leaves through interfaces arrives, component by component", () => {
    const flux = ad.constant(range(2 * interfaces.count), interfaces.withComponents(2));
    const balance = operators.divergence
      .apply(operators.interfacesToFaces.apply(flux))
      .sub(operators.interfacesToCells.apply(flux));
    expect([0, 1].map((a) => sum(evaluate(balance.component(a))))).toEqual([0, 0]);
    expect(evaluate(operators.interfacesToCells.apply(1)).slice(31)).toEqual([
      0, 2, 2, 2, 2, 2, 2, 4,
    ]);
  });

  test("a shape error names the operators", () => {
    expect(() => pressure.mul(2).add(operators.faceAreas)).toThrow(
      /"\(pressure \* 2\)" \(39 cells\) and "faceAreas" \(\d+ faces\)/,
    );
    expect(() => operators.divergence.apply(pressure)).toThrow(
      /"divergence" takes \d+ faces, but was applied to "pressure"/,
    );
    expect(() => pressure.on(faces)).toThrow(/"pressure" \(39 cells\) has no values/);
    const [one, other] = [0, 1].map((i) =>
      Space.cells(mdg, [{ ...mdg.subdomains(1)[i], cellCount: 2 }]),
    );
    expect(() => pressure.on(one).add(pressure.on(other))).toThrow(/different places/);
  });
});
