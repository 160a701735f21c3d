import { InputError, Random } from "../src/support/index.js";

const PIECES = [
  ...",;\t \n\r\"'#-.:e09x{}[]()\\/^*",
  ...["", "NaN", "null", "1e999", "1e-320", "-1", "99999999999", "__proto__", "constructor"],
  ...["\0", "\xff\xff\xff\xff", "\xff\xff\xff\x7f", "\0\0\0\0", "\xb5", "\x81|"],
].map((piece) => Buffer.from(piece, "latin1"));

/**
 * Gives `parse` damaged copies of valid samples, always the same ones. It may accept them or throw
 * an `InputError`, and should check whatever it accepts.
 */
export async function fuzz(
  samples: readonly (string | Uint8Array)[],
  parse: (bytes: Buffer) => unknown,
  trials = 300,
): Promise<void> {
  const originals = samples.map((sample) => Buffer.from(sample));
  // Damage to a sample that is refused anyway would reach little of the parser.
  for (const original of originals) await parse(original);
  const random = new Random(1);
  const below = (limit: number) => Math.floor(limit * random.uniform());
  for (let trial = 0; trial < trials; trial++) {
    let bytes: Buffer = originals[trial % originals.length];
    for (let edits = 1 + below(3); edits > 0; edits--) bytes = damaged(bytes, below);
    try {
      await parse(bytes);
    } catch (error) {
      if (error instanceof InputError) continue;
      throw new Error(`Trial ${trial}: ${JSON.stringify(bytes.toString("latin1"))}`, {
        cause: error,
      });
    }
  }
}

function damaged(bytes: Buffer, below: (limit: number) => number): Buffer {
  const at = below(bytes.length);
  const replace = (length: number, piece: Uint8Array) =>
    Buffer.concat([bytes.subarray(0, at), piece, bytes.subarray(at + length)]);
  const piece = PIECES[below(PIECES.length)];
  const from = below(bytes.length);
  const token = /^[\w.+-]*/.exec(bytes.toString("latin1", at, at + 30))?.[0] ?? "";
  // Most edits keep the length, so that binary files get past their checks of size.
  const edits = [
    () => replace(1, Uint8Array.of(below(256))),
    () => replace(1, Uint8Array.of(48 + below(10))),
    () => replace(piece.length, piece),
    () => replace(piece.length, piece),
    () => replace(token.length, piece),
    () => replace(below(12), piece),
    () => replace(0, bytes.subarray(from, from + below(40))),
    () => bytes.subarray(0, at),
  ];
  return edits[below(edits.length)]();
}
