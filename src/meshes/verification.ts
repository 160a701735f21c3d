import { formatPoint } from "../geometry/index.js";
import { counted } from "../support/index.js";
import { collapsedElements, withCollapsedReduced } from "./collapsed-elements.js";
import { measureElements, Shape } from "./element-measures.js";
import { findDuplicates } from "./element-repair.js";
import { dimensionOf, elementsOfDimension, flagsAt, indicesWhere } from "./element-shapes.js";
import { findFaceFaults } from "./face-faults.js";
import { familiesOf, joined } from "./families.js";
import { liveNodes, type MeshState, strayElements, toleranceOf } from "./mesh-state.js";
import { groupNodes } from "./node-merging.js";
import { unusedNodes } from "./removal.js";
import { type Item, positionOf } from "./selection.js";

/** One kind of fault in a mesh, with every place that has it. */
export interface MeshProblem {
  /** What is wrong. */
  readonly kind:
    | "bad-index"
    | "flat"
    | "collapsed"
    | "tangled"
    | "inverted"
    | "duplicate"
    | "non-manifold"
    | "folded"
    | "crack"
    | "disconnected"
    | "loose-face"
    | "coincident-nodes"
    | "unused-nodes"
    | "broken-parents";
  /** An error keeps the mesh from becoming a grid; a warning does not. */
  readonly severity: "error" | "warning";
  /** What `indices` counts. */
  readonly of: "node" | "element";
  /** The nodes or elements at fault, ascending. */
  readonly indices: Int32Array;
  /** The fault, its first place and its remedy. */
  readonly message: string;
}

type Kind = MeshProblem["kind"];

// prettier-ignore
const WORDING: Record<Kind, [Item, MeshProblem["severity"], fault: string, remedy: string]> = {
  "bad-index": ["element", "error", "with a node that does not exist", "Correct or remove them."],
  flat: ["element", "error", "without thickness", "Remove the flat elements."],
  collapsed: ["element", "error", "with a repeated node", "Reduce the collapsed elements, or mesh again."],
  tangled: ["element", "error", "partly inside out", "Check the order and the places of their nodes."],
  inverted: ["element", "warning", "inside out", "Reorient the elements."],
  duplicate: ["element", "error", "with the same nodes as another", "Remove the duplicate elements."],
  "non-manifold": ["element", "error", "at a face that more than two share", "Remove those that overlap."],
  folded: ["element", "error", "folded over a neighbour", "Move their nodes apart or mesh again."],
  crack: ["element", "error", "touching another without sharing its face", "Merge the nodes, if need be with a larger tolerance; if they do not match, mesh again."],
  disconnected: ["element", "error", "starting a piece that is not joined to the rest", "Merge the nodes, if need be with a larger tolerance, or remove the piece."],
  "loose-face": ["element", "warning", "one dimension below the rock but on no face of it", "Merge the nodes, or embed them in the rock's mesh."],
  "coincident-nodes": ["node", "warning", "in the same place as another", "Merge the nodes."],
  "unused-nodes": ["node", "warning", "that no element uses", "Remove the unused nodes."],
  "broken-parents": ["node", "warning", "of the parent type whose links in isn1 are broken", "Their children count as ordinary nodes."],
};

function problemsOf(state: MeshState, found: Partial<Record<Kind, Int32Array>>): MeshProblem[] {
  return (Object.entries(found) as [Kind, Int32Array][]).flatMap(([kind, indices]) => {
    if (indices.length === 0) return [];
    const [of, severity, fault, remedy] = WORDING[kind];
    const place =
      kind === "bad-index" ? "" : ` at ${formatPoint(positionOf(state, of, indices[0]))}`;
    const message = `${counted(indices.length, of)} ${fault}, first ${of} ${indices[0]}${place}. ${remedy}`;
    return [{ kind, severity, of, indices, message }];
  });
}

export function indexProblems(state: MeshState): MeshProblem[] {
  return problemsOf(state, { "bad-index": strayElements(state) });
}

export function elementProblems(split: MeshState): MeshProblem[] {
  const state = joined(split);
  const { shapes } = measureElements(state);
  const shaped = (shape: number) => indicesWhere(shapes.length, (each) => shapes[each] === shape);
  const { duplicates } = findDuplicates(state);
  // Faces are judged as they will be after the repairs, so that one fault is reported once.
  const reduced = withCollapsedReduced(state).state;
  const isLeftOut = flagsAt(shapes.length, collapsedElements(reduced));
  for (const element of duplicates) isLeftOut[element] = 1;
  const cells = elementsOfDimension(state, dimensionOf(state)).filter((each) => !isLeftOut[each]);
  const faults = findFaceFaults(reduced, cells);
  const isThick = (element: number) => shapes[element] !== Shape.flat;
  const hasSides = (element: number) => isThick(element) && shapes[element] !== Shape.tangled;
  return problemsOf(state, {
    flat: shaped(Shape.flat),
    collapsed: collapsedElements(state).filter(isThick),
    tangled: shaped(Shape.tangled),
    inverted: shaped(Shape.inverted),
    duplicate: duplicates,
    "non-manifold": faults.nonManifold,
    folded: faults.folded.filter(hasSides),
    crack: faults.cracked.filter(hasSides),
    disconnected: faults.disconnected,
    "loose-face": faults.loose.filter(isThick),
  });
}

export function nodeProblems(state: MeshState, tolerance?: number): MeshProblem[] {
  const firsts = groupNodes(state, liveNodes(state), toleranceOf(state, tolerance));
  return problemsOf(state, {
    "coincident-nodes": indicesWhere(firsts.length, (node) => firsts[node] !== node),
    "unused-nodes": state.elements.count > 0 ? unusedNodes(state) : new Int32Array(0),
    "broken-parents": Int32Array.from(familiesOf(state).broken),
  });
}
