import { SOLID_FACES } from "../grids/index.js";
import type { MeshData } from "./mesh-data.js";

// The tables follow the order of ELEMENT_TYPES.

export const DIMENSIONS: readonly number[] = [0, 1, 2, 2, 3, 3, 3, 3];
export const NODE_COUNTS: readonly number[] = [1, 2, 3, 4, 4, 5, 6, 8];

/** The order of nodes that turns an element inside out. */
// prettier-ignore
export const MIRRORED: readonly (readonly number[])[] = [
  [0], [1, 0], [0, 2, 1], [0, 3, 2, 1],
  [0, 2, 1, 3], [0, 3, 2, 1, 4], [0, 2, 1, 3, 5, 4], [0, 3, 2, 1, 4, 7, 6, 5],
];

/** The code of the type with this dimension and number of nodes, or -1. */
export function typeWith(dim: number, nodeCount: number): number {
  return NODE_COUNTS.findIndex((count, type) => count === nodeCount && DIMENSIONS[type] === dim);
}

/** The nodes of each face of a solid. A polygon is its own face. */
export function facesOf(type: number, nodes: ArrayLike<number>): number[][] {
  if (DIMENSIONS[type] < 3) return DIMENSIONS[type] === 2 ? [Array.from(nodes)] : [];
  return SOLID_FACES[nodes.length].map((face) => face.map((corner) => nodes[corner]));
}

/** The highest dimension of any element; 0 if there is none. */
export function dimensionOf({ elementTypes }: MeshData): number {
  return DIMENSIONS[elementTypes.reduce((most, type) => Math.max(most, type), 0)];
}

/** The numbers below `count` that pass a test, ascending. */
export function indicesWhere(count: number, passes: (index: number) => boolean): Int32Array {
  const found = new Int32Array(count);
  let size = 0;
  for (let index = 0; index < count; index++) if (passes(index)) found[size++] = index;
  return size === count ? found : found.slice(0, size);
}

/** 1 at each of the indices, and 0 elsewhere. */
export function flagsAt(count: number, indices: ArrayLike<number>): Uint8Array {
  const flags = new Uint8Array(count);
  for (let k = 0; k < indices.length; k++) flags[indices[k]] = 1;
  return flags;
}

export function elementsOfDimension({ elementTypes }: MeshData, dim: number): Int32Array {
  return indicesWhere(elementTypes.length, (element) => DIMENSIONS[elementTypes[element]] === dim);
}
