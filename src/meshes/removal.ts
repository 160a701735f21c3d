import { gatherAttribute } from "./attribute-values.js";
import { flagsAt, indicesWhere } from "./element-shapes.js";
import { familiesOf, withParents } from "./families.js";
import { gather, liveNodes, type MeshState, REMOVED, rewired } from "./mesh-state.js";

/** 1 for each node that an element uses, itself or through a child. */
export function usedNodes(state: MeshState, { parents } = familiesOf(state)): Uint8Array {
  const isUsed = flagsAt(parents.length, state.elements.items);
  for (let node = 0; node < parents.length; node++) if (isUsed[node]) isUsed[parents[node]] = 1;
  return isUsed;
}

export function unusedNodes(state: MeshState): Int32Array {
  const isUsed = usedNodes(state);
  return liveNodes(state).filter((node) => !isUsed[node]);
}

export function onlyElements(state: MeshState, kept: Int32Array): MeshState {
  return {
    ...state,
    elements: state.elements.select(kept),
    elementTypes: gather(state.elementTypes, 1, kept),
    materials: gather(state.materials, 1, kept),
    elementAttributes: state.elementAttributes.map((each) => gatherAttribute(each, kept)),
  };
}

/** Deletes elements, and marks the nodes that only they used. */
export function withoutElements(state: MeshState, removed: Int32Array): MeshState {
  if (removed.length === 0) return state;
  const { count } = state.elements;
  const isRemoved = flagsAt(count, removed);
  const rest = onlyElements(
    state,
    indicesWhere(count, (element) => !isRemoved[element]),
  );
  const families = familiesOf(state);
  const [wasUsed, isUsed] = [usedNodes(state, families), usedNodes(rest, families)];
  return marked(rest, (node) => wasUsed[node] > isUsed[node]);
}

/**
 * Deletes the elements with any (inclusive) or all of their nodes among `nodes`, and marks those of
 * the nodes that no element uses any more. A parent stands for its children too.
 */
export function withoutNodes(state: MeshState, nodes: Int32Array, inclusive: boolean): MeshState {
  const { parents } = familiesOf(state);
  const isListed = flagsAt(parents.length, nodes);
  const isChosen = (node: number) => isListed[node] + isListed[parents[node]] > 0;
  const { elements } = state;
  const removed = indicesWhere(elements.count, (element) =>
    inclusive ? elements.at(element).some(isChosen) : elements.at(element).every(isChosen),
  );
  const rest = withoutElements(state, removed);
  const isUsed = usedNodes(rest);
  return marked(rest, (node) => isChosen(node) && !isUsed[node]);
}

function marked(state: MeshState, goes: (node: number) => boolean): MeshState {
  const { parents, isSplit } = familiesOf(state);
  const survivors = state.survivors.map((node) => (node < 0 || goes(node) ? REMOVED : node));
  const result = { ...state, survivors };
  if (!isSplit) return result;
  return withParents(
    result,
    parents.map((parent) => survivors[parent]),
  );
}

/** Deletes the marked nodes. `newNodes` gives each old node's new number, or its survivor's. */
export function compressed(state: MeshState): { state: MeshState; newNodes: Int32Array } {
  const live = liveNodes(state);
  if (live.length === state.survivors.length) return { state, newNodes: live };
  const places = new Int32Array(state.survivors.length);
  live.forEach((node, place) => (places[node] = place));
  const newNodes = state.survivors.map((node) => (node < 0 ? REMOVED : places[node]));
  const result = {
    ...rewired(state, newNodes),
    nodes: gather(state.nodes, 3, live),
    nodeAttributes: state.nodeAttributes.map((attribute) => gatherAttribute(attribute, live)),
    survivors: indicesWhere(live.length, () => true),
  };
  const { parents, isSplit } = familiesOf(state);
  if (!isSplit) return { state: result, newNodes };
  const newParents = live.map((node) => newNodes[parents[node]]);
  return { state: withParents(result, newParents), newNodes };
}
