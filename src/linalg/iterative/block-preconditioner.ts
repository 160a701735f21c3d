import { Multigrid } from "../amg/multigrid.js";
import { CsrMatrix } from "../csr-matrix.js";
import { applyMagnitudes } from "../sparse-algebra.js";
import {
  addProduct,
  addTransposedProduct,
  type Range,
  type SparseRows,
  submatrix,
  transposed,
} from "../sparse-rows.js";
import type { UnknownBlock } from "../system-structure.js";
import { largestMagnitude } from "../vectors.js";
import { conductanceNetwork, resembles } from "./conductance-network.js";
import { type BlockInverse, ExactInverse, LocalInverse } from "./elimination.js";
import { Patch } from "./patch.js";
import { type Detour, SchurComplement } from "./schur-complement.js";

interface EliminatedBlock {
  readonly range: Range;
  readonly inverse: BlockInverse;
  /** For each field, C: this block's rows, the field's columns. */
  readonly fromFields: SparseRows[];
  /** For each field, Bᵀ, which has fewer rows to walk through than B. */
  readonly toFields: SparseRows[];
}

interface Field {
  readonly range: Range;
  readonly multigrid: Multigrid;
  readonly isNetwork: boolean;
  /** This field's rows in the columns of each earlier field. */
  readonly fromEarlier: SparseRows[];
  /** How far a unit change of each other field moves this one, at least. */
  readonly sensitivities: readonly number[];
}

interface Options {
  /** Whether multigrid works on a conductance network, for the fields that allow it. */
  readonly simplify: boolean;
  /** Made for the same blocks. Its multigrid levels are kept where they still fit. */
  readonly earlier?: BlockPreconditioner;
  /** The most bytes for the factors of irregular rows. */
  readonly memoryLimit?: number;
}

const part = (vector: Float64Array, { start, end }: Range) => vector.subarray(start, end);

/**
 * An approximate block LU factorization. Local and small blocks are eliminated, and each field in
 * turn gets a multigrid cycle on its Schur complement. Irregular rows are then solved exactly.
 */
export class BlockPreconditioner {
  /** Whether every field was found to be a conservation law, held in place everywhere. */
  readonly isNetwork: boolean;
  /** Whether any field was replaced by a conductance network. */
  readonly isSimplified: boolean;
  /** Whether every field had changed so little that it kept its multigrid levels. */
  readonly isReused: boolean;
  /** Where the fields lie among the unknowns. */
  readonly fieldRanges: readonly Range[];
  readonly #eliminated: EliminatedBlock[];
  readonly #fields: Field[] = [];
  readonly #patch?: Patch;

