import { describe, expect, it } from "vitest";
import {
  combineRoughFractures,
  generateRoughFracture,
  RoughFracture,
  shearRoughFracture,
} from "fissura";
import { surfaceAutocorrelation, surfaceHurst, surfaceMoments } from "fissura";
import type { RoughFractureOptions, SurfaceField } from "fissura";
import { transformGrid } from "../../../src/surfaces/generators/fourier.js";
import { fromRows, gap, noise } from "../statistics/fields.js";

const BASE = { shape: [256, 128], spacing: 1e-4, roughness: 2e-4, meanAperture: 1e-3 } as const;
const METHODS = ["spectral", "gaussian", "box"] as const;
const generate = (options: Partial<RoughFractureOptions>) =>
  generateRoughFracture({ method: "spectral", ...BASE, ...options });

/** One Fourier coefficient, by its definition. */
function wave({ nx, ny, values }: SurfaceField, p: number, q: number): [number, number] {
  const angle = (k: number) => -2 * Math.PI * ((p * (k % nx)) / nx + (q * Math.floor(k / nx)) / ny);
  const sum = (part: (x: number) => number) =>
    values.reduce((s, z, k) => s + z * part(angle(k)), 0);
  return [sum(Math.cos), sum(Math.sin)];
}

it.each([
  [8, 2],
  [7, 12],
  [1, 13],
])("transforms a grid of %d × %d", (nx, ny) => {
  const field = noise(nx, ny);
  const data = Float64Array.from([...field.values].flatMap((z) => [z, 0]));
  transformGrid(data, nx, ny);
  const exact = [...field.values].flatMap((_, k) => wave(field, k % nx, Math.floor(k / nx)));
  expect(gap(data, exact)).toBeLessThan(1e-13);
});

describe.each(METHODS)("the %s generator", (method) => {
  it.each([
    [512, 128],
    [128, 512],
    [101, 37],
    [2, 3],
  ])("makes walls of %d × %d", (nx, ny) => {
    const { top, bottom } = generate({ method, shape: [nx, ny] });
    expect([top.nx, top.ny]).toEqual([nx, ny]);
    for (const [wall, level] of [
      [top, 5e-4],
      [bottom, -5e-4],
    ] as const) {
      expect(surfaceMoments(wall).mean).toBeCloseTo(level, 15);
      expect(Math.sqrt(surfaceMoments(wall).variance)).toBeCloseTo(2e-4, 15);
    }
  });

  it("depends on its seed, and not on the unit", () => {
    const top = (more: object) => generate({ method, shape: [30, 20], ...more }).top.values;
    expect(top({ seed: 4 })).toEqual(top({ seed: 4 }));
    expect(gap(top({ seed: 4 }), top({}))).toBeGreaterThan(1e-4);
    const inMillimetres = top({ spacing: 0.1, roughness: 0.2, meanAperture: 1 });
    expect(
      gap(
        inMillimetres.map((z) => z / 1000),
        top({}),
      ),
    ).toBeLessThan(1e-15);
  });

  it("gives mated walls an aperture that is exactly constant", () => {
    const mated = method === "spectral" ? { mismatchWavelength: 0 } : {};
    const { aperture } = generate({ method, shape: [31, 20], roughness: 0.5, ...mated });
    expect([...new Set(aperture.values)]).toEqual([1e-3]);
  });
});

describe("spectral walls", () => {
  it.each([0.2, 0.5, 0.8])("give back a Hurst exponent of %d", (hurst) => {
    const cases = [{}, { model: "bilinear", anisotropy: 2 }, { model: "smooth" }] as const;
    for (const options of cases) {
      const { x, y } = surfaceHurst(generate({ shape: [256, 256], hurst, ...options }).bottom);
      expect(gap([x.exponent ?? NaN, y.exponent ?? NaN], [hurst, hurst])).toBeLessThan(0.04);
    }
  });

  it.each([
    ["linear", (q: number) => (q < 1 ? 0 : q ** -1.7)],
    ["bilinear", (q: number) => Math.max(q, 1) ** -1.7],
    ["smooth", (q: number) => (1 + q * q) ** -0.85],
  ] as const)("have the %s spectrum, and match in their long waves", (model, amplitude) => {
    const lengths = { cutoffWavelength: 10, mismatchWavelength: 5, anisotropy: 2 };
    const { top, bottom } = generate({
      shape: [30, 15],
      spacing: 1,
      hurst: 0.7,
      model,
      ...lengths,
    });
    const unit = Math.hypot(...wave(top, 3, 0)) / amplitude(1);
    for (const [p, q] of [
      [1, 1],
      [0, 3],
      [4, -2],
      [6, 0],
      [7, 0],
      [15, 0],
      [-9, 7],
    ]) {
      const periods = Math.hypot(p, q);
      const [upper, lower] = [wave(top, p, q), wave(bottom, p, q)];
      expect(Math.hypot(...upper) / unit).toBeCloseTo(amplitude(periods / 3), 10);
      expect(Math.hypot(...lower) / unit).toBeCloseTo(amplitude(periods / 3), 10);
      if (p !== 15) expect(gap(upper, lower) < 1e-12).toBe(periods <= 6);
    }
  });

  it("give back their anisotropy", () => {
    const { top } = generate({ cutoffWavelength: 6.4e-3, anisotropy: 2 });
    expect(surfaceAutocorrelation(top).eFoldingAnisotropy).toBeCloseTo(2, 1);
  });
});

