import { readFile } from "node:fs/promises";
import type { LineFracture } from "../../fracs/index.js";
import type { ConformingMesh } from "../../grids/index.js";
import { parseFractures } from "../fracture-table.js";
import { parseGmsh } from "../gmsh.js";
import { explainFileErrors } from "./file-errors.js";

/** The bytes of a user's file, or an `InputError` that says why it cannot be read. */
export function readInput(path: string): Promise<Uint8Array> {
  return explainFileErrors(`read ${path}`, () => readFile(path));
}

/** Reads a Gmsh .msh file, in which physical groups named `FRACTURE_<n>` are the fractures. */
export async function readGmsh(path: string): Promise<ConformingMesh> {
  return parseGmsh(await readInput(path), path);
}

/** Reads 2D fractures from a CSV file with a segment (`x0,y0,x1,y1`) or vertex (`id,x,y`) per row. */
export async function readFractures(path: string): Promise<LineFracture[]> {
  return parseFractures(await readInput(path), path);
}
