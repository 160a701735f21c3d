import { expect, it } from "vitest";
import { RoughFracture, SurfaceField } from "fissura";

const GRID = { shape: [2, 2], spacing: [1, 10] } as const;

it("samples a function at the centres of cells, x running fastest", () => {
  expect([...SurfaceField.from((x, y) => x + y, GRID).values]).toEqual([5.5, 6.5, 15.5, 16.5]);
});

it("refuses values that do not fit its grid", () => {
  expect(() => new SurfaceField([1, 2], GRID)).toThrow(/needs 4 values/);
  expect(() => new SurfaceField([1, 2, NaN, 4], GRID)).toThrow(/Sample \(0, 1\)/);
  expect(() => new SurfaceField([1], { shape: [1, 1], spacing: 0 })).toThrow(/spacing/);
});

it("joins walls whose grids differ only by rounding", () => {
  const wall = (spacing: number) => new SurfaceField([1, 2], { shape: [2, 1], spacing });
  expect(RoughFracture.fromWalls(wall(0.3), wall(0.1 + 0.2)).aperture.nx).toBe(2);
  expect(() => RoughFracture.fromWalls(wall(0.3), wall(0.31))).toThrow(/share one grid/);
});

it("mirrors an aperture, which cannot be negative", () => {
  const { bottom } = RoughFracture.fromAperture(new SurfaceField([2, 4, 6, 8], GRID));
  expect([...bottom.values]).toEqual([-1, -2, -3, -4]);
  expect(() => RoughFracture.fromAperture(bottom)).toThrow(/must be 0/);
});
