import type { SurfaceField } from "../../surfaces/index.js";
import { fileError } from "../text.js";
import { type NumberTable, requireNumbers } from "./number-table.js";
import type { RawGrid } from "./raw-surface.js";

const [FORMAT, FORMAT_VERSION] = ["fissura-surface", 1];

/** The lines of a field's file: its grid in comments, then a matrix with every digit. */
export function* surfaceLines({ nx, ny, dx, dy, origin, values }: SurfaceField): Generator<string> {
  yield `# ${FORMAT} ${FORMAT_VERSION}\n# x runs along each row and y rises from row to row\n`;
  yield `# shape ${nx} ${ny}\n# spacing ${dx} ${dy}\n# origin ${origin.join(" ")}\n`;
  for (let j = 0; j < ny; j++) yield `${values.subarray(nx * j, nx * (j + 1)).join(",")}\n`;
}

/** The grid of a table that `surfaceLines` wrote; undefined for any other. */
export function savedGrid(table: NumberTable, fileName: string): RawGrid | undefined {
  const refuse = (message: string) => fileError(fileName, undefined, message);
  // A spreadsheet pads these lines with separators, and may quote them.
  const entries = table.titles.map((title) => title.split(/[\s,;"#]+/).filter(Boolean));
  const entry = (key: string) =>
    entries
      .find(([name]) => name === key)
      ?.slice(1)
      .map(Number);
  const version = entry(FORMAT);
  if (!version) return undefined;
  if (version[0] !== FORMAT_VERSION) {
    throw refuse(
      `This is version ${version[0]} of the format, but only ${FORMAT_VERSION} is known. Update Fissura.`,
    );
  }
  const [shape, spacing, origin] = ["shape", "spacing", "origin"].map((key) => {
    const pair = entry(key);
    const isValid = (value: number) => Number.isFinite(value) && (key === "origin" || value > 0);
    if (pair?.length === 2 && pair.every(isValid)) return [pair[0], pair[1]] as const;
    throw refuse(`The line "# ${key}" must give two numbers, for x and y.`);
  });
  const { values, width, lines } = table;
  if (width !== shape[0] || lines.length !== shape[1]) {
    throw refuse(
      `The header promises ${shape.join(" × ")} values, but the file has ${width} × ${lines.length}.`,
    );
  }
  requireNumbers(table, () => true, fileName);
  // NaN equals no value, so none is taken for a mark of missing data.
  return {
    values,
    shape,
    lines,
    spacing,
    origin,
    firstRow: "south",
    noData: NaN,
    isInMetres: true,
  };
}
