import { describe, expect, it } from "vitest";
import { closeWalls, gridSurfacePoints, Random, removeMeanPlane, RoughFracture } from "fissura";
import { SurfaceField, surfaceMoments } from "fissura";
import { largestWindow } from "../../src/surfaces/gridding/crop.js";
import { columnsOf, misfit, relief, scatter } from "../io/surfaces/samples.js";

const plane = (x: number, y: number) => 1 + 2 * x - 3 * y;
const grid = (rows: number[][], spacing?: number) =>
  gridSurfacePoints(columnsOf(rows), { spacing });

describe("gridSurfacePoints", () => {
  it.each([
    [1, 0, 1e-13],
    [1e-9, 0, 1e-13],
    [1e6, 0, 1e-13],
    [1, 6.7e6, 1e-8],
  ])("is exact on a plane at scale %d and offset %d", (scale, offset, tolerance) => {
    const rows = scatter(900, plane).map(([x, y, z]) => [
      offset + scale * x,
      offset + scale * y,
      z,
    ]);
    const { field } = grid(rows);
    expect(misfit(field, (x, y) => plane((x - offset) / scale, (y - offset) / scale))).toBeLessThan(
      tolerance,
    );
    expect(field.dx / scale).toBeCloseTo(1 / 30, 2);
    expect(field.values.length).toBeGreaterThan(650);
  });

  it("converges at second order", () => {
    const bowl = (x: number, y: number) => x * x + y * y;
    const [coarse, fine] = [500, 8000].map((count) => {
      const { field } = grid(scatter(count, bowl));
      return surfaceMoments(field).mean - surfaceMoments(SurfaceField.from(bowl, field.grid)).mean;
    });
    expect(Math.log2(coarse / fine) / 2).toBeCloseTo(2, 0);
  });

  it("bridges a hole and says so, but leaves a bay out", () => {
    const points = scatter(4000, plane);
    const holed = grid(points.filter(([x, y]) => Math.hypot(x - 0.5, y - 0.5) > 0.15));
    expect(misfit(holed.field, plane)).toBeLessThan(1e-13);
    expect(holed.notices.join()).toMatch(/over gaps in the data, up to 0\.3\d* wide/);
    const { field } = grid(points.filter(([x, y]) => x < 0.3 || y < 0.4));
    expect(field.origin[1] + field.ny * field.dy).toBeLessThan(0.43);
    expect(field.nx * field.dx).toBeGreaterThan(0.9);
  });

  it("takes profiles that are far denser along than across", () => {
    const rows = scatter(3000, plane).map(([x], k) => [x, (k % 11) / 10, plane(x, (k % 11) / 10)]);
    const { field, notices } = grid(rows);
    expect(misfit(field, plane)).toBeLessThan(1e-12);
    expect(field.ny * field.dy).toBeGreaterThan(0.95);
    expect(notices.join()).not.toMatch(/gaps/);
  });

  it("resamples a lattice at another spacing", () => {
    const rows = Array.from({ length: 121 }, (_, k) => [(k % 11) / 10, Math.floor(k / 11) / 10]);
    const { field } = grid(
      rows.map(([x, y]) => [x, y, plane(x, y)]),
      0.2,
    );
    expect(field.grid.shape).toEqual([5, 5]);
    expect(misfit(field, plane)).toBeLessThan(1e-14);
  });

  it("averages points at one place", () => {
    const points = scatter(100, plane);
    const { field, notices } = grid(
      [1, -1].flatMap((by) => points.map(([x, y, z]) => [x, y, z + by])),
    );
    expect(misfit(field, plane)).toBeLessThan(1e-13);
    expect(notices[0]).toMatch(/Merged 100 points.*up to 1 from/);
  });

  it("refuses what is no surface, and absurd spacings", () => {
    const points = scatter(20, plane);
    expect(() => grid([])).toThrow(/span no area/);
    expect(() => grid(points.map(([x]) => [x, 2 * x, 1]))).toThrow(/span no area/);
    expect(() => grid([...points, [0, 0, NaN]])).toThrow(/z of point 20 is NaN/);
    expect(() => grid(points, 1e-7)).toThrow(/Use a larger spacing/);
    expect(() => grid(points, 5)).toThrow(/check the unit/);
  });
});

it("crops to the rectangle that brute force finds", () => {
  const random = new Random(3, 0);
  for (let trial = 0; trial < 30; trial++) {
    const values = new Float64Array(42).map(() => (random.uniform() < 0.2 ? NaN : 0));
    const area = (i: number, j: number, w: number, h: number) => {
      const inside = values.filter(
        (_, k) => k % 7 >= i && k % 7 < i + w && k >= 7 * j && k < 7 * (j + h),
      );
      return inside.some(Number.isNaN) ? 0 : inside.length;
    };
    const areas = [...values.keys()].flatMap((a) =>
      [...values.keys()].map((b) =>
        area(a % 7, Math.floor(a / 7), 1 + (b % 7), 1 + Math.floor(b / 7)),
      ),
    );
    const { start, shape } = largestWindow([values], [7, 6]);
    expect(area(...start, ...shape)).toBe(Math.max(...areas));
  }
});

describe("levelling and closing", () => {
  const rough = SurfaceField.from(relief, { shape: [31, 20], spacing: 0.03 });

  it("leaves heights that are orthogonal to every plane", () => {
    const level = removeMeanPlane(rough.map((z, i, j) => z + plane(i, j)));
    const weighted = level.map((z, i, j) => z * (7 + i + 5 * j));
    expect(surfaceMoments(weighted).mean).toBeCloseTo(0, 10);
    expect(level.values[40]).toBeCloseTo(removeMeanPlane(rough).values[40], 12);
  });

  it("closes to first contact, or to a mean that counts contact as 0", () => {
    const apart = RoughFracture.fromWalls(
      rough.map((z) => 9 - z),
      rough,
    );
    expect(closeWalls(apart, "contact").aperture.values.filter((gap) => gap === 0)).toHaveLength(1);
    for (const mean of [1e-5, 0.02, 30]) {
      const closed = closeWalls(apart, mean);
      expect(surfaceMoments(closed.aperture).mean / mean).toBeCloseTo(1, 9);
      expect(closed.bottom).toBe(rough);
    }
    expect(() => closeWalls(apart, 0)).toThrow(/above 0/);
  });
});
