import type { CsrMatrix } from "../csr-matrix.js";
import type { MechanicsPreconditioner } from "../elastic/mechanics-preconditioner.js";
import { entryOf, firstFrom, type Range } from "../sparse-rows.js";
import { largestMagnitude } from "../vectors.js";
import type { Layout } from "./layout.js";

/**
 * The rock gives way this much more than it would if each displacement's neighbours were held. That
 * makes the term about α² / (λ + 2G) per volume, between its values in confined and in free rock.
 */
const COMPLIANCE = 2.5;

/** Displacements that count for less than this share of the largest in a row are passed over. */
const NOTABLE = 0.2;

/** The rows of one field whose unknowns push on walls alone, as a fracture's pressure does. */
interface WallRows {
  /** The entries by which walls act on any row of the field. */
  readonly effects: number[];
  readonly rows: { readonly row: number; readonly entries: readonly number[] }[];
}

/**
 * For each row of a field, what the deformation that its own unknown causes adds to its diagonal:
 * the storage of rock that swells, and of a fracture that is free to open. It is read from the
 * matrix, so it holds for any variable and any scaling of the equations.
 */
export class FixedStress {
  /** In the rock it is a multiple of one entry of the row, and so follows the length of the step. */
  readonly #entries: Int32Array;
  readonly #multiples: Float64Array;
  readonly #wallRows: WallRows[] = [];

  constructor(
    matrix: CsrMatrix,
    private readonly layout: Layout,
    private readonly mechanics: Pick<MechanicsPreconditioner, "contact" | "diagonal">,
  ) {
    this.#entries = new Int32Array(matrix.rowCount);
    this.#multiples = new Float64Array(matrix.rowCount);
    const { start, end } = layout.mechanics;
    for (const block of layout.flowBlocks.filter(({ kind }) => kind === "field")) {
      const shift = block.start < start ? 0 : end - start;

      const wallRows: WallRows = { effects: [], rows: [] };
      for (let row = block.start + shift; row < block.end + shift; row++)
        this.#study(matrix, row, wallRows);
      if (wallRows.rows.length > 0) this.#wallRows.push(wallRows);
    }
  }

  /** For a matrix of the same pattern and stiffness, whose contact the mechanics has followed. */
  diagonal(matrix: CsrMatrix): Float64Array {
    const added = new Float64Array(matrix.rowCount);
    for (let i = 0; i < added.length; i++)
      added[i] = this.#multiples[i] * matrix.values[this.#entries[i]];
    for (const rows of this.#wallRows) this.#addOpening(matrix, rows, added);
    return added;
  }

  #study(matrix: CsrMatrix, row: number, wallRows: WallRows): void {
    const { columns, values } = matrix;
    const { first, end } = entriesIn(matrix, row, this.layout.displacements);
    const { contact } = this.mechanics;
    const least = NOTABLE * largestMagnitude(values, first, end);
    let [sum, onlyWalls] = [0, true];
    for (let k = first; k < end; k++) {
      const isOnWall = contact.isOnWall(columns[k]);
      if (isOnWall) wallRows.effects.push(k);
      if (isOnWall || Math.abs(values[k]) <= least) continue;
      sum -= COMPLIANCE * values[k] * this.#moveOf(matrix, columns[k], row);
      this.#entries[row] = k;
      onlyWalls = false;
    }
    if (sum !== 0) this.#multiples[row] = sum / values[this.#entries[row]];
    if (!onlyWalls) return;
    const entries: number[] = [];
    for (let k = first; k < end; k++)
      if (this.#moveOf(matrix, columns[k], row) !== 0) entries.push(k);
    if (entries.length > 0) wallRows.rows.push({ row, entries });
  }

  /**
   * Storage that a fracture does not have would hide the error of its pressure. So the walls move
   * only as contact allows, and their effect is summed over the rows, where that on fluxes cancels.
   */
  #addOpening(matrix: CsrMatrix, { effects, rows }: WallRows, added: Float64Array): void {
    const { columns, values } = matrix;
    const [moved, stored] = [0, 1].map(() => new Float64Array(matrix.rowCount));
    for (const k of effects) stored[columns[k]] += values[k];
    for (const { row, entries } of rows) {
      for (const k of entries) moved[columns[k]] = this.#moveOf(matrix, columns[k], row);
    }
    this.mechanics.contact.restrain(moved);
    for (const { row, entries } of rows) {
      for (const k of entries) added[row] -= COMPLIANCE * stored[columns[k]] * moved[columns[k]];
    }
  }

  /** Minus how far a unit of an unknown moves one displacement while all others are held. */
  #moveOf(matrix: CsrMatrix, displacement: number, unknown: number): number {
    const stiffness = this.mechanics.diagonal[displacement - this.layout.displacements.start];
    return entryOf(matrix, displacement, unknown) / stiffness;
  }
}

function entriesIn(matrix: CsrMatrix, row: number, { start, end }: Range) {
  return { first: firstFrom(matrix, row, start), end: firstFrom(matrix, row, end) };
}
