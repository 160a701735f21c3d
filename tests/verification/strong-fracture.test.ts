import type { Space } from "fissura";
import { expect, test } from "vitest";
import {
  runConvergenceStudy,
  SUITES,
  type ManufacturedIncompFlow3d,
} from "../../src/verification/index.js";

test("in 3D a wrong law for the fracture fails the suite that the right one passes", async () => {
  const [{ model, expected }] = SUITES.filter(
    ({ name }) => name === "strong-fracture-3d-cartesian",
  );
  class Wrong extends (model as typeof ManufacturedIncompFlow3d) {
    override fracturePermeability(cells: Space) {
      return super.fracturePermeability(cells).mul(1.2);
    }
  }
  const study = { cellSizes: [1 / 12, 1 / 16, 1 / 20], expected };
  expect((await runConvergenceStudy({ ...study, model })).failures).toEqual([]);
  const { failures } = await runConvergenceStudy({ ...study, model: Wrong });
  expect(failures).toContainEqual(expect.stringMatching(/^fracturePressure/));
});
