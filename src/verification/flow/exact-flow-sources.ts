import { ad } from "../../ad/index.js";
import { mixin, type Mixin } from "../../models/index.js";
import { CellQuadrature } from "../cell-quadrature.js";
import { Sites } from "../sites.js";
import { ExactFlowSolution } from "./exact-flow-solution.js";
import { subdomainsOf } from "./subdomains.js";

/** Replaces a model's sources and wells with the sources that its exact solution calls for. */
export const ExactFlowSources: Mixin<ExactFlowSolution, ExactFlowSolution> = mixin(
  "ExactFlowSources",
  [ExactFlowSolution],
  (Base) =>
    class extends Base {
      #quadratures?: CellQuadrature[];

      override fluidSources(time: number) {
        const subdomains = subdomainsOf(this);
        this.#quadratures ??= subdomains.map(({ grid }) => new CellQuadrature(this.mdg, grid));
        const quadratures = this.#quadratures;
        return subdomains.map(({ name, grid, flow }, i) => ({
          perVolume: { perCell: quadratures[i].means(flow.source, time, `${name} source`) },
          dim: grid.dim,
        }));
      }

      override wells() {
        return {};
      }

      override wellControls() {
        return {};
      }

      /** For a model with a tracer. */
      wellConcentrations() {
        return {};
      }

      override interfaceDarcyFlux() {
        const { interfaces, facesToInterfaces, faceAreas } = this.operators;
        const source = this.exact.interface?.source;
        if (!source || interfaces.count === 0) return super.interfaceDarcyFlux();
        const sites = new Sites(interfaces);
        const perArea = ad.timeDependent("interfaceSource", interfaces, (time) =>
          sites.sample(source, time, "interface source"),
        );
        return super.interfaceDarcyFlux().add(perArea.mul(facesToInterfaces.apply(faceAreas)));
      }
    },
);
