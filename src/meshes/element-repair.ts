import { IndexLists, NodeSets } from "../grids/index.js";
import { checked, rejectUnknownKeys } from "../support/index.js";
import { measureElements, Shape, thicknessTolerance } from "./element-measures.js";
import { DIMENSIONS, flagsAt, indicesWhere, MIRRORED } from "./element-shapes.js";
import { familiesOf, joined } from "./families.js";
import { distanceBetween, INTEGER, type MeshState } from "./mesh-state.js";
import { mergedInto, type NodeMergeOptions } from "./node-merging.js";
import { withoutElements } from "./removal.js";
import { type MeshSelection, select } from "./selection.js";

const DUPLICATE = "DUPLICATE";

/** Deletes flat elements, and closes the gaps by merging the nodes that coincide within each. */
export function withoutFlatElements(
  state: MeshState,
  options: Omit<NodeMergeOptions, "keep">,
): MeshState {
  rejectUnknownKeys(options, ["tolerance", "nodes"], "the options of removeFlatElements");
  const tolerance = thicknessTolerance(state, options.tolerance);
  const isChosen = flagsAt(state.survivors.length, select(state, "node", options.nodes));
  const { shapes } = measureElements(state, tolerance);
  const flat = indicesWhere(
    shapes.length,
    (element) =>
      shapes[element] === Shape.flat && state.elements.at(element).some((node) => isChosen[node]),
  );
  if (flat.length === 0) return state;
  const { parents } = familiesOf(state);
  const corners = joined(state).elements.select(flat);
  const flatAtNode = corners.invert(parents.length);
  const targets = indicesWhere(parents.length, () => true);
  // As in merging by distance alone, each free node takes the later ones within reach of itself.
  for (let first = 0; first < targets.length; first++) {
    if (!isChosen[first] || targets[first] !== first || flatAtNode.size(first) === 0) continue;
    const group = [first];
    for (const member of group) {
      for (const node of corners.select(flatAtNode.at(member)).items) {
        if (node <= first || !isChosen[node] || targets[node] !== node) continue;
        if (distanceBetween(state.nodes, first, node) > tolerance) continue;
        targets[node] = first;
        group.push(node);
      }
    }
  }
  return withoutElements(mergedInto(state, targets), flat);
}

export function findDuplicates(state: MeshState): { duplicates: Int32Array; kept: Int32Array } {
  const { elements, elementTypes, materials, survivors } = joined(state);
  const { start, items, count } = elements;
  const sets = new NodeSets(survivors.length, count, items.length);
  // Marking gives the highest material, which must not make a duplicate the one to keep.
  const marks = state.materialNames
    .filter(({ name }) => name === DUPLICATE)
    .map(({ material }) => material);
  const rankOf = (element: number) =>
    marks.includes(materials[element]) ? -Infinity : materials[element];
  const distinct = new Int32Array(8);
  // A tetrahedron is no duplicate of a quadrilateral, so each set has a slot for each dimension.
  const slots = new Int32Array(count);
  const best = new Int32Array(4 * count).fill(-1);
  for (let element = 0; element < count; element++) {
    let size = 0;
    for (let k = start[element]; k < start[element + 1]; k++)
      if (items.indexOf(items[k], start[element]) === k) distinct[size++] = items[k];
    const slot = 4 * sets.add(distinct, 0, size) + DIMENSIONS[elementTypes[element]];
    slots[element] = slot;
    if (best[slot] < 0 || rankOf(element) > rankOf(best[slot])) best[slot] = element;
  }
  const duplicates = indicesWhere(count, (element) => best[slots[element]] !== element);
  return { duplicates, kept: duplicates.map((element) => best[slots[element]]) };
}

/** A material above all that are in use or named. */
export function freeMaterial({ materials, materialNames }: MeshState): number {
  const named = materialNames.reduce((most, { material }) => Math.max(most, material), 0);
  return materials.reduce((most, material) => Math.max(most, material), named) + 1;
}

/** Tagged faces lie among the rock's cells, so a region or a test would take them by accident. */
export function withMaterial(
  state: MeshState,
  material: number,
  selection: MeshSelection = {},
): MeshState {
  checked(material, INTEGER, "A material");
  const chosen = select(state, "element", selection);
  const dimOf = (element: number) => DIMENSIONS[state.elementTypes[element]];
  const highest = chosen.reduce((most, element) => Math.max(most, dimOf(element)), 0);
  const isList = typeof selection === "object" && "length" in selection;
  const materials = state.materials.slice();
  for (const element of chosen)
    if (isList || dimOf(element) === highest) materials[element] = material;
  return { ...state, materials };
}

export function withDuplicatesMarked(state: MeshState, material: number): MeshState {
  const { duplicates } = findDuplicates(state);
  const dims = new Set(duplicates.map((element) => DIMENSIONS[state.elementTypes[element]]));
  const names = Array.from(dims, (dim) => ({ dim, material, name: DUPLICATE }));
  const materialNames = [...state.materialNames, ...names];
  return { ...withMaterial(state, material, duplicates), materialNames };
}

export function invertedElements(state: MeshState): Int32Array {
  const { shapes } = measureElements(state);
  return indicesWhere(shapes.length, (element) => shapes[element] === Shape.inverted);
}

export function mirrored(state: MeshState, chosen: Int32Array): MeshState {
  const { start, items } = state.elements;
  const turned = items.slice();
  for (const element of chosen) {
    MIRRORED[state.elementTypes[element]].forEach((corner, k) => {
      turned[start[element] + k] = items[start[element] + corner];
    });
  }
  return { ...state, elements: new IndexLists(start, turned) };
}
