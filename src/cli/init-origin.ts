import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";

/** How a new project gets the package. */
export interface Origin {
  /** The entry in its `dependencies`. */
  readonly dependency: string;
  /** The command that installs it. */
  readonly install: string;
}

/** Where the copy of the package in the folder `root` came from, or else that folder. */
export function originOf(root: string): Origin {
  const source = recordedSource(root);
  if (source) return { dependency: source, install: "npm install" };
  // npm builds a folder that it links to, which only a checkout has the scripts for.
  const isCheckout = existsSync(join(root, "scripts", "build.js"));
  return {
    dependency: fileAddress(root),
    install: isCheckout ? "npm install" : "npm install --ignore-scripts",
  };
}

function fileAddress(path: string): string {
  return `file:${path.replaceAll("\\", "/")}`;
}

/** The archive or URL that npm noted as it installed the copy, unless the archive is gone. */
function recordedSource(root: string): string | undefined {
  const modules = dirname(root);
  const record = readJson(join(modules, ".package-lock.json")) as {
    packages?: Partial<Record<string, { resolved?: unknown }>>;
  };
  const source = record.packages?.[`node_modules/${basename(root)}`]?.resolved;
  if (typeof source !== "string") return undefined;
  if (!source.startsWith("file:")) return source;
  const archive = resolve(dirname(modules), source.slice("file:".length));
  return existsSync(archive) ? fileAddress(archive) : undefined;
}

/** The content of a JSON file; an empty object if it is missing or broken. */
export function readJson(path: string): object {
  try {
    return Object(JSON.parse(readFileSync(path, "utf8").trim())) as object;
  } catch {
    return {};
  }
}
