import {
  checkChoice,
  checked,
  InputError,
  POSITIVE,
  rejectUnknownKeys,
  shown,
} from "../support/index.js";
import type { DecimalMark } from "./table-numbers.js";
import { checkedUnit } from "./table-units.js";
import { encodingNamed } from "./text.js";

/** What a row of a table may hold. */
export const LAYOUTS = ["segments", "vertices", "polylines", "polygons"] as const;

/** What the caller knows about a file of fractures. Each is needed only if the file leaves it open. */
export interface FractureFileOptions<Dim extends 2 | 3 = 2 | 3> {
  /** The dimension of the rock. A file of the other dimension is refused. Default: as the file shows. */
  readonly dim?: Dim;
  /** What each row of a table holds: a segment, a vertex, a 2D polyline as in FracPaQ, or a 3D polygon. */
  readonly layout?: "segments" | "vertices" | "polylines" | "polygons";
  /** The encoding of text that is not Unicode, such as "cp1251" or "gbk". */
  readonly encoding?: string;
  /** That of a table, if its numbers could be read both ways, as 1,250 can, or of a map's columns of text. */
  readonly decimalMark?: "point" | "comma";
  /** The unit of the coordinates, such as "m", "km" or "ft". It overrules a map's coordinate system. */
  readonly unit?: string;
  /** In place of `unit`, the metres in one unit of the coordinates, such as a pixel. */
  readonly scale?: number;
  /** Which shapefile to read from a zip file that has several, by its name without ".shp". */
  readonly layer?: string;
  /** Is told what was assumed, converted or left out. Default: `console.warn`. */
  readonly onNotice?: (message: string) => void;
}

/** The options once checked. `scale` stands for `unit` too, and `encoding` is a standard name. */
export interface Reading extends Omit<FractureFileOptions, "unit" | "decimalMark" | "onNotice"> {
  readonly decimal?: DecimalMark;
  readonly fileName: string;
  readonly notify: (message: string) => void;
}

const KEYS = ["dim", "layout", "encoding", "decimalMark", "unit", "scale", "layer", "onNotice"];

export function readingOf(options: FractureFileOptions, fileName: string): Reading {
  rejectUnknownKeys(options, KEYS, "the options for reading fractures");
  const { unit, decimalMark, onNotice = console.warn, ...reading } = options;
  const { dim, layout, encoding, scale } = reading;
  if (dim !== undefined && dim !== 2 && dim !== 3) {
    throw new InputError(`"dim" must be 2 or 3, not ${JSON.stringify(dim)}.`);
  }
  if (layout !== undefined) checkChoice("layout", layout, LAYOUTS);
  if (decimalMark !== undefined) checkChoice("decimalMark", decimalMark, ["point", "comma"]);
  if (scale !== undefined) checked(scale, POSITIVE, '"scale"');
  if (scale !== undefined && unit !== undefined) {
    throw new InputError('Give "unit" or "scale", not both.');
  }
  const standardName = encoding === undefined ? undefined : encodingNamed(String(encoding));
  if (encoding !== undefined && standardName === undefined) {
    throw new InputError(
      `The encoding ${shown(encoding)} is not known. Give one such as "utf-8", "cp1251", "gbk" or "shift_jis", or save the file as UTF-8.`,
    );
  }
  return {
    ...reading,
    fileName,
    decimal: decimalMark && (decimalMark === "point" ? "." : ","),
    encoding: standardName,
    scale: unit === undefined ? scale : checkedUnit(unit, "length").size,
    notify: (message) => onNotice(`${fileName}: ${message}`),
  };
}
