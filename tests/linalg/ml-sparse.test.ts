import { SparseMatrix } from "ml-sparse-matrix";
import { expect, it } from "vitest";
import { CsrMatrix, fromMlSparse, toMlSparse } from "../../src/linalg/index.js";

it("converts a rectangular matrix both ways", async () => {
  const dense = [
    [0, 2, 0, -1e-30],
    [0, 0, 0, 0],
    [5, 0, 7, 0],
  ];
  expect(fromMlSparse(new SparseMatrix(dense, {})).toDense()).toEqual(dense);
  expect((await toMlSparse(CsrMatrix.fromDense(dense))).to2DArray()).toEqual(dense);
});

it("keeps entries whose flat index exceeds 32 bits", async () => {
  const matrix = CsrMatrix.fromTriplets(200_000, 200_000, [3, 199_999], [7, 199_998], [1, 2]);
  const back = fromMlSparse(await toMlSparse(matrix));
  expect([back.entryCount, back.get(3, 7), back.get(199_999, 199_998)]).toEqual([2, 1, 2]);
});

it("converts a matrix without entries", async () => {
  const back = fromMlSparse(await toMlSparse(CsrMatrix.zeros(2, 3)));
  expect([back.rowCount, back.columnCount, back.entryCount]).toEqual([2, 3, 0]);
});
