import { zipSync } from "fflate";
import { parseFractures, type FractureFileOptions } from "../../../src/io/index.js";

/** The fractures of a file, and the notices of reading it. */
export function read(content: string | Uint8Array, options: FractureFileOptions = {}) {
  const notices: string[] = [];
  const onNotice = (message: string) => notices.push(message);
  const fractures = parseFractures(content, "map", { onNotice, ...options });
  return {
    fractures,
    notices,
    points: fractures.map(({ points }) => points.flat()),
    columns: fractures.map(({ columns }) => columns),
  };
}

/** A line in map coordinates. */
export const FAULT = [
  [500000.25, 6700000],
  [500010, 6700005.5],
];

export function wkt(unit = '"Meter",1.0', method = "Transverse_Mercator"): string {
  return `PROJCS["Grid",${WGS84},PROJECTION["${method}"],PARAMETER["Scale_Factor",0.9996],UNIT[${unit}]]`;
}

export const WGS84 =
  'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],UNIT["Degree",0.0174532925199433]]';

/** A .shp file of PolyLine records, each a list of parts. Boxes are left at zero. */
export function shp(records: readonly (readonly number[][][])[]): Buffer {
  const bodies = records.map((parts, i) => {
    const values = parts.flat(2);
    const body = Buffer.alloc(52 + 4 * parts.length + 8 * values.length);
    body.writeInt32BE(i + 1, 0);
    body.writeInt32BE(body.length / 2 - 4, 4);
    body.writeInt32LE(parts.length > 0 ? 3 : 0, 8);
    body.writeInt32LE(parts.length, 44);
    body.writeInt32LE(values.length / 2, 48);
    parts.forEach((_, p) => body.writeInt32LE(parts.slice(0, p).flat().length, 52 + 4 * p));
    values.forEach((value, k) => body.writeDoubleLE(value, 52 + 4 * parts.length + 8 * k));
    return body;
  });
  const file = Buffer.concat([Buffer.alloc(100), ...bodies]);
  file.writeInt32BE(9994, 0);
  file.writeInt32BE(file.length / 2, 24);
  file.writeInt32LE(3, 32);
  return file;
}

/** A .dbf file with the columns SET and WIDTH, from rows of a flag and 6 + 6 bytes. */
export function dbf(rows: readonly string[], language = 0): Buffer {
  const field = (name: string, type: string) =>
    `${name.padEnd(11, "\0")}${type}\0\0\0\0\x06`.padEnd(32, "\0");
  const text = `${"\x03".padEnd(32, "\0")}${field("SET", "C")}${field("WIDTH", "N")}\r${rows.join("")}`;
  const file = Buffer.from(text, "latin1");
  file.writeUInt32LE(rows.length, 4);
  file.writeUInt16LE(97, 8);
  file.writeUInt16LE(13, 10);
  file[29] = language;
  return file;
}

/** The files of a shapefile of one line, by their endings. */
export const LAYER = { shp: shp([[FAULT]]), dbf: dbf([" NE      0.50"]), prj: wkt() };

/** That shapefile in a zip file, with some of its files changed or left out. */
export function zipped(changes: Record<string, string | Uint8Array | undefined> = {}): Uint8Array {
  const files = Object.entries<string | Uint8Array | undefined>({ ...LAYER, ...changes }).flatMap(
    ([name, content]) =>
      content === undefined
        ? []
        : [[name.includes(".") ? name : `site/faults.${name}`, Buffer.from(content)] as const],
  );
  return zipSync(Object.fromEntries(files), { mtime: "2020-01-01T12:00" });
}

/** A collection of features, in a system of that name. */
export function geoJson(features: readonly object[], name: string | null = "EPSG:32633"): string {
  const crs = name && { type: "name", properties: { name } };
  return JSON.stringify({ type: "FeatureCollection", crs, features });
}

export function feature(type: string, coordinates: unknown, properties: object | null = null) {
  return { type: "Feature", properties, geometry: { type, coordinates } };
}
