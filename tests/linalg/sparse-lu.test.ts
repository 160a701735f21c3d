import { describe, expect, it } from "vitest";
import type { CsrMatrix } from "../../src/linalg/index.js";
import { analyse } from "../../src/linalg/lu/analysis.js";
import { Factors } from "../../src/linalg/lu/factors.js";
import { matchAndScale } from "../../src/linalg/lu/matching.js";
import { Multifrontal } from "../../src/linalg/lu/multifrontal.js";
import { Workspace } from "../../src/linalg/lu/workspace.js";
import { symmetricGraph } from "../../src/linalg/ordering/graph.js";
import { nestedDissection } from "../../src/linalg/ordering/nested-dissection.js";
import {
  closedFlow,
  entriesOf,
  type Entry,
  faces,
  fromEntries,
  randomMatrix,
  randomVector,
  relativeError,
  saddlePoint,
  seeded,
  shuffled,
} from "./systems.js";

const counting = (size: number) => Int32Array.from({ length: size }, (_, i) => i);

describe("ordering", () => {
  it("is a permutation on random graphs, from scattered to nearly complete", () => {
    for (let seed = 0; seed < 40; seed++) {
      const size = 20 * seed;
      const matrix = randomMatrix(size, [0, 1, 3, 60][seed % 4], seeded(seed));
      const order = nestedDissection(symmetricGraph(matrix, counting(size)));
      expect(order.toSorted()).toEqual(counting(size));
    }
  });

  it("fills a shuffled square grid less than George's dissection bound", () => {
    const [side, size] = [128, 128 * 128];
    const renumber = shuffled(size, seeded(1));
    const pairs = faces(side, side).map(([a, b]): [number, number] => [renumber[a], renumber[b]]);
    const matrix = fromEntries(
      size,
      closedFlow(pairs, () => 1),
    );
    const leadingTermOfL = (31 / 4) * size * Math.log2(side);
    expect(analyse(matrix, counting(size)).factorSize / 2).toBeLessThan(0.6 * leadingTermOfL);
  });
});

describe("matching", () => {
  it("pairs every column with a large entry and bounds all others", () => {
    for (let seed = 0; seed < 30; seed++) {
      const random = seeded(seed);
      const entries = entriesOf(randomMatrix(100, seed % 5, random)).map(([i, j, value]): Entry => [
        i,
        j,
        value * 10 ** (12 * random()),
      ]);
      const { rowOf, rowScale, columnScale } = matchAndScale(fromEntries(100, entries));
      const scaled = ([i, j, value]: Entry) => Math.abs(value) * rowScale[i] * columnScale[j];
      const matched = entries.filter(([i, j]) => rowOf[j] === i);
      expect(rowOf.toSorted()).toEqual(counting(100));
      expect(matched).toHaveLength(100);
      expect(Math.min(...matched.map(scaled))).toBeGreaterThan(0.249);
      expect(Math.max(...entries.map(scaled))).toBeLessThan(1.001);
    }
  });
});

describe("factorization without matching or refinement", () => {
  it.each<[string, CsrMatrix]>([
    ["a saddle point", saddlePoint(30, seeded(1))],
    ["a random matrix", randomMatrix(900, 3, seeded(2))],
    ["a permutation", randomMatrix(500, 0, seeded(3))],
  ])("delays the zero pivots of %s", (_, matrix) => {
    const size = matrix.rowCount;
    const ones = new Float64Array(size).fill(1);
    const unscaled = { rowOf: counting(size), rowScale: ones, columnScale: ones };
    const analysis = analyse(matrix, unscaled.rowOf);
    // Small chunks make the factors span many memories, as those of a huge system do.
    const factors = new Factors(size, analysis.factorSize, 2 ** 16);
    expect(new Multifrontal(matrix, unscaled, analysis, factors, 0.5).run(Infinity)).toBe(true);
    const { blocks } = factors;
    const { pivotStart } = analysis.fronts;
    expect(blocks.some(({ pivots }, f) => pivots < pivotStart[f + 1] - pivotStart[f])).toBe(true);

    const exact = randomVector(size, seeded(4));
    const rhs = matrix.apply(exact);
    const solution = factors.substitute(Float64Array.from(analysis.rowAt, (i) => rhs[i]));
    const expected = Float64Array.from(analysis.columnAt, (j) => exact[j]);
    expect(relativeError(solution, expected)).toBeLessThan(1e-9);
  });

  it("refuses dense blocks beyond WebAssembly's memory with an estimate", () => {
    expect(() => new Workspace(6 * 2 ** 30)).toThrow(/needs 6.0 GiB/);
  });
});
