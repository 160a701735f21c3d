import { type ConformingMesh, IndexLists } from "../grids/index.js";
import { readGmsh, readInput } from "../io/node/index.js";
import { InputError } from "../support/index.js";

/** Reads the file of `mesh.file`. `materials` are those of the fractures, if names do not say. */
export async function readCaseMesh(
  path: string,
  materials: readonly (number | string)[] | undefined,
  notify: (message: string) => void,
): Promise<ConformingMesh> {
  if (!materials && !/\.(?:inp|avs|vtu)$/i.test(path)) {
    // The quick reader serves unless pyramids have to be split.
    const read = await readGmsh(path);
    if (!read.cells.start.some((first, cell, all) => all[cell + 1] - first === 5)) return read;
  }
  const { parseCaseMesh } = await import("./case-mesh-parser.js");
  const { mesh, notices, refusal } = parseCaseMesh(await readInput(path), path, materials);
  if (!mesh) throw new InputError(refusal);
  for (const notice of notices) notify(notice);
  const own = ({ start, items }: IndexLists) => new IndexLists(start, items);
  return { ...mesh, cells: own(mesh.cells), fractureFaces: own(mesh.fractureFaces) };
}
