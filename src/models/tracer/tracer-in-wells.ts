import { ad, type Operator } from "../../ad/index.js";
import { checkNamed } from "../core/named.js";
import { checkNumber, ranges } from "../core/ranges.js";
import type { WellFlow } from "../wells/well-flow.js";
import type { WellOperators } from "../wells/well-operators.js";

/** In kg/s. This trickle from the formation settles the steady state of a stretch without flow. */
const TRICKLE = 1e-30;

/** On well cells: what each head injects, which is `background` where nothing is given. */
export function injectedConcentration(
  { cells, wellGrid }: WellOperators,
  givenAt: (time: number) => Readonly<Record<string, number | undefined>>,
  background: number,
): Operator {
  const names = wellGrid.wells.map(({ name }) => name);
  return ad.timeDependent("wellConcentrations", cells, (time) => {
    const given = new Map(checkNamed("wellConcentrations()", givenAt(time), names));
    const values = names.map((name) =>
      checkNumber(`wellConcentrations.${name}`, given.get(name) ?? background, ranges.finite),
    );
    return Array.from(wellGrid.wellOf, (well) => values[well]);
  });
}

/** The balance of tracer in each well cell, and what the wells give to each other cell. */
export function tracerInWells(
  { wells, fluidMass, rate, outflow }: WellFlow,
  concentrations: { inWells: Operator; inFormation: Operator; injected: Operator },
): { balance: Operator; delivered: Operator } {
  const { inWells, inFormation, injected } = concentrations;
  const { isHead, before, after, fromWell, fromFormation, toWell, toFormation } = wells;
  const entering = (flow: Operator, own: Operator, upstream: Operator) =>
    ad.max(flow, 0).mul(own.sub(upstream));
  // With the fluid's own balance taken out, each inflow pulls the concentration towards its own.
  const above = ad.where(isHead, injected, before.apply(inWells));
  const balance = fluidMass
    .previousStep()
    .mul(ad.timeDerivative(inWells))
    .add(entering(rate, inWells, above))
    .add(after.apply(entering(rate.neg(), above, inWells)))
    .add(
      toWell.apply(
        entering(outflow.neg(), fromWell.apply(inWells), fromFormation.apply(inFormation)),
      ),
    )
    .add(inWells.sub(wells.besideEachCell(inFormation)).mul(TRICKLE));
  return { balance, delivered: toFormation.apply(wells.carriedOut(outflow, inWells, inFormation)) };
}
