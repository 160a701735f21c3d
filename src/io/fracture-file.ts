import type { LineFracture, PlaneFracture } from "../fracs/index.js";
import type { Domain } from "../geometry/index.js";
import { checkBareHeader, HEADER_ADVICE, isHeader } from "./fracture-columns.js";
import { checkLines } from "./fracture-doubts.js";
import { noteGuess, rejectSplitCharacters } from "./fracture-encoding.js";
import { readingOf, type FractureFileOptions, type Reading } from "./fracture-options.js";
import { arePolylineRows, readPolylineRows } from "./fracture-polyline-rows.js";
import { isBracedList, readBracedList, readPolygonRows } from "./fracture-polygon-rows.js";
import { findFractureRows, noteCommentedRows, type FractureRows } from "./fracture-rows.js";
import { inMetres } from "./fracture-scale.js";
import { namesShapes } from "./fracture-shape-columns.js";
import { readShapeTable } from "./fracture-shape-table.js";
import { readLineTable, readVertexTable } from "./fracture-table.js";
import { withApertures } from "./fracture-values.js";
import { FORMAT_VERSION } from "./fracture-writer.js";
import { checkSize, checkTableSize } from "./limits.js";
import { isGeoJson, readGeoJson } from "./maps/geojson.js";
import { readShapefile, readZippedShapefile } from "./maps/shapefile.js";
import { isShapefile } from "./maps/shp.js";
import { isZip } from "./maps/zip.js";
import { parseTable } from "./table.js";
import { decodeFile, fileError, quote, type DecodedText } from "./text.js";

/** The fractures of rock of a dimension. */
export type FracturesIn<Dim extends 2 | 3> = Dim extends 2 ? LineFracture[] : PlaneFracture[];

/** All that a file of fractures holds. */
export interface FractureFile<Dim extends 2 | 3 = 2 | 3> {
  /** The fractures, in the file's order. */
  readonly fractures: FracturesIn<Dim>;
  /** Their domain, if the file gives one. */
  readonly domain: Domain | undefined;
}

/**
 * Reads 2D or 3D fractures, and their domain if there is one, from the content of a table, a GeoJSON file or a
 * zipped shapefile.
 *
 * @param fileName - Used in error messages.
 */
export function parseFractureFile<Dim extends 2 | 3 = 2 | 3>(
  content: Uint8Array | string,
  fileName = "The table",
  options?: FractureFileOptions<Dim>,
): FractureFile<Dim> {
  return parseWithCompanions(content, new Map(), fileName, options);
}

/** The same, given the files that stand beside a shapefile, by their endings. */
export function parseWithCompanions<Dim extends 2 | 3>(
  content: Uint8Array | string,
  companions: ReadonlyMap<string, Uint8Array>,
  fileName: string,
  options: FractureFileOptions<Dim> = {},
): FractureFile<Dim> {
  const reading = readingOf(options, fileName);
  const { dim } = reading;
  checkSize(content.length, "a file of fractures", fileName);
  const read = readAnyFormat(content, companions, reading);
  const file = { ...read, fractures: withApertures(read.fractures, reading) } as FractureFile<Dim>;
  const found = file.fractures.at(0)?.ambientDim ?? file.domain?.dim ?? dim;
  if (dim === undefined || dim === found) return file;
  throw fileError(
    fileName,
    undefined,
    `This file holds ${found}D fractures, but the rock is ${dim}D. Give another file or a ${found}D domain.`,
  );
}

/**
 * Reads 2D or 3D fractures, in the file's order, from the content of a table, a GeoJSON file or a
 * zipped shapefile.
 *
 * @param fileName - Used in error messages.
 */
export function parseFractures<Dim extends 2 | 3 = 2 | 3>(
  content: Uint8Array | string,
  fileName = "The table",
  options?: FractureFileOptions<Dim>,
): FracturesIn<Dim> {
  return parseFractureFile(content, fileName, options).fractures;
}

