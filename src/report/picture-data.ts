import { FRACTURE_INDEX_NAME } from "../io/index.js";
import { InputError, withCommas } from "../support/index.js";
import type { Blocks } from "./blocks.js";
import { type SavedTime, thinned } from "./collection.js";
import { FieldStore, type Piece } from "./field-store.js";
import type { Manifest, Part, Triple } from "./manifest.js";
import { type SavedCells, type SavedGrid, welded } from "./saved-grid.js";

/** What keeps a report small enough for a browser. */
export interface Limits {
  /** Times are left out until the rest hold no more numbers than this, or one is left. */
  readonly values: number;
  readonly times: number;
  /** A larger run is refused. */
  readonly cells: number;
  readonly valuesOfOneTime: number;
}

export const LIMITS: Limits = { values: 16e6, times: 500, cells: 4e6, valuesOfOneTime: 50e6 };

const LABELS = ["3d", "2d", "1d", "0d", "wells"];
const KINDS = ["rock", "fracture", "intersection", "intersection"] as const;

export type PictureData = Omit<Manifest, "wellNames" | "steps">;

/** Packs the grid and the fields of a run into blocks, reading one time after the other. */
export async function packPictures(
  saved: readonly SavedTime[],
  open: (file: string) => Promise<SavedGrid>,
  blocks: Blocks,
  limits: Limits,
): Promise<PictureData> {
  const labels: string[] = [];
  const grids: SavedGrid[] = [];
  for (const label of LABELS) {
    const file = saved.findLast(({ files }) => files.has(label))?.files.get(label);
    if (file === undefined) continue;
    labels.push(label);
    grids.push(await open(file));
  }
  const kept = thinned(saved, timesThatFit(grids, limits));
  const dims = labels.map((label) => (label === "wells" ? 1 : parseInt(label)));
  if (dims[0] < 2) throw new InputError("No saved file of the rock is left. Run the case again.");
  const cells = grids.splice(0).map((grid, part) => grid.cells(dims[part]));
  const box = boxAround(cells[0].nodes);
  const parts = cells.map((own, part): Part => {
    const dim = dims[part];
    const { nodes, sizes, corners, owners } = part === 0 && dim === 3 ? welded(own) : own;
    const relative = nodes.map((value, i) => (value - box.origin[i % 3]) / box.radius);
    return {
      kind: labels[part] === "wells" ? "well" : KINDS[dims[0] - dim],
      dim,
      cellCount: sizes.length,
      nodes: blocks.add(new Float32Array(relative)),
      sizes: blocks.add(sizes),
      corners: blocks.add(corners),
      owners: blocks.add(owners),
    };
  });

  const store = new FieldStore(blocks, parts, kept.length);
  for (const [time, { files }] of kept.entries()) {
    const byName = new Map<string, Piece[]>();
    for (const [part, label] of labels.entries()) {
      const file = files.get(label);
      if (file === undefined) continue;
      const grid = await open(file);
      if (grid.cellCount !== parts[part].cellCount)
        throw grid.file.refuse("Its grid is not that of the other steps. Run the case again.");
      for (const { name, read } of grid.fields())
        byName.set(name, [...(byName.get(name) ?? []), { part, columns: read() }]);
    }
    for (const [name, pieces] of byName) store.add(name, pieces, time);
  }
  if (parts.at(1)?.kind === "fracture")
    store.add(FRACTURE_INDEX_NAME, [{ part: 1, columns: [new Float64Array(cells[1].owners)] }]);
  return { ...box, parts, times: kept.map(({ time }) => time), fields: store.fields };
}

function timesThatFit(grids: readonly SavedGrid[], limits: Limits): number {
  let [cells, values] = [0, 0];
  for (const grid of grids) {
    cells += grid.cellCount;
    for (const { components } of grid.fields()) values += components * grid.cellCount;
  }
  if (cells <= limits.cells && values <= limits.valuesOfOneTime)
    return Math.min(limits.times, Math.floor(limits.values / values));
  throw new InputError(
    `The run has ${withCommas(cells)} cells and ${withCommas(values)} values at each time, where a report holds ` +
      `${withCommas(limits.cells)} and ${withCommas(limits.valuesOfOneTime)}. Open results.pvd in ParaView instead.`,
  );
}

function boxAround(nodes: SavedCells["nodes"]) {
  const byAxis = (find: (axis: number) => number): Triple => [find(0), find(1), find(2)];
  const [min, max] = [Math.min, Math.max].map((pick) =>
    byAxis((axis) => nodes.reduce((a, b, i) => (i % 3 === axis ? pick(a, b) : a), nodes[axis])),
  );
  const origin = byAxis((axis) => (min[axis] + max[axis]) / 2);
  return { min, max, origin, radius: Math.hypot(...byAxis((axis) => max[axis] - origin[axis])) };
}
