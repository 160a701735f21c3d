import type { Grid, MixedDimensionalGrid } from "../grids/index.js";
import { type CellField, FRACTURE_INDEX_NAME } from "./cell-field.js";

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
};
const BYTE_ORDER = new Uint8Array(Uint16Array.of(1).buffer)[0] ? "LittleEndian" : "BigEndian";

function cellType(dim: number, nodeCount: number): number {
  if (dim === 0) return VTK_CELL.vertex;
  if (dim === 1) return VTK_CELL.line;
  if (dim === 3) return nodeCount === 4 ? VTK_CELL.tetra : VTK_CELL.hexahedron;
  if (nodeCount === 3) return VTK_CELL.triangle;
  return nodeCount === 4 ? VTK_CELL.quad : VTK_CELL.polygon;
}

function escapeXml(text: string): string {
  // XML has no way to write most control characters.
  return text.replace(/\p{Cc}/gu, " ").replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

/**
 * One of the grids of `mdg` as the pieces of a binary VTU file, with the fields that live on it.
 * The pieces are views of the grid's and the fields' own arrays.
 */
export function encodeVtu(
  mdg: MixedDimensionalGrid,
  grid: Grid,
  fields: readonly CellField[],
): Uint8Array[] {
  const blocks: Uint8Array[] = [];
  let offset = 0;
  const append = (type: string, name: string, data: ArrayBufferView, components = 1) => {
    const shape = components > 1 ? ` NumberOfComponents="${components}"` : "";
    const tag = `<DataArray type="${type}" Name="${escapeXml(name)}"${shape} format="appended" offset="${offset}"/>`;
    blocks.push(bytesOf(BigUint64Array.of(BigInt(data.byteLength))), bytesOf(data));
    offset += BigUint64Array.BYTES_PER_ELEMENT + data.byteLength;
    return tag;
  };

  const { cellCount, cellNodes } = grid;
  const types = new Uint8Array(cellCount);
  for (let cell = 0; cell < cellCount; cell++)
    types[cell] = cellType(grid.dim, cellNodes.size(cell));
  const first = mdg.firstCellOf(grid);
  const living = fields
    .map((field) => {
      const { components, values } = field;
      return {
        ...field,
        values: values.subarray(components * first, components * (first + cellCount)),
      };
    })
    .filter(({ values }) => values.some((value) => !Number.isNaN(value)));
  const scalar = living.find(({ components }) => components === 1);
  const head = [
    '<?xml version="1.0"?>',
    `<VTKFile type="UnstructuredGrid" version="1.0" byte_order="${BYTE_ORDER}" header_type="UInt64">`,
    "<UnstructuredGrid>",
    `<Piece NumberOfPoints="${grid.nodeCount}" NumberOfCells="${cellCount}">`,
    "<Points>",
    append("Float64", "Points", grid.nodes, 3),
    "</Points>",
    "<Cells>",
    append("Int32", "connectivity", cellNodes.items),
    append("Int32", "offsets", cellNodes.start.subarray(1)),
    append("UInt8", "types", types),
    "</Cells>",
    scalar ? `<CellData Scalars="${escapeXml(scalar.name)}">` : "<CellData>",
    ...living.map(({ name, values, components }) => append("Float64", name, values, components)),
    append("Int32", FRACTURE_INDEX_NAME, grid.fractureIndex),
    "</CellData>",
    "</Piece>",
    "</UnstructuredGrid>",
    '<AppendedData encoding="raw">',
    "_",
  ];
  const encoder = new TextEncoder();
  return [
    encoder.encode(head.join("\n")),
    ...blocks,
    encoder.encode("\n</AppendedData>\n</VTKFile>\n"),
  ];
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
