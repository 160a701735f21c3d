import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { OutputError } from "../io/node/index.js";

/** What a command is about to write. */
interface Plan {
  /** The `format` in its summary.json. */
  readonly format: string;
  /** The names of files that could be its input. */
  readonly files: readonly string[];
  /** The paths that it has read. */
  readonly inputs: readonly string[];
  /** A name that users also give to files of their own. */
  readonly precious?: string;
}

/** Refuses a folder where a command would replace anything but its own earlier results. */
export function checkOutputFolder(out: string, { format, files, inputs, precious }: Plan): void {
  const refuse = (name: string, reason: string) =>
    new OutputError(
      `${join(out, name)} would be replaced, but ${reason}. Choose another folder for --out.`,
    );
  const read = new Set(inputs.map(identityOf));
  const input = files.find((name) => read.has(identityOf(join(out, name)) ?? ""));
  if (input) throw refuse(input, "it is the input");
  if (formatOf(join(out, "summary.json")) === format) return;
  const foreign = ["summary.json", precious].find((name) => name && existsSync(join(out, name)));
  if (foreign) throw refuse(foreign, "it is not from this command");
}

/** The same for every path that leads to one file; undefined if there is none. */
function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev} ${ino}`;
  } catch {
    return undefined;
  }
}

/** Refuses a folder with the results of a command other than a simulation, which names no format. */
export function checkRunFolder(out: string): void {
  const path = join(out, "summary.json");
  if (formatOf(path) === undefined) return;
  throw new OutputError(
    `${path} would be replaced, but it is not from this command. Choose another folder for --out.`,
  );
}

function formatOf(path: string): unknown {
  try {
    return (JSON.parse(readFileSync(path, "utf8")) as { format?: unknown }).format;
  } catch {
    return undefined;
  }
}
