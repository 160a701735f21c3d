import { describePlace } from "../core/property.js";
import type { DarcyFlux } from "./darcy-flux.js";
import { flowBoundaryData } from "./flow-boundary.js";
import type { FluidSources } from "./fluid-sources.js";

/** As a share of the range of the boundary's pressures. */
const NOTABLE_OVERSHOOT = 0.05;

/** Steady flow that only held pressures drive stays within their range. MPFA need not: tell if so. */
export function noteOvershoot(model: DarcyFlux & FluidSources): void {
  const { equationSystem, operators, parameters } = model;
  const isPlain = equationSystem.equationNames.length === 2 && !parameters.gravity;
  if (!isPlain || equationSystem.step.size < Infinity) return;
  const data = flowBoundaryData(model);
  const isHeld = equationSystem.evaluate(data.isHeld);
  const held = equationSystem.evaluate(data.pressure).filter((_, face) => isHeld[face] > 0);
  const low = held.reduce((a, b) => Math.min(a, b), Infinity);
  const high = held.reduce((a, b) => Math.max(a, b), -Infinity);
  if (!(high > low)) return;

  const pressures = equationSystem.variable("pressure").values();
  const excess = (cell: number) => Math.max(pressures[cell] - high, low - pressures[cell]);
  const worst = pressures.reduce(
    (found, _, cell) => (excess(cell) > excess(found) ? cell : found),
    0,
  );
  const share = excess(worst) / (high - low);
  if (share <= NOTABLE_OVERSHOOT) return;
  const drivers = [data.velocity, model.massSource(operators.cells)];
  if (drivers.some((driver) => equationSystem.evaluate(driver).some(Boolean))) return;
  model.notify(
    `The pressure leaves the range of the boundary's by ${Math.round(100 * share)}% of it ${describePlace(operators.cells, worst)}. ` +
      "Cells there are too flat for their permeability or for a jump in the boundary's values: use smaller ones, or a Cartesian grid.",
  );
}
