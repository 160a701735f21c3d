import type { LineFracture } from "../../fracs/index.js";
import { counted, suggest } from "../../support/index.js";
import { noteGuess } from "../fracture-encoding.js";
import type { Reading } from "../fracture-options.js";
import { decodeText, encodingNamed, fileError, quote } from "../text.js";
import { systemOfWkt } from "./coordinate-system.js";
import { readDbf } from "./dbf.js";
import { readShp } from "./shp.js";
import { linesOfMap, tracesOfParts } from "./traces.js";
import { zipEntries } from "./zip.js";

/** The endings of the files beside a .shp file: its index, columns, coordinate system and encoding. */
export const COMPANIONS = ["shx", "dbf", "prj", "cpg"] as const;

/** Which of `names` is that of the .shp file with another ending, in small letters or capitals. */
export function companionOf(
  shp: string,
  ending: string,
  names: readonly string[],
): string | undefined {
  const wanted = shp.slice(0, -3) + ending;
  if (names.includes(wanted)) return wanted;
  return names.find((name) => name.toLowerCase() === wanted.toLowerCase());
}

/** Reads the lines of a shapefile, given its other files by their endings. */
export function readShapefile(
  shp: Uint8Array,
  companions: ReadonlyMap<string, Uint8Array>,
  reading: Reading,
): LineFracture[] {
  const { fileName } = reading;
  const textOf = (ending: string) => decodeText(companions.get(ending) ?? "", fileName);
  const records = readShp(shp, companions.get("shx"), fileName);
  const dbf = companions.get("dbf");
  const table = dbf && readDbf(dbf, fileName, reading.encoding ?? encodingNamed(textOf("cpg")));
  if (table && table.rows.length !== records.length) {
    throw fileError(
      fileName,
      undefined,
      `The .dbf file has ${counted(table.rows.length, "row")} for ${counted(records.length, "shape")}. Export the layer again.`,
    );
  }
  const traces = records.flatMap((parts, i) =>
    table && !table.rows[i] ? [] : tracesOfParts(parts, `record ${i + 1}`, table?.rows[i]),
  );
  const lines = linesOfMap(traces, systemOfWkt(textOf("prj")), reading);
  if (!table) reading.notify("There is no .dbf file with it, so the fractures have no columns.");
  if (table?.isGuess) noteGuess(lines, reading);
  return lines;
}

/** Reads the one shapefile of a zip archive, or that which the option `layer` names. */
export function readZippedShapefile(zip: Uint8Array, reading: Reading): LineFracture[] {
  const { fileName, layer } = reading;
  const entries = zipEntries(zip, fileName);
  const names = [...entries.keys()];
  // macOS adds a hidden twin of each file.
  const layers = names
    .filter((name) => /\.shp$/i.test(name) && !/(?:^|\/)\._/.test(name))
    .map((name) => ({ name, path: name.slice(0, -4) }));
  const chosen = layers.filter(
    ({ path }) => layer === undefined || path === layer || path.endsWith(`/${layer}`),
  );
  const shp = chosen.length === 1 ? entries.get(chosen[0].name) : undefined;
  if (!shp) {
    const paths = layers.map(({ path }) => path);
    throw fileError(
      fileName,
      undefined,
      whyNoLayer(paths, chosen.length === 0 ? layer : undefined),
    );
  }
  const companions = new Map<string, Uint8Array>();
  for (const ending of COMPANIONS) {
    const unpack = entries.get(companionOf(chosen[0].name, ending, names) ?? "\0");
    if (unpack) companions.set(ending, unpack());
  }
  return readShapefile(shp(), companions, reading);
}

function whyNoLayer(paths: readonly string[], unknown: string | undefined): string {
  if (paths.length === 0) {
    return "This is not a text file, and holds no shapefile. If it is a workbook or an archive, export or unpack it first.";
  }
  return unknown === undefined
    ? `This holds several shapefiles. Give the option "layer", as one of: ${paths.map(quote).join(", ")}.`
    : `This holds no layer ${quote(String(unknown))}. ${suggest(String(unknown), paths)}`;
}
