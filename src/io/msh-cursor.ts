import type { InputError } from "../support/index.js";
import { fileError, quote } from "./text.js";

const [NEWLINE, RETURN, SPACE, DOLLAR, MINUS, POINT, ZERO] = [..."\n\r $-.0"].map((c) =>
  c.charCodeAt(0),
);
const LONGEST_WORD = 1000;

/** Reads the lines and numbers of a Gmsh file in order. Sections hold text or binary numbers. */
export class MshCursor {
  /** The section being read, for messages. */
  section = "MeshFormat";
  private at = 0;
  private binary = false;
  private littleEndian = true;
  private sizeBytes = 8;
  private readonly view: DataView;
  private readonly decoder = new TextDecoder();

  constructor(
    private readonly bytes: Uint8Array,
    private readonly fileName: string,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  /** Whether `int`, `size` and `double` read binary numbers. */
  get isBinary(): boolean {
    return this.binary;
  }

  /** Switches to binary numbers, at the integer 1 that shows their byte order. */
  startBinary(sizeBytes: number): void {
    this.binary = true;
    this.sizeBytes = sizeBytes;
    const at = this.take(4);
    this.littleEndian = this.view.getInt32(at, true) === 1;
    if (this.view.getInt32(at, this.littleEndian) !== 1) {
      throw this.damaged("Its binary data do not start with the number 1");
    }
  }

  /** The next line that is not blank, trimmed; "" at the end of the file. */
  line(): string {
    const { bytes } = this;
    this.skipBlanks();
    const start = this.at;
    while (this.at < bytes.length && bytes[this.at] !== NEWLINE && bytes[this.at] !== RETURN) {
      this.at++;
    }
    const line = bytes.subarray(start, this.at);
    const asUtf8 = this.decoder.decode(line);
    // On Windows, names may be in the code page.
    const text = (
      asUtf8.includes("\ufffd") ? new TextDecoder("windows-1252").decode(line) : asUtf8
    ).trim();
    // Binary data start right after the line's end, whatever their first byte.
    if (bytes[this.at] === RETURN && bytes[this.at + 1] === NEWLINE) this.at++;
    this.at++;
    return text;
  }

  /** A count on a line of its own, which is text in binary files too. */
  countLine(): number {
    const text = this.line();
    if (!/^\d+$/.test(text)) throw this.unexpected(text, "a count");
    return Number(text);
  }

  /** An integer that binary files store in four bytes. */
  int(): number {
    return this.binary ? this.view.getInt32(this.take(4), this.littleEndian) : this.textInteger();
  }

  /** An integer that binary files store as a `size_t`. */
  size(): number {
    if (!this.binary) return this.textInteger();
    const at = this.take(this.sizeBytes);
    if (this.sizeBytes === 4) return this.view.getUint32(at, this.littleEndian);
    return Number(this.view.getBigUint64(at, this.littleEndian));
  }

  /** A floating-point number. */
  double(): number {
    if (this.binary) return this.view.getFloat64(this.take(8), this.littleEndian);
    return this.plainDecimal() ?? this.decimalOf(this.word());
  }

  /** The same, or NaN or an infinity, which data may hold. */
  dataValue(): number {
    if (this.binary) return this.double();
    const plain = this.plainDecimal();
    if (plain !== undefined) return plain;
    const text = this.word();
    if (/^[-+]?nan$/i.test(text)) return NaN;
    return this.decimalOf(text.replace(/inf$/i, "Infinity"));
  }

  /** Refuses a count of numbers that the rest of the file cannot hold, before room is made for them. */
  expectNumbers(count: number): void {
    if (2 * count > this.bytes.length - this.at) throw this.truncated();
  }

  /** Passes over floating-point numbers that are not needed. */
  skipDoubles(count: number): void {
    for (let i = 0; i < count; i++) this.double();
  }

  /** Expects the line that closes the current section. */
  endSection(): void {
    const text = this.line();
    if (text !== `$End${this.section}`) throw this.unexpected(text, `$End${this.section}`);
  }

  /** Passes over the rest of the current section. */
  skipSection(): void {
    const end = new TextEncoder().encode(`$End${this.section}`);
    for (; ; this.at++) {
      this.at = this.bytes.indexOf(DOLLAR, this.at);
      if (this.at < 0) throw this.truncated();
      if (end.every((byte, i) => this.bytes[this.at + i] === byte)) break;
    }
    this.line();
  }

  /** The error for finding `text` where `expected` belongs. */
  unexpected(text: string, expected: string): InputError {
    if (text === "") return this.truncated();
    return this.damaged(
      `Expected ${expected} but found ${this.binary ? "other data" : quote(text)}`,
    );
  }

  /** The error for a file that breaks the format at the place just read. */
  damaged(cause: string): InputError {
    // A number or a name that the end of the file cuts in two reads as a wrong one.
    if (this.at >= this.bytes.length + (this.bytes.at(-1) === NEWLINE ? 1 : 0)) {
      return this.truncated();
    }
    const advice = "The file is damaged; save it from Gmsh again.";
    if (this.binary) return this.refuse(`${cause} in $${this.section}. ${advice}`);
    let line = 1;
    for (let i = 0; i < this.at - 1; i++) if (this.bytes[i] === NEWLINE) line++;
    return fileError(this.fileName, line, `${cause}. ${advice}`);
  }

  /** An error about the file as a whole. */
  refuse(message: string): InputError {
    return fileError(this.fileName, undefined, message);
  }

  private truncated(): InputError {
    return this.refuse(
      `The file ends inside $${this.section}. It was cut short; copy it or save it from Gmsh again.`,
    );
  }

  private take(byteCount: number): number {
    if (this.at + byteCount > this.bytes.length) throw this.truncated();
    this.at += byteCount;
    return this.at - byteCount;
  }

  private skipBlanks(): void {
    while (this.bytes[this.at] <= SPACE) this.at++;
  }

  private word(): string {
    this.skipBlanks();
    const { bytes } = this;
    const codes: number[] = [];
    while (bytes[this.at] > SPACE && codes.length < LONGEST_WORD) codes.push(bytes[this.at++]);
    return String.fromCharCode(...codes);
  }

  /** Reads a number without exponent if its digits and their scale are exact, as their ratio then is. */
  private plainDecimal(): number | undefined {
    this.skipBlanks();
    const { bytes, at: start } = this;
    const firstDigit = bytes[start] === MINUS ? start + 1 : start;
    let digits = 0;
    let scale = 0;
    let at = firstDigit;
    for (; bytes[at] > SPACE; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) {
        digits = 10 * digits + digit;
        scale *= 10;
      } else if (bytes[at] === POINT && scale === 0 && at > firstDigit) scale = 1;
      else return undefined;
    }
    if (at === firstDigit || digits > Number.MAX_SAFE_INTEGER || scale > 1e22) return undefined;
    this.at = at;
    return (firstDigit === start ? digits : -digits) / (scale || 1);
  }

  private decimalOf(text: string): number {
    const value = Number(text);
    if (text === "" || Number.isNaN(value)) throw this.unexpected(text, "a number");
    return value;
  }

  private textInteger(): number {
    const { bytes } = this;
    let start = this.at;
    while (bytes[start] <= SPACE) start++;
    const firstDigit = bytes[start] === MINUS ? start + 1 : start;
    let value = 0;
    let at = firstDigit;
    for (let digit; (digit = bytes[at] - ZERO) >= 0 && digit <= 9; at++) value = 10 * value + digit;
    if (at === firstDigit || bytes[at] > SPACE) throw this.unexpected(this.word(), "an integer");
    this.at = at;
    return firstDigit === start ? value : -value;
  }
}
