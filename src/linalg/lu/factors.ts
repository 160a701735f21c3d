/** The rows of U and columns of L that one front produced. */
export interface FactorBlock {
  readonly size: number;
  readonly pivots: number;
  /**
   * From `valueStart`: the pivot columns, each `size` long, with U on and above the diagonal and L
   * below; then the rest of U's rows, each `size - pivots` long.
   */
  readonly values: Float64Array;
  readonly valueStart: number;
  /** From `stepStart`: the planned steps of the front's rows, then of its columns; pivots first. */
  readonly steps: Int32Array;
  readonly stepStart: number;
}

/** Solves L U x = b, with both vectors indexed by planned step. Overwrites `b`. */
export function substitute(blocks: readonly FactorBlock[], b: Float64Array): Float64Array {
  const x = new Float64Array(b.length);
  const local = new Float64Array(blocks.reduce((most, { size }) => Math.max(most, size), 0));
  for (let f = 0; f < blocks.length; f++) forward(blocks[f], b, local);
  for (let f = blocks.length - 1; f >= 0; f--) backward(blocks[f], b, x, local);
  return x;
}

function forward(block: FactorBlock, b: Float64Array, local: Float64Array): void {
  const { size, pivots, values, valueStart, steps, stepStart } = block;
  for (let i = 0; i < size; i++) local[i] = b[steps[stepStart + i]];
  let j = 0;
  for (; j + 3 < pivots; j += 4) {
    const c0 = valueStart + j * size;
    const c1 = c0 + size;
    const c2 = c1 + size;
    const c3 = c2 + size;
    const y0 = local[j];
    const y1 = (local[j + 1] -= values[c0 + j + 1] * y0);
    const y2 = (local[j + 2] -= values[c0 + j + 2] * y0 + values[c1 + j + 2] * y1);
    const y3 = (local[j + 3] -=
      values[c0 + j + 3] * y0 + values[c1 + j + 3] * y1 + values[c2 + j + 3] * y2);
    for (let i = j + 4; i < size; i++) {
      local[i] -=
        values[c0 + i] * y0 + values[c1 + i] * y1 + values[c2 + i] * y2 + values[c3 + i] * y3;
    }
  }
  for (; j < pivots; j++) {
    const column = valueStart + j * size;
    const y = local[j];
    for (let i = j + 1; i < size; i++) local[i] -= values[column + i] * y;
  }
  for (let i = 0; i < size; i++) b[steps[stepStart + i]] = local[i];
}

function backward(block: FactorBlock, y: Float64Array, x: Float64Array, local: Float64Array): void {
  const { size, pivots, values, valueStart, steps, stepStart } = block;
  const rest = size - pivots;
  const columnSteps = stepStart + size;
  for (let i = 0; i < pivots; i++) local[i] = y[steps[stepStart + i]];
  for (let j = pivots; j < size; j++) local[j] = x[steps[columnSteps + j]];
  // Offset so that a row is indexed by the front's columns.
  const firstRow = valueStart + pivots * size - pivots;
  let i = 0;
  for (; i + 3 < pivots; i += 4) {
    const r0 = firstRow + i * rest;
    const r1 = r0 + rest;
    const r2 = r1 + rest;
    const r3 = r2 + rest;
    let sum0 = 0;
    let sum1 = 0;
    let sum2 = 0;
    let sum3 = 0;
    for (let j = pivots; j < size; j++) {
      const known = local[j];
      sum0 += values[r0 + j] * known;
      sum1 += values[r1 + j] * known;
      sum2 += values[r2 + j] * known;
      sum3 += values[r3 + j] * known;
    }
    local[i] -= sum0;
    local[i + 1] -= sum1;
    local[i + 2] -= sum2;
    local[i + 3] -= sum3;
  }
  for (; i < pivots; i++) {
    const row = firstRow + i * rest;
    let sum = 0;
    for (let j = pivots; j < size; j++) sum += values[row + j] * local[j];
    local[i] -= sum;
  }
  for (let j = pivots - 1; j >= 0; j--) {
    const column = valueStart + j * size;
    const solved = local[j] / values[column + j];
    x[steps[columnSteps + j]] = solved;
    for (let k = 0; k < j; k++) local[k] -= values[column + k] * solved;
  }
}
