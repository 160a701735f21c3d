import { type Command, Option } from "commander";
import { quote } from "../io/index.js";
import { SURFACE_CHOICES, type WallFileOptions } from "../io/surfaces/index.js";
import { WALL_MIRRORS } from "../surfaces/gridding/index.js";
import type { DrainageOptions, SurfaceEdge, VariogramModel } from "../surfaces/index.js";
import { InputError } from "../support/index.js";
import { flag } from "./flag.js";
import type { Terminal } from "./terminal.js";
import { toSi } from "./units.js";

/** The options of `fissura surface`, in SI units. */
export interface SurfaceFlags
  extends WallFileOptions, Pick<DrainageOptions, "trapping" | "resolveBursts"> {
  readonly out: string;
  readonly blank?: number;
  readonly saveGrids?: boolean;
  readonly bins?: number;
  readonly pdfScale?: "linear" | "log";
  readonly pdfRange?: readonly number[];
  readonly pdfEdges?: readonly number[];
  readonly abscissa?: "left" | "centre" | "right";
  readonly correlationLags?: number;
  readonly samples?: number;
  readonly lags?: number;
  readonly maxLag?: number | "mean" | "median";
  readonly models?: readonly VariogramModel[];
  readonly nugget?: boolean;
  readonly seed?: number;
  readonly hurstScales?: readonly number[];
  readonly effectiveAperture?: boolean;
  readonly drainage?: boolean;
  readonly surfaceTension?: number;
  readonly contactAngle?: number;
  readonly inlet?: SurfaceEdge;
  readonly drainagePoints?: number;
}

const EPILOGUE = `
A file is a matrix as text, an ESRI ASCII grid, a NumPy .npy array, or points with x, y and z.
Without --unit its numbers are kept. Lengths in flags are in m, or carry a unit.

Examples:
  fissura surface map.txt --unit "26.8 um" --effective-aperture --drainage --out results
  fissura surface top.xyz bottom.xyz --unit mm --level --close "0.3 mm" --out results`;

