import { OUTER_VERTICES, type HalfEdges } from "./half-edges.js";

const CURVE_BITS = 12;

/** The place of a cell of a square grid along the Hilbert curve through it. */
function hilbertIndex(column: number, row: number): number {
  let index = 0;
  for (let bit = CURVE_BITS - 1; bit >= 0; bit--) {
    const right = (column >> bit) & 1;
    const up = (row >> bit) & 1;
    index = 4 * index + ((3 * right) ^ up);
    // The curve through a lower quadrant is mirrored in one of its diagonals. Masks do that here,
    // since branches on these bits cannot be predicted.
    const lower = up - 1;
    const change = (column ^ row ^ -right) & lower;
    column ^= change;
    row ^= change;
  }
  return index;
}

/** For each key below `keyCount`, where its items start once they are sorted by key. */
function startsOfKeys(keys: Int32Array, keyCount: number): Int32Array {
  const starts = new Int32Array(keyCount + 1);
  for (let i = 0; i < keys.length; i++) starts[keys[i] + 1]++;
  for (let key = 0; key < keyCount; key++) starts[key + 1] += starts[key];
  return starts;
}

/** The items in ascending order of their keys; equal keys keep their order. */
function sortedByKey(items: Int32Array, keys: Int32Array, keyCount: number): Int32Array {
  const starts = startsOfKeys(keys, keyCount);
  const sorted = new Int32Array(items.length);
  for (let i = 0; i < items.length; i++) sorted[starts[keys[i]]++] = items[i];
  return sorted;
}

/** A node number for each vertex but the outer ones, such that close nodes have close numbers. */
export function numberNodes({ x, y, vertexCount }: HalfEdges): Int32Array {
  const side = 2 ** CURVE_BITS;
  const places = new Int32Array(vertexCount);
  let order: Int32Array = new Int32Array(vertexCount - OUTER_VERTICES);
  // The offset keeps round coordinates off the borders between the curve's cells.
  const cell = (coordinate: number) => (0.9871 * side * coordinate + 0.371) | 0;
  for (let vertex = OUTER_VERTICES; vertex < vertexCount; vertex++) {
    places[vertex] = hilbertIndex(cell(x[vertex]), cell(y[vertex]));
    order[vertex - OUTER_VERTICES] = vertex;
  }
  const digits = new Int32Array(order.length);
  for (const shift of [0, CURVE_BITS]) {
    for (let i = 0; i < order.length; i++) digits[i] = (places[order[i]] >> shift) & (side - 1);
    order = sortedByKey(order, digits, side);
  }
  const nodeOf = new Int32Array(vertexCount);
  for (let node = 0; node < order.length; node++) nodeOf[order[node]] = node;
  return nodeOf;
}

/** The three nodes of each triangle inside the domain, in the order of their lowest nodes. */
export function numberCells(mesh: HalfEdges, nodeOf: Int32Array): Int32Array {
  const { origin, outside, triangleCount } = mesh;
  const inside = new Int32Array(triangleCount);
  const lowest = new Int32Array(triangleCount);
  let count = 0;
  for (let triangle = 0, edge = 0; triangle < triangleCount; triangle++, edge += 3) {
    if (outside[triangle]) continue;
    inside[count] = triangle;
    lowest[count++] = Math.min(
      nodeOf[origin[edge]],
      nodeOf[origin[edge + 1]],
      nodeOf[origin[edge + 2]],
    );
  }
  const order = sortedByKey(inside.subarray(0, count), lowest.subarray(0, count), nodeOf.length);
  const cells = new Int32Array(3 * count);
  for (let cell = 0; cell < count; cell++) {
    for (let k = 0; k < 3; k++) cells[3 * cell + k] = nodeOf[origin[3 * order[cell] + k]];
  }
  return cells;
}