it.each([
  ["gaussian", "eFoldingLength", 0, 0.06],
  ["gaussian", "eFoldingLength", 0.5, 0.08],
  ["gaussian", "correlationLength", 0, 0.1],
  ["gaussian", "correlationLength", 0.5, 0.1],
  ["box", "correlationLength", 0, 0.15],
] as const)(
  "%s walls give back their %s at a log-variance of %d",
  (method, key, logVariance, error) => {
    const grid = { shape: [512, 384], spacing: [1e-4, 5e-5] } as const;
    const { top } = generate({ method, ...grid, [key]: [1.2e-3, 4e-4], logVariance });
    const { x, y } = surfaceAutocorrelation(top);
    expect(gap([(x[key] ?? 0) / 1.2e-3, (y[key] ?? 0) / 4e-4], [1, 1])).toBeLessThan(error);
    const skewness = (Math.exp(logVariance) + 2) * Math.sqrt(Math.expm1(logVariance));
    expect(Math.abs((surfaceMoments(top).skewness ?? NaN) - skewness)).toBeLessThan(0.5);
  },
);

it.each<[object, RegExp]>([
  [{ method: "spectal" }, /Did you mean "spectral"/],
  [{ method: "box", hurst: 0.5 }, /"hurst" in the options of the box generator/],
  [{ hurst: 1.2 }, /from 0 to 1/],
  [{ roughness: undefined }, /"roughness" must be/],
  [{ shape: [1e6, 1e6] }, /too large/],
  [{ shape: [64, 1] }, /at least 2/],
  [{ cutoffWavelength: 1e-5 }, /shortest wave/],
  [{ method: "box", correlationLength: 5 }, /0.0001 to 0.0256 m, not 5/],
  [{ method: "gaussian", correlationLength: 1e-3, eFoldingLength: 1e-3 }, /not both/],
])("refuses %j", (options, message) => {
  expect(() => generate(options)).toThrow(message);
});

describe("shear", () => {
  const wall = fromRows([1, 2, 4], [8, 16, 32]);
  const mated = RoughFracture.fromWalls(wall, wall);

  it("moves the top forwards and wraps it", () => {
    const { top, aperture } = shearRoughFracture(mated, { distance: 1.2 });
    expect([...top.values]).toEqual([4, 1, 2, 32, 8, 16]);
    expect([...aperture.values]).toEqual([3, 0, 0, 24, 0, 0]);
    expect([...shearRoughFracture(mated, { distance: -1, along: "y" }).top.values]).toEqual([
      8, 16, 32, 1, 2, 4,
    ]);
  });

  it.each([
    [1, [1, 2, 8, 16], [2, 4, 16, 32], 1.5],
    [-2, [4, 32], [1, 8], 0.5],
  ])("by %d can keep only where the walls face each other", (distance, upper, lower, x) => {
    const { top, bottom } = shearRoughFracture(mated, { distance, edges: "crop" });
    expect([[...top.values], [...bottom.values], top.origin]).toEqual([upper, lower, [x, 0.5]]);
  });

  it.each([0.3, 3])("refuses a distance of %d, which would do nothing", (distance) => {
    expect(() => shearRoughFracture(mated, { distance })).toThrow(/give 1 to 2 m/);
  });
});

it("combines walls by normalised weights", () => {
  const first = RoughFracture.fromWalls(fromRows([4, 0]), fromRows([0, 4]));
  const second = RoughFracture.fromAperture(fromRows([8, 16]));
  const { top, bottom, aperture } = combineRoughFractures([first, second], { weights: [3, 1] });
  expect([...top.values, ...bottom.values, ...aperture.values]).toEqual([4, 2, -1, 1, 5, 1]);
  expect([...combineRoughFractures([first, second]).top.values]).toEqual([4, 4]);
  expect(() => combineRoughFractures([first], { weights: [1, 2] })).toThrow(/2 for 1 fracture/);
  const other = RoughFracture.fromAperture(noise(2, 1));
  expect(() => combineRoughFractures([first, other])).toThrow(/share one grid/);
});
