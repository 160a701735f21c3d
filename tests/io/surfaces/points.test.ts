import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { gridSurfacePoints, parseSurface, readWalls, surfaceMoments } from "fissura";
import type { SurfaceFileOptions, WallFileOptions } from "fissura";
import { scratchFolder } from "../scratch.js";
import { columnsOf, misfit, relief, scatter, textOf } from "./samples.js";

const read = (text: string, options?: SurfaceFileOptions) =>
  parseSurface(text, "scan.xyz", options);

describe("a file of points", () => {
  const points = scatter(200, relief);
  const { field } = gridSurfacePoints(columnsOf(points));
  const [start, rest] = [textOf(points.slice(0, 50)), textOf(points.slice(50))];

  it.each([
    ["no header", textOf(points, " ")],
    ["repeated headers", `x,y,z\nx,y,z\n${start}x,y,z\n${rest}`.replace(/(\d)\n/g, "$1,\r\n")],
    ["a count", `200\n${textOf(points, " ")}`],
    [
      "other columns",
      textOf([["Id", "Z", "X", "Y"], ...points.map(([x, y, z]) => ["p", z, x, y])]),
    ],
    [
      "a header in a comment",
      `//X Y Z R\n${textOf(
        points.map((row) => [...row, 255]),
        " ",
      )}`,
    ],
    ["lost points", `${start}0.5,0.5,NaN\n0.2,0.3,\n-9999,-9999,-9999\n${rest}`],
  ])("is read with %s", (_, text) => {
    expect(read(text).field).toEqual(field);
  });

  it("says how it took three columns, and asks about more", () => {
    expect(read(start).notices[0]).toMatch(/Took the three columns as x, y and z/);
    expect(read(start, { layout: "grid" }).field.grid.shape).toEqual([3, 50]);
    const wide = textOf(points.map((row) => [7, ...row]));
    expect(() => read(wide)).toThrow(/200 rows of 4 values could be a matrix, or points/);
    expect(read(wide, { columns: [1, 2, 3] }).field).toEqual(field);
    expect(() => read(wide, { columns: [1, 2, 4] })).toThrow(/too few/);
    expect(() => read(`x,y,a,b\n${wide}`)).toThrow(/Choose the columns/);
  });

  it.each(["x (mm),y (mm),z [µm]", "x_mm,y_mm,z_um", "x,y,z\nmm,mm,um"])(
    "takes units from %s",
    (header) => {
      const text = `${header}\n${textOf(scatter(50, (x) => 1000 * x))}`;
      expect(misfit(read(text).field, (x) => x)).toBeLessThan(1e-17);
      expect(() => read(text, { unit: 1e-3 })).toThrow(/The header has z in ".m"/);
    },
  );

  it("keeps the values of points on a grid, in any order and with rounded coordinates", () => {
    const order = Array.from({ length: 35 }, (_, k) => (11 * k) % 35);
    const rows = order.map((k) => [((k % 7) / 3).toFixed(3), 10 + 2 * Math.floor(k / 7), k * k]);
    const { field: own } = read(textOf(rows));
    expect(own.grid).toEqual({ shape: [7, 5], spacing: [1 / 3, 2], origin: [0, 10] });
    expect([...own.values]).toEqual(order.map((_, k) => k * k));
  });
});

describe("two walls", () => {
  const bottom = textOf(scatter(2500, relief, 2));
  const top = (place: (row: number[]) => number[] = (row) => row) =>
    textOf(scatter(2500, (x, y) => relief(x, y) + 0.02).map(place));
  const pair = (upper: string, lower: string, options?: WallFileOptions) => {
    const [a, b] = ["top.txt", "bottom.txt"].map((name) => join(scratchFolder(), name));
    writeFileSync(a, upper);
    writeFileSync(b, lower);
    return readWalls(a, b, options);
  };

  it("share the grid on which both have data", async () => {
    const upper = scatter(900, (x, y) => 3 + x + 0.4 + y).map(([x, y, z]) => [x + 0.4, y, z]);
    const { fracture, correlation } = await pair(
      textOf(upper),
      textOf(scatter(400, (_, y) => y, 2)),
    );
    const { origin, nx, dx } = fracture.aperture;
    expect(misfit(fracture.aperture, (x) => 3 + x)).toBeLessThan(1e-12);
    expect([origin[0] > 0.4, origin[0] + (nx - 1) * dx < 1, nx * dx > 0.4]).toEqual([
      true,
      true,
      true,
    ]);
    expect(correlation).toBeUndefined();
  });

  it("in one frame give their aperture and no warning", async () => {
    const { fracture, correlation, notices } = await pair(top(), bottom);
    expect(surfaceMoments(fracture.aperture).mean).toBeCloseTo(0.02, 3);
    expect(correlation).toBeGreaterThan(0.99);
    expect(notices.join()).not.toMatch(/frame|tilt|apart,.*roughness/);
  });

  it("tell of a wall that was turned over, which the options undo", async () => {
    const turned = top(([x, y, z]) => [1 - x, y, 5 - z]);
    const { notices } = await pair(turned, bottom);
    expect(notices.join()).toMatch(/not be in one frame.*mirrored in xz\b/);
    expect(notices.join()).toMatch(/times their roughness/);
    await expect(pair(turned, bottom, { mirror: "xz" })).rejects.toThrow(/Also close them/);
    const { fracture } = await pair(turned, bottom, { mirror: "xz", close: 0.02 });
    expect(misfit(fracture.aperture, () => 0.02)).toBeLessThan(0.01);
  });

  it("tell of a shift, a tilt, the wrong order and no likeness", async () => {
    const said = async (...given: Parameters<typeof pair>) => (await pair(...given)).notices.join();
    const moved = top(([x, y, z]) => [x + 0.1, y, z]);
    expect(await said(moved, bottom)).toMatch(/shifted by -0\.(1|09)\d*,0\./);
    expect(await said(moved, bottom, { shift: [-0.1, 0] })).not.toMatch(/frame/);
    const tilted = top(([x, y, z]) => [x, y, z + x]);
    expect(await said(tilted, bottom)).toMatch(/A tilt between the walls/);
    const { fracture } = await pair(tilted, bottom, { level: true, close: 0.02 });
    expect(misfit(fracture.aperture, () => 0.02)).toBeLessThan(0.01);
    await expect(pair(bottom, top())).rejects.toThrow(/nowhere above/);
    expect(
      await said(
        top(([x, y]) => [x, y, 1 + Math.sin(1e4 * x)]),
        bottom,
      ),
    ).toMatch(/hardly resemble/);
    await expect(
      pair(
        top(([x, y, z]) => [x + 2, y, z]),
        bottom,
      ),
    ).rejects.toThrow(/do not overlap/);
  });

  it("as matrices are subtracted sample by sample", async () => {
    const { fracture } = await pair("5,6,7,8\n1,1,1,1\n", "1,1,1,1\n0,2,0,0\n");
    expect([...fracture.aperture.values]).toEqual([4, 5, 6, 7, 1, 0, 1, 1]);
    await expect(pair("5,6,7,8\n", bottom)).rejects.toThrow(/does not say where it lies/);
  });
});
