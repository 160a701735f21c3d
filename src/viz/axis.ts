export interface Tick {
  readonly value: number;
  readonly label: string;
}

/** Places values along one side of a plot. */
export interface Axis {
  /** In pixels. */
  position(value: number): number;
  ticks(): Tick[];
}

/** Ticks with labels that are all plain, or all with exponents. */
export function labelled(values: readonly number[]): Tick[] {
  const isPlain = values.map(Math.abs).every((size) => size === 0 || (size >= 1e-3 && size < 1e5));
  return values.map((value) => ({
    value,
    label: isPlain || value === 0 ? String(value) : value.toExponential().replace("+", ""),
  }));
}
