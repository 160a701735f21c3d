import { roundOffAt } from "../geometry/index.js";
import { SOLID_FACES } from "../grids/index.js";
import { DIMENSIONS, dimensionOf } from "./element-shapes.js";
import { boundsOf, distanceBetween, type MeshState, toleranceOf } from "./mesh-state.js";

/** A tangled element is partly inside out, which no order of the whole can mend. */
export const Shape = { sound: 0, flat: 1, inverted: 2, tangled: 3 } as const;

export interface ElementMeasures {
  /** The length, area or volume of each element; 0 for a point. */
  readonly sizes: Float64Array;
  readonly shapes: Uint8Array;
}

/** The tolerance for thicknesses, which cannot be finer than the coordinates' round-off. */
export function thicknessTolerance(state: MeshState, given?: number): number {
  const { min, max } = boundsOf(state);
  return Math.max(toleranceOf(state, given), roundOffAt([min, max]));
}

/** Whether the mesh is one of polygons in a plane of constant z. */
export function isLevel(state: MeshState): boolean {
  if (dimensionOf(state) !== 2) return false;
  const [low, high] = [Array<number>(3).fill(Infinity), Array<number>(3).fill(-Infinity)];
  for (const node of state.elements.items) {
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = Math.min(low[axis], state.nodes[3 * node + axis]);
      high[axis] = Math.max(high[axis], state.nodes[3 * node + axis]);
    }
  }
  return high[2] - low[2] <= 1e-9 * Math.max(high[0] - low[0], high[1] - low[1]);
}

/** An element is flat if it is no thicker than `tolerance`. */
export function measureElements(state: MeshState, tolerance?: number): ElementMeasures {
  const { count } = state.elements;
  const measures = { sizes: new Float64Array(count), shapes: new Uint8Array(count) };
  const gauge = new Gauge(state, thicknessTolerance(state, tolerance), isLevel(state));
  for (let element = 0; element < count; element++) {
    measures.shapes[element] = gauge.measure(element);
    measures.sizes[element] = gauge.size;
  }
  return measures;
}

class Gauge {
  /** That of the element measured last. */
  size = 0;
  /** The element's nodes, relative to their mean. */
  readonly #points = new Float64Array(24);
  readonly #area = new Float64Array(3);
  #count = 0;
  #radius = 0;

  constructor(
    readonly state: MeshState,
    readonly tolerance: number,
    readonly hasUpside: boolean,
  ) {}

  measure(element: number): number {
    const dim = DIMENSIONS[this.state.elementTypes[element]];
    this.size = 0;
    if (dim === 0) return Shape.sound;
    this.#load(element);
    if (dim > 1) return dim === 2 ? this.#measurePolygon() : this.#measureSolid();
    this.size = 2 * this.#radius;
    return this.size <= this.tolerance ? Shape.flat : Shape.sound;
  }

  #load(element: number): void {
    const { nodes, elements } = this.state;
    const points = this.#points;
    const first = elements.start[element];
    const count = (this.#count = elements.size(element));
    for (let axis = 0; axis < 3; axis++) {
      const origin = nodes[3 * elements.items[first] + axis];
      let sum = 0;
      for (let k = 0; k < count; k++)
        sum += points[3 * k + axis] = nodes[3 * elements.items[first + k] + axis] - origin;
      for (let k = 0; k < count; k++) points[3 * k + axis] -= sum / count;
    }
    let most = 0;
    for (let at = 0; at < 3 * count; at += 3)
      most = Math.max(most, points[at] ** 2 + points[at + 1] ** 2 + points[at + 2] ** 2);
    this.#radius = Math.sqrt(most);
  }

  /** Finds the vector area of a quadrilateral, or with `d` equal to `a` of a triangle. */
  #areaOf(a: number, b: number, c: number, d: number): number {
    const p = this.#points;
    const area = this.#area;
    const ux = p[3 * c] - p[3 * a];
    const uy = p[3 * c + 1] - p[3 * a + 1];
    const uz = p[3 * c + 2] - p[3 * a + 2];
    const vx = p[3 * d] - p[3 * b];
    const vy = p[3 * d + 1] - p[3 * b + 1];
    const vz = p[3 * d + 2] - p[3 * b + 2];
    area[0] = (uy * vz - uz * vy) / 2;
    area[1] = (uz * vx - ux * vz) / 2;
    area[2] = (ux * vy - uy * vx) / 2;
    return Math.sqrt(area[0] ** 2 + area[1] ** 2 + area[2] ** 2);
  }

  #measurePolygon(): number {
    const count = this.#count;
    let [longest, largest] = [0, 0];
    for (let k = 0; k < count; k++) {
      longest = Math.max(longest, distanceBetween(this.#points, k, (k + 1) % count));
      largest = Math.max(largest, this.#areaOf(k, (k + 1) % count, (k + 2) % count, k));
    }
    const isTangled = count === 4 && this.#foldsAlong(0) && this.#foldsAlong(1);
    this.size = this.#areaOf(0, 1, 2, 3 % count);
    if (2 * largest <= this.tolerance * longest) return Shape.flat;
    if (this.#isPinched(longest)) return Shape.flat;
    if (isTangled) return Shape.tangled;
    return this.hasUpside && this.#area[2] < 0 ? Shape.inverted : Shape.sound;
  }

  /** Whether the triangles on the diagonal from node `k` face opposite ways. */
  #foldsAlong(k: number): boolean {
    const area = this.#area;
    this.#areaOf(k, k + 1, k + 2, k);
    const [x, y, z] = [area[0], area[1], area[2]];
    this.#areaOf(k, k + 2, (k + 3) % 4, k);
    return x * area[0] + y * area[1] + z * area[2] < 0;
  }

  /** Sums the pyramids from the centre to the faces. */
  #measureSolid(): number {
    const points = this.#points;
    let outward = 0;
    let inward = 0;
    let largest = 0;
    for (const face of SOLID_FACES[this.#count]) {
      largest = Math.max(largest, this.#areaOf(face[0], face[1], face[2], face[3 % face.length]));
      let part = 0;
      for (const corner of face)
        for (let axis = 0; axis < 3; axis++) part += points[3 * corner + axis] * this.#area[axis];
      if (part > 0) outward += part / (3 * face.length);
      else inward -= part / (3 * face.length);
    }
    this.size = Math.abs(outward - inward);
    const thinnest = this.tolerance * largest;
    const heightFactor = this.#count <= 5 ? 3 : 1;
    if (largest <= this.tolerance * this.#radius) return Shape.flat;
    if (heightFactor * (outward + inward) <= thinnest) return Shape.flat;
    if (this.#isPinched(largest / heightFactor)) return Shape.flat;
    if (Math.min(outward, inward) > 1e-9 * this.size) return Shape.tangled;
    return inward > outward ? Shape.inverted : Shape.sound;
  }

  /** A warped element without thickness differs from a twisted one by its coincident nodes. */
  #isPinched(breadth: number): boolean {
    if (this.size > this.tolerance * breadth) return false;
    for (let a = 1; a < this.#count; a++)
      for (let b = 0; b < a; b++)
        if (distanceBetween(this.#points, a, b) <= this.tolerance) return true;
    return false;
  }
}
