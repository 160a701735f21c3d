const DIGITS = 15;
const [MINUS, POINT, ZERO] = [..."-.0"].map((sign) => sign.charCodeAt(0));
/** The powers of ten that a double holds exactly. */
const POWERS = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
const digits = new Uint8Array(DIGITS);

/** The most bytes that `writeDecimal` takes. */
export const MAX_DECIMAL_LENGTH = 25;

/**
 * Writes `value` as ASCII with 15 significant digits, less trailing zeros, and returns the position
 * after it. The last digit may be off by one. Several times faster than going through a string.
 */
export function writeDecimal(value: number, out: Uint8Array, at: number): number {
  if (value === 0) {
    out[at] = ZERO;
    return at + 1;
  }
  const size = Math.abs(value);
  // The number of digits before the point; zero or less for the zeros after it.
  const whole = Math.floor(Math.log10(size)) + 1;
  const scaled = Math.round(size * POWERS[DIGITS - whole]);
  if (!(scaled >= POWERS[DIGITS - 1] && scaled < POWERS[DIGITS])) {
    const text = String(value);
    for (let i = 0; i < text.length; i++) out[at++] = text.charCodeAt(i);
    return at;
  }
  // Two halves that fit 32-bit integers, whose division is fast.
  let high = Math.floor(scaled / 1e8) | 0;
  let low = (scaled - high * 1e8) | 0;
  for (let i = DIGITS - 1; i >= DIGITS - 8; i--, low = (low / 10) | 0)
    digits[i] = ZERO + (low % 10);
  for (let i = DIGITS - 9; i >= 0; i--, high = (high / 10) | 0) digits[i] = ZERO + (high % 10);
  let end = DIGITS;
  while (end > whole && digits[end - 1] === ZERO) end--;

  if (value < 0) out[at++] = MINUS;
  if (whole <= 0) {
    out[at++] = ZERO;
    out[at++] = POINT;
    for (let i = whole; i < 0; i++) out[at++] = ZERO;
  }
  for (let i = 0; i < end; i++) {
    if (i === whole && i > 0) out[at++] = POINT;
    out[at++] = digits[i];
  }
  return at;
}
