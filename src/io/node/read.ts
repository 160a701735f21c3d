import { readFile } from "node:fs/promises";
import type { ConformingMesh } from "../../grids/index.js";
import {
  parseFractureFile,
  type FractureFile,
  type FractureFileOptions,
  type FracturesIn,
} from "../fracture-file.js";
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

/** Reads the fractures of a table, and the box that it gives as their domain, if any. */
export async function readFractureFile<Dim extends 2 | 3 = 2 | 3>(
  path: string,
  options?: FractureFileOptions<Dim>,
): Promise<FractureFile<Dim>> {
  return parseFractureFile(await readInput(path), path, options);
}

/** Reads 2D or 3D fractures from a table. */
export async function readFractures<Dim extends 2 | 3 = 2 | 3>(
  path: string,
  options?: FractureFileOptions<Dim>,
): Promise<FracturesIn<Dim>> {
  return (await readFractureFile(path, options)).fractures;
}
