import { FRACTURE_INDEX_NAME, WELL_INDEX_NAME } from "../io/index.js";
import { childrenOf, VtuDocument } from "../io/meshes/index.js";

/** The nodes that a cell may have, by its dimension. */
const IS_CELL_SIZE: readonly ((size: number) => boolean)[] = [
  (size) => size === 1,
  (size) => size === 2,
  (size) => size >= 3,
  (size) => [4, 5, 6, 8].includes(size),
];

export interface SavedCells {
  readonly nodes: Float64Array;
  readonly sizes: Int32Array;
  readonly corners: Int32Array;
  /** The index of each cell's fracture or well. */
  readonly owners: Int32Array;
}

export interface SavedField {
  readonly name: string;
  readonly components: number;
  /** The values, as a column for each component. */
  readonly read: () => Float64Array[];
}

/** One VTU file of a run. Only the arrays that are asked for are decoded. */
export class SavedGrid {
  readonly cellCount: number;
  readonly file: VtuDocument;
  readonly #piece: VtuDocument["grid"];

  constructor(bytes: Uint8Array, path: string) {
    this.file = new VtuDocument(bytes, path);
    const pieces = childrenOf(this.file.grid, "Piece");
    if (pieces.length !== 1) throw this.file.damaged("It does not have one piece");
    this.#piece = pieces[0];
    this.cellCount = this.file.count(this.#piece, "NumberOfCells");
    if (this.cellCount === 0) throw this.file.damaged("It has no cells");
  }

  cells(dim: number): SavedCells {
    const { file, cellCount } = this;
    const read = (section: string, names: readonly string[], count: number) => {
      const array = this.#arrays(section).find(({ attributes }) => names.includes(attributes.Name));
      if (!array) throw file.damaged(`It has no array ${names[0]}`);
      return file.numbers(array, count);
    };
    const nodeCount = file.count(this.#piece, "NumberOfPoints");
    const nodes = read("Points", ["Points"], 3 * nodeCount);
    if (!nodes.every(Number.isFinite)) throw file.damaged("A coordinate is not a number");
    const ends = read("Cells", ["offsets"], cellCount);
    const sizes = new Int32Array(ends.map((end, cell) => end - (cell > 0 ? ends[cell - 1] : 0)));
    if (!sizes.every(IS_CELL_SIZE[dim])) throw file.damaged(`A cell is not of dimension ${dim}`);
    const corners = new Int32Array(read("Cells", ["connectivity"], ends[cellCount - 1]));
    if (corners.some((node) => node < 0 || node >= nodeCount))
      throw file.damaged("A cell uses an undefined point");
    const owners = read("CellData", [FRACTURE_INDEX_NAME, WELL_INDEX_NAME], cellCount);
    return { nodes, sizes, corners, owners: new Int32Array(owners) };
  }

  fields(): SavedField[] {
    const { file, cellCount } = this;
    return this.#arrays("CellData").flatMap((array) => {
      const { Name: name = "" } = array.attributes;
      if (name === FRACTURE_INDEX_NAME || name === WELL_INDEX_NAME) return [];
      const components = file.count(array, "NumberOfComponents", "1");
      const read = () => {
        const values = file.numbers(array, components * cellCount);
        return Array.from({ length: components }, (_, component) => {
          const column = new Float64Array(cellCount);
          for (let i = 0; i < cellCount; i++) column[i] = values[i * components + component];
          return column;
        });
      };
      return { name, components, read };
    });
  }

  #arrays(section: string) {
    return childrenOf(this.#piece, section).flatMap((found) => childrenOf(found, "DataArray"));
  }
}

/** The same cells with one node at each place, so that the walls of fractures are no surface. */
export function welded(cells: SavedCells): SavedCells {
  const { nodes, corners } = cells;
  const compare = (a: number, b: number) =>
    nodes[3 * a] - nodes[3 * b] ||
    nodes[3 * a + 1] - nodes[3 * b + 1] ||
    nodes[3 * a + 2] - nodes[3 * b + 2];
  const kept = new Int32Array(nodes.length / 3).map((_, node) => node);
  kept.toSorted(compare).reduce((before, node) => {
    if (compare(before, node) === 0) kept[node] = kept[before];
    return node;
  });
  return { ...cells, corners: corners.map((node) => kept[node]) };
}
