import { IndexLists, MixedDimensionalGrid, tensorMesh } from "../../src/grids/index.js";
import type { CellField } from "../../src/io/index.js";

const lines = [0, 1, 2];

/** Four unit squares (cells 0 to 3) parted by fractures 0 and 5 (4 to 7) that cross in a point (8). */
export const crossedSquare = MixedDimensionalGrid.fromMesh({
  ...tensorMesh([lines, lines]),
  fractureFaces: IndexLists.ofWidth(2, Int32Array.of(3, 4, 4, 5, 1, 4, 4, 7)),
  fractureIndex: Int32Array.of(0, 0, 5, 5),
});

/** A scalar field on `crossedSquare`. */
export function fieldOf(name: string, valueAt: (cell: number) => number): CellField {
  const values = Float64Array.from({ length: crossedSquare.cellCount }, (_, cell) => valueAt(cell));
  return { name, components: 1, values };
}
