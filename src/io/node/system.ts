import { createRequire } from "node:module";
import { totalmem } from "node:os";
import { dirname, join } from "node:path";

/** The most memory this process can have: the machine's, or a container's limit if lower. */
export function availableMemoryBytes(): number {
  // Without a limit Node reports undefined, 0 or a huge number, depending on its version.
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

/** The largest resident size of this process so far, in units of 2²⁰ bytes. */
export function peakMemoryMb(): number {
  return Math.round(process.resourceUsage().maxRSS / 1024);
}

/** The version of this package. */
export function libraryVersion(): string {
  return (createRequire(import.meta.url)("fissura/package.json") as { version: string }).version;
}

/** The path of a file that this package ships. */
export function packageFile(name: string): string {
  return join(dirname(createRequire(import.meta.url).resolve("fissura/package.json")), name);
}
