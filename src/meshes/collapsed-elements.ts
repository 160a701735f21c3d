import { IndexLists } from "../grids/index.js";
import { DIMENSIONS, facesOf, indicesWhere, typeWith } from "./element-shapes.js";
import type { MeshState } from "./mesh-state.js";

/** The elements that list a node more than once. */
export function collapsedElements({ elements: { start, items, count } }: MeshState): Int32Array {
  return indicesWhere(count, (element) => {
    for (let a = start[element] + 1; a < start[element + 1]; a++)
      for (let b = start[element]; b < a; b++) if (items[a] === items[b]) return true;
    return false;
  });
}

/** Gives collapsed elements the simpler type that has the same faces, where there is one. */
export function withCollapsedReduced(state: MeshState): { state: MeshState; count: number } {
  const { elements } = state;
  const elementTypes = state.elementTypes.slice();
  const reduced = new Map<number, number[]>();
  for (const element of collapsedElements(state)) {
    const nodes = reducedNodes(elementTypes[element], elements.at(element));
    if (!nodes) continue;
    reduced.set(element, nodes);
    elementTypes[element] = typeWith(DIMENSIONS[elementTypes[element]], nodes.length);
  }
  if (reduced.size === 0) return { state, count: 0 };
  const start = new Int32Array(elements.start.length);
  const items = new Int32Array(elements.items.length);
  for (let element = 0; element < elements.count; element++) {
    const nodes = reduced.get(element) ?? elements.at(element);
    items.set(nodes, start[element]);
    start[element + 1] = start[element] + nodes.length;
  }
  const lists = new IndexLists(start, items.slice(0, start[elements.count]));
  return { state: { ...state, elementTypes, elements: lists }, count: reduced.size };
}

function reducedNodes(type: number, nodes: Int32Array): number[] | undefined {
  const faces = facesOf(type, nodes)
    .map((face) => face.filter((node, k) => node !== face.at(k - 1)))
    .filter((face) => new Set(face).size >= 3);
  if (DIMENSIONS[type] < 3) return faces.find((face) => face.length === 3);
  const distinct = [...new Set(nodes)];
  const simpler = typeWith(3, distinct.length);
  const base = faces.find((face) => face.length === (distinct.length === 5 ? 4 : 3))?.toReversed();
  if (simpler < 0 || !base) return undefined;
  const others = distinct.filter((node) => !base.includes(node));
  const isEdge = (a: number, b: number) =>
    faces.some((face) => face.some((node, k) => node === a && face.at(k - 1) === b));
  const top =
    others.length === 1 ? others : base.flatMap((a) => others.filter((b) => isEdge(a, b)));
  const result = [...base, ...top];
  if (result.length !== distinct.length) return undefined;
  const keyOf = (all: number[][]) => String(all.map((face) => face.toSorted().join(" ")).sort());
  return keyOf(facesOf(simpler, result)) === keyOf(faces) ? result : undefined;
}
