import { SolverError } from "../../support/index.js";
import { type CsrMatrix, sameEntries } from "../csr-matrix.js";
import { analyse, type Analysis } from "./analysis.js";
import { Factors } from "./factors.js";
import { matchAndScale, type Matching } from "./matching.js";
import { Multifrontal } from "./multifrontal.js";

/** How far delayed pivots may swell the factors before a plan made for other values is dropped. */
const TOLERATED_GROWTH = 1.5;

/** The analysis of one pattern, with the memory that its factorizations share. */
export interface Plan {
  readonly analysis: Analysis;
  readonly factors: Factors;
  readonly rowOf: Int32Array;
}

/** The LU factors of a square matrix. */
export class SparseLu {
  readonly plan: Plan;
  private readonly scales: Matching;

  /**
   * @param threshold - The least ratio of a pivot to the largest entry in its column.
   * @param earlier - The plan of other factors of this pattern, which are overwritten.
   * @param memoryLimit - The most bytes that a new plan may call for.
   */
  constructor(matrix: CsrMatrix, threshold: number, earlier?: Plan, memoryLimit = Infinity) {
    this.scales = matchAndScale(matrix);
    const { rowOf } = this.scales;
    let plan = earlier ?? makePlan(matrix, rowOf, memoryLimit);
    const factorize = ({ analysis, factors, rowOf: planned }: Plan) => {
      const budget = sameEntries(planned, rowOf)
        ? Infinity
        : TOLERATED_GROWTH * analysis.factorSize;
      return new Multifrontal(matrix, this.scales, analysis, factors, threshold).run(budget);
    };
    while (!factorize(plan)) plan = makePlan(matrix, rowOf, memoryLimit);
    this.plan = plan;
  }

  /** One forward and back substitution, without refinement. */
  solve(rhs: Float64Array): Float64Array {
    const { rowAt, columnAt } = this.plan.analysis;
    const { rowScale, columnScale } = this.scales;
    const work = new Float64Array(rhs.length);
    for (let k = 0; k < rhs.length; k++) work[k] = rhs[rowAt[k]] * rowScale[rowAt[k]];
    const scaled = this.plan.factors.substitute(work);
    for (let k = 0; k < rhs.length; k++) work[columnAt[k]] = scaled[k] * columnScale[columnAt[k]];
    return work;
  }
}

function makePlan(matrix: CsrMatrix, rowOf: Int32Array, memoryLimit: number): Plan {
  const analysis = analyse(matrix, rowOf);
  const bytes = Float64Array.BYTES_PER_ELEMENT * (analysis.factorSize + analysis.stackSize);
  if (bytes > memoryLimit) {
    const gigabytes = (count: number) => `${Number((count / 1e9).toPrecision(2))} GB`;
    throw new SolverError(
      `The direct solver needs ${gigabytes(bytes)} for its factors, and may use ` +
        `${gigabytes(memoryLimit)}. Use a coarser grid or another linear solver.`,
    );
  }
  return { analysis, factors: new Factors(matrix.rowCount, analysis.factorSize), rowOf };
}
