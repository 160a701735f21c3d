import { IndexLists } from "../grids/index.js";
import { DisjointSets, InputError } from "../support/index.js";
import { gatherAttribute } from "./attribute-values.js";
import { flagsAt } from "./element-shapes.js";
import { familiesOf, withParents } from "./families.js";
import { chooseFaces, type FractureFaces } from "./fracture-faces.js";
import { gather, type MeshState, rewired } from "./mesh-state.js";

/** Merges all children into their parents, which keep their own values. */
export function withChildrenJoined(state: MeshState): MeshState {
  const { parents, isSplit } = familiesOf(state);
  if (!isSplit) return state;
  const survivors = state.survivors.map((node) => (node < 0 ? node : parents[node]));
  return withParents({ ...rewired(state, parents), survivors }, parents);
}

/**
 * Gives each node on the chosen faces a child for each side. As in a grid, a side is a group of
 * cells that uncut faces join, so a tip stays whole. Elements below the rock keep the parents.
 */
export function withNodesSplit(state: MeshState, along: FractureFaces): MeshState {
  if (familiesOf(state).isSplit)
    throw new InputError("The mesh is already split. Join its nodes before you split it again.");
  const { cells, walls, faces } = chooseFaces(state, along);
  const nodeCount = state.survivors.length;
  const isCut = new Uint8Array(walls.count);
  for (let face = 0; face < faces.count; face++) {
    const wall = walls.nodes.find(faces.items, faces.start[face], faces.start[face + 1]);
    if (wall < 0) {
      throw new InputError(
        `The face of nodes ${faces.at(face).join(", ")} is no face of the rock. Merge the nodes, or embed it in the rock's mesh.`,
      );
    }
    isCut[wall] = 1;
  }
  const isOnCut = flagsAt(nodeCount, faces.items);
  const { start, items } = state.elements;
  const sides = new DisjointSets(items.length);
  const wallNodes = walls.nodes.lists;
  for (let wall = 0; wall < walls.count; wall++) {
    if (isCut[wall]) continue;
    const [a, b] = [cells[walls.cells[2 * wall]], cells[walls.cells[2 * wall + 1]]];
    for (const node of wallNodes.at(wall))
      if (isOnCut[node]) sides.join(items.indexOf(node, start[a]), items.indexOf(node, start[b]));
  }

  const corners = Array.from(cells).flatMap((cell) =>
    Array.from(state.elements.at(cell), (_, k) => start[cell] + k).filter((k) => isOnCut[items[k]]),
  );
  const sideCounts = new Int32Array(nodeCount);
  const roots = new Set(corners.map((corner) => sides.rootOf(corner)));
  for (const root of roots) sideCounts[items[root]]++;
  const parents = Array.from(state.survivors.keys());
  const childOfSide = new Map<number, number>();
  for (const root of roots)
    if (sideCounts[items[root]] > 1) childOfSide.set(root, parents.push(items[root]) - 1);
  if (childOfSide.size === 0) return state;

  const newItems = items.slice();
  for (const corner of corners)
    newItems[corner] = childOfSide.get(sides.rootOf(corner)) ?? items[corner];
  const result = {
    ...state,
    nodes: gather(state.nodes, 3, parents),
    elements: new IndexLists(start, newItems),
    nodeAttributes: state.nodeAttributes.map((attribute) => gatherAttribute(attribute, parents)),
    survivors: Int32Array.from(parents, (_, node) => state.survivors.at(node) ?? node),
  };
  return withParents(result, Int32Array.from(parents));
}
