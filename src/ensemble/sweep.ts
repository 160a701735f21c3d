import type { Values } from "../io/node/ensemble/index.js";
import { checked, InputError, rejectUnknownKeys, shown, withCommas } from "../support/index.js";
import type { Range } from "../support/index.js";
import { type EnsembleOptions, FROM_ONE } from "./options.js";

/** The columns that every table of members has, and so no names for parameters or measures. */
export const FIXED_COLUMNS = ["member", "seed", "status", "notices", "reason"];
/** Those of the table of quantiles, in which the parameters have columns too. */
const QUANTILE_COLUMN =
  /^(?:measure|done|failed|pending|count|mean|deviation|min|max|q[01](?:\.\d+)?)$/;

/** Each is a process and a file. */
const MOST_MEMBERS = 100_000;
const MOST_DEPTH = 32;
const SEED: Range = {
  holds: (value) => Number.isSafeInteger(value) && value >= 0,
  words: "a whole number from 0",
};

/** Each combination is run with each seed. */
export interface Sweep {
  readonly seeds: readonly (number | undefined)[];
  readonly combinations: readonly Values[];
}

/** The list comes first, and the grid's last parameter varies fastest. */
export function sweepOf({ seeds, grid = {}, list = [{}] }: EnsembleOptions): Sweep {
  if (!isRecord(grid))
    throw new InputError('"grid" must give values by name, as in {"fracture.aperture": [1, 2]}.');
  const axes = Object.entries(grid);
  for (const [name, values] of axes) checkFilled(values, `"${name}" in the grid`);
  checkFilled(list, '"list"');
  const count = axes.reduce((product, [, { length }]) => product * length, list.length);
  const allSeeds = seedsOf(seeds, count);
  for (const entry of list) {
    if (!isRecord(entry))
      throw new InputError(`Each entry of "list" must give values by name, not ${shown(entry)}.`);
    const both = Object.keys(entry).find((name) => Object.hasOwn(grid, name));
    if (both) throw new InputError(`"${both}" is in both the grid and the list. Keep one.`);
  }
  const combinations = axes.reduce<readonly Values[]>(
    (sets, [name, values]) => sets.flatMap((set) => values.map((it) => ({ ...set, [name]: it }))),
    list,
  );
  const taken = combinations
    .flatMap(Object.keys)
    .find((name) => FIXED_COLUMNS.includes(name) || QUANTILE_COLUMN.test(name));
  if (taken !== undefined)
    throw new InputError(`"${taken}" is a column of the tables. Give the parameter another name.`);
  rejectRepeats(
    combinations.map((values) => canonical(values)),
    "The combination",
  );
  if (!seeds && combinations.every((values) => Object.keys(values).length === 0))
    throw new InputError('There is nothing to sweep. Give "seeds", a "grid" or a "list".');
  return { seeds: allSeeds, combinations };
}

/** JSON with sorted keys. Refuses what would not reach another process as it is. */
export function canonical(value: unknown, depth = 0): string {
  if (depth > MOST_DEPTH) throw new InputError(`A value nests more than ${MOST_DEPTH} deep.`);
  const inner = (item: unknown) => canonical(item, depth + 1);
  if (Array.isArray(value)) return `[${Array.from(value, inner).join(",")}]`;
  if (isRecord(value)) {
    const keys = Object.keys(value).sort();
    return `{${keys.map((key) => `${JSON.stringify(key)}:${inner(value[key])}`).join(",")}}`;
  }
  if (value === null || ["string", "boolean"].includes(typeof value) || Number.isFinite(value))
    return JSON.stringify(value);
  throw new InputError(
    `A parameter cannot be ${shown(value)}. Give finite numbers, text, true or false, or plain lists and objects of those.`,
  );
}

function seedsOf(seeds: EnsembleOptions["seeds"], combinations: number): Sweep["seeds"] {
  const checkCount = (count: number) => {
    if (count * combinations <= MOST_MEMBERS) return;
    throw new InputError(
      `This sweep has ${withCommas(count * combinations)} members, and the limit is ${withCommas(MOST_MEMBERS)}. Split it.`,
    );
  };
  checkCount(1);
  if (seeds === undefined) return [undefined];
  if (isRecord(seeds)) {
    rejectUnknownKeys(seeds, ["from", "count"], '"seeds"');
    const { from = 1, count: given } = seeds as Values;
    const [first, count] = [
      checked(from, SEED, "seeds.from"),
      checked(given, FROM_ONE, "seeds.count"),
    ];
    checkCount(count);
    return Array.from({ length: count }, (_, i) => checked(first + i, SEED, "A seed"));
  }
  if (!Array.isArray(seeds) || seeds.length === 0)
    throw new InputError('"seeds" must be a list of seeds, or a range such as {"count": 100}.');
  checkCount(seeds.length);
  const listed = Array.from(seeds, (seed) => checked(seed, SEED, "A seed"));
  rejectRepeats(listed.map(String), "The seed");
  return listed;
}

function isRecord(value: unknown): value is Values {
  if (typeof value !== "object" || value === null) return false;
  const parent: unknown = Object.getPrototypeOf(value);
  return parent === null || Object.getPrototypeOf(parent) === null;
}

function checkFilled(list: unknown, what: string): void {
  if (!Array.isArray(list) || list.length === 0)
    throw new InputError(`${what} must be a list of one or more, not ${shown(list)}.`);
}

function rejectRepeats(items: readonly string[], what: string): void {
  const seen = new Set<string>();
  for (const item of items) {
    if (seen.has(item)) throw new InputError(`${what} ${item} is given twice. Keep one.`);
    seen.add(item);
  }
}
