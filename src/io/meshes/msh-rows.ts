import { exactText, type Pieces } from "./text-output.js";

const BATCH = 4096;

/** Writes the numbers of a Gmsh file as text, or as binary in the machine-independent widths. */
export class MshRows {
  #text = "";
  #view = new DataView(new ArrayBuffer(1024));
  #at = 0;

  constructor(readonly isBinary: boolean) {}

  /** An integer that binary files store in four bytes. */
  int(value: number): this {
    if (!this.isBinary) return this.#word(String(value));
    const at = this.#take(4);
    this.#view.setInt32(at, value, true);
    return this;
  }

  /** An integer that binary files store in eight bytes. */
  size(value: number): this {
    return this.isBinary ? this.int(value).int(0) : this.int(value);
  }

  /** The `width` values of item `i`. */
  doubles(values: ArrayLike<number>, width = values.length, i = 0): this {
    for (let k = width * i; k < width * (i + 1); k++) {
      if (this.isBinary) {
        const at = this.#take(8);
        this.#view.setFloat64(at, values[k], true);
      } else this.#word(exactText(values[k]));
    }
    return this;
  }

  /** `count` rows, each made of the numbers that `write` adds. */
  *rows(count: number, write: (i: number) => void): Pieces {
    let batch = "";
    for (let i = 0; i < count; i++) {
      write(i);
      if (!this.isBinary) batch += `${this.#text}\n`;
      this.#text = "";
      if ((i + 1) % BATCH > 0 && i + 1 < count) continue;
      yield this.isBinary ? new Uint8Array(this.#view.buffer.slice(0, this.#at)) : batch;
      [batch, this.#at] = ["", 0];
    }
  }

  /** One row of sizes. */
  sizes(...values: number[]): Pieces {
    return this.rows(1, () => values.forEach((value) => this.size(value)));
  }

  /** The line that closes a section of such rows. */
  end(section: string): string {
    return `${this.isBinary ? "\n" : ""}$End${section}\n`;
  }

  #word(word: string): this {
    this.#text += this.#text === "" ? word : ` ${word}`;
    return this;
  }

  #take(byteCount: number): number {
    if (this.#at + byteCount > this.#view.byteLength) {
      const larger = new Uint8Array(2 * this.#view.byteLength);
      larger.set(new Uint8Array(this.#view.buffer));
      this.#view = new DataView(larger.buffer);
    }
    this.#at += byteCount;
    return this.#at - byteCount;
  }
}
