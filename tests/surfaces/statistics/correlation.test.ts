import { describe, expect, it } from "vitest";
import { Random, surfaceAutocorrelation, SurfaceField, surfaceHurst } from "fissura";
import { gap, mean, noise } from "./fields.js";

function pearson(a: number[], b: number[]): number[] {
  if (new Set(a).size < 2 || new Set(b).size < 2) return [];
  const [u, v] = [a, b].map((piece) => piece.map((z) => z - mean(piece)));
  const dot = (p: number[], q: number[]) => mean(p.map((z, k) => z * q[k]));
  return [dot(u, v) / Math.sqrt(dot(u, u) * dot(v, v))];
}

function expectDefinition(field: SurfaceField, offset = 0): void {
  const { nx, ny, values } = field;
  const found = surfaceAutocorrelation(
    field.map((z) => z + offset),
    { lags: [nx, ny] },
  );
  const rows = Array.from({ length: ny }, (_, j) => [...values.subarray(j * nx, (j + 1) * nx)]);
  const columns = rows[0].map((_, i) => rows.map((row) => row[i]));
  for (const [axis, lines] of [
    [found.x, rows],
    [found.y, columns],
  ] as const) {
    const byLag = lines[0]
      .map((_, k) => lines.flatMap((z) => pearson(z.slice(0, z.length - k), z.slice(k))))
      .filter(({ length }) => length > 0);
    expect(gap(axis.correlation, byLag.map(mean))).toBeLessThan(1e-11);
    expect(axis.lineCount).toEqual(byLag.map(({ length }) => length));
  }
}

describe("the autocorrelation", () => {
  it.each([
    [37, 16],
    [2, 33],
    [5, 1],
  ])("of %d × %d samples is Pearson's at every lag", (nx, ny) => {
    expectDefinition(noise(nx, ny));
  });

  it("keeps its digits beside an offset or a spike", () => {
    expectDefinition(noise(30, 20), 1e6);
    expectDefinition(noise(30, 20).map((z, i, j) => (i === 0 || j === 19 ? -9999 : z)));
  });

  it("leaves out constant lines and pieces", () => {
    expectDefinition(noise(24, 20).map((z, i, j) => (j === 3 || i + j < 22 ? 0 : z)));
  });

  it("finds the quarter period of waves, each along its own axis", () => {
    const waves = (x: number, y: number) =>
      Math.sin((x / 41) * Math.PI) + Math.sin((y / 4.25) * Math.PI);
    const field = SurfaceField.from(waves, { shape: [820, 340], spacing: [1, 0.25] });
    const { x, y, anisotropy } = surfaceAutocorrelation(field);
    expect([x.lag.length, y.lag.length]).toEqual([205, 85]);
    expect([x.correlationLength, y.correlationLength, anisotropy]).toEqual([21, 2.25, 21 / 2.25]);
    expect(x.eFoldingLength).toBeCloseTo((41 * Math.acos(1 / Math.E)) / Math.PI, 0);
  });

  it("has no length along a slope, and no lags across it", () => {
    const field = SurfaceField.from((x) => x, { shape: [16, 16], spacing: 1 });
    expect(surfaceAutocorrelation(field)).toMatchObject({
      x: { correlationLength: null, eFoldingLength: null },
      y: { lag: [] },
    });
    expect(() => surfaceAutocorrelation(field, { lags: [4, 17] })).toThrow(/along y .* 1 to 16/);
  });
});

describe("the Hurst exponent", () => {
  const random = new Random(3);
  let height = 0;
  const walks = noise(1024, 64).map((_, i) => (height = i === 0 ? 0 : height + random.normal()));

  it("is 1/2 along random walks, and -1/2 across them", () => {
    const { x, y } = surfaceHurst(walks, { minScale: 2 });
    expect(x.exponent).toBeCloseTo(0.5, 1);
    expect(y.exponent).toBeNull();
    expect(surfaceHurst(noise(128, 128)).exponent).toBeCloseTo(-0.5, 1);
  });

  it("ignores tilt and offset, and a plane has none", () => {
    const plane = (z: number, i: number, j: number) => z + 1e6 + 0.3 * i - 0.7 * j;
    expect(surfaceHurst(walks.map(plane)).exponent).toBeCloseTo(
      surfaceHurst(walks).exponent ?? NaN,
      8,
    );
    expect(surfaceHurst(walks.map((_, i, j) => plane(0, i, j))).exponent).toBeNull();
  });

  it("keeps to the scales given, in metres", () => {
    expect(surfaceHurst(walks, { minScale: 2, maxScale: 4 }).x.scale).toEqual([2, 3, 4]);
    expect(() => surfaceHurst(walks, { minScale: 500 })).toThrow(/0.5 to 171 m for x/);
  });
});
