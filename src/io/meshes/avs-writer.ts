import { ELEMENT_TYPES, type MeshData } from "../../meshes/index.js";
import { AVS_CELLS, AVS_NOTE } from "./avs-cells.js";
import type { NumericAttribute } from "./file-content.js";
import { noteLines, storeAttributes } from "./mesh-notes.js";
import { lines, type Pieces, tupleText } from "./text-output.js";

/** A mesh as an AVS UCD file, with LaGriT's labels for attributes. */
export function* encodeAvs(mesh: MeshData): Pieces {
  const { stored, notes } = storeAttributes(mesh, { hasIntegers: true, barred: /[^!-~]|[,#]/g });
  const { nodes, elements, elementTypes, materials, nodeAttributes, elementAttributes } = stored;
  const nodeCount = nodes.length / 3;
  for (const line of noteLines([...mesh.materialNames, ...notes])) yield `${AVS_NOTE}${line}\n`;
  yield `${nodeCount} ${elements.count} ${widthOf(nodeAttributes)} ${widthOf(elementAttributes)} 0\n`;
  yield* lines(nodeCount, (node) => `${node + 1} ${tupleText(nodes, 3, node)}`);
  yield* lines(elements.count, (element) => {
    const { code, order } = AVS_CELLS[ELEMENT_TYPES[elementTypes[element]]];
    let row = `${element + 1} ${materials[element]} ${code}`;
    for (const place of order) row += ` ${elements.items[elements.start[element] + place] + 1}`;
    return row;
  });
  yield* valueRows(nodeAttributes, nodeCount);
  yield* valueRows(elementAttributes, elements.count);
}

function widthOf(attributes: readonly NumericAttribute[]): number {
  return attributes.reduce((sum, { components }) => sum + components, 0);
}

function* valueRows(attributes: readonly NumericAttribute[], count: number): Pieces {
  if (attributes.length === 0) return;
  yield `${attributes.length} ${attributes.map(({ components }) => components).join(" ")}\n`;
  for (const { name, type } of attributes) yield `${name}, ${type}\n`;
  yield* lines(count, (i) => {
    const tuples = attributes.map(({ values, components }) => tupleText(values, components, i));
    return `${i + 1} ${tuples.join(" ")}`;
  });
}
