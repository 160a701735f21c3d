import { SolverError } from "../../support/index.js";
import type { MechanicsLayout } from "../elastic/mechanics-preconditioner.js";
import type { Range } from "../sparse-rows.js";
import type { SystemStructure, UnknownBlock } from "../system-structure.js";

/** How a system divides into mechanics and the rest, which is called flow. */
export interface Layout extends MechanicsLayout {
  /** The displacements and tractions. */
  readonly mechanics: Range;
  /** The other blocks, closed up. */
  readonly flowBlocks: readonly UnknownBlock[];
}

export function hasMechanics({ blocks }: SystemStructure): boolean {
  return blocks?.some(({ kind, start, end }) => kind === "displacement" && end > start) ?? false;
}

export function layoutOf({ blocks: all = [], dim = 0 }: SystemStructure): Layout {
  const blocks = all.filter(({ start, end }) => end > start);
  const [displaced, loading] = (["displacement", "traction"] as const).map((kind) =>
    blocks.filter((block) => block.kind === kind),
  );
  const parts = [...displaced, ...loading];
  if (parts.some(({ start }, b) => b > 0 && start !== parts[b - 1].end)) {
    throw new SolverError(
      "An iterative linear solver needs all displacements side by side, with the tractions right after them. Create the variables in that order.",
    );
  }
  const mechanics = { start: parts[0].start, end: parts[parts.length - 1].end };
  const displacements = { start: mechanics.start, end: displaced[displaced.length - 1].end };
  const positions = new Float64Array(displacements.end - displacements.start);
  for (const block of displaced)
    positions.set(block.positions ?? [], block.start - mechanics.start);
  const closedUp = (index: number) =>
    index > mechanics.start ? index - (mechanics.end - mechanics.start) : index;
  const flowBlocks = blocks
    .filter((block) => !parts.includes(block))
    .map(({ kind, start, end }) => ({ kind, start: closedUp(start), end: closedUp(end) }));
  const tractions = { start: displacements.end, end: mechanics.end };
  return { dim, mechanics, displacements, positions, tractions, flowBlocks };
}
