import { counted } from "../../support/index.js";
import type { DecimalMark } from "../table-numbers.js";
import { fileError, quote } from "../text.js";
import type { RawGrid } from "./raw-surface.js";
import { isMissingMark, RowReader } from "./row-reader.js";

const KEYWORD =
  /^\s*(ncols|nrows|[xy]ll(?:corner|cent(?:er|re))|cellsize|d[xy]|nodata_value)\s+(\S+)\s*$/i;

export function isEsriGrid(text: string): boolean {
  const start = text.slice(0, 1000);
  return /^[ \t]*ncols\s/im.test(start) && /^[ \t]*nrows\s/im.test(start);
}

/** An ESRI ASCII grid. Its rows run from north to south, and may be broken anywhere. */
export function parseEsriGrid(text: string, fileName: string, decimal?: DecimalMark): RawGrid {
  const lines = text.split("\n");
  const header = new Map<string, number>();
  let first = 0;
  for (; first < lines.length; first++) {
    if (/^\s*(?:#|$)/.test(lines[first])) continue;
    const [, key, word] = KEYWORD.exec(lines[first]) ?? [];
    if (!key) break;
    const value = Number(word.replace(",", "."));
    if (!Number.isFinite(value) && !(/^nodata/i.test(key) && isMissingMark(word))) {
      throw fileError(fileName, first + 1, `${key} is ${quote(word)}, which is not a number.`);
    }
    header.set(key.toLowerCase().replace("centre", "center"), value);
  }
  const positive = (key: string) => {
    const value = header.get(key) ?? 0;
    if (value > 0 && (Number.isInteger(value) || !key.startsWith("n"))) return value;
    throw fileError(fileName, undefined, `The header of an ESRI grid needs a positive ${key}.`);
  };
  const shape = [positive("ncols"), positive("nrows")] as const;
  const [dx, dy] = ["dx", "dy"].map((key) => positive(header.has(key) ? key : "cellsize"));
  const centre = (axis: string, step: number) =>
    header.get(`${axis}llcenter`) ?? (header.get(`${axis}llcorner`) ?? 0) + step / 2;

  const reader = new RowReader(lines, first, " ", fileName, decimal);
  for (let i = first; i < lines.length; i++) {
    if (!reader.readPlain(lines[i]) && !/^\s*#/.test(lines[i])) reader.readAny(lines[i], i + 1);
  }
  for (const { text: word, line } of reader.words.values()) {
    throw fileError(fileName, line, `${quote(word)} is not a number.`);
  }
  if (reader.count !== shape[0] * shape[1]) {
    throw fileError(
      fileName,
      undefined,
      `The header promises ${shape.join(" × ")} values, but the file has ${counted(reader.count, "value")}.`,
    );
  }
  return {
    values: reader.values.slice(0, reader.count),
    shape,
    spacing: [dx, dy],
    origin: [centre("x", dx), centre("y", dy)],
    firstRow: "north",
    noData: header.get("nodata_value"),
  };
}