function readAnyFormat(
  content: Uint8Array | string,
  companions: ReadonlyMap<string, Uint8Array>,
  reading: Reading,
): FractureFile {
  const { fileName } = reading;
  const map = (fractures: LineFracture[]) => ({ fractures, domain: undefined });
  if (/\.(?:dbf|shx|prj|cpg|gpkg|kml|kmz|dxf)$/i.test(fileName)) {
    const message = "Give the .shp file of a shapefile, or export the lines as that or as GeoJSON.";
    throw fileError(fileName, undefined, message);
  }
  if (typeof content !== "string") {
    if (isZip(content)) return map(readZippedShapefile(content, reading));
    if (isShapefile(content)) return map(readShapefile(content, companions, reading));
  }
  const decoded = decodeFile(content, fileName, reading.encoding);
  const file = isGeoJson(decoded.text)
    ? map(readGeoJson(decoded.text, reading))
    : inMetres(readAnyLayout(decoded, reading), reading);
  if (decoded.isGuess) noteGuess(file.fractures, reading);
  return file;
}

function readAnyLayout({ text, isGuess }: DecodedText, reading: Reading): FractureFile {
  const { fileName, layout, decimal, scale } = reading;
  checkTableSize(text, fileName);
  if (isBracedList(text)) return { fractures: readBracedList(text, fileName), domain: undefined };
  if (text.trimStart().startsWith("{")) {
    throw fileError(
      fileName,
      undefined,
      "This looks like JSON, but is not GeoJSON with lines. Export the map as that.",
    );
  }
  const isWrittenByUs = hasFormatLine(text, fileName);
  // Names full of digits could mislead the search for the separator, which our own header shows.
  const split = parseTable(text, fileName, /^"?shape"?([,;\t|])/m.exec(text)?.[1]);
  if (isGuess) rejectSplitCharacters(text, split.separator, fileName);
  if (/LINESTRING ?[ZM]{0,2} ?\(/i.test(text) && !split.rows.some(isHeader)) {
    const message =
      "The lines here are in well-known text (WKT). Export the layer as GeoJSON or a shapefile.";
    throw fileError(fileName, undefined, message);
  }
  const table = { ...findFractureRows(split, fileName), decimal, scale };
  const { header, rows } = table;
  noteCommentedRows(split, table, reading.notify);
  if (rows.length === 0 && !(header && isWrittenByUs)) {
    throw fileError(fileName, undefined, `There are no rows of coordinates. ${HEADER_ADVICE}`);
  }
  if (header && isWrittenByUs) return readShapeTable(table, header, true);
  const file = readUsersTable(table, reading);
  checkLines(file.fractures, !header && !layout, reading);
  return file;
}

function readUsersTable(table: FractureRows, reading: Reading): FractureFile {
  const { header, units, rows, fileName, scale } = table;
  const { dim, layout } = reading;
  if (header && namesShapes(header, rows[0])) return readShapeTable(table, header, false);
  if (header && (layout === "polylines" || layout === "polygons")) {
    checkBareHeader(header, units, layout === "polylines" ? "xy" : "xyz", fileName, scale);
  }
  if (layout ? layout === "polylines" : !header && dim !== 3 && arePolylineRows(table)) {
    return { fractures: readPolylineRows(table, reading), domain: undefined };
  }
  const isWide = rows[0].cells.length >= 6 && rows.some(({ cells }) => cells.length >= 9);
  if (layout ? layout === "polygons" : !header && (isWide || dim === 3))
    return readPolygonRows(table, dim === 3 || layout === "polygons");
  const polygons = dim === 3 ? readVertexTable(table) : undefined;
  return { fractures: polygons ?? readLineTable(table, layout), domain: undefined };
}

/** Whether the text has the line that `formatFractures` starts with. Refuses later versions. */
function hasFormatLine(text: string, fileName: string): boolean {
  const version = /^[ "]*# *fissura-fractures +([^\s,;|"]+)/im.exec(text)?.[1];
  if (version === undefined || version === String(FORMAT_VERSION)) return version !== undefined;
  throw fileError(
    fileName,
    undefined,
    `The format's version is ${quote(version)}, but this Fissura reads version ${FORMAT_VERSION}. Update Fissura.`,
  );
}
