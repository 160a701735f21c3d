import { InputError, rejectUnknownKeys } from "../support/index.js";
import { KdTree } from "../geometry/index.js";
import { combined, findAttribute, scalarValues } from "./attribute-values.js";
import { indicesWhere } from "./element-shapes.js";
import { familiesOf, withParents } from "./families.js";
import { type MeshState, rewired, toleranceOf } from "./mesh-state.js";
import { type MeshSelection, select } from "./selection.js";

/** Which nodes of a mesh merge, and which of them stays. */
export interface NodeMergeOptions {
  /** The greatest distance in m. By default round-off, which suits exact copies. */
  readonly tolerance?: number;
  /** The nodes that take part; by default all. */
  readonly nodes?: MeshSelection;
  /** Keeps the node with the least or greatest value of this attribute, rather than the first. */
  readonly keep?: { readonly least: string } | { readonly greatest: string };
}

/** For each node, the first of its group. In order, each free node takes the free ones near it. */
export function groupNodes(state: MeshState, chosen: Int32Array, tolerance: number): Int32Array {
  const { parents, isSplit } = familiesOf(state);
  // Children coincide on purpose.
  const nodes = isSplit ? chosen.filter((node) => parents[node] === node) : chosen;
  const firsts = indicesWhere(parents.length, () => true);
  const tree = new KdTree(state.nodes, nodes);
  const { found } = tree;
  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i];
    if (firsts[node] !== node) continue;
    for (let k = tree.search(state.nodes, node, tolerance) - 1; k >= 0; k--)
      if (found[k] > node && firsts[found[k]] === found[k]) firsts[found[k]] = node;
  }
  return firsts;
}

export function withNodesMerged(state: MeshState, options: NodeMergeOptions): MeshState {
  rejectUnknownKeys(options, ["tolerance", "nodes", "keep"], "the options of mergeNodes");
  const isBetter = options.keep === undefined ? undefined : preference(state, options.keep);
  const tolerance = toleranceOf(state, options.tolerance);
  const firsts = groupNodes(state, select(state, "node", options.nodes), tolerance);
  if (!isBetter) return mergedInto(state, firsts);
  const best = firsts.slice();
  firsts.forEach((first, node) => {
    if (isBetter(node, best[first])) best[first] = node;
  });
  return mergedInto(
    state,
    firsts.map((first) => best[first]),
  );
}

function preference(state: MeshState, keep: NonNullable<NodeMergeOptions["keep"]>) {
  if (typeof keep !== "object" || keep === null || Object.keys(keep).length !== 1)
    throw new InputError('Give keep as { least: "name" } or as { greatest: "name" }.');
  rejectUnknownKeys(keep, ["least", "greatest"], "keep");
  const [name, sign] = "least" in keep ? [keep.least, -1] : [keep.greatest, 1];
  const values = scalarValues(findAttribute(state.nodeAttributes, name, "node"));
  return (a: number, b: number) =>
    sign * values[a] > sign * values[b] || (Number.isNaN(values[b]) && !Number.isNaN(values[a]));
}

/** Merges each node into its entry in `targets`, which must be its own target. */
export function mergedInto(state: MeshState, targets: Int32Array): MeshState {
  const { parents, isSplit } = familiesOf(state);
  const result = {
    ...rewired(state, targets),
    survivors: state.survivors.map((node) => (node < 0 ? node : targets[node])),
    nodeAttributes: state.nodeAttributes.map((attribute) => combined(attribute, targets)),
  };
  if (!isSplit) return result;
  return withParents(
    result,
    parents.map((parent) => targets[parent]),
  );
}
