import {
  checkedPoint,
  distance,
  formatPoint,
  type Point,
  pointAt,
  roundOffAt,
} from "../geometry/index.js";
import { IndexLists } from "../grids/index.js";
import { rangeAlong } from "../linalg/index.js";
import { checked, FROM_ZERO, InputError, type Range } from "../support/index.js";
import { indicesWhere } from "./element-shapes.js";
import type { MeshData } from "./mesh-data.js";

export const REMOVED = -1;
export const INTEGER: Range = {
  holds: (value) => (value | 0) === value,
  words: "a whole number of 32 bits",
};

/** A mesh between two operations. Each returns a new state, and writes to no array of the old. */
export interface MeshState extends MeshData {
  /** For each node: itself, the live node that it was merged into, or `REMOVED`. */
  readonly survivors: Int32Array;
}

export function liveNodes({ survivors }: MeshState): Int32Array {
  return indicesWhere(survivors.length, (node) => survivors[node] === node);
}

/** The state with every node of every element replaced by its entry in `newNodes`. */
export function rewired(state: MeshState, newNodes: Int32Array): MeshState {
  const { start, items } = state.elements;
  const replaced = new Int32Array(items.length);
  for (let k = 0; k < items.length; k++) replaced[k] = newNodes[items[k]];
  return { ...state, elements: new IndexLists(start, replaced) };
}

export function pointOf({ nodes }: MeshData, node: number): Point {
  return pointAt(nodes, node);
}

export function withNodesMoved(
  state: MeshState,
  chosen: Int32Array,
  to: (point: Point, node: number) => Point,
): MeshState {
  const nodes = state.nodes.slice();
  for (const node of chosen) {
    const point = to(pointOf(state, node), node);
    nodes.set(checkedPoint(point, [2, 3], `The new place of node ${node}`), 3 * node);
  }
  return { ...state, nodes };
}

export function distanceBetween(nodes: Float64Array, a: number, b: number): number {
  const x = nodes[3 * a] - nodes[3 * b];
  const y = nodes[3 * a + 1] - nodes[3 * b + 1];
  const z = nodes[3 * a + 2] - nodes[3 * b + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

/** The mean of the nodes in list `i`, by default of an element's. */
export function centreOf({ nodes, elements }: MeshData, i: number, lists = elements): Point {
  const { start, items } = lists;
  const first = 3 * items[start[i]];
  const centre = [0, 0, 0];
  for (let axis = 0; axis < 3; axis++) {
    let sum = 0;
    for (let k = start[i] + 1; k < start[i + 1]; k++)
      sum += nodes[3 * items[k] + axis] - nodes[first + axis];
    centre[axis] = nodes[first + axis] + sum / lists.size(i);
  }
  return centre;
}

/** Such as "element 3 at (0, 1, 2)". */
export function placeOfElement(data: MeshData, element: number): string {
  return `element ${element} at ${formatPoint(centreOf(data, element))}`;
}

export function gather<Values extends Float64Array | Int32Array | Uint8Array | string[]>(
  values: Values,
  width: number,
  chosen: ArrayLike<number>,
): Values {
  const gathered = new (values.constructor as new (length: number) => Values)(
    width * chosen.length,
  );
  for (let i = 0; i < chosen.length; i++)
    for (let c = 0; c < width; c++) gathered[width * i + c] = values[width * chosen[i] + c];
  return gathered;
}

/** The box around the live nodes; the origin if there are none. */
export function boundsOf(state: MeshState): { min: Point; max: Point } {
  const live = liveNodes(state);
  if (live.length === 0) return { min: [0, 0, 0], max: [0, 0, 0] };
  const points = live.length < state.survivors.length ? gather(state.nodes, 3, live) : state.nodes;
  const ranges = [0, 1, 2].map((axis) => rangeAlong(points, axis));
  return { min: ranges.map(({ low }) => low), max: ranges.map(({ high }) => high) };
}

export function diagonalOf(state: MeshState): number {
  const { min, max } = boundsOf(state);
  return distance(min, max);
}

/** The given tolerance in m, or LaGriT's default, raised to the round-off of map coordinates. */
export function toleranceOf(state: MeshState, given?: number): number {
  if (given !== undefined) return checked(given, FROM_ZERO, "The tolerance");
  const { min, max } = boundsOf(state);
  return Math.max(1000 * Number.EPSILON * distance(min, max), roundOffAt([min, max]));
}

/** The elements that refer to a node which does not exist. */
export function strayElements({ elements, nodes }: MeshData): Int32Array {
  const { start, items } = elements;
  return indicesWhere(elements.count, (element) => {
    for (let k = start[element]; k < start[element + 1]; k++)
      if (items[k] < 0 || 3 * items[k] >= nodes.length) return true;
    return false;
  });
}

export function checkIndex(index: number, count: number, noun: string): number {
  if (Number.isInteger(index) && index >= 0 && index < count) return index;
  const range = count > 0 ? `${noun}s 0 to ${count - 1}` : "none";
  throw new InputError(`There is no ${noun} ${index}. The mesh has ${range}.`);
}
