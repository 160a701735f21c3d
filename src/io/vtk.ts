import type { Grid, MixedDimensionalGrid } from "../grids/index.js";
import { escapeXml } from "../support/index.js";
import { type CellField, FRACTURE_INDEX_NAME, WELL_INDEX_NAME } from "./cell-field.js";

/** One VTU file of a collection. */
export interface CollectionEntry {
  /** In seconds. */
  readonly time: number;
  /** The place among the files of one time. */
  readonly part: number;
  /** What ParaView calls that part. */
  readonly name: string;
  /** Relative to the collection's own file. */
  readonly file: string;
}

const VTK_CELL = {
  vertex: 1,
  line: 3,
  triangle: 5,
  polygon: 7,
  quad: 9,
  tetra: 10,
  hexahedron: 12,
  wedge: 13,
  pyramid: 14,
};
/** The base of VTK's wedge runs the other way round than that of Gmsh's prism. */
export const WEDGE_ORDER: readonly number[] = [0, 2, 1, 3, 5, 4];
export const BYTE_ORDER = new Uint8Array(Uint16Array.of(1).buffer)[0]
  ? "LittleEndian"
  : "BigEndian";

function cellType(dim: number, nodeCount: number): number {
  if (dim === 0) return VTK_CELL.vertex;
  if (dim === 1) return VTK_CELL.line;
  if (dim === 3 && nodeCount === 5) return VTK_CELL.pyramid;
  if (dim === 3 && nodeCount === 6) return VTK_CELL.wedge;
  if (dim === 3) return nodeCount === 4 ? VTK_CELL.tetra : VTK_CELL.hexahedron;
  if (nodeCount === 3) return VTK_CELL.triangle;
  return nodeCount === 4 ? VTK_CELL.quad : VTK_CELL.polygon;
}

function cellTypes({ dim, cellCount, cellNodes: { start }, isSimplex }: Grid): Uint8Array {
  const types = new Uint8Array(cellCount);
  if (isSimplex) return types.fill(cellType(dim, dim + 1));
  for (let cell = 0; cell < cellCount; cell++)
    types[cell] = cellType(dim, start[cell + 1] - start[cell]);
  return types;
}

function connectivity({ cellNodes: { start, items } }: Grid, types: Uint8Array): Int32Array {
  if (!types.includes(VTK_CELL.wedge)) return items;
  const turned = items.slice();
  types.forEach((type, cell) => {
    if (type !== VTK_CELL.wedge) return;
    WEDGE_ORDER.forEach((place, k) => (turned[start[cell] + k] = items[start[cell] + place]));
  });
  return turned;
}

function hasNumber(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) return true;
  return false;
}

export function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

export interface DataArray {
  readonly name: string;
  readonly values: Float64Array | Int32Array | Uint8Array;
  readonly components?: number;
}

export function typeOf({ values }: DataArray): string {
  if (values instanceof Float64Array) return "Float64";
  return values instanceof Int32Array ? "Int32" : "UInt8";
}

/** The parts of the fields that lie on `grid`, without those that do not live there. */
function fieldsOn(
  mdg: MixedDimensionalGrid,
  grid: Grid,
  fields: readonly CellField[],
): CellField[] {
  const wells = fields.some((field) => field.wells?.grid === grid);
  if (wells) return fields.filter((field) => field.wells);
  const first = mdg.firstCellOf(grid);
  const end = first + grid.cellCount;
  return fields
    .filter((field) => !field.wells)
    .map(({ name, components, values }) => ({
      name,
      components,
      values: values.subarray(components * first, components * end),
    }))
    .filter(({ values }) => hasNumber(values));
}

/**
 * One of the grids of `mdg`, or that of its wells, as the pieces of a binary VTU file, with the fields that live on it.
 * The pieces are views of the grid's and the fields' own arrays.
 */
export function encodeVtu(
  mdg: MixedDimensionalGrid,
  grid: Grid,
  fields: readonly CellField[],
): Uint8Array[] {
  const { cellCount, cellNodes } = grid;
  const points = { name: "Points", values: grid.nodes, components: 3 };
  const types = cellTypes(grid);
  const cells = [
    { name: "connectivity", values: connectivity(grid, types) },
    { name: "offsets", values: cellNodes.start.subarray(1) },
    { name: "types", values: types },
  ];
  const living = fieldsOn(mdg, grid, fields);
  const wellOf = living.at(0)?.wells?.wellOf;
  const owners = wellOf
    ? { name: WELL_INDEX_NAME, values: wellOf }
    : { name: FRACTURE_INDEX_NAME, values: grid.fractureIndex };
  const cellData = [...living, owners];

  // Data go in the reverse order of their tags. meshio rewrites offsets as it reads, and in the
  // forward order can take a rewritten one for that of a later array.
  const blocks: Uint8Array[] = [];
  const offsets = new Map<DataArray, number>();
  let offset = 0;
  for (const array of [points, ...cells, ...cellData].reverse()) {
    const size = BigUint64Array.of(BigInt(array.values.byteLength));
    blocks.push(bytesOf(size), bytesOf(array.values));
    offsets.set(array, offset);
    offset += size.byteLength + array.values.byteLength;
  }
  const tag = (array: DataArray) => {
    const { name, components = 1 } = array;
    const shape = components > 1 ? ` NumberOfComponents="${components}"` : "";
    const place = `format="appended" offset="${offsets.get(array)}"`;
    return `<DataArray type="${typeOf(array)}" Name="${escapeXml(name)}"${shape} ${place}/>`;
  };

  const shown = living.find(({ components }) => components === 1);
  const head = `<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" version="1.0" byte_order="${BYTE_ORDER}" header_type="UInt64">
<UnstructuredGrid>
<Piece NumberOfPoints="${grid.nodeCount}" NumberOfCells="${cellCount}">
<Points>${tag(points)}</Points>
<Cells>
${cells.map(tag).join("\n")}
</Cells>
<CellData${shown ? ` Scalars="${escapeXml(shown.name)}"` : ""}>
${cellData.map(tag).join("\n")}
</CellData>
</Piece>
</UnstructuredGrid>
<AppendedData encoding="raw">
_`;
  const encoder = new TextEncoder();
  return [encoder.encode(head), ...blocks, encoder.encode("\n</AppendedData>\n</VTKFile>\n")];
}

/** The text of a PVD file, which ParaView opens as one data set in time. */
export function encodePvd(entries: readonly CollectionEntry[]): string {
  return [
    '<?xml version="1.0"?>',
    '<VTKFile type="Collection" version="0.1">',
    "  <Collection>",
    ...entries.map(
      ({ time, part, name, file }) =>
        `    <DataSet timestep="${time}" part="${part}" name="${escapeXml(name)}" file="${escapeXml(file)}"/>`,
    ),
    "  </Collection>",
    "</VTKFile>\n",
  ].join("\n");
}
