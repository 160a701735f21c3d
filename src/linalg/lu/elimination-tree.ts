import { type Graph, invert } from "../ordering/graph.js";

/** The tree of dependencies between pivots, numbered so that each subtree is a run of steps. */
export interface EliminationTree {
  /** The vertex eliminated at each step. */
  readonly order: Int32Array;
  readonly stepOf: Int32Array;
  /** The first later step that each step updates, or -1. */
  readonly parent: Int32Array;
  readonly subtreeSize: Int32Array;
}

/** The tree for `order`, which is rearranged into a postorder with the same fill. */
export function eliminationTree(graph: Graph, order: Int32Array): EliminationTree {
  const { size } = graph;
  const parent = findParents(graph, order);
  const subtreeSize = new Int32Array(size).fill(1);
  for (let k = 0; k < size; k++) if (parent[k] >= 0) subtreeSize[parent[k]] += subtreeSize[k];

  const tree = {
    order: new Int32Array(size),
    stepOf: new Int32Array(size),
    parent: new Int32Array(size),
    subtreeSize: new Int32Array(size),
  };
  // From the top down, each subtree takes the last free steps of its parent's run.
  const step = new Int32Array(size);
  const freeEnd = new Int32Array(size + 1);
  freeEnd[size] = size;
  for (let k = size - 1; k >= 0; k--) {
    const above = parent[k] < 0 ? size : parent[k];
    step[k] = freeEnd[k] = freeEnd[above] - 1;
    freeEnd[above] -= subtreeSize[k];
    tree.order[step[k]] = order[k];
    tree.stepOf[order[k]] = step[k];
    tree.parent[step[k]] = parent[k] < 0 ? -1 : step[above];
    tree.subtreeSize[step[k]] = subtreeSize[k];
  }
  return tree;
}

function findParents({ size, start, neighbours }: Graph, order: Int32Array): Int32Array {
  const stepOf = invert(order);
  const parent = new Int32Array(size).fill(-1);
  // A shortcut from each step towards the root of its subtree so far.
  const ancestor = new Int32Array(size).fill(size);
  for (let step = 0; step < size; step++) {
    for (let k = start[order[step]], end = start[order[step] + 1]; k < end; k++) {
      for (let earlier = stepOf[neighbours[k]]; earlier < step;) {
        const next = ancestor[earlier];
        ancestor[earlier] = step;
        if (next === size) parent[earlier] = step;
        earlier = next;
      }
    }
  }
  return parent;
}
