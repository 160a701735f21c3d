/** A file in pieces, since a large one is longer than a string can be. */
export type Pieces = Iterable<string | Uint8Array>;

const BATCH = 4096;

/** The shortest text that reads back as the same bits, in the spelling of C and Fortran. */
export function exactText(value: number): string {
  if (Number.isFinite(value)) return Object.is(value, -0) ? "-0" : String(value);
  return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
}

/** The `width` values of item `i`, with blanks between them. */
export function tupleText(values: ArrayLike<number>, width: number, i: number): string {
  let text = exactText(values[width * i]);
  for (let k = 1; k < width; k++) text += ` ${exactText(values[width * i + k])}`;
  return text;
}

/** `count` lines, in batches. */
export function* lines(count: number, lineOf: (i: number) => string): Generator<string> {
  for (let first = 0; first < count; first += BATCH) {
    let text = "";
    for (let i = first; i < Math.min(first + BATCH, count); i++) text += `${lineOf(i)}\n`;
    yield text;
  }
}

/** The pieces as one array. */
export function joinPieces(pieces: Pieces): Uint8Array {
  const encoder = new TextEncoder();
  const parts = Array.from(pieces, (part) =>
    typeof part === "string" ? encoder.encode(part) : part,
  );
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
