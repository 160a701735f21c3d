import { CsrMatrix, type SystemStructure } from "../../src/linalg/index.js";

export type Random = () => number;
export type Entry = [row: number, column: number, value: number];

/** Uniform numbers in (0, 1) from the minimal standard generator. */
export function seeded(seed: number): Random {
  let state = ((seed * 2654435761) % 2147483646) + 1;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

export function fromEntries(size: number, entries: readonly Entry[]): CsrMatrix {
  const [rows, columns, values] = [0, 1, 2].map((part) => entries.map((entry) => entry[part]));
  return CsrMatrix.fromTriplets(size, size, rows, columns, values);
}

export function entriesOf({ rowCount, rowStart, columns, values }: CsrMatrix): Entry[] {
  const entries: Entry[] = [];
  for (let i = 0; i < rowCount; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) entries.push([i, columns[k], values[k]]);
  }
  return entries;
}

export function randomVector(size: number, random: Random): Float64Array {
  return Float64Array.from({ length: size }, () => 2 * random() - 1);
}

export function shuffled(size: number, random: Random): number[] {
  const keys = randomVector(size, random);
  return [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
}

/** Random entries around a random permutation: nonsingular, with no dominant entries. */
export function randomMatrix(size: number, perRow: number, random: Random): CsrMatrix {
  const entries = shuffled(size, random).map((j, i): Entry => [i, j, 0.5 + random()]);
  for (let k = 0; k < perRow * size; k++) {
    entries.push([k % size, Math.floor(random() * size), 2 * random() - 1]);
  }
  return fromEntries(size, entries);
}

/** The pairs of neighbouring cells in a box, with x running fastest. */
export function faces(nx: number, ny: number, nz = 1): [number, number][] {
  const pairs: [number, number][] = [];
  for (let c = 0; c < nx * ny * nz; c++) {
    if ((c + 1) % nx > 0) pairs.push([c, c + 1]);
    if ((c % (nx * ny)) + nx < nx * ny) pairs.push([c, c + nx]);
    if (c + nx * ny < nx * ny * nz) pairs.push([c, c + nx * ny]);
  }
  return pairs;
}

/** Two-point flow between cells with every side closed, which is singular. */
export function closedFlow(pairs: [number, number][], permeability: (cell: number) => number) {
  return pairs.flatMap(([a, b]): Entry[] => {
    const t = 2 / (1 / permeability(a) + 1 / permeability(b));
    return [
      [a, a, t],
      [b, b, t],
      [a, b, -t],
      [b, a, -t],
    ];
  });
}

/** Flow in mixed form, with a zero block for the pressures, and the last face open. */
export function saddlePoint(side: number, random: Random): CsrMatrix {
  const cells = side * side;
  const pairs: number[][] = [...faces(side, side), [0]];
  const entries = pairs.flatMap((neighbours, face): Entry[] => [
    [cells + face, cells + face, 0.1 + random()],
    ...neighbours.flatMap((cell, k): Entry[] => [
      [cell, cells + face, 1 - 2 * k],
      [cells + face, cell, 1 - 2 * k],
    ]),
  ]);
  return fromEntries(cells + pairs.length, entries);
}

/** Gaussian elimination with partial pivoting. */
export function denseSolve(matrix: CsrMatrix, rhs: Float64Array): Float64Array {
  const rows = matrix.toDense().map((row, i) => [...row, rhs[i]]);
  const size = rows.length;
  for (let k = 0; k < size; k++) {
    let pivot = k;
    for (let i = k; i < size; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[pivot][k])) pivot = i;
    [rows[k], rows[pivot]] = [rows[pivot], rows[k]];
    for (let i = k + 1; i < size; i++) {
      const factor = rows[i][k] / rows[k][k];
      for (let j = k; j <= size; j++) rows[i][j] -= factor * rows[k][j];
    }
  }
  const x = new Float64Array(size);
  for (let i = size - 1; i >= 0; i--) {
    x[i] = x.reduce((rest, known, j) => rest - rows[i][j] * known, rows[i][size]) / rows[i][i];
  }
  return x;
}

/** The largest difference, relative to the largest expected value. */
export function relativeError(actual: Float64Array, expected: Float64Array): number {
  const largest = (values: Float64Array) => values.reduce((m, v) => Math.max(m, Math.abs(v)), 0);
  return largest(expected.map((value, i) => value - actual[i])) / largest(expected);
}

/** Two-point flow in a cube, held at zero beyond its first and last layers in z. */
export function heldCube(side: number, permeability: (x: number, y: number, z: number) => number) {
  const size = side ** 3;
  const of = (c: number) =>
    permeability(c % side, Math.floor(c / side) % side, Math.floor(c / side ** 2));
  const entries = closedFlow(faces(side, side, side), of);
  // The right-hand side holds the first layer's face at one instead.
  const rhs = new Float64Array(size);
  for (let c = 0; c < side * side; c++) {
    const top = size - 1 - c;
    entries.push([c, c, (rhs[c] = 2 * of(c))], [top, top, 2 * of(top)]);
  }
  return { matrix: fromEntries(size, entries), rhs };
}

/** The structure of a system with one unknown in each cell. */
export function oneField(size: number, dim = 3): SystemStructure {
  return { blocks: [{ kind: "field", start: 0, end: size }], dim };
}
