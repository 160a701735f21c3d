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

/** Ticks with labels that are all plain, or all with exponents where those are shorter. */
export function labelled(values: readonly number[]): Tick[] {
  const withExponent = (value: number) => value.toExponential().replace("+", "");
  const isPlain =
    values.map(Math.abs).every((size) => size === 0 || (size >= 1e-3 && size < 1e5)) ||
    values.map(String).join("").length < values.map(withExponent).join("").length - values.length;
  return values.map((value) => ({
    value,
    label: isPlain || value === 0 ? String(value) : withExponent(value),
  }));
}
