import { type CsrMatrix, sameEntries } from "../csr-matrix.js";
import { analyse, type Analysis } from "./analysis.js";
import { type FactorBlock, substitute } from "./factors.js";
import { matchAndScale, type Matching } from "./matching.js";
import { FactorStorage, Multifrontal } from "./multifrontal.js";

/** How far delayed pivots may swell the factors before a plan made for other values is dropped. */
const TOLERATED_GROWTH = 1.5;

/** The analysis of one pattern, with the memory that its factorizations share. */
export interface Plan {
  readonly analysis: Analysis;
  readonly storage: FactorStorage;
  readonly rowOf: Int32Array;
}

/** The LU factors of a square matrix. */
export class SparseLu {
  readonly plan: Plan;
  private readonly scales: Matching;
  private readonly blocks: readonly FactorBlock[];

  /**
   * @param threshold - The least ratio of a pivot to the largest entry in its column.
   * @param earlier - The plan of other factors of this pattern, which are overwritten.
   */
  constructor(matrix: CsrMatrix, threshold: number, earlier?: Plan) {
    this.scales = matchAndScale(matrix);
    const { rowOf } = this.scales;
    let plan = earlier ?? makePlan(matrix, rowOf);
    for (;;) {
      const { analysis, storage } = plan;
      const suits = sameEntries(plan.rowOf, rowOf);
      const budget = suits ? Infinity : TOLERATED_GROWTH * analysis.factorSize;
      const blocks = new Multifrontal(matrix, this.scales, analysis, storage, threshold).run(
        budget,
      );
      if (blocks) {
        this.blocks = blocks;
        break;
      }
      plan = makePlan(matrix, rowOf);
    }
    this.plan = plan;
  }

  /** One forward and back substitution, without refinement. */
  solve(rhs: Float64Array): Float64Array {
    const { rowAt, columnAt } = this.plan.analysis;
    const { rowScale, columnScale } = this.scales;
    const work = new Float64Array(rhs.length);
    for (let k = 0; k < rhs.length; k++) work[k] = rhs[rowAt[k]] * rowScale[rowAt[k]];
    const scaled = substitute(this.blocks, work);
    for (let k = 0; k < rhs.length; k++) work[columnAt[k]] = scaled[k] * columnScale[columnAt[k]];
    return work;
  }
}

function makePlan(matrix: CsrMatrix, rowOf: Int32Array): Plan {
  const analysis = analyse(matrix, rowOf);
  return { analysis, storage: new FactorStorage(analysis), rowOf };
}
