import { fileError, quote } from "../io/index.js";

/** The files of one saved time, by their labels: "0d" to "3d", or "wells". */
export interface SavedTime {
  /** In s. */
  readonly time: number;
  readonly files: Map<string, string>;
}

const RUN_AGAIN = "It is not as the run wrote it; run the case again.";

/** The saved times that a run's results.pvd lists, in order. */
export function parseCollection(text: string, path: string): SavedTime[] {
  const refuse = (cause: string) => fileError(path, undefined, `${cause}. ${RUN_AGAIN}`);
  if (!text.includes("</Collection>")) throw refuse("The list of saved steps has no end");
  const byTime = new Map<number, Map<string, string>>();
  for (const [entry] of text.matchAll(/<DataSet [^<>]*>/g)) {
    const time = Number(/ timestep="([^"]+)"/.exec(entry)?.[1]);
    const [, file, label] = / file="(results_([0-3]d|wells)_\d+\.vtu)"/.exec(entry) ?? [];
    if (!file || !Number.isFinite(time)) throw refuse(`${quote(entry)} is not a saved step`);
    byTime.set(time, (byTime.get(time) ?? new Map<string, string>()).set(label, file));
  }
  if (byTime.size === 0) throw refuse("It lists no saved step");
  return Array.from(byTime, ([time, files]) => ({ time, files })).sort((a, b) => a.time - b.time);
}

/** At most `most` of the items, evenly spread: always the last, and the first if two fit. */
export function thinned<T>(items: readonly T[], most: number): readonly T[] {
  if (items.length <= most) return items;
  if (most < 2) return items.slice(-1);
  const stride = (items.length - 1) / (most - 1);
  return Array.from({ length: most }, (_, i) => items[Math.round(i * stride)]);
}
