import { expect, test } from "vitest";
import { expectRelative } from "./fields.js";

test("the block carries what the hydraulic aperture predicts, far less than the mean", async () => {
  const { effective, flowRates } = await import("../../../examples/rough-fracture.js");
  expect(effective.contactShare).toBeGreaterThan(0.01);
  expectRelative(flowRates.simulated, flowRates.fromHydraulicAperture, 1e-5);
  expect(flowRates.simulated).toBeLessThan(0.8 * flowRates.fromMeanAperture);
});
