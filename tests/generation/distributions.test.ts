import { describe, expect, it } from "vitest";
import { distributions, Domain, EllipticFracture, fractureSampler, Random } from "fissura";
import { dot } from "../../src/geometry/index.js";
import {
  cut,
  draws,
  evenly,
  expectToFollow,
  fisherAngles,
  gauss,
  integral,
  misfit,
} from "./statistics.js";

const { bySize, exponential, fisher, logNormal, normal, powerLaw, uniform, vonMises } =
  distributions;
const position = [1, 2, 3];

describe("distributions of numbers", () => {
  it.each([
    ["uniform", uniform({ min: -2, max: 5 }), evenly(-2, 5)],
    ["normal", normal({ mean: 3, deviation: 2 }), (x: number) => gauss((x - 3) / 2)],
    ["cut normal", normal({ mean: 0, deviation: 1, min: -0.5, max: 2 }), cut(gauss, -0.5, 2)],
    [
      "log-normal",
      logNormal({ median: 4, sigma: 0.7 }),
      (x: number) => gauss(Math.log(x / 4) / 0.7),
    ],
    ["exponential", exponential({ mean: 3 }), (x: number) => 1 - Math.exp(-x / 3)],
    [
      "cut exponential",
      exponential({ mean: 3, min: 50, max: 54 }),
      cut((x) => Math.exp(-x / 3), 50, 54),
    ],
    ["power law", powerLaw({ exponent: 2.6, min: 1, max: 20 }), cut((x) => x ** -1.6, 1, 20)],
    ["power law of 1", powerLaw({ exponent: 1, min: 2, max: 200 }), cut(Math.log, 2, 200)],
    ["flat power law", powerLaw({ exponent: 0.5, min: 2, max: 9 }), cut(Math.sqrt, 2, 9)],
  ])("%s", (_, distribution, cdf) => expectToFollow(draws(distribution), cdf));

  it("the test tells an exponent that is off by a tenth", () => {
    const sizes = draws(powerLaw({ exponent: 2.6, min: 1, max: 20 }), 20_000);
    expect(
      misfit(
        sizes,
        cut((x) => x ** -1.5, 1, 20),
      ),
    ).toBeGreaterThan(1.95);
  });

  it("a log-normal has the mean and deviation given", () => {
    const values = draws(logNormal({ mean: 5, deviation: 2 }), 100_000);
    const moment = (power: number) =>
      values.reduce((sum, x) => sum + x ** power, 0) / values.length;
    expect(moment(1)).toBeCloseTo(5, 1);
    expect(Math.sqrt(moment(2) - moment(1) ** 2)).toBeCloseTo(2, 1);
  });

  it.each([
    [() => uniform({ min: 2, max: 1 }), /"max" \(1\) must exceed "min" \(2\)/],
    [() => normal({ mean: 1, sd: 1 } as never), /Unknown key "sd"/],
    [() => logNormal({ mean: 1, sigma: 1 }), /either "mean" and "deviation"/],
    [() => powerLaw({ exponent: -2, min: 1, max: 2 }), /leave out the minus sign/],
    [() => exponential(3 as never), /as an object. Its keys are: mean, min, max/],
    [() => fisher({ dip: 60, strike: 0, kappa: 5 }), /multiply it by π\/180/],
    [() => normal({ mean: 0, deviation: 1, min: 9 })(new Random(1)), /None of 10,000 draws/],
  ])("refuses bad parameters: %#", (make, message) => expect(make).toThrow(message));
});

describe("orientations", () => {
  it.each([
    [1, 2, 20],
    [Math.PI / 2, 5, 3],
    [0, 0, 1e7],
  ])("Fisher about dip %f and strike %f, with kappa %f", (dip, strike, kappa) => {
    const mean = new EllipticFracture({ centre: position, semiMajor: 1, dip, strike });
    const orientation = fisher({ dip, strike, kappa });
    const sample = fractureSampler({ shape: "quadrilateral", size: 1, position, orientation });
    const poles = draws(sample, 2000).map(({ normal }) => normal);
    const cosines = poles.map((pole) => dot(pole, mean.normal));
    expectToFollow(
      cosines.map((cosine) => Math.acos(Math.abs(cosine))),
      fisherAngles(kappa),
    );
    const [u, v] = [0, 4].map((i) => mean.points[i].map((value, axis) => value - position[axis]));
    const turns = poles.map((pole, i) =>
      Math.atan2(Math.sign(cosines[i]) * dot(pole, u), Math.sign(cosines[i]) * dot(pole, v)),
    );
    expectToFollow(turns, evenly(-Math.PI, Math.PI));
  });

  it("uniform poles have evenly spread components", () => {
    const discs = draws(
      fractureSampler({ shape: "disc", size: 1, position, vertexCount: 4 }),
      2000,
    );
    for (const axis of [0, 1, 2]) {
      expectToFollow(
        discs.map(({ normal }) => Math.abs(normal[axis])),
        evenly(0, 1),
      );
    }
  });

  it.each([0, 0.3, 8, 5000, 1e9])("von Mises with kappa %f", (kappa) => {
    const density = (angle: number) => Math.exp(-2 * kappa * Math.sin(angle / 2) ** 2);
    const end = Math.min(Math.PI, 8 / Math.sqrt(kappa));
    const offsets = draws(vonMises({ strike: Math.PI, kappa })).map(
      ({ strike }) => strike - Math.PI,
    );
    expectToFollow(
      offsets,
      cut((angle) => integral(density, 0, angle), -end, end),
    );
  });

  it("a plane tilted past upright dips the other way", () => {
    const orientation = { strike: 1, dip: () => 2 };
    const disc = fractureSampler({ shape: "disc", size: 1, position, orientation })(new Random(1));
    expect(disc.dip).toBeCloseTo(Math.PI - 2, 12);
    expect(disc.strike).toBeCloseTo(1 + Math.PI, 12);
  });
});

