import { CsrMatrix, type SystemStructure } from "fissura";
import { expect, test } from "vitest";
import { partitionRows } from "../../src/petsc/partition.js";

const [NX, NY] = [60, 20];
const CELLS = NX * NY;

/** A pressure and a displacement on a grid whose cells come in no order, and a well in every fifth. */
function system(): { matrix: CsrMatrix; structure: SystemStructure } {
  const number = (i: number, j: number) => ((i + NX * j) * 7919) % CELLS;
  const unknownsOf = (cell: number) => [cell, CELLS + 2 * cell, CELLS + 2 * cell + 1];
  const pairs: number[][] = [[3 * CELLS, 3 * CELLS]];
  for (let cell = 0; cell < CELLS; cell++) {
    const [i, j] = [cell % NX, Math.floor(cell / NX)];
    const near = [
      [i, j],
      [Math.min(i + 1, NX - 1), j],
      [i, Math.min(j + 1, NY - 1)],
    ];
    for (const row of unknownsOf(number(i, j)))
      pairs.push(
        ...near.flatMap(([a, b]) => unknownsOf(number(a, b)).map((column) => [row, column])),
      );
    if (cell % 5 === 0) pairs.push([3 * CELLS, cell]);
  }
  const [rows, columns] = [0, 1].map((k) => pairs.map((pair) => pair[k]));
  const blocks = [
    { kind: "field", start: 0, end: CELLS },
    { kind: "displacement", start: CELLS, end: 3 * CELLS },
    { kind: "small", start: 3 * CELLS, end: 3 * CELLS + 1 },
  ] as const;
  const size = 3 * CELLS + 1;
  return {
    matrix: CsrMatrix.fromTriplets(
      size,
      size,
      rows,
      columns,
      rows.map(() => 1),
    ),
    structure: { dim: 2, blocks },
  };
}

test.each([2, 3, 8])(
  "%i ranks get equal, compact shares of every variable, in whole vectors",
  (count) => {
    const { matrix, structure } = system();
    const owners = partitionRows(matrix, structure, count);
    for (let rank = 0; rank < count; rank++) {
      const pressures = owners.subarray(0, CELLS).filter((owner) => owner === rank).length;
      expect(Math.abs((pressures * count) / CELLS - 1)).toBeLessThan(0.15);
    }
    for (let row = CELLS; row < 3 * CELLS; row += 2) expect(owners[row + 1]).toBe(owners[row]);
    let cut = 0;
    for (let row = 0; row < 3 * CELLS; row++)
      for (let k = matrix.rowStart[row]; k < matrix.rowStart[row + 1]; k++)
        cut += Number(owners[matrix.columns[k]] !== owners[row]);
    // A straight cut across the strip parts 9 NY entries, and a diagonal one twice that.
    expect(cut).toBeLessThan((count - 1) * 2.5 * 9 * NY);
  },
);
