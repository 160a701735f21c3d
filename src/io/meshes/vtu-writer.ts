import { zlibSync } from "fflate";
import { ELEMENT_TYPES, type MeshData } from "../../meshes/index.js";
import { escapeXml } from "../../support/index.js";
import { BYTE_ORDER, bytesOf, type DataArray, typeOf } from "../vtk.js";
import { noteLines, storeAttributes } from "./mesh-notes.js";
import { joinPieces, lines, type Pieces, tupleText } from "./text-output.js";
import { toBase64 } from "./vtu-bytes.js";
import { MATERIAL_ARRAYS, VTU_CELLS, VTU_NOTES } from "./vtu-cells.js";

type Encoding = "text" | "base64" | "binary" | "compressed";

const BLOCK_SIZE = 2 ** 20;

/** A mesh as an unstructured grid of VTK. Binary data are appended, and base64 is inline. */
export function* encodeMeshVtu(mesh: MeshData, encoding: Encoding): Pieces {
  const [materialArray] = MATERIAL_ARRAYS;
  const { stored, notes } = storeAttributes(mesh, {
    hasIntegers: true,
    barred: /[\p{Cc}\p{Cs}\ufffe\uffff]/gu,
    reserved: [materialArray],
  });
  const noteBytes = new TextEncoder().encode(
    noteLines([...mesh.materialNames, ...notes]).join("\n"),
  );
  const sections: Record<string, readonly DataArray[]> = {
    FieldData: noteBytes.length > 0 ? [{ name: VTU_NOTES, values: noteBytes }] : [],
    Points: [{ name: "Points", values: mesh.nodes, components: 3 }],
    Cells: cellArrays(mesh),
    PointData: stored.nodeAttributes,
    CellData: [{ name: materialArray, values: mesh.materials }, ...stored.elementAttributes],
  };

  // As in result files, data go in the reverse order of their tags, for meshio's sake.
  const appended: Uint8Array[] = [];
  const offsets = new Map<DataArray, number>();
  if (encoding === "binary" || encoding === "compressed") {
    let offset = 0;
    for (const array of Object.values(sections).flat().reverse()) {
      offsets.set(array, offset);
      for (const part of (encoding === "binary" ? plainBlock : compressedBlock)(
        bytesOf(array.values),
      )) {
        appended.push(part);
        offset += part.length;
      }
    }
  }
  function* section(tag: string): Pieces {
    if (sections[tag].length === 0) return;
    yield `<${tag}>\n`;
    for (const array of sections[tag]) {
      const { name, values, components = 1 } = array;
      yield `<DataArray type="${typeOf(array)}" Name="${escapeXml(name)}"`;
      if (components > 1) yield ` NumberOfComponents="${components}"`;
      if (tag === "FieldData") yield ` NumberOfTuples="${values.length}"`;
      if (offsets.has(array)) yield ` format="appended" offset="${offsets.get(array)}"/>\n`;
      else {
        yield ` format="${encoding === "text" ? "ascii" : "binary"}">\n`;
        if (encoding === "text")
          yield* lines(values.length / components, (i) => tupleText(values, components, i));
        else yield* [toBase64(joinPieces(plainBlock(bytesOf(values)))), "\n"];
        yield "</DataArray>\n";
      }
    }
    yield `</${tag}>\n`;
  }

  const compressor = encoding === "compressed" ? ' compressor="vtkZLibDataCompressor"' : "";
  yield `<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" version="1.0" byte_order="${BYTE_ORDER}" header_type="UInt64"${compressor}>
<UnstructuredGrid>\n`;
  yield* section("FieldData");
  yield `<Piece NumberOfPoints="${mesh.nodes.length / 3}" NumberOfCells="${mesh.elements.count}">\n`;
  for (const tag of ["Points", "Cells", "PointData", "CellData"]) yield* section(tag);
  yield "</Piece>\n</UnstructuredGrid>\n";
  if (appended.length > 0)
    yield* ['<AppendedData encoding="raw">\n_', ...appended, "\n</AppendedData>\n"];
  yield "</VTKFile>\n";
}

function cellArrays({ elements: { start, items }, elementTypes }: MeshData): DataArray[] {
  const spellings = ELEMENT_TYPES.map((type) => VTU_CELLS[type]);
  const connectivity = new Int32Array(start[elementTypes.length]);
  elementTypes.forEach((type, element) => {
    const first = start[element];
    spellings[type].order.forEach((place, k) => (connectivity[first + k] = items[first + place]));
  });
  return [
    { name: "connectivity", values: connectivity },
    { name: "offsets", values: start.subarray(1) },
    { name: "types", values: elementTypes.map((type) => spellings[type].code) },
  ];
}

function header(sizes: readonly number[]): Uint8Array {
  return bytesOf(BigUint64Array.from(sizes, BigInt));
}

function plainBlock(bytes: Uint8Array): Uint8Array[] {
  return [header([bytes.length]), bytes];
}

function compressedBlock(bytes: Uint8Array): Uint8Array[] {
  const blocks = Array.from({ length: Math.ceil(bytes.length / BLOCK_SIZE) }, (_, i) =>
    zlibSync(bytes.subarray(i * BLOCK_SIZE, (i + 1) * BLOCK_SIZE), { level: 3 }),
  );
  const sizes = blocks.map(({ length }) => length);
  return [header([blocks.length, BLOCK_SIZE, bytes.length % BLOCK_SIZE, ...sizes]), ...blocks];
}
