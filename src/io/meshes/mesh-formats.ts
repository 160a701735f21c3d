import type { MeshData } from "../../meshes/index.js";
import { InputError, suggest } from "../../support/index.js";
import { fileError } from "../text.js";
import { parseAvs } from "./avs-reader.js";
import { encodeAvs } from "./avs-writer.js";
import type { Notify } from "./file-content.js";
import { parseMsh } from "./msh-reader.js";
import { encodeMsh } from "./msh-writer.js";
import type { Pieces } from "./text-output.js";
import { parseVtu } from "./vtu-reader.js";
import { encodeMeshVtu } from "./vtu-writer.js";

/** How a mesh file is read. */
export interface MeshReadOptions {
  /** Told of whatever is left out or changed on the way. By default `console.warn` is. */
  readonly onNotice?: (message: string) => void;
}

/** How a mesh file is written. */
export interface MeshWriteOptions extends MeshReadOptions {
  /**
   * `.inp` is always text. `.msh` is `text` (default) or `binary`. `.vtu` is `binary` (default),
   * `compressed`, `base64` or `text`. All keep every bit of every number.
   */
  readonly encoding?: "text" | "binary" | "compressed" | "base64";
  /** The version of a `.msh` file. Default: "4.1". */
  readonly mshVersion?: "2.2" | "4.1";
}

/** The first encoding of each is its default. */
const FORMATS = {
  inp: { parse: parseAvs, encodings: ["text"] },
  msh: { parse: parseMsh, encodings: ["text", "binary"] },
  vtu: { parse: parseVtu, encodings: ["binary", "compressed", "base64", "text"] },
} as const;

type Format = keyof typeof FORMATS;

/** The format that the extension of a file stands for, if any. */
export function meshFormatOf(fileName: string): Format | undefined {
  const extension = /\.(\w+)$/.exec(fileName)?.[1].toLowerCase();
  if (extension === "avs") return "inp";
  return extension === "inp" || extension === "msh" || extension === "vtu" ? extension : undefined;
}

function requireFormat(fileName: string): Format {
  const format = meshFormatOf(fileName);
  if (format) return format;
  const hint = /\.(?:pvd|pvtu)$/i.test(fileName)
    ? " Choose one of the .vtu files that this one lists."
    : "";
  throw fileError(
    fileName,
    undefined,
    `The name of a mesh file ends in .inp (AVS), .msh (Gmsh) or .vtu (VTK).${hint}`,
  );
}

/** The content of a mesh file, in the format that its name says. */
export function parseMeshData(bytes: Uint8Array, fileName: string, notify: Notify): MeshData {
  return FORMATS[requireFormat(fileName)].parse(bytes, fileName, notify);
}

/** What makes the content of a file of that name. The choices are checked at once. */
export function meshEncoder(
  fileName: string,
  choices: MeshWriteOptions,
): (mesh: MeshData, notify: Notify) => Pieces {
  const format = requireFormat(fileName);
  const encodings: readonly string[] = FORMATS[format].encodings;
  const { encoding = FORMATS[format].encodings[0], mshVersion = "4.1" } = choices;
  if (!encodings.includes(encoding)) {
    throw new InputError(
      `A .${format} file has no encoding "${encoding}". ${suggest(String(encoding), encodings)}`,
    );
  }
  if (choices.mshVersion !== undefined && format !== "msh") {
    throw new InputError(
      `A Gmsh version has no effect on ${fileName}. Leave it out, or write a .msh file.`,
    );
  }
  if (mshVersion !== "2.2" && mshVersion !== "4.1") {
    throw new InputError(
      `The Gmsh version must be the text "2.2" or "4.1", not ${JSON.stringify(mshVersion)}.`,
    );
  }
  if (format === "inp") return encodeAvs;
  if (format === "vtu") return (mesh) => encodeMeshVtu(mesh, encoding);
  return (mesh, notify) => encodeMsh(mesh, mshVersion, encoding === "binary", notify);
}
