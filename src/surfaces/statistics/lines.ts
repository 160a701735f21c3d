import type { SurfaceField } from "../surface-field.js";

/** The parallel grid lines of a field along one axis. */
export interface Lines {
  /** The samples in each. */
  readonly length: number;
  readonly spacing: number;
  /** Visits each in turn. The array is reused. */
  forEach(visit: (line: Float64Array) => void): void;
}

/** The lines along x, and those along y. */
export function linesOf({ nx, ny, dx, dy, values }: SurfaceField): [Lines, Lines] {
  const along = (length: number, spacing: number, step: number, gap: number): Lines => ({
    length,
    spacing,
    forEach(visit) {
      const line = new Float64Array(length);
      for (let l = 0; l < values.length / length; l++) {
        for (let i = 0; i < length; i++) line[i] = values[l * gap + i * step];
        visit(line);
      }
    },
  });
  return [along(nx, dx, 1, nx), along(ny, dy, nx, 1)];
}

/** Writes the values less their mean, without losing digits to a large offset. */
export function centre(values: Float64Array, centred: Float64Array): void {
  const first = values[0];
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] - first;
  const mean = sum / values.length;
  for (let i = 0; i < values.length; i++) centred[i] = values[i] - first - mean;
}
