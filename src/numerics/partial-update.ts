import type { Grid } from "../grids/index.js";
import { SparseBuilder, type CsrMatrix } from "../linalg/index.js";
import { InputError } from "../support/index.js";
import type { GridChange } from "./discretization.js";

export interface ColumnLayout {
  readonly of: "cells" | "faces";
  readonly components: number;
}

/** A method whose matrices have one row per face. */
export interface FaceRowMethod<Name extends string> {
  /** Whether a row depends on the face's own cells, or on all cells and faces around its nodes. */
  readonly stencil: "cells" | "nodes";
  readonly columns: Record<Name, ColumnLayout>;
  /** Matrices in which at least the marked rows are right. */
  discretize(faces: Uint8Array): Record<Name, CsrMatrix>;
}

/** Recomputes the rows that a change reaches, and carries the others over. */
export function updateFaceRows<Name extends string>(
  grid: Grid,
  previous: Record<Name, CsrMatrix>,
  change: GridChange,
  method: FaceRowMethod<Name>,
): Record<Name, CsrMatrix> {
  const { renumbering } = change;
  const oldGrid = renumbering?.oldGrid ?? grid;
  const oldFaces = oldIndices(renumbering?.faces, oldGrid.faceCount, grid.faceCount, "face");
  const stale = staleFaces(grid, change, oldFaces, method.stencil);
  const updated = { ...method.discretize(stale) };
  for (const name in method.columns) {
    const [old, fresh] = [previous[name], updated[name]];
    const { of, components } = method.columns[name];
    const columnCount = components * (of === "cells" ? oldGrid.cellCount : oldGrid.faceCount);
    if (old.rowCount !== oldGrid.faceCount || old.columnCount !== columnCount) {
      throw new InputError(
        `The previous "${name}" matrix does not fit the grid. If the grid is new, give a renumbering.`,
      );
    }
    const newIndex = renumbering?.[of];
    const merged = new SparseBuilder(fresh.rowCount, fresh.columnCount, old.entryCount);
    for (let face = 0; face < grid.faceCount; face++) {
      const from = stale[face] ? fresh : old;
      const row = stale[face] ? face : oldFaces[face];
      for (let k = from.rowStart[row]; k < from.rowStart[row + 1]; k++) {
        let column = from.columns[k];
        if (newIndex && !stale[face]) {
          column = newIndex[Math.floor(column / components)] * components + (column % components);
        }
        merged.add(face, column, from.values[k]);
      }
    }
    updated[name] = merged.build();
  }
  return updated;
}

/** Inverts an old-to-new map: for each new index the old one, or -1. */
function oldIndices(
  map: ArrayLike<number> | undefined,
  oldCount: number,
  newCount: number,
  noun: string,
): Int32Array {
  if (map && map.length !== oldCount) {
    throw new InputError(`The ${noun} map has ${map.length} entries for ${oldCount} old ${noun}s.`);
  }
  const inverse = new Int32Array(newCount).fill(-1);
  for (let old = 0; old < oldCount; old++) {
    const index = map ? map[old] : old;
    if (index === -1) continue;
    if (inverse[index] !== -1) {
      throw new InputError(
        `Old ${noun} ${old} maps to ${index}, which is taken or does not exist.`,
      );
    }
    inverse[index] = old;
  }
  return inverse;
}

function marks(indices: Iterable<number> | undefined, count: number, noun: string): Uint8Array {
  const marked = new Uint8Array(count);
  for (const index of indices ?? []) {
    if (!(index in marked)) throw new InputError(`The grid has no ${noun} ${index} to modify.`);
    marked[index] = 1;
  }
  return marked;
}

function staleFaces(
  grid: Grid,
  change: GridChange,
  oldFaces: Int32Array,
  stencil: "cells" | "nodes",
): Uint8Array {
  const { faceCells, cellNodes, cellFaces, faceNodes, nodeFaces } = grid;
  const cells = marks(change.modifiedCells, grid.cellCount, "cell");
  const faces = marks(change.modifiedFaces, grid.faceCount, "face");
  const nodes = marks(change.modifiedNodes, grid.nodeCount, "node");
  const stale = new Uint8Array(grid.faceCount);

  // A node that moves reshapes its cells.
  nodes.forEach((moved, node) => {
    if (!moved) return;
    for (const face of nodeFaces.at(node)) {
      for (const cell of faceCells.subarray(2 * face, 2 * face + 2)) if (cell >= 0) cells[cell] = 1;
    }
  });
  if (change.renumbering) {
    const { oldGrid, cells: newCells } = change.renumbering;
    const oldCells = oldIndices(newCells, oldGrid.cellCount, grid.cellCount, "cell");
    oldCells.forEach((old, cell) => (cells[cell] |= Number(old < 0)));
    const gone = -2;
    const renumbered = (old: number) => (old < 0 ? -1 : newCells[old] < 0 ? gone : newCells[old]);
    oldFaces.forEach((old, face) => {
      const [first, second] = [0, 1].map((side) =>
        old < 0 ? gone : renumbered(oldGrid.faceCells[2 * old + side]),
      );
      if (first === faceCells[2 * face] && second === faceCells[2 * face + 1]) return;
      // A face whose cells swapped places has its normal reversed, which concerns no other face.
      const reversed = second === faceCells[2 * face] && first === faceCells[2 * face + 1];
      (reversed ? stale : faces)[face] = 1;
    });
  }

  const markAround = (node: number) => nodeFaces.at(node).forEach((face) => (stale[face] = 1));
  cells.forEach((modified, cell) => {
    if (!modified) return;
    if (stencil === "nodes") cellNodes.at(cell).forEach(markAround);
    else cellFaces.at(cell).forEach((face) => (stale[face] = 1));
  });
  faces.forEach((modified, face) => {
    if (!modified) return;
    if (stencil === "nodes") faceNodes.at(face).forEach(markAround);
    else stale[face] = 1;
  });
  return stale;
}
