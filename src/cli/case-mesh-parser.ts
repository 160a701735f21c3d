// Built as a script of its own, which only cases with such a file load. It has its own copy of every
// class there, so it hands back plain data and throws no InputError.
import { parseMesh } from "../io/meshes/index.js";
import { InputError } from "../support/index.js";
import { withAdvice } from "./mesh-fractures.js";

/** The rock and the fractures in a mesh file of any format, or why it has none. */
export function parseCaseMesh(
  bytes: Uint8Array,
  path: string,
  materials: readonly (number | string)[] | undefined,
) {
  const notices: string[] = [];
  try {
    const read = parseMesh(bytes, path, { onNotice: (message) => notices.push(message) });
    const mesh = read.toConformingMesh({ fractures: materials && { materials } });
    return { mesh, notices: [...notices, ...mesh.notices] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const message = withAdvice(
      error.message,
      "List the materials of the fractures in mesh.fractureMaterials, or give [] for none.",
    );
    if (message.startsWith(path)) return { refusal: message };
    const hint = message.includes("cannot become a grid") ? " Try fissura mesh clean." : "";
    return { refusal: `${path}: ${message}${hint}` };
  }
}
