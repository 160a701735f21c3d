import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import { COLUMN_HEAD_BYTES, decodeColumn, transposed } from "../../src/report/columns.js";
import type { Manifest } from "../../src/report/manifest.js";

/** The report in a folder, taken apart without a browser. */
export function readReport(folder: string) {
  const html = readFileSync(join(folder, "report.html"), "utf8");
  const script = (id: string) =>
    new RegExp(`<script id="${id}"[^>]*>([^<]*)<`).exec(html)?.[1] ?? "";
  const manifest = JSON.parse(script("manifest")) as Manifest;
  const block = (number: number) =>
    transposed(inflateSync(Buffer.from(script(`block-${number}`), "base64")), 4).buffer;
  /** A scalar on all the parts where it lives. */
  const values = (name: string, time: number) => {
    const frame = manifest.fields.find((field) => field.name === name)?.frames.at(time);
    if (!frame) return [];
    let at = 0;
    return frame.parts.flatMap((part) => {
      const { cellCount } = manifest.parts[part];
      const column = decodeColumn(new DataView(block(frame.block), at), cellCount);
      at += COLUMN_HEAD_BYTES + 4 * cellCount;
      return [...column];
    });
  };
  return { html, manifest, block, values };
}
