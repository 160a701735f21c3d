import { blankAttribute, copyOf } from "./attribute-values.js";
import { indicesWhere } from "./element-shapes.js";
import type { MeshAttribute, MeshData } from "./mesh-data.js";
import { diagonalOf, distanceBetween, type MeshState, rewired } from "./mesh-state.js";

// Split nodes are recorded as LaGriT does, so that they survive in any file. A parent has the type
// 41 in `itp1`. `isn1` leads from it through its children and back, counting nodes from 1.

const [TYPES, LINKS] = ["itp1", "isn1"];
const PARENT = 41;
const [MERGED, DUDDED] = [20, 21];
/** LaGriT's types of a node inside and on its three kinds of boundary; the same on an interface. */
const [PLAIN_TYPES, CHILD_TYPES] = [
  [0, 10, 11, 14],
  [2, 12, 13, 15],
];
/** How far from its parent a child may lie, relative to the mesh: files round coordinates. */
const REACH = 1e-6;

function numbersOf({ nodeAttributes }: MeshData, name: string) {
  const found = nodeAttributes.find((attribute) => attribute.name === name);
  return found?.components === 1 && found.type !== "text" ? found.values : undefined;
}

/** The nodes that LaGriT had marked for deletion when it wrote the file. */
export function duddedNodes(data: MeshData): Int32Array {
  const types = numbersOf(data, TYPES) ?? [];
  return indicesWhere(types.length, (node) => types[node] === MERGED || types[node] === DUDDED);
}

export interface Families {
  /** For each node its parent, or itself if it is no child. */
  readonly parents: Int32Array;
  /** Parents whose links do not lead back to them through nodes in the same place. */
  readonly broken: number[];
  readonly isSplit: boolean;
}

export function familiesOf(state: MeshState): Families {
  const parents = indicesWhere(state.survivors.length, () => true);
  const [types, links] = [numbersOf(state, TYPES), numbersOf(state, LINKS)];
  const families = { parents, broken: [] as number[], isSplit: false };
  if (!types?.includes(PARENT) || !links) return families;
  const reach = REACH * diagonalOf(state);
  types.forEach((type, parent) => {
    if (type !== PARENT || state.survivors[parent] !== parent) return;
    const children: number[] = [];
    let next = links[parent] - 1;
    const isFree = () => parents[next] === next && types[next] !== PARENT;
    for (
      ;
      isFree() && distanceBetween(state.nodes, parent, next) <= reach;
      next = links[next] - 1
    ) {
      parents[next] = parent;
      children.push(next);
    }
    if (next === parent) families.isSplit = true;
    else {
      for (const child of children) parents[child] = child;
      families.broken.push(parent);
    }
  });
  return families;
}

/** The state with these parents on record. Marked nodes leave their families. */
export function withParents(state: MeshState, parents: Int32Array): MeshState {
  const nodeAttributes = [...state.nodeAttributes];
  const [types, links] = [TYPES, LINKS].map((name) => {
    const at = nodeAttributes.findIndex((attribute) => attribute.name === name);
    const attribute: MeshAttribute = numbersOf(state, name)
      ? copyOf(nodeAttributes[at])
      : blankAttribute({ name, type: "integer", components: 1 }, parents.length);
    nodeAttributes[at < 0 ? nodeAttributes.length : at] = attribute;
    return attribute.values as Int32Array | Float64Array;
  });
  links.fill(0);
  types.forEach((type, node) => {
    if (type === PARENT) types[node] = CHILD_TYPES[0];
  });
  for (let node = parents.length - 1; node >= 0; node--) {
    const parent = parents[node];
    if (parent === node || parent < 0 || state.survivors[node] !== node) continue;
    links[node] = links[parent] || parent + 1;
    links[parent] = node + 1;
    types[node] = CHILD_TYPES[PLAIN_TYPES.indexOf(types[node])] ?? types[node];
    types[parent] = PARENT;
  }
  return { ...state, nodeAttributes };
}

/** The state in which elements use parents in place of children. */
export function joined(state: MeshState, { parents, isSplit } = familiesOf(state)): MeshState {
  return isSplit ? rewired(state, parents) : state;
}
