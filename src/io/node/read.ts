import { open, readdir } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import type { ConformingMesh } from "../../grids/index.js";
import { parseWithCompanions, type FractureFile, type FracturesIn } from "../fracture-file.js";
import type { FractureFileOptions } from "../fracture-options.js";
import { parseGmsh } from "../gmsh.js";
import { checkSize, type FileKind } from "../limits.js";
import { companionOf, COMPANIONS } from "../maps/shapefile.js";
import { explainFileErrors } from "./file-errors.js";

/** The bytes of a user's file, or an `InputError` that says why it cannot be read. */
export function readInput(path: string, kind: FileKind = "any file"): Promise<Uint8Array> {
  return explainFileErrors(`read ${path}`, async () => {
    const file = await open(path);
    try {
      const entry = await file.stat();
      checkSize(entry.size, kind, path);
      if (entry.isFile()) return await file.readFile();
      // A pipe shows its size only as it is read.
      const chunks: Buffer[] = [];
      let size = 0;
      for await (const chunk of file.createReadStream({
        autoClose: false,
      }) as AsyncIterable<Buffer>) {
        checkSize((size += chunk.length), kind, path);
        chunks.push(chunk);
      }
      return Buffer.concat(chunks);
    } finally {
      await file.close();
    }
  });
}

/** Reads a Gmsh .msh file, in which physical groups named `FRACTURE_<n>` are the fractures. */
export async function readGmsh(path: string): Promise<ConformingMesh> {
  return parseGmsh(await readInput(path), path);
}

/** Reads the fractures of a table or a map, and the box that it gives as their domain, if any. */
export async function readFractureFile<Dim extends 2 | 3 = 2 | 3>(
  path: string,
  options?: FractureFileOptions<Dim>,
): Promise<FractureFile<Dim>> {
  const content = await readInput(path, "a file of fractures");
  const companions = new Map<string, Uint8Array>();
  if (/\.shp$/i.test(path)) {
    const folder = dirname(path);
    const names = await explainFileErrors(`read ${folder}`, () => readdir(folder));
    for (const ending of COMPANIONS) {
      const name = companionOf(basename(path), ending, names);
      if (name) companions.set(ending, await readInput(join(folder, name), "a file of fractures"));
    }
  }
  return parseWithCompanions(content, companions, path, options);
}

/** Reads 2D or 3D fractures from a table or a map. */
export async function readFractures<Dim extends 2 | 3 = 2 | 3>(
  path: string,
  options?: FractureFileOptions<Dim>,
): Promise<FracturesIn<Dim>> {
  return (await readFractureFile(path, options)).fractures;
}
