import { InputError } from "../support/index.js";
import type * as NodeServices from "./node/index.js";

/**
 * Files and system figures, loaded on demand; undefined in a browser. The "browser" field of
 * package.json keeps them out of a web page's bundle.
 */
export async function nodeServices(): Promise<typeof NodeServices | undefined> {
  const isNode = typeof process === "object" && Boolean(process.versions?.node);
  return isNode ? import("./node/index.js") : undefined;
}

export async function requireNodeServices(task: string): Promise<typeof NodeServices> {
  const services = await nodeServices();
  if (!services) throw new InputError(`${task} needs Node.js.`);
  return services;
}
