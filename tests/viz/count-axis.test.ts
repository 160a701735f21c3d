import { expect, test } from "vitest";
import { CountAxis } from "../../src/viz/linear-axis.js";

test.each([
  [[1, 2], "1 2"],
  [[3, 3], "2 3 4"],
  [[0, 30], "0 10 20 30"],
])("counts of %j have whole ticks", (values, expected) => {
  const labels = new CountAxis(values, 0, 1).ticks().map(({ label }) => label);
  expect(labels.join(" ")).toBe(expected);
});
