import { IndexLists } from "../../../src/grids/index.js";
import {
  type MeshWriteOptions,
  meshEncoder,
  parseMeshData,
} from "../../../src/io/meshes/mesh-formats.js";
import { joinPieces } from "../../../src/io/meshes/text-output.js";
import type { MeshData } from "../../../src/meshes/index.js";

/** Every way to write a mesh. */
export const VARIANTS: [string, MeshWriteOptions][] = [
  ["a.inp", {}],
  ["text-41.msh", {}],
  ["binary-41.msh", { encoding: "binary" }],
  ["text-22.msh", { mshVersion: "2.2" }],
  ["binary-22.msh", { mshVersion: "2.2", encoding: "binary" }],
  ["binary.vtu", {}],
  ["compressed.vtu", { encoding: "compressed" }],
  ["base64.vtu", { encoding: "base64" }],
  ["text.vtu", { encoding: "text" }],
];

/**
 * One well-oriented element of each type on the corners of a box of 1 x 2 x 3, not sorted by type.
 * The solids have the volumes 6, 3, 2 and 1.
 */
export const SHAPES: MeshData = {
  nodes: Float64Array.of(0, 0, 0, 1, 0, 0, 1, 2, 0, 0, 2, 0, 0, 0, 3, 1, 0, 3, 1, 2, 3, 0, 2, 3),
  elementTypes: Uint8Array.of(7, 2, 6, 0, 5, 3, 4, 1),
  elements: IndexLists.from([
    [0, 1, 2, 3, 4, 5, 6, 7],
    [0, 1, 3],
    [0, 1, 3, 4, 5, 7],
    [6],
    [0, 1, 2, 3, 4],
    [4, 5, 6, 7],
    [0, 1, 3, 4],
    [2, 6],
  ]),
  materials: Int32Array.of(1, 7, 2, 3, 1, 8, 2, 7),
  materialNames: [
    { dim: 2, material: 7, name: "FRACTURE_0" },
    { dim: 3, material: 1, name: "grès rouge" },
  ],
  nodeAttributes: [
    {
      name: "head",
      type: "real",
      components: 1,
      values: Float64Array.from({ length: 8 }, (_, i) => i / 7),
    },
    {
      name: "velocity",
      type: "real",
      components: 3,
      values: Float64Array.from({ length: 24 }, (_, i) => Math.sin(i)),
    },
  ],
  elementAttributes: [
    {
      name: "zone",
      type: "integer",
      components: 1,
      values: Int32Array.of(10, 11, 12, 13, 14, 15, 16, 17),
    },
    {
      name: "stress",
      type: "real",
      components: 9,
      values: Float64Array.from({ length: 72 }, (_, i) => 1e7 / (i + 1)),
    },
  ],
};

/** The bytes of a file. */
export function encode(
  mesh: MeshData,
  name: string,
  choices: MeshWriteOptions = {},
  notices: string[] = [],
) {
  return joinPieces(meshEncoder(name, choices)(mesh, (notice) => notices.push(notice)));
}

/** The mesh in a file. A notice is an error, unless there is a list to put it in. */
export function decode(content: Uint8Array | string, name: string, notices?: string[]): MeshData {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  return parseMeshData(bytes, name, (notice) => {
    if (!notices) throw new Error(`Unexpected notice: ${notice}`);
    notices.push(notice);
  });
}

/** The nodes of each element. */
export function cornersOf({ elements }: MeshData): number[][] {
  return Array.from({ length: elements.count }, (_, i) => [...elements.at(i)]);
}
