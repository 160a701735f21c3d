import { createHash } from "node:crypto";
import fs from "node:fs";
import { createRequire, syncBuiltinESMExports } from "node:module";
import type * as Inspector from "node:inspector";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

const { closeSync, openSync, readSync, statSync } = fs;

/** The checksum of a plain file; undefined for anything else, or if it cannot be read. */
export function fingerprintOf(path: string): string | undefined {
  try {
    if (!statSync(path).isFile()) return undefined;
    const [hash, piece] = [createHash("sha256"), Buffer.allocUnsafe(2 ** 18)];
    const file = openSync(path, "r");
    try {
      for (let size; (size = readSync(file, piece)) > 0;) hash.update(piece.subarray(0, size));
    } finally {
      closeSync(file);
    }
    return hash.digest("hex");
  } catch {
    return undefined;
  }
}

/**
 * Calls `onRead` before any code of this process opens a file to read it. Nothing else could tell
 * which data a user's module depends on. It cannot be undone, so it is for worker processes only.
 */
export function watchReading(onRead: (path: string) => void): void {
  const watch = (owner: object, name: string) => {
    const original = Reflect.get(owner, name) as (...given: unknown[]) => unknown;
    Reflect.set(owner, name, (...given: unknown[]) => {
      const [path, flags] = given;
      const writes = name.startsWith("open") && typeof flags === "string" && /[wa]/.test(flags);
      if (!writes && typeof path === "string") onRead(resolve(path));
      if (!writes && path instanceof URL && path.protocol === "file:") onRead(fileURLToPath(path));
      return original(...given);
    });
  };
  for (const name of ["open", "openSync", "readFile", "readFileSync", "createReadStream"])
    watch(fs, name);
  for (const name of ["open", "readFile"]) watch(fs.promises, name);
  syncBuiltinESMExports();
}

/** The files of all code that this process has loaded, by whichever loader. */
export function loadedScripts(): string[] {
  const { Session } = createRequire(import.meta.url)("node:inspector") as typeof Inspector;
  const session = new Session();
  const urls: string[] = [];
  session.connect();
  session.on("Debugger.scriptParsed", ({ params }) => urls.push(params.url));
  // This lists the scripts before it returns.
  session.post("Debugger.enable");
  session.disconnect();
  return urls.filter((url) => url.startsWith("file:")).map((url) => fileURLToPath(url));
}
