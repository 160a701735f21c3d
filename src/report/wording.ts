const TIME_UNITS = [
  { name: "years", seconds: 365.25 * 86400 },
  { name: "days", seconds: 86400 },
  { name: "h", seconds: 3600 },
  { name: "min", seconds: 60 },
];

/** The unit that suits a span of time in s. */
export function timeUnitFor(span: number): { name: string; seconds: number } {
  return TIME_UNITS.find(({ seconds }) => span >= 3 * seconds) ?? { name: "s", seconds: 1 };
}

/** At most this many digits, with an exponent only where zeros would have to be counted. */
export function formatNumber(value: number, digits = 4): string {
  const short = Number(value.toPrecision(digits));
  const size = Math.abs(short);
  const isPlain = size === 0 || (size >= 1e-3 && size < 10 ** Math.max(5, digits));
  return isPlain ? String(short) : short.toExponential().replace("+", "");
}

export function withUnit(label: string, unit: string): string {
  return unit === "" ? label : `${label} (${unit})`;
}
