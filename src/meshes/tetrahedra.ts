import { IndexLists } from "../grids/index.js";
import { gatherAttribute } from "./attribute-values.js";
import { DIMENSIONS, facesOf, typeWith } from "./element-shapes.js";
import { familiesOf } from "./families.js";
import { gather, type MeshState } from "./mesh-state.js";

/** By type, the number of simplices that an element becomes. */
const PIECES = [1, 1, 1, 2, 1, 2, 3, 6];

/**
 * Splits solids into tetrahedra and quadrilaterals into triangles, without new nodes. Every face is
 * cut through its least node, so neighbours agree, and a solid is the cone from its own least node.
 */
export function asSimplices(state: MeshState): MeshState {
  const { elements, elementTypes } = state;
  const { parents } = familiesOf(state);
  const leastOf = (nodes: readonly number[]) =>
    nodes.reduce((best, node, k) => (parents[node] < parents[nodes[best]] ? k : best), 0);
  const trianglesOf = (face: number[]) => {
    const first = leastOf(face);
    const corner = (k: number) => face[(first + k) % face.length];
    return face.slice(2).map((_, k) => [corner(0), corner(k + 1), corner(k + 2)]);
  };
  const piecesOf = (type: number, nodes: number[]) => {
    if (PIECES[type] === 1) return [nodes];
    if (DIMENSIONS[type] === 2) return trianglesOf(nodes);
    const apex = nodes[leastOf(nodes)];
    const opposite = facesOf(type, nodes).filter((face) => !face.includes(apex));
    return opposite.flatMap(trianglesOf).map((triangle) => [apex, ...triangle]);
  };

  const most = elementTypes.reduce((sum, type) => sum + PIECES[type], 0);
  const [start, items] = [new Int32Array(most + 1), new Int32Array(4 * most)];
  const origins = new Int32Array(most);
  let count = 0;
  elementTypes.forEach((type, element) => {
    for (const piece of piecesOf(type, Array.from(elements.at(element)))) {
      items.set(piece, start[count]);
      start[count + 1] = start[count] + piece.length;
      origins[count++] = element;
    }
  });
  const sources = origins.subarray(0, count);
  const simplexOf = DIMENSIONS.map((dim) => typeWith(dim, dim + 1));
  return {
    ...state,
    elements: new IndexLists(start.slice(0, count + 1), items.slice(0, start[count])),
    elementTypes: gather(elementTypes, 1, sources).map((type) => simplexOf[type]),
    materials: gather(state.materials, 1, sources),
    elementAttributes: state.elementAttributes.map((each) => gatherAttribute(each, sources)),
  };
}
