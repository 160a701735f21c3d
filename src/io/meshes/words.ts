const [NEWLINE, SPACE] = [10, 32];
/** Fortran writes D for E, and leaves the letter out of an exponent of three digits. */
const FORTRAN_NUMBER = /^([-+]?(?:\d+(?:\.\d*)?|\.\d+))(?:[dq]([-+]?\d+)|([-+]\d{3}))$/i;

/** The number that C or Fortran writes so, if any. */
export function numberIn(word: string): number | undefined {
  const plain = Number(word);
  // JavaScript would also take "" and 0x10.
  if (!Number.isNaN(plain)) return word === "" || /^0[box]/i.test(word) ? undefined : plain;
  const fortran = FORTRAN_NUMBER.exec(word);
  if (fortran) return Number(`${fortran[1]}e${fortran[2] ?? fortran[3]}`);
  if (/^[-+]?nan$/i.test(word)) return NaN;
  if (/^[-+]?inf(?:inity)?$/i.test(word)) return word.startsWith("-") ? -Infinity : Infinity;
  return undefined;
}

/** Goes through text by words or by lines. */
export class Words {
  #at = 0;

  constructor(private readonly text: string) {}

  /** No more words than this are left. */
  get mostLeft(): number {
    return (this.text.length - this.#at + 1) / 2;
  }

  /** The line of what was read last, counted from 1. */
  get lineNumber(): number {
    let line = 1;
    for (let i = 0; i < this.#at; i++) if (this.text.charCodeAt(i) === NEWLINE) line++;
    return line;
  }

  /** Whether only blanks are left of the current line. */
  get atLineEnd(): boolean {
    for (let at = this.#at; at < this.text.length; at++) {
      const code = this.text.charCodeAt(at);
      if (code === NEWLINE) break;
      if (code > SPACE) return false;
    }
    return true;
  }

  /** The next word, on any line; "" at the end. */
  word(): string {
    const start = this.#skipBlanks();
    while (this.text.charCodeAt(this.#at) > SPACE) this.#at++;
    return this.text.slice(start, this.#at);
  }

  /** From the next word to the end of its line; "" at the end. */
  line(): string {
    const start = this.#skipBlanks();
    const end = this.text.indexOf("\n", start);
    this.#at = end < 0 ? this.text.length : end;
    return this.text.slice(start, this.#at).trimEnd();
  }

  /** The next few of those, without moving on. */
  peekLines(count: number): string[] {
    const [at, lines] = [this.#at, Array.from({ length: count }, () => this.line())];
    this.#at = at;
    return lines;
  }

  #skipBlanks(): number {
    while (this.text.charCodeAt(this.#at) <= SPACE) this.#at++;
    return this.#at;
  }
}
