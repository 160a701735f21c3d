import type { Lattice, Pair } from "./scan.js";

/** A rectangle of samples. */
export interface Window {
  readonly start: Pair;
  readonly shape: Pair;
}

/** The largest rectangle in which no layer has NaN. It is empty if there is none. */
export function largestWindow(layers: readonly Float64Array[], [nx, ny]: Pair): Window {
  let best: Window = { start: [0, 0], shape: [0, 0] };
  // The run of whole samples that ends at this row, in each column and an empty one after them.
  const runs = new Uint32Array(nx + 1);
  for (let j = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++) runs[i]++;
    for (const values of layers) {
      for (let i = 0; i < nx; i++) if (Number.isNaN(values[i + nx * j])) runs[i] = 0;
    }
    const rising: number[] = [];
    for (let i = 0; i <= nx; i++) {
      while (rising.length > 0 && runs[rising[rising.length - 1]] >= runs[i]) {
        const rows = runs[rising[rising.length - 1]];
        rising.pop();
        const left = rising.length > 0 ? rising[rising.length - 1] + 1 : 0;
        if (rows * (i - left) <= best.shape[0] * best.shape[1]) continue;
        best = { start: [left, j + 1 - rows], shape: [i - left, rows] };
      }
      rising.push(i);
    }
  }
  return best;
}

/** The part of a grid in a window. */
export function croppedGrid({ spacing, origin }: Lattice, { start, shape }: Window): Lattice {
  return {
    shape,
    spacing,
    origin: [origin[0] + start[0] * spacing[0], origin[1] + start[1] * spacing[1]],
  };
}

/** The values in a window, from rows of `nx`. */
export function cropped(values: ArrayLike<number>, nx: number, window: Window): Float64Array {
  const { start, shape } = window;
  return new Float64Array(shape[0] * shape[1]).map(
    (_, k) => values[start[0] + (k % shape[0]) + nx * (start[1] + Math.floor(k / shape[0]))],
  );
}
