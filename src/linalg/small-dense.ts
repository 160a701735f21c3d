import { largestMagnitude } from "./vectors.js";

/**
 * Overwrites the `size × width` right-hand sides `b` with the solution of `a x = b`, destroying `a`.
 * Both are row-major. Returns false if `a` is singular to working precision.
 */
export function solveSmallDense(
  a: Float64Array,
  b: Float64Array,
  size: number,
  width: number,
): boolean {
  for (let i = 0; i < size; i++) {
    const largest = largestMagnitude(a, i * size, (i + 1) * size);
    scaleRow(a, i * size, size, 1 / largest);
    scaleRow(b, i * width, width, 1 / largest);
  }
  for (let k = 0; k < size; k++) {
    let pivot = k;
    for (let i = k + 1; i < size; i++) {
      if (Math.abs(a[i * size + k]) > Math.abs(a[pivot * size + k])) pivot = i;
    }
    if (!(Math.abs(a[pivot * size + k]) > Number.EPSILON)) return false;
    if (pivot !== k) {
      swapRows(a, k * size, pivot * size, size);
      swapRows(b, k * width, pivot * width, width);
    }
    for (let i = k + 1; i < size; i++) {
      const factor = a[i * size + k] / a[k * size + k];
      if (factor === 0) continue;
      subtractRow(a, i * size + k, k * size + k, size - k, factor);
      subtractRow(b, i * width, k * width, width, factor);
    }
  }
  for (let i = size - 1; i >= 0; i--) {
    for (let j = i + 1; j < size; j++) {
      if (a[i * size + j] !== 0) subtractRow(b, i * width, j * width, width, a[i * size + j]);
    }
    scaleRow(b, i * width, width, 1 / a[i * size + i]);
  }
  return true;
}

function scaleRow(values: Float64Array, at: number, length: number, factor: number): void {
  for (let j = 0; j < length; j++) values[at + j] *= factor;
}

function subtractRow(values: Float64Array, to: number, from: number, length: number, by: number) {
  for (let j = 0; j < length; j++) values[to + j] -= by * values[from + j];
}

function swapRows(values: Float64Array, first: number, second: number, length: number): void {
  for (let j = 0; j < length; j++) {
    const kept = values[first + j];
    values[first + j] = values[second + j];
    values[second + j] = kept;
  }
}
