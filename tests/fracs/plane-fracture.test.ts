import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { EllipticFracture, PlaneFracture } from "../../src/fracs/index.js";
import { distance } from "../../src/geometry/index.js";
import { InputError } from "../../src/support/index.js";
import { near, orderings, pointsIn, polygon } from "./polygons.js";

const DEGREE = Math.PI / 180;
const ell = pointsIn("0 0 1, 2 0 1, 2 1 1, 1 1 1, 1 2 1, 0 2 1");

describe("PlaneFracture", () => {
  it("measures a polygon that is not convex, however it is listed", () => {
    for (const points of orderings(ell)) {
      const fracture = new PlaneFracture([...points, points[0]]);
      expect(fracture.points).toEqual(points);
      expect(fracture.area).toBe(3);
      expect(fracture.centre).toEqual(near([5 / 6, 5 / 6, 1]));
      expect([fracture.dip, fracture.strike]).toEqual([0, 0]);
      expect([...fracture.segments()].at(-1)).toEqual([points[5], points[0]]);
      expect(fracture.sortPoints().points).toEqual(ell);
    }
    expect(new PlaneFracture(ell).normal).toEqual([0, 0, 1]);
    expect(new PlaneFracture(ell.toReversed()).normal).toEqual([0, 0, -1]);
  });

  it.each([
    ["east", "0 0 1, 0 1 1, 1 0 0", 0],
    ["south", "0 1 1, 1 1 1, 0 0 0", 90],
    ["west", "1 0 1, 1 1 1, 0 0 0", 180],
    ["north", "0 0 1, 1 0 1, 0 1 0", 270],
  ])("follows the right-hand rule when dipping %s", (_, text, strike) => {
    for (const points of orderings(pointsIn(text))) {
      const fracture = new PlaneFracture(points);
      expect([fracture.dip / DEGREE, fracture.strike / DEGREE]).toEqual(near([45, strike]));
    }
  });

  it("has local coordinates along the strike and up the dip, which keep distances", () => {
    const fracture = polygon("0 0 0, 2 0 0, 2 3 4, 0 3 4");
    const local = fracture.localCoordinates();
    expect(local).toEqual(pointsIn("-1 -2.5, 1 -2.5, 1 2.5, -1 2.5").map((point) => near(point)));
  });

  it("accepts vertices rounded to millimetres, and map coordinates", () => {
    const { points, area } = new EllipticFracture({
      centre: [5e5, 6.7e6, -300],
      semiMajor: 2,
      dip: 1,
      strike: 2,
    });
    const rounded = points.map((point) => point.map((value) => Number(value.toFixed(3))));
    expect(new PlaneFracture(rounded).area).toBeCloseTo(area, 1);
  });

  it.each([
    ["0 0 0, 1 0 0, 0 0 0", /3 or more different vertices, but has 2/],
    ["0 0 0, 0.1 0.2 0.3, 0.3 0.6 0.9", /lie on one line/],
    ["0 0 0, 1 0 0, 1 1 0.1, 0 1 0", /not flat.*0.02\d* m off.*split it/],
    ["0 0 0, 1 1 1, 1 0 0, 0 1 1", /crosses or touches itself at \(0.5, 0.5, 0.5\).*in order/],
    ["0 0 0, 4 0 0, 4 2 0, 2 0 0, 0 2 0", /touches itself at \(2, 0, 0\)/],
    ["0 0, 1 0, 1 1", /Vertex 0 .* must be 3 finite numbers/],
    ["0 0 0, 1 0 0, 1 NaN 0", /Vertex 2/],
    ["0 0 0, 1e200 0 0, 0 1e200 0", /too large/],
  ])("refuses %s", (text, message) => {
    expect(() => polygon(text)).toThrow(InputError);
    expect(() => polygon(text)).toThrow(message);
  });
});

describe("EllipticFracture", () => {
  const disc = { centre: [0, 0, 0], semiMajor: 1, dip: 1, strike: 0 };

  it("dips 60° to the south at a strike of 90°, and leaves the caller's arrays alone", () => {
    const centre = [1, 2, 3];
    const fracture = new EllipticFracture({
      centre,
      semiMajor: 2,
      dip: 60 * DEGREE,
      strike: 90 * DEGREE,
    });
    expect(fracture.normal).toEqual(near([0, -Math.sqrt(3) / 2, 0.5]));
    expect(fracture.points[0]).toEqual([3, 2, 3]);
    expect(centre).toEqual([1, 2, 3]);
    centre[0] = 9;
    expect(fracture.centre).toEqual([1, 2, 3]);
  });

  it("turns its major axis from the strike up the dip", () => {
    const upright = { ...disc, semiMinor: 0.5, dip: Math.PI / 2, vertexCount: 4 };
    const { points } = new EllipticFracture({ ...upright, rotation: Math.PI / 2 });
    expect(points).toEqual(pointsIn("0 0 1, 0 -0.5 0, 0 0 -1, 0 0.5 0"));
  });

  it("gives a polygon with the same angles, centre and axes", () => {
    const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
    const ellipses = fc.record({
      semiMinor: between(0.1, 2),
      dip: between(1e-3, Math.PI / 2),
      strike: between(0, 6.28),
      rotation: between(-6, 6),
    });
    fc.assert(
      fc.property(ellipses, (given) => {
        const centre = [3, -4, 5];
        const { points } = new EllipticFracture({
          ...given,
          centre,
          semiMajor: 2,
          vertexCount: 12,
        });
        const plain = new PlaneFracture(points);
        expect([plain.dip, plain.strike]).toEqual(near([given.dip, given.strike]));
        expect(plain.centre).toEqual(near(centre));
        expect(plain.area).toBeCloseTo(6 * given.semiMinor, 9);
        expect(distance(points[3], centre)).toBeCloseTo(given.semiMinor, 9);
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  it("stays an ellipse until its vertices are replaced", () => {
    const fracture = new EllipticFracture({ ...disc, strike: -Math.PI / 2 }, { tags: [4] });
    expect(fracture.strike).toBe(1.5 * Math.PI);
    expect(fracture.copy({ name: "a" })).toMatchObject({ ellipse: fracture.ellipse, tags: [4] });
    expect(fracture.copy({ points: ell })).not.toBeInstanceOf(EllipticFracture);
  });

  it.each<[object, RegExp]>([
    [{ dip: 60 }, /"dip" must be from 0 to π\/2 radians, not 60. If it is in degrees/],
    [{ dip: -0.1 }, /"dip" must be/],
    [{ strike: 90 }, /"strike".*degrees/],
    [{ strike: undefined }, /"strike" must be/],
    [{ rotation: -30 }, /"rotation".*degrees/],
    [{ semiMinor: 2 }, /must not exceed/],
    [{ semiMajor: 0 }, /"semiMajor" must be a positive/],
    [{ vertexCount: 2.5 }, /"vertexCount" must be an integer/],
    [{ center: [0, 0, 0] }, /mean "centre"/],
  ])("refuses %j", (change, message) => {
    expect(() => new EllipticFracture({ ...disc, ...change })).toThrow(message);
  });
});
