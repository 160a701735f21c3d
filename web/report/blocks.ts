import {
  COLUMN_HEAD_BYTES,
  decodeColumn,
  magnitudeOf,
  transposed,
} from "../../src/report/columns.js";
import type { Field, Manifest, Part } from "../../src/report/manifest.js";
import { Cells } from "./cells.js";
import { find } from "./elements.js";

async function readBlock(number: number): Promise<ArrayBuffer> {
  const text = atob(find(`block-${number}`, HTMLScriptElement).text);
  const packed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) packed[i] = text.charCodeAt(i);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  return transposed(new Uint8Array(await new Response(stream).arrayBuffer()), 4).buffer;
}

/** The cells of all parts, numbered on from one to the next. */
export async function readCells(parts: readonly Part[]): Promise<Cells[]> {
  const all: Cells[] = [];
  let first = 0;
  for (const part of parts) {
    const [nodes, sizes, corners, owners] = await Promise.all(
      [part.nodes, part.sizes, part.corners, part.owners].map(readBlock),
    );
    all.push(
      new Cells(
        first,
        new Float32Array(nodes),
        new Int32Array(sizes),
        new Int32Array(corners),
        new Int32Array(owners),
      ),
    );
    first += part.cellCount;
  }
  return all;
}

/** By part, where the field has values at that time. The component after the last is the magnitude. */
export async function readValues(
  { parts }: Manifest,
  field: Field | undefined,
  time: number,
  component: number,
): Promise<(Float64Array | undefined)[]> {
  const values = parts.map((): Float64Array | undefined => undefined);
  const frame = field?.frames[time];
  if (!frame) return values;
  const buffer = await readBlock(frame.block);
  let first = 0;
  for (const part of frame.parts) {
    const { cellCount } = parts[part];
    const stride = COLUMN_HEAD_BYTES + 4 * cellCount;
    const column = (i: number) => decodeColumn(new DataView(buffer, first + i * stride), cellCount);
    values[part] =
      component < field.components
        ? column(component)
        : magnitudeOf(Array.from({ length: field.components }, (_, i) => column(i)));
    first += field.components * stride;
  }
  return values;
}
