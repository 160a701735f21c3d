import { largestMagnitude } from "../../linalg/index.js";
import { mixin, type Mixin } from "../../models/index.js";
import { ErrorHistory, type Comparison } from "../error-history.js";
import { Sites } from "../sites.js";
import { ExactFlowSolution } from "./exact-flow-solution.js";
import { subdomainsOf } from "./subdomains.js";

type ComparedFlow = ExactFlowSolution & ErrorHistory;

/** Stores the errors of `rockPressure`, `rockFlux`, `fracturePressure`, `fractureFlux` and `interfaceFlux`. */
export const FlowErrors: Mixin<ComparedFlow, ComparedFlow> = mixin(
  "FlowErrors",
  [ExactFlowSolution, ErrorHistory],
  (Base) =>
    class extends Base {
      override async comparisons() {
        const all: Record<string, Comparison> = { ...(await super.comparisons()) };
        for (const { name, cells, faces, flow } of subdomainsOf(this)) {
          all[`${name}Pressure`] = { computed: this.pressure(cells), exact: flow.pressure };
          // The model's fluxes are volume rates times the viscosity.
          const exact = flow.darcyFlux.map((flux) => flux.mul(flow.viscosity).mul(flow.aperture));
          all[`${name}Flux`] = { computed: this.darcyFlux().on(faces), exact };
        }
        const { interface: wall } = this.exact;
        if (wall && this.mdg.fractures) {
          const { facesToInterfaces, faceAreas } = this.operators;
          const computed = this.interfaceFlux().div(facesToInterfaces.apply(faceAreas));
          all.interfaceFlux = { computed, exact: wall.darcyFlux.mul(wall.viscosity) };
        }
        return all;
      }

      override async afterSimulation() {
        await super.afterSimulation();
        noteFlowThroughTips(this);
      }
    },
);

/** The commonest slip in a manufactured solution, which otherwise shows only as a low order. */
function noteFlowThroughTips(model: ExactFlowSolution): void {
  const fractures = subdomainsOf(model).at(1);
  if (!fractures) return;
  const { grid, faces, flow } = fractures;
  const sites = new Sites(faces);
  const rates = sites.sampleFlux(flow.darcyFlux, model.equationSystem.step.time, "fracture flux");
  const negligible = 1e-6 * largestMagnitude(rates);
  const tip = rates.findIndex(
    (rate, face) =>
      grid.faceCells[2 * face + 1] < 0 &&
      !grid.isOnDomainBoundary(face) &&
      Math.abs(rate) > negligible,
  );
  if (tip < 0) return;
  model.notify(
    `The exact solution flows through the fracture's tip at ${sites.describe(tip)}, which the model closes. Make fracture.pressure level off there.`,
  );
}
