import { InputError } from "./errors.js";

/** Edits between two words, a swap of neighbouring letters counting as one. */
export function editDistance(a: string, b: string): number {
  const table = Array.from({ length: a.length + 1 }, (_, i) => [i]);
  for (let j = 1; j <= b.length; j++) table[0][j] = j;
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const substitution = table[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const swap = swapped ? table[i - 2][j - 2] + 1 : Infinity;
      table[i][j] = Math.min(table[i - 1][j] + 1, table[i][j - 1] + 1, substitution, swap);
    }
  }
  return table[a.length][b.length];
}

/** A sentence for an unknown name: the nearest valid one if any is close, otherwise all of them. */
export function suggest(word: string, valid: readonly string[]): string {
  const typed = word.slice(0, 64).toLowerCase();
  const distances = valid.map((name) => editDistance(typed, name.toLowerCase()));
  const least = Math.min(...distances);
  if (least <= Math.max(1, typed.length / 3)) {
    return `Did you mean "${valid[distances.indexOf(least)]}"?`;
  }
  return `Choose from: ${valid.join(", ")}.`;
}

/** Refuses misspelt options, which plain JavaScript would otherwise ignore silently. */
export function rejectUnknownKeys(options: unknown, valid: readonly string[], where: string): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new InputError(`Give ${where} as an object. Its keys are: ${valid.join(", ")}.`);
  }
  const unknown = Object.keys(options).find((key) => !valid.includes(key));
  if (unknown !== undefined) {
    throw new InputError(`Unknown key "${unknown}" in ${where}. ${suggest(unknown, valid)}`);
  }
}
