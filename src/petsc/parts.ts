import { type CsrMatrix, diagonalOf, type UnknownBlock } from "../linalg/index.js";

/** Blocks that PETSc treats together. The name starts their options. */
export interface Part {
  readonly name: string;
  readonly blocks: readonly UnknownBlock[];
}

/** First the blocks to eliminate, which may be none, and then those of each split. */
export function partsOf(blocks: readonly UnknownBlock[]): Part[] {
  const of = (...kinds: UnknownBlock["kind"][]) =>
    blocks.filter(({ kind }) => kinds.includes(kind));
  const splits = [
    { name: "displacement", blocks: of("displacement") },
    ...of("field").map((block, i) => ({ name: `field${i}`, blocks: [block] })),
    { name: "small", blocks: of("small") },
  ].filter((part) => part.blocks.length > 0);
  const eliminated = { name: "eliminated", blocks: of("local", "traction") };
  if (splits.length > 0) return [eliminated, ...splits];
  return [
    { ...eliminated, blocks: [] },
    { ...eliminated, name: "small" },
  ];
}

/** The row of a field may have no diagonal until its fluxes are eliminated, so it follows its block. */
export function signsOf(matrix: CsrMatrix, blocks: readonly UnknownBlock[]): Float64Array {
  const diagonal = diagonalOf(matrix).map(Math.sign);
  const signs = new Float64Array(matrix.rowCount).fill(1);
  for (const { kind, start, end } of blocks) {
    const own = diagonal.subarray(start, end);
    if (kind === "displacement")
      signs.set(
        own.map((sign) => sign || 1),
        start,
      );
    if (kind === "field" && own.reduce((sum, sign) => sum + sign) < 0) signs.fill(-1, start, end);
  }
  return signs;
}