describe("positions", () => {
  it("fill a triangle evenly", () => {
    const triangle = Domain.polygon([
      [0, 0],
      [1, 0],
      [0, 1],
    ]);
    const points = draws(distributions.uniformIn(triangle));
    for (const axis of [0, 1])
      expectToFollow(
        points.map((p) => p[axis]),
        (x) => 1 - (1 - x) ** 2,
      );
  });

  it("reach a margin beyond the box", () => {
    const points = draws(distributions.uniformIn(Domain.box([0, 0, 5], [1, 1, 6]), { margin: 2 }));
    expectToFollow(
      points.map(([, , z]) => z),
      evenly(3, 8),
    );
  });
});

describe("samplers", () => {
  const random = new Random(3);
  const upright = { strike: Math.PI / 2, dip: Math.PI / 2 };

  it("a segment's size is its length, and its strike is clockwise from north", () => {
    const orientation = { strike: Math.PI / 6 };
    const { points } = fractureSampler({
      shape: "segment",
      size: 4,
      position: [1, 1],
      orientation,
    })(random);
    expect(points[1][0]).toBeCloseTo(2, 12);
    expect(points[1][1]).toBeCloseTo(1 + Math.sqrt(3), 12);
  });

  it("a quadrilateral is as long as its size, along the strike", () => {
    const statistics = { size: 4, aspectRatio: 2, position, orientation: upright, family: 7 };
    const fracture = fractureSampler({ shape: "quadrilateral", ...statistics })(random);
    expect(fracture.points).toEqual([
      [3, 2, 2],
      [3, 2, 4],
      [-1, 2, 4],
      [-1, 2, 2],
    ]);
    expect(fracture.tag(0)).toBe(7);
  });

  it("an ellipse keeps its axes and rotation", () => {
    const statistics = { size: 4, aspectRatio: 2, rotation: 1, position, orientation: upright };
    expect(fractureSampler({ shape: "ellipse", ...statistics })(random)).toMatchObject({
      ellipse: { semiMajor: 4, semiMinor: 2, rotation: 1, centre: position, ...upright },
    });
  });

  it("polygons are irregular, with their vertices on the ellipse", () => {
    const vertexCount = uniform({ min: 2.5, max: 8.5 });
    const statistics = { size: 4, aspectRatio: 2, vertexCount, position, orientation: upright };
    const polygons = draws(fractureSampler({ shape: "polygon", ...statistics }), 100);
    expect(new Set(polygons.map(({ points }) => points.length))).toEqual(
      new Set([3, 4, 5, 6, 7, 8]),
    );
    expect(new Set(polygons.map(({ area }) => area)).size).toBe(100);
    for (const [x, y, z] of polygons.flatMap(({ points }) => points)) {
      expect(Math.hypot((x - 1) / 4, (z - 3) / 2) + Math.abs(y - 2)).toBeCloseTo(1, 12);
    }
  });

  it("sizes of 0 or less are drawn again, and apertures scatter about their law", () => {
    const size = normal({ mean: 1, deviation: 1 });
    const aperture = bySize({ factor: 1e-4, exponent: 0.5, sigma: 0.3 });
    const segments = draws(fractureSampler({ shape: "segment", size, aperture, position: [0, 0] }));
    expectToFollow(
      segments.map(({ length }) => length - 1),
      cut(gauss, -1, 8),
    );
    const scatter = segments.map((s) =>
      Math.log((s.aperture ?? NaN) / (1e-4 * Math.sqrt(s.length))),
    );
    expectToFollow(scatter, (x) => gauss(x / 0.3));
  });

  it.each([
    [{ shape: "disk" }, /Did you mean "disc"/],
    [{ size: -1 }, /"size" must be a positive number, not -1/],
    [{ size: () => NaN }, /A draw of "size" must be a finite number, not NaN/],
    [{ size: () => -1 }, /None of 10,000 draws of "size" was a positive number/],
    [{ aspectRatio: 2 }, /no effect on a disc/],
    [{ position: undefined }, /needs a "position"/],
    [{ position: () => [1, 2] }, /must be 3 finite numbers/],
    [{ orientation: vonMises({ strike: 0, kappa: 1 }) }, /gives no dip/],
    [{ orientation: { strike: 30, dip: 1 } }, /in degrees/],
    [{ aperture: "1 mm" }, /"aperture" must be a positive number or a distribution/],
  ])("refuses %o", (changes, message) => {
    const statistics = { shape: "disc", size: 1, position, ...changes };
    expect(() => fractureSampler(statistics as never)(random)).toThrow(message);
  });
});
