import type { Operator } from "../../ad/index.js";
import type { WellFlow } from "./well-flow.js";

const TURBULENT_REYNOLDS = 4000;

/** In Pa: a metre of water. */
const NOTABLE_LOSS = 1e4;

/** Makes a check that tells, once for each well, if its law of friction misses a turbulent loss. */
export function turbulenceCheck(
  { model, wells, rate, density }: WellFlow,
  friction: Operator,
): () => void {
  const { grid, wellOf, wells: paths } = wells.wellGrid;
  const inputs = [rate, density, model.fluidViscosity(wells.cells), friction];
  const told = new Set<number>();
  return () => {
    const [rates, densities, viscosities, gradients] = inputs.map((each) =>
      model.equationSystem.evaluate(each),
    );
    const [smooth, modelled] = [paths.map(() => 0), paths.map(() => 0)];
    wellOf.forEach((well, cell) => {
      const { radius } = paths[well];
      const reynolds = (2 * Math.abs(rates[cell])) / (Math.PI * radius * viscosities[cell]);
      if (reynolds < TURBULENT_REYNOLDS) return;
      // Darcy and Weisbach's loss, with Blasius' factor for a smooth pipe.
      const squared = rates[cell] ** 2 / (4 * Math.PI ** 2 * densities[cell] * radius ** 5);
      smooth[well] += 0.316 * reynolds ** -0.25 * squared * grid.cellVolumes[cell];
      modelled[well] += Math.abs(gradients[cell]) * grid.cellVolumes[cell];
    });
    paths.forEach(({ name }, well) => {
      if (told.has(well) || smooth[well] < 2 * modelled[well] + NOTABLE_LOSS) return;
      told.add(well);
      const [expected, lost] = [smooth, modelled].map((loss) =>
        Number((loss[well] / 1000).toPrecision(2)),
      );
      model.notify(
        `The flow in well "${name}" is turbulent: a smooth pipe would lose about ${expected} kPa, but the model loses ${lost}. Override wellFriction().`,
      );
    });
  };
}
