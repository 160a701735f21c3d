import type { Point } from "../geometry/index.js";
import { InputError, rejectUnknownKeys, suggest } from "../support/index.js";
import { findAttribute } from "./attribute-values.js";
import { DIMENSIONS, flagsAt, indicesWhere } from "./element-shapes.js";
import type { MeshData } from "./mesh-data.js";
import { centreOf, checkIndex, type MeshState, pointOf } from "./mesh-state.js";

/** Conditions that a node or an element must all meet. */
export interface MeshFilter {
  /** A box, sides included, that holds the node or the element's centre. z may be left out. */
  readonly box?: { readonly min: Point; readonly max: Point };
  /** A material's number or name, or several. A node has those of the elements that use it. */
  readonly material?: number | string | readonly (number | string)[];
  /** The dimension of the element, or of one that uses the node. */
  readonly dim?: number;
  /** The values that scalar attributes must have, by name, such as `{ imt1: 2 }`. */
  readonly attributes?: Readonly<Record<string, number | string>>;
}

/** Nodes or elements: their numbers, a filter, or a test of the node or the element's centre. */
export type MeshSelection =
  ArrayLike<number> | MeshFilter | ((point: Point, index: number) => boolean);

export type Item = "node" | "element";
type Test = (index: number) => boolean;

export function countOf(data: MeshData, item: Item): number {
  return item === "node" ? data.nodes.length / 3 : data.elements.count;
}

export function attributesOf(data: MeshData, item: Item) {
  return item === "node" ? data.nodeAttributes : data.elementAttributes;
}

export function positionOf(data: MeshData, item: Item, index: number): Point {
  return item === "node" ? pointOf(data, index) : centreOf(data, index);
}

/** The selected numbers, ascending and each once. Marked nodes are never selected. */
export function select(state: MeshState, item: Item, selection: MeshSelection = {}): Int32Array {
  const tests = testsOf(state, item, selection);
  return indicesWhere(countOf(state, item), (index) => {
    if (item === "node" && state.survivors[index] !== index) return false;
    for (const test of tests) if (!test(index)) return false;
    return true;
  });
}

function testsOf(data: MeshData, item: Item, selection: MeshSelection): Test[] {
  if (typeof selection === "function")
    return [(index) => selection(positionOf(data, item, index), index)];
  if (typeof selection !== "object" || selection === null) {
    throw new InputError(
      `Select ${item}s by a list of numbers, a filter or a function, not by ${String(selection)}.`,
    );
  }
  const count = countOf(data, item);
  if ("length" in selection) {
    for (let k = 0; k < selection.length; k++) checkIndex(selection[k], count, item);
    const isListed = flagsAt(count, selection);
    return [(index) => isListed[index] === 1];
  }
  if (Symbol.iterator in selection)
    throw new InputError(`Give the numbers of the ${item}s as an array.`);
  rejectUnknownKeys(selection, ["box", "material", "dim", "attributes"], "a selection");
  const { box, material, dim, attributes = {} } = selection;
  const tests = Object.entries(attributes).map(([name, value]): Test => {
    const { values, components, type } = findAttribute(attributesOf(data, item), name, item);
    if (components === 1 && typeof value === (type === "text" ? "string" : "number"))
      return (index) => values[index] === value;
    throw new InputError(`The attribute "${name}" is no scalar that could equal ${value}.`);
  });
  if (box) tests.push(boxTest(data, item, box));
  if (material === undefined && dim === undefined) return tests;
  if (dim !== undefined && !DIMENSIONS.includes(dim))
    throw new InputError(`The dimension of an element is 0, 1, 2 or 3, not ${dim}.`);
  const kinds = [material ?? []].flat().map((each) => materialTest(data, each));
  const fits: Test = (element) =>
    (dim === undefined || DIMENSIONS[data.elementTypes[element]] === dim) &&
    (material === undefined || kinds.some((test) => test(element)));
  if (item === "element") return [fits, ...tests];
  const isUsed = flagsAt(
    count,
    data.elements.select(indicesWhere(data.elements.count, fits)).items,
  );
  return [(node) => isUsed[node] === 1, ...tests];
}

function boxTest(data: MeshData, item: Item, { min, max }: NonNullable<MeshFilter["box"]>): Test {
  const isBox =
    [2, 3].includes(min?.length) &&
    min.length === max?.length &&
    min.every((low, axis) => low <= max[axis]);
  if (!isBox)
    throw new InputError("A box needs a min and a max of 2 or 3 coordinates, the min not greater.");
  return (index) => {
    const point = positionOf(data, item, index);
    return min.every((low, axis) => point[axis] >= low && point[axis] <= max[axis]);
  };
}

/** Whether an element has this material. A name belongs to elements of one dimension. */
export function materialTest(data: MeshData, material: number | string): Test {
  const { materials, materialNames, elementTypes } = data;
  if (typeof material !== "string") return (element) => materials[element] === material;
  const named = materialNames.filter(({ name }) => name === material);
  if (named.length === 0) {
    const names = materialNames.map(({ name }) => name);
    const advice = names.length > 0 ? suggest(material, names) : "Give its number.";
    throw new InputError(`No material is named "${material}". ${advice}`);
  }
  return (element) =>
    named.some(
      (each) =>
        each.material === materials[element] && each.dim === DIMENSIONS[elementTypes[element]],
    );
}

export function nameOfMaterial(data: MeshData, dim: number, material: number): string | undefined {
  return data.materialNames.find((each) => each.dim === dim && each.material === material)?.name;
}

/** Keeps a forgotten selection from standing for everything where that would be deleted. */
export function required(selection: MeshSelection | undefined): MeshSelection {
  if (selection !== undefined) return selection;
  throw new InputError("Say what to remove, by a list of numbers, a filter or a function.");
}
