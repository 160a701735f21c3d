import { describePlace } from "../core/property.js";
import type { DarcyFlux } from "./darcy-flux.js";
import { flowBoundaryData } from "./flow-boundary.js";
import type { FluidSources } from "./fluid-sources.js";

/** As a share of the range of the boundary's pressures. */
const NOTABLE_OVERSHOOT = 0.01;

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
  const { worst, excess } = furthestOutside(pressures, low, high);
  const share = excess / (high - low);
  if (share <= NOTABLE_OVERSHOOT) return;
  const drivers = [data.velocity, model.massSource(operators.cells)];
  if (drivers.some((driver) => equationSystem.evaluate(driver).some(Boolean))) return;
  model.notify(
    `The pressure leaves the range of the boundary's by ${Math.round(100 * share)}% of it ${describePlace(operators.cells, worst)}. ` +
      "Cells there are too flat for their permeability or for a jump in the boundary's values: use smaller ones, or a Cartesian grid.",
  );
}

function furthestOutside(values: Float64Array, low: number, high: number) {
  const found = { worst: 0, excess: -Infinity };
  for (let cell = 0; cell < values.length; cell++) {
    const excess = Math.max(values[cell] - high, low - values[cell]);
    if (excess > found.excess) [found.worst, found.excess] = [cell, excess];
  }
  return found;
}
