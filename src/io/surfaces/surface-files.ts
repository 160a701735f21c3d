import { checkWallOptions, onCommonGrid, pairWalls } from "../../surfaces/gridding/index.js";
import { spacingPair, WALL_KEYS } from "../../surfaces/gridding/index.js";
import type { GriddedSurface, WallOptions } from "../../surfaces/gridding/index.js";
import type { RoughFracture, SurfaceField } from "../../surfaces/index.js";
import { InputError } from "../../support/index.js";
import { requireNodeServices } from "../host.js";
import { checkFileOptions, type SurfaceFileOptions } from "./options.js";
import { type ParsedScan, parseScan } from "./parse-scan.js";
import { surfaceLines } from "./saved-surface.js";

/** A field from a file. */
export interface SurfaceFile extends GriddedSurface {
  /** Whether an option or the header gave the unit. If not, the file's numbers are kept. */
  readonly hasUnit: boolean;
}

/** How to read the files of two walls, and lay them on each other. */
export interface WallFileOptions extends SurfaceFileOptions, WallOptions {}

/** A fracture from the files of its walls. */
export interface WallFiles {
  /** Both walls on one grid, and the aperture between them. */
  readonly fracture: RoughFracture;
  /** Of the walls about their mean planes: near 1 if they fit, and undefined if one is flat. */
  readonly correlation: number | undefined;
  /** Whether an option or the headers gave the unit. If not, the files' numbers are kept. */
  readonly hasUnit: boolean;
  /** What was assumed or changed on the way, and any sign that the walls are not in one frame. */
  readonly notices: readonly string[];
}

/** As {@link readSurface}, from the content of a file. The name is for messages. */
export function parseSurface(
  content: Uint8Array | string,
  fileName = "The surface",
  options: SurfaceFileOptions = {},
): SurfaceFile {
  checkFileOptions(options);
  const notices: string[] = [];
  const notify = (notice: string) => notices.push(notice);
  const scan = parseScan(content, fileName, options, notify);
  const [field] = onCommonGrid([scan], spacingOf(options), notify);
  return { field, hasUnit: scan.hasUnit, notices };
}

/**
 * Reads heights or apertures: a matrix as text, an ESRI ASCII grid, a NumPy array, a file of
 * {@link writeSurface}, or points with x, y and z, which are gridded.
 */
export async function readSurface(
  path: string,
  options: SurfaceFileOptions = {},
): Promise<SurfaceFile> {
  const { readInput } = await requireNodeServices("Reading a file");
  return parseSurface(await readInput(path), path, options);
}

/** Reads both walls of a fracture onto one grid, cropped to where both have data. */
export async function readWalls(
  topPath: string,
  bottomPath: string,
  options: WallFileOptions = {},
): Promise<WallFiles> {
  checkFileOptions(options, WALL_KEYS);
  checkWallOptions(options);
  const { readInput } = await requireNodeServices("Reading a file");
  const notices: string[] = [];
  const notify = (notice: string) => notices.push(notice);
  const top = parseScan(await readInput(topPath), topPath, options, notify);
  const bottom = parseScan(await readInput(bottomPath), bottomPath, options, notify);
  checkComparable(top, bottom);
  const paired = pairWalls([top, bottom], spacingOf(options), options, notify);
  return { ...paired, hasUnit: top.hasUnit, notices };
}

function spacingOf({ spacing }: SurfaceFileOptions) {
  return spacing === undefined ? undefined : spacingPair(spacing);
}

function checkComparable(top: ParsedScan, bottom: ParsedScan): void {
  if (top.hasUnit !== bottom.hasUnit) {
    const [stating, other] = top.hasUnit ? [top, bottom] : [bottom, top];
    throw new InputError(
      `${stating.name} states its unit, but ${other.name} does not. Give the unit.`,
    );
  }
  const [upper, lower] = [top, bottom].map(({ scan }) =>
    "grid" in scan ? `${scan.grid.shape.join(" × ")} samples` : "scattered points",
  );
  if (upper === lower || (top.isPlaced && bottom.isPlaced)) return;
  throw new InputError(
    `${top.name} has ${upper} and ${bottom.name} has ${lower}, and a plain matrix does not say where it lies. Cut both to the same samples, or give both as points.`,
  );
}

/** The text that {@link writeSurface} writes. */
export function formatSurface(field: SurfaceField): string {
  return [...surfaceLines(field)].join("");
}

/** Writes a field as comma-separated text, from which {@link readSurface} restores it exactly. */
export async function writeSurface(path: string, field: SurfaceField): Promise<void> {
  if (/\.(?:np[yz]|asc|tiff?)$/i.test(path)) {
    throw new InputError(`A surface is written as comma-separated text, so end ${path} in .csv.`);
  }
  const { writeOutput } = await requireNodeServices("Writing a file");
  await writeOutput(path, surfaceLines(field));
}
