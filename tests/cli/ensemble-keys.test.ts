import { expect, test } from "vitest";
import { parsePath, valueAt, withValue } from "../../src/cli/ensemble-keys.js";
import { InputError, Random } from "../../src/support/index.js";

test("a key is set within a preset or a list", () => {
  expect(withValue({ fluid: "water" }, parsePath("fluid.density"), 1)).toEqual({
    fluid: { preset: "water", density: 1 },
  });
  expect(withValue({ a: [1, 2] }, parsePath("a[1]"), 3)).toEqual({ a: [1, 3] });
  expect(() => withValue({ a: [1, 2] }, parsePath("a[2]"), 3)).toThrow("has 2 items");
});

test("any path is either set, in a copy, or refused", () => {
  const random = new Random(1);
  const pieces = ["a", "b", ".", ".b", "[0]", "[9]", "[", "]", "__proto__", ".constructor", " "];
  const root = { a: [{ b: 1 }], b: "text" };
  for (let trial = 0; trial < 2000; trial++) {
    const piece = () => pieces[Math.floor(random.uniform() * pieces.length)];
    try {
      const path = parsePath(Array.from({ length: trial % 5 }, piece).join(""));
      expect(valueAt(withValue(root, path, trial), path)).toBe(trial);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  expect(root).toEqual({ a: [{ b: 1 }], b: "text" });
});
