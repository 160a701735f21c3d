import { zlibSync } from "fflate";
import { toBase64 } from "../io/meshes/index.js";
import { transposed } from "./columns.js";

/** Collects the arrays of a report, compressed and as base64. */
export class Blocks {
  readonly encoded: Uint8Array[] = [];

  /** Gives the number of the new block. */
  add(words: ArrayBufferView): number {
    const bytes = new Uint8Array(words.buffer, words.byteOffset, words.byteLength);
    const packed = zlibSync(transposed(bytes, bytes.length / 4), { level: 1 });
    return this.encoded.push(toBase64(packed)) - 1;
  }
}
