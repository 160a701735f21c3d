import { execFileSync } from "node:child_process";
import { renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseStl, readClosedSurface } from "fissura";
import { describe, expect, it } from "vitest";
import { boxSoup } from "../geometry/solids.js";
import { describeWithGmsh } from "../gmsh.js";
import { scratchFolder } from "./scratch.js";

const soup = boxSoup([0, 0, 0], [1.5, 2, 4]);
const facets = soup.map((corners) => {
  const vertices = corners.map((point) => `   vertex ${point.join(" ")}\n`).join("");
  return ` facet normal 0 0 0\n  outer loop\n${vertices}  endloop\n endfacet\n`;
});
const text = `solid layer 1\n${facets.join("")}endsolid layer 1\n`;

function binary(header: string): Buffer {
  const bytes = Buffer.alloc(84 + 50 * soup.length);
  bytes.write(header);
  bytes.writeUInt32LE(soup.length, 80);
  soup.forEach((corners, i) =>
    corners.flat().forEach((v, k) => bytes.writeFloatLE(v, 96 + 50 * i + 4 * k)),
  );
  return bytes;
}

describe("an STL file", () => {
  it.each([
    ["text", text],
    [
      "Windows text in capitals",
      Buffer.from(`\ufeff${text.toUpperCase().replaceAll("\n", "\r\n")}`),
    ],
    ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["text with decimal commas", text.replaceAll("1.5", "1,5")],
    ["binary", binary("")],
    ["binary that starts like text", binary("solid layer\n facet normal")],
    [
      "binary within a larger buffer",
      Buffer.concat([Buffer.alloc(3), binary("solid")]).subarray(3),
    ],
  ])("is read as %s", (_, content) => {
    expect(parseStl(content, "a.stl")).toMatchObject({ volume: 12, max: [1.5, 2, 4] });
  });

  it.each([
    [binary("solid").subarray(0, 500), /a.stl: .*announces 12 triangles but has room for 8/],
    [text.replace("vertex 0 0 4", "vertex 0 0"), /a.stl, line 5: A vertex needs three numbers/],
    [text.replace("  endloop", "vertex 1 1 1\nendloop"), /line 9: This facet has 4 vertices/],
    [text.slice(0, text.lastIndexOf("endloop")), /ends within a facet/],
    [text.replace(facets[3], ""), /a.stl: The surface is not closed/],
    ["v 0 0 0", /line 1: "v 0 0 0" is not STL/],
    ["", /no triangles/],
  ])("is refused with the cause: %#", (content, message) => {
    expect(() => parseStl(content, "a.stl")).toThrow(message);
  });

  it("is read from disk and scaled", async () => {
    const path = join(scratchFolder(), "layer.STL");
    writeFileSync(path, binary(""));
    expect((await readClosedSurface(path, { scale: 10 })).volume).toBe(12_000);
    await expect(readClosedSurface(path, { scale: 0 })).rejects.toThrow(
      /"scale" must be a positive/,
    );
    await expect(readClosedSurface("layer.obj")).rejects.toThrow(/must be an .stl, .step/);
    await expect(readClosedSurface(`${path}.stl`)).rejects.toThrow(/read .*layer/);
  });
});

/** A file of the shapes that some statements make, under a name that a script or shell would split. */
function cadFile(extension: string, shapes: string): string {
  const folder = scratchFolder();
  writeFileSync(
    join(folder, "a.geo"),
    `SetFactory("OpenCASCADE");\n${shapes}\nSave "a.${extension}";\n`,
  );
  execFileSync(process.env.FISSURA_GMSH || "gmsh", ["a.geo", "-parse_and_exit"], { cwd: folder });
  const path = join(folder, `my layer; $x (1).${extension}`);
  renameSync(join(folder, `a.${extension}`), path);
  return path;
}

describeWithGmsh("STEP and BREP files", () => {
  const layers = "Box(1) = {0, 0, 0, 100, 100, 10}; Box(2) = {0, 0, 10, 100, 100, 30};";

  it("are in the unit that STEP states, and in metres otherwise", async () => {
    const step = cadFile("step", layers);
    expect((await readClosedSurface(step)).volume).toBeCloseTo(4e-4, 12);
    expect((await readClosedSurface(step, { scale: 1000, solid: 0 })).volume).toBeCloseTo(1e5, 5);
  });

  it("give the union of their solids, or the one chosen", async () => {
    const glued = "BooleanFragments{ Volume{1, 2}; Delete; }{}";
    const brep = cadFile("brep", layers + glued);
    expect((await readClosedSurface(brep)).volume).toBeCloseTo(4e5, 5);
    expect(await readClosedSurface(brep, { solid: 1 })).toMatchObject({
      min: [0, 0, 10],
      max: [100, 100, 40],
    });
    await expect(readClosedSurface(brep, { solid: 2 })).rejects.toThrow(
      /no solid 2: the file has 2/,
    );
  });

  it("have their curved faces and cavities, also on the map", async () => {
    const shapes = `Cylinder(1) = {5e5, 6e6, 0, 0, 0, 30, 20}; Box(2) = {5e5, 6e6, 10, 5, 5, 5};
      BooleanDifference{ Volume{1}; Delete; }{ Volume{2}; Delete; }`;
    const surface = await readClosedSurface(cadFile("brep", shapes), { sides: 64 });
    expect(surface.volume / (Math.PI * 400 * 30 - 125)).toBeCloseTo(1, 2);
    expect([12, 20].map((z) => surface.contains([5e5 + 1, 6e6 + 1, z]))).toEqual([false, true]);
  });

  it.each(["step", "brep"])("are refused if they are not %s", async (extension) => {
    const path = join(scratchFolder(), `layer.${extension}`);
    writeFileSync(path, "This is a note.\n");
    await expect(readClosedSurface(path)).rejects.toThrow(
      /layer\.\w+: Gmsh .* Check that it holds a solid/,
    );
    await expect(readClosedSurface(path, { gmsh: `${path}x` })).rejects.toThrow(
      /STEP and BREP files need Gmsh/,
    );
  });
});
