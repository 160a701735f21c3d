import type { CsrMatrix } from "./csr-matrix.js";

/** Remembers a matrix whose values its owner may refill, to tell later whether factors still fit. */
export class MatrixSnapshot {
  private readonly copy: CsrMatrix;

  constructor(matrix: CsrMatrix) {
    this.copy = matrix.withValues(matrix.values.slice());
  }

  hasPatternOf(matrix: CsrMatrix): boolean {
    return this.copy.hasPatternOf(matrix);
  }

  equals(matrix: CsrMatrix): boolean {
    if (!this.hasPatternOf(matrix)) return false;
    const kept = this.copy.values;
    const { values } = matrix;
    for (let k = 0; k < kept.length; k++) if (kept[k] !== values[k]) return false;
    return true;
  }
}
