import { ad, type Operator } from "../../ad/index.js";
import { checkNamed } from "../core/named.js";
import { checkNumber, ranges } from "../core/ranges.js";
import type { WellFlow } from "../wells/well-flow.js";
import type { WellOperators } from "../wells/well-operators.js";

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
  const along = wells.carriedAlong(rate, inWells, injected);
  const out = wells.carriedOut(outflow, inWells, inFormation);
  return {
    balance: ad.timeDerivative(fluidMass.mul(inWells)).add(wells.netOutflow(along, out)),
    delivered: wells.toFormation.apply(out),
  };
}
