import type { ConformingMesh } from "../../grids/index.js";
import type { FractureFile, FractureFileOptions } from "../../io/index.js";
import type * as NodeServices from "../../io/node/index.js";
import { InputError } from "../../support/index.js";

/** Files and system figures, loaded on demand; undefined in a browser. */
export async function nodeServices(): Promise<typeof NodeServices | undefined> {
  const isNode = typeof process === "object" && Boolean(process.versions?.node);
  return isNode ? import("../../io/node/index.js") : undefined;
}

export async function requireNodeServices(task: string): Promise<typeof NodeServices> {
  const services = await nodeServices();
  if (!services) throw new InputError(`${task} needs Node.js.`);
  return services;
}

/** Reads 2D or 3D fractures, in the order given, from a table such as a CSV file. */
export async function readFractures(
  path: string,
  options?: FractureFileOptions,
): Promise<FractureFile["fractures"]> {
  return (await requireNodeServices("Reading a file")).readFractures(path, options);
}

/** Reads a Gmsh `.msh` file, version 2.2 or 4.1, text or binary. */
export async function readGmsh(path: string): Promise<ConformingMesh> {
  return (await requireNodeServices("Reading a file")).readGmsh(path);
}
