import type { LineFracture, PlaneFracture } from "../fracs/index.js";
import type { Domain } from "../geometry/index.js";
import { readLineTable } from "./fracture-table.js";
import { readPolygonRows } from "./polygon-rows.js";
import { parseTable } from "./table.js";

/** What the caller knows about a file of fractures. */
export interface FractureFileOptions {
  /** The dimension of the rock. A file of the other dimension is refused. Default: as the file shows. */
  readonly dim?: 2 | 3;
}

/** All that a file of fractures holds. */
export interface FractureFile {
  /** The fractures, in the file's order. */
  readonly fractures: LineFracture[] | PlaneFracture[];
  /** The box that the file gives as their domain, if it gives one. */
  readonly domain: Domain | undefined;
}

/**
 * Reads fractures and their box, if any, from the content of a table.
 *
 * @param fileName - Used in error messages.
 */
export function parseFractureFile(
  content: Uint8Array | string,
  fileName: string,
  options: FractureFileOptions = {},
): FractureFile {
  const table = parseTable(content, fileName);
  const polygons = options.dim === 2 ? undefined : readPolygonRows(table, fileName);
  return polygons ?? { fractures: readLineTable(table, fileName), domain: undefined };
}

/**
 * Reads 2D or 3D fractures, in the file's order, from the content of a table.
 *
 * @param fileName - Used in error messages.
 */
export function parseFractures(
  content: Uint8Array | string,
  fileName: string,
  options: FractureFileOptions = {},
): LineFracture[] | PlaneFracture[] {
  return parseFractureFile(content, fileName, options).fractures;
}
