import { expect, test } from "vitest";
import { principalValues } from "../../src/numerics/index.js";
import { maxDifference, range, seeded, sum } from "../grids/meshes.js";

test.each([
  [7, 2],
  [5, 3, 0.001],
  [4, 4, 1],
  [4, 1, 1],
  [2, 2, 2],
])("the principal values %d, %d, … survive a reflection", (...values) => {
  const random = seeded(values.length);
  const axis = values.map(() => random() - 0.5);
  const squared = sum(axis.map((x) => x * x));
  const mirror = (i: number, j: number) => Number(i === j) - (2 * axis[i] * axis[j]) / squared;
  const rows = range(values.length).map((i) =>
    range(values.length).map((j) => sum(values.map((v, k) => v * mirror(i, k) * mirror(j, k)))),
  );
  expect(maxDifference(principalValues(rows), values)).toBeLessThan(1e-7);
});
