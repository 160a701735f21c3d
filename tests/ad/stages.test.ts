import { expect, test } from "vitest";
import { ad, EquationSystem, Space, type Operator } from "../../src/ad/index.js";

function stagesOf(equations: (a: Operator, b: Operator, c: Operator) => Record<string, Operator>) {
  const system = new EquationSystem();
  const [a, b, c] = ["a", "b", "c"].map((name) => system.createVariable(name, Space.values(3)));
  for (const entry of Object.entries(equations(a, b, c))) system.setEquation(...entry);
  return system
    .stages()
    .map(
      (stage) =>
        `${stage.equations.join("")}:${stage.variables.join("")}${stage.isLinear ? "" : "*"}`,
    );
}

test("one-way couplings are ordered, and each is linear given what came before", () => {
  const stages = stagesOf((a, b, c) => ({ P: a.mul(b).sub(c), Q: ad.exp(c), R: b.div(c) }));
  expect(stages).toEqual(["Q:c*", "R:b", "P:a"]);
});

test("a coupling without a derivative still counts, but one to the previous step does not", () => {
  const lagged = (past: (x: Operator) => Operator) =>
    stagesOf((a, b, c) => ({ P: a.add(past(b)), Q: b.add(a), R: c.add(b) }));
  expect(lagged((x) => x.previousIterate())).toEqual(["PQ:ab*", "R:c"]);
  expect(lagged((x) => x.previousStep())).toEqual(["P:a", "Q:b", "R:c"]);
});

test("a system that is not square stays whole", () => {
  expect(stagesOf((a, b) => ({ P: a, Q: b }))).toEqual(["PQ:abc"]);
});
