import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { InputError, plotCurves, plotSurface, SurfaceField, svgToPng, writePlot } from "fissura";
import { page, text } from "../../src/viz/svg.js";
import { decodePng } from "../viz/pixels.js";
import { scratchFolder } from "./scratch.js";

const svg = plotCurves({ rate: { x: [0, 1], y: [2, 3] } });

it("writes a plot as its file's name ends", async () => {
  const folder = join(scratchFolder(), "new");
  for (const name of ["a.svg", "a.PNG"]) await writePlot(join(folder, name), svg);
  expect(readFileSync(join(folder, "a.svg"), "utf8")).toBe(svg);
  expect(decodePng(readFileSync(join(folder, "a.PNG"))).height).toBe(
    2 * Number(/height="(\d+)"/.exec(svg)?.[1]),
  );
  await expect(writePlot(join(folder, "a.pdf"), svg)).rejects.toThrow(".svg or .png");
  expect(readdirSync(folder)).toHaveLength(2);
});

it("has a shape of its own for each Greek letter and superscript", async () => {
  // The last is in no font, and so shows what a missing letter looks like.
  const letters = [..." µμσΔρ²³⁻¹₁°×\u{10fffd}"];
  const pictures = await Promise.all(
    letters.map((letter) => svgToPng(page(20, 20, text(letter, { x: 3, y: 15 })))),
  );
  const shapes = pictures.map((bytes) => bytes.join());
  expect(
    shapes.slice(1, -1).filter((shape) => shape === shapes[0] || shape === shapes.at(-1)),
  ).toEqual([]);
});

it("refuses what is no plot, and absurd sizes", async () => {
  for (const [content, zoom] of [
    ["a.svg", 1],
    ["<svg", 1],
    [svg, 1000],
    [svg, 1e-6],
    [svg, -1],
  ] as const)
    await expect(svgToPng(content, { zoom })).rejects.toThrow(InputError);
});

it("keeps the pixels of a surface sharp", async () => {
  const field = new SurfaceField([0, 1, 0, 1], { shape: [2, 2], spacing: 1 });
  const { at } = decodePng(await svgToPng(plotSurface(field, { colours: "grey" }), { zoom: 1 }));
  expect([at(325, 200)[0], at(345, 200)[0]]).toEqual([0, 255]);
});