  constructor(
    matrix: CsrMatrix,
    blocks: readonly UnknownBlock[],
    { simplify, earlier, memoryLimit = Infinity }: Options,
  ) {
    const fields = (this.fieldRanges = blocks.filter(({ kind }) => kind === "field"));
    this.#eliminated = eliminatedGroups(blocks).map((group) => {
      const range = { start: group[0].start, end: group[group.length - 1].end };
      const variables = group.map((v) => ({
        start: v.start - range.start,
        end: v.end - range.start,
      }));
      const inverse =
        group[0].kind === "local"
          ? new LocalInverse(matrix, range)
          : new ExactInverse(matrix, range, variables);
      const fromFields = fields.map((field) => submatrix(matrix, range, field));
      return { range, inverse, fromFields, toFields: [] };
    });

    const earlierFields = earlier ? earlier.#fields : [];
    fields.forEach((range, f) => {
      const detours = this.#eliminated.map((block): Detour => {
        const effect = submatrix(matrix, range, block.range);
        block.toFields.push(transposed(effect));
        return { effect, response: block.inverse.responseTo(block.fromFields[f]) };
      });
      const schur = new SchurComplement(matrix, range, detours);
      const network = simplify ? conductanceNetwork(schur) : undefined;
      const old = earlierFields.at(f);
      const isKept = network && old?.isNetwork && resembles(network, old.multigrid.matrix);
      const multigrid = isKept ? old.multigrid : new Multigrid(network ?? schur.assemble());
      const couplings = fields.map((other) =>
        other === range ? CsrMatrix.zeros(0, 0) : submatrix(matrix, range, other),
      );
      this.#fields.push({
        range,
        multigrid,
        isNetwork: network !== undefined,
        fromEarlier: couplings.slice(0, f),
        sensitivities: couplings.map((each) => largestRatio(each, multigrid.matrix.diagonal)),
      });
    });
    this.isNetwork = this.#fields.every(({ isNetwork }) => isNetwork);
    if (this.isNetwork) this.#patch = Patch.of(matrix, blocks, memoryLimit);
    this.isSimplified = this.#fields.some(({ isNetwork }) => isNetwork);
    this.isReused = this.#fields.every(
      (field, f) => field.multigrid === earlierFields.at(f)?.multigrid,
    );
  }

  /** Writes an approximate solution to `x`, and overwrites `rhs`. */
  apply(rhs: Float64Array, x: Float64Array): void {
    const inPatch = this.#patch?.gather(rhs);
    this.#substitute(rhs, x);
    if (inPatch) this.#patch?.correct(inPatch, x);
  }

  #substitute(rhs: Float64Array, x: Float64Array): void {
    const fields = this.#fields;
    for (const { range, inverse, toFields } of this.#eliminated) {
      inverse.apply(part(rhs, range), part(x, range));
      toFields.forEach((effect, f) =>
        addTransposedProduct(effect, part(x, range), -1, part(rhs, fields[f].range)),
      );
    }
    const subtract = (couplings: SparseRows[], range: Range) =>
      couplings.forEach((coupling, f) =>
        addProduct(coupling, part(x, fields[f].range), -1, part(rhs, range)),
      );
    for (const { range, multigrid, fromEarlier } of fields) {
      subtract(fromEarlier, range);
      multigrid.apply(part(rhs, range), part(x, range));
    }
    for (const { range, inverse, fromFields } of this.#eliminated) {
      subtract(fromFields, range);
      inverse.apply(part(rhs, range), part(x, range));
    }
  }

  /** Raises the size of each field to what the others can make of it. */
  reconcile(fieldSizes: readonly number[]): number[] {
    return this.#fields.map(({ sensitivities }, f) =>
      Math.max(fieldSizes[f], ...sensitivities.map((ratio, other) => ratio * fieldSizes[other])),
    );
  }

  /**
   * Given the sizes of the fields' unknowns, raises those of the others to the terms that they are
   * differences of. A flux is known no better than the pressures on either side allow.
   */
  spreadSizes(sizes: Float64Array): void {
    for (const { range, inverse, fromFields } of this.#eliminated) {
      const own = part(sizes, range);
      const [terms, implied] = [new Float64Array(own.length), new Float64Array(own.length)];
      fromFields.forEach((coupling, f) => {
        applyMagnitudes(coupling, part(sizes, this.#fields[f].range), terms);
        inverse.sizesFrom(terms, implied);
        for (let i = 0; i < own.length; i++) own[i] += implied[i];
      });
    }
  }
}

/** The largest entry of `coupling`, relative to the `diagonal` in its row. */
function largestRatio({ rowCount, rowStart, values }: SparseRows, diagonal: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < rowCount; i++) {
    const entry = largestMagnitude(values, rowStart[i], rowStart[i + 1]);
    largest = Math.max(largest, entry / Math.abs(diagonal[i]));
  }
  return largest;
}

/** Each local block alone, and each run of small ones together. */
function eliminatedGroups(blocks: readonly UnknownBlock[]): UnknownBlock[][] {
  const groups: UnknownBlock[][] = [];
  blocks.forEach((block, b) => {
    if (block.kind === "field") return;
    if (block.kind === "small" && blocks[b - 1]?.kind === "small") groups.at(-1)?.push(block);
    else groups.push([block]);
  });
  return groups;
}
