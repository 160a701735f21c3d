import { scaleInto } from "../vectors.js";

/** Writes the product of some matrix with `x` to `out`. */
export type LinearMap = (x: Float64Array, out: Float64Array) => void;

/** What one cycle of GMRES did. */
export interface Cycle {
  readonly iterations: number;
  /** The norm of the residual as a share of what it was. */
  readonly reduction: number;
}

/** Cycles of GMRES that share their work space, which grows only as far as they need. */
export class Gmres {
  readonly #basis: Float64Array[] = [];

  constructor(private readonly size: number) {}

  /**
   * Replaces `vector`, a right-hand side, by an approximate solution. It stops when the residual
   * has fallen to `goal` of the right-hand side, or after `length` iterations.
   */
  cycle(map: LinearMap, vector: Float64Array, goal: number, length: number): Cycle {
    const basis = this.#basis;
    const initial = Math.sqrt(dot(vector, vector));
    if (initial === 0) return { iterations: 0, reduction: 0 };
    scaleInto(vector, 1 / initial, (basis[0] ??= new Float64Array(this.size)));

    // The columns of the Hessenberg matrix, made triangular by Givens rotations.
    const triangle: number[][] = [];
    const rotations: [cosine: number, sine: number][] = [];
    const target = [1];
    for (let j = 0; j < length && Math.abs(target[j]) > goal; j++) {
      map(basis[j], vector);
      const column = [dot(vector, basis[0])];
      for (let i = 0; i <= j; i++) {
        column.push(subtractAndDot(vector, column[i], basis[i], i < j ? basis[i + 1] : vector));
      }
      const norm = Math.sqrt(column[j + 1]);
      rotations.forEach(([cosine, sine], i) => {
        const upper = column[i];
        column[i] = cosine * upper + sine * column[i + 1];
        column[i + 1] = cosine * column[i + 1] - sine * upper;
      });
      const pivot = Math.hypot(column[j], norm);
      if (!(pivot > 0 && pivot < Infinity)) break;
      const [cosine, sine] = [column[j] / pivot, norm / pivot];
      column[j] = pivot;
      triangle.push(column);
      rotations.push([cosine, sine]);
      target.push(-sine * target[j]);
      target[j] *= cosine;
      if (j + 1 < length && Math.abs(target[j + 1]) > goal) {
        scaleInto(vector, 1 / norm, (basis[j + 1] ??= new Float64Array(this.size)));
      }
    }

    const iterations = triangle.length;
    vector.fill(0);
    for (let j = iterations - 1; j >= 0; j--) {
      const weight = target[j] / triangle[j][j];
      for (let i = 0; i < j; i++) target[i] -= weight * triangle[j][i];
      addScaled(vector, initial * weight, basis[j]);
    }
    return { iterations, reduction: Math.abs(target[iterations]) };
  }
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

function addScaled(x: Float64Array, factor: number, other: Float64Array): void {
  for (let i = 0; i < x.length; i++) x[i] += factor * other[i];
}

/** One step of modified Gram–Schmidt, with the next step's product in the same pass. */
function subtractAndDot(x: Float64Array, factor: number, along: Float64Array, next: Float64Array) {
  let sum = 0;
  for (let i = 0; i < x.length; i++) {
    const value = x[i] - factor * along[i];
    x[i] = value;
    sum += value * next[i];
  }
  return sum;
}
