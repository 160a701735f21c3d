import type { XmlElement } from "@rgrove/parse-xml";
import { type MeshAttribute, ELEMENT_TYPES, type MeshData } from "../../meshes/index.js";
import { quote } from "../text.js";
import { ElementCollector, type Notify, numericAttribute } from "./file-content.js";
import { restoreMesh } from "./mesh-notes.js";
import { MATERIAL_ARRAYS, VTU_ALIASES, VTU_CELLS, VTU_NOTES } from "./vtu-cells.js";
import { childrenOf, VtuDocument } from "./vtu-document.js";

const TETRAHEDRALIZE = "In ParaView, apply Tetrahedralize and save again.";

/** Reads an unstructured grid in VTK's XML format. */
export function parseVtu(bytes: Uint8Array, fileName: string, notify: Notify): MeshData {
  const file = new VtuDocument(bytes, fileName);
  const pieces = childrenOf(file.grid, "Piece");
  if (pieces.length > 1) {
    notify(
      `The file has ${pieces.length} pieces. Where they meet, their nodes are not yet merged.`,
    );
  }
  const collector = new ElementCollector();
  let firstNode = 0;
  const points = pieces.map((piece) => {
    const own = readPoints(file, piece);
    readCells(file, piece, firstNode, own.length / 3, collector);
    firstNode += own.length / 3;
    return own;
  });
  const cells = collector.finish();
  const nodeAttributes = readAttributes(file, pieces, "PointData", "NumberOfPoints", notify);
  const cellData = readAttributes(file, pieces, "CellData", "NumberOfCells", notify);
  const source = MATERIAL_ARRAYS.flatMap((name) => cellData.filter((array) => array.name === name))
    .map(({ name, components, values }) => ({
      name,
      values: components === 1 ? Array.from<unknown>(values) : [NaN],
    }))
    .find(({ values }) => values.every((value) => value === (Number(value) | 0)));
  const stored = {
    nodes: joined(points),
    ...cells,
    materials: source
      ? Int32Array.from(source.values, Number)
      : new Int32Array(cells.elements.count).fill(1),
    materialNames: [],
    nodeAttributes,
    elementAttributes: cellData.filter(({ name }) => name !== source?.name),
  };
  return restoreMesh(stored, readNotes(file, notify), fileName, notify);
}

function joined(parts: readonly Float64Array[]): Float64Array {
  if (parts.length === 1) return parts[0];
  const whole = new Float64Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

function arraysIn(parent: XmlElement, section: string): XmlElement[] {
  const children = childrenOf(parent, section).flatMap((found) => childrenOf(found));
  return children.filter(({ name }) => name === "DataArray" || name === "Array");
}

function readPoints(file: VtuDocument, piece: XmlElement): Float64Array {
  const count = file.count(piece, "NumberOfPoints");
  if (count === 0) return new Float64Array(0);
  const [array] = arraysIn(piece, "Points");
  if (!array) throw file.damaged("It has no points");
  const points = file.numbers(array, 3 * count);
  const wrong = points.findIndex((value) => !Number.isFinite(value));
  if (wrong < 0) return points;
  throw file.refuse(
    `A coordinate of point ${Math.floor(wrong / 3)} is ${points[wrong]}. Correct it.`,
  );
}

function readCells(
  file: VtuDocument,
  piece: XmlElement,
  firstNode: number,
  nodeCount: number,
  collector: ElementCollector,
): void {
  const count = file.count(piece, "NumberOfCells", "0");
  if (count === 0) return;
  const read = (name: string, length?: number) => {
    const array = arraysIn(piece, "Cells").find(({ attributes }) => attributes.Name === name);
    if (!array) throw file.damaged(`Its cells have no ${name}`);
    return file.numbers(array, length);
  };
  const [codes, ends] = [read("types", count), read("offsets", count)];
  const nodes = read("connectivity", ends[count - 1]);
  const spellings = [
    ...ELEMENT_TYPES.map((type) => ({ type, ...VTU_CELLS[type] })),
    ...VTU_ALIASES,
  ];
  let at = 0;
  const nextNode = () => {
    const node = nodes[at++];
    if (Number.isInteger(node) && node >= 0 && node < nodeCount) return firstNode + node;
    throw file.damaged(`A cell uses the undefined point ${node}`);
  };
  for (let cell = 0; cell < count; cell++) {
    const size = ends[cell] - at;
    const found = spellings.find(
      ({ code, order }) => code === codes[cell] && order.length === size,
    );
    if (!found) throw file.refuse(`Cell ${cell} ${whyUnread(codes[cell], size)}`);
    collector.add(found.type, found.order, nextNode);
  }
}

function whyUnread(code: number, size: number): string {
  if (code === 41 || code === 42)
    return `is a polyhedron, which a mesh cannot hold. ${TETRAHEDRALIZE}`;
  if (code === 7)
    return `is a polygon of ${size} nodes, where a mesh holds 3 or 4. ${TETRAHEDRALIZE}`;
  if (code >= 21 && code <= 81)
    return `is of higher order (VTK type ${code}). Mesh it again with linear elements.`;
  return `has VTK type ${code} and ${size} nodes, which a mesh cannot hold. ${TETRAHEDRALIZE}`;
}

function readAttributes(
  file: VtuDocument,
  pieces: readonly XmlElement[],
  section: string,
  countKey: string,
  notify: Notify,
): MeshAttribute[] {
  const filled = pieces.filter((piece) => file.count(piece, countKey, "0") > 0);
  const parts = filled.length > 0 ? filled : pieces.slice(0, 1);
  const arrays = parts.map((piece) => arraysIn(piece, section));
  const shapeOf = ({ attributes: { Name, type, NumberOfComponents = "1" } }: XmlElement) =>
    `${Name} ${type} ${NumberOfComponents}`;
  if (new Set(arrays.map((list) => list.map(shapeOf).join("\n"))).size > 1) {
    throw file.damaged(`Its pieces have different ${section}`);
  }
  return (arrays.at(0) ?? []).flatMap((first, a): MeshAttribute[] => {
    const { Name: name = "", type = "" } = first.attributes;
    const components = file.count(first, "NumberOfComponents", "1");
    if (components === 0) throw file.damaged(`The array ${quote(name)} has no components`);
    const lengths = parts.map((piece) => components * file.count(piece, countKey, "0"));
    if (type === "String") {
      const values = lengths.flatMap((length, p) => file.texts(arrays[p][a], length));
      return [{ name, components, type: "text", values }];
    }
    if (!file.isNumeric(first)) {
      notify(`The array ${quote(name)} is of type ${quote(type)}, and is left out.`);
      return [];
    }
    const values = joined(lengths.map((length, p) => file.numbers(arrays[p][a], length)));
    const isInteger = type.includes("Int");
    if (isInteger && !values.every(Number.isSafeInteger)) {
      notify(`The integers of ${quote(name)} are too large to keep all their digits.`);
    }
    return [numericAttribute(name, components, values, isInteger)];
  });
}

function readNotes(file: VtuDocument, notify: Notify): string[] {
  return arraysIn(file.grid, "FieldData").flatMap((array) => {
    const { Name = "" } = array.attributes;
    if (Name === VTU_NOTES)
      return new TextDecoder().decode(Uint8Array.from(file.numbers(array))).split("\n");
    notify(`The field ${quote(Name)} belongs to no node or element, and is left out.`);
    return [];
  });
}