/** Defines the flags. Each is checked as it is read. */
export function addSurfaceFlags(command: Command, terminal: Terminal): void {
  const choice = (flags: string, description: string, valid: readonly string[]) =>
    new Option(flags, description).choices(valid);
  const groups = {
    "Reading:": [
      flag("--unit <length>", 'of the file\'s numbers, such as mm or "26.8 um"', unitOf),
      flag("--height-unit <length>", "of the heights, if not that of x and y", unitOf),
      flag("--spacing <m[,m]>", "of a matrix's samples, or to grid points at", spacingOf),
      choice("--layout <kind>", "of a table that could be either", SURFACE_CHOICES.layout),
      choice("--first-row <side>", "of a matrix; south by default", SURFACE_CHOICES.firstRow),
      choice("--labels <edges>", "of a table, that hold no values", SURFACE_CHOICES.labels),
      choice("--decimal-mark <mark>", "if 1,250 could be either", SURFACE_CHOICES.decimalMark),
      flag("--columns <x,y,z>", "of points, counted from 0", listOf(wholeFrom(0), 3)),
      flag("--blank <number>", "marks missing values; by default -9999 and the like", numberOf),
      choice("--missing <rule>", "for missing values", SURFACE_CHOICES.missing),
      new Option("--level", "remove the mean plane of each file"),
      new Option("--save-grids", "also write the fields as they were analysed"),
    ],
    "Two walls:": [
      choice("--mirror <axes>", "reverse these coordinates of the top", WALL_MIRRORS),
      flag("--shift <m,m>", "move the top along x and y", listOf(lengthOf, 2)),
      flag("--close <m>", 'move the top to this mean aperture, or to "contact"', (text) =>
        text === "contact" ? text : positiveLength(text),
      ),
    ],
    "Statistics:": [
      flag("--bins <count>", "of the PDF; 50 by default", wholeFrom(1)),
      choice("--pdf-scale <scale>", "of the aperture's bins", ["linear", "log"]),
      flag("--pdf-range <m,m>", "the bounds of the aperture's bins", listOf(lengthOf, 2)),
      flag("--pdf-edges <m,m,...>", "the edges of the aperture's bins", listOf(lengthOf)).conflicts(
        ["bins", "pdfScale", "pdfRange"],
      ),
      choice("--abscissa <point>", "that stands for a bin", ["left", "centre", "right"]),
      flag("--correlation-lags <count>", "a quarter of the samples by default", wholeFrom(1)),
      flag("--samples <count>", "drawn for the variogram; 500 by default", wholeFrom(2)),
      flag("--lags <count>", "of the variogram; 10 by default", wholeFrom(1)),
      flag("--max-lag <m>", 'of the variogram, or "mean" or "median"', (text) =>
        ["mean", "median"].includes(text) ? text : positiveLength(text),
      ),
      flag("--models <names>", "to fit to the variogram; all by default", listOf(String)),
      new Option("--nugget", "fit a nugget too"),
      flag("--seed <number>", "of the variogram's draw; 1 by default", wholeFrom(0)),
      flag("--hurst-scales <m,m>", "between which to fit the exponent", listOf(positiveLength, 2)),
    ],
    "Flow:": [
      new Option("--effective-aperture", "solve the local cubic law along x and y"),
      new Option("--drainage", "find capillary pressure and relative permeability curves"),
      flag("--surface-tension <N/m>", "0.072 by default, for water and air", numberOf),
      flag("--contact-angle <rad>", "0 by default", (text) => toSi(text, "angle")),
      choice("--inlet <edge>", "of drainage; west by default", ["west", "east", "south", "north"]),
      new Option("--trapping", "wetting fluid that is cut off stays"),
      new Option("--resolve-bursts", "also put points within the jumps in saturation"),
      flag("--drainage-points <count>", "on the curves; 21 by default", wholeFrom(2)),
    ],
  };
  command.requiredOption(
    "-o, --out <folder>",
    "where to write; earlier results there are replaced",
  );
  for (const [heading, options] of Object.entries(groups)) {
    for (const option of options) command.addOption(option.helpGroup(heading));
  }
  const bareLengths: string[] = [];
  for (const option of command.options.filter(({ flags }) => /<m[>,[]/.test(flags))) {
    command.on(`option:${option.name()}`, (text: string) => {
      if (/^[-+\d.,e\s]+$/i.test(text)) bareLengths.push(`${option.long} ${text}`);
    });
  }
  command.addHelpText("after", EPILOGUE).hook("preAction", () => {
    const refuseAny = (options: readonly Option[], reason: string) => {
      const stray = options.find(
        (one) => command.getOptionValue(one.attributeName()) !== undefined,
      );
      if (stray) throw new InputError(`${stray.long} is about ${reason}`);
    };
    if (command.args.length < 2) refuseAny(groups["Two walls:"], "two walls. Give a second file.");
    const { drainage, unit = 1 } = command.opts<SurfaceFlags>();
    if (!drainage) refuseAny(groups["Flow:"].slice(2), "drainage. Add --drainage.");
    for (const given of unit === 1 ? [] : bareLengths) {
      terminal.warn(`notice: ${given} is taken in m. --unit applies only to the file.`);
    }
  });
}

function lengthOf(text: string): number {
  return toSi(text, "length");
}

function positiveLength(text: string): number {
  const value = lengthOf(text);
  if (value > 0) return value;
  throw new InputError(`${quote(text)} must be above 0.`);
}

function unitOf(text: string): number {
  return positiveLength(/^\s*\p{L}/u.test(text) ? `1 ${text}` : text);
}

function spacingOf(text: string): number | number[] {
  return text.includes(",") ? listOf(positiveLength, 2)(text) : positiveLength(text);
}

function numberOf(text: string): number {
  if (text.trim() !== "" && Number.isFinite(Number(text))) return Number(text);
  throw new InputError(`${quote(text)} is not a plain number.`);
}

function wholeFrom(least: number): (text: string) => number {
  return (text) => {
    if (/^\d{1,9}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InputError(`${quote(text)} is not a whole number from ${least}.`);
  };
}

function listOf<Item>(parse: (text: string) => Item, length?: number): (text: string) => Item[] {
  return (text) => {
    const parts = text.split(",").map((part) => part.trim());
    if (length !== undefined && parts.length !== length) {
      throw new InputError(`${quote(text)} is not ${length} values with commas between them.`);
    }
    // In "1,2 mm" the first would be a metre.
    const hasUnit = (part: string) => /^[-+\d.].*[^\d.]$/.test(part);
    if (parts.some(hasUnit) && parts.some((part) => Math.abs(Number(part)) > 0)) {
      throw new InputError(
        `${quote(text)} needs a unit on every value, and points as decimal marks.`,
      );
    }
    return parts.map(parse);
  };
}
