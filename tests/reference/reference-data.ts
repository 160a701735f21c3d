import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const REPOSITORY = fileURLToPath(new URL("../..", import.meta.url));

/** The path of a file in the reference data, which are kept outside the repository. */
export function referencePath(...parts: string[]): string {
  const folder = resolve(REPOSITORY, process.env.FISSURA_REFERENCE_DATA || "../shared");
  const path = join(folder, ...parts);
  if (existsSync(path)) return path;
  throw new Error(
    `The reference tests need ${path}. Set FISSURA_REFERENCE_DATA to the folder of reference data.`,
  );
}
