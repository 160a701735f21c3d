import { Mesh } from "../../meshes/index.js";
import { InputError, rejectUnknownKeys } from "../../support/index.js";
import { requireNodeServices } from "../host.js";
import { fileError } from "../text.js";
import { noteGuessedLabels } from "./guessed-labels.js";
import type { Notify } from "./file-content.js";
import {
  meshEncoder,
  meshFormatOf,
  type MeshReadOptions,
  type MeshWriteOptions,
  parseMeshData,
} from "./mesh-formats.js";
import { joinPieces, type Pieces } from "./text-output.js";

/** Reads an AVS `.inp`, Gmsh `.msh` or VTK `.vtu` file, as its extension says. */
export async function readMesh(path: string, options: MeshReadOptions = {}): Promise<Mesh> {
  const { readInput } = await requireNodeServices("Reading a file");
  return parseMesh(await readInput(path), path, options);
}

/** Writes a mesh, less its marked nodes, in the format of the extension. `readMesh` gives it back exactly. */
export async function writeMesh(
  path: string,
  mesh: Mesh,
  options: MeshWriteOptions = {},
): Promise<void> {
  const { writeOutput } = await requireNodeServices("Writing a file");
  await writeOutput(path, piecesOf(mesh, path, options));
}

/** As {@link readMesh}, from the content of a file and its name. */
export function parseMesh(
  content: Uint8Array | string,
  fileName: string,
  options: MeshReadOptions = {},
): Mesh {
  rejectUnknownKeys(options, ["onNotice"], "the options for reading a mesh");
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  const notify = notifierOf(fileName, options);
  const data = parseMeshData(bytes, fileName, notify);
  if (meshFormatOf(fileName) !== "vtu") {
    const names = data.materialNames.map(({ name }) => name);
    noteGuessedLabels(bytes, [...data.nodeAttributes, ...data.elementAttributes], names, notify);
  }
  try {
    return new Mesh(data);
  } catch (error) {
    throw error instanceof InputError ? fileError(fileName, undefined, error.message) : error;
  }
}

/** The bytes that {@link writeMesh} would put in a file of that name. */
export function formatMesh(
  mesh: Mesh,
  fileName: string,
  options: MeshWriteOptions = {},
): Uint8Array {
  return joinPieces(piecesOf(mesh, fileName, options));
}

/** Passes notices on under the name of their file. */
export function notifierOf(fileName: string, { onNotice = console.warn }: MeshReadOptions): Notify {
  return (message) => onNotice(`${fileName}: ${message}`);
}

function piecesOf(mesh: Mesh, fileName: string, options: MeshWriteOptions): Pieces {
  rejectUnknownKeys(
    options,
    ["encoding", "mshVersion", "onNotice"],
    "the options for writing a mesh",
  );
  if (!(mesh instanceof Mesh)) throw new InputError("Only a Mesh can be written as a mesh file.");
  return meshEncoder(fileName, options)(mesh.toData(), notifierOf(fileName, options));
}
