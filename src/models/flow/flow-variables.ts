import { ad, type Operator, type Space } from "../../ad/index.js";
import { lawResult } from "../core/law.js";
import { mixin, type Mixin } from "../core/mixin.js";
import { referencePressure } from "../core/parameters.js";
import { FlowBoundary, flowBoundaryData } from "./flow-boundary.js";

/** The unknowns of flow: the variables "pressure" and "interfaceFlux". */
export interface FlowVariables extends FlowBoundary {
  /** In Pa. On cells it is the unknown, and on boundary faces that of the fluid outside. */
  pressure(on: Space): Operator;
  /** On all mortar cells: the volume rate into the lower dimension times the viscosity, in Pa m³. */
  interfaceFlux(): Operator;
  /** The pressure that a run starts from. By default `initial.pressure`, which stays the reference for density. */
  initialPressure(cells: Space): Operator;
}

/** Supplies the methods of {@link FlowVariables:interface | FlowVariables}. */
export const FlowVariables: Mixin<FlowBoundary, FlowVariables> = mixin(
  "FlowVariables",
  [FlowBoundary],
  (Base) =>
    class extends Base implements FlowVariables {
      override defineVariables() {
        super.defineVariables();
        const { cells, interfaces } = this.operators;
        this.equationSystem.createVariable(
          "pressure",
          cells,
          lawResult("initialPressure", this.initialPressure(cells)),
          referencePressure(this.parameters),
        );
        this.equationSystem.createVariable("interfaceFlux", interfaces);
      }

      pressure(on: Space) {
        const isOutside = on.kind === "faces";
        return (
          isOutside ? flowBoundaryData(this).pressure : this.equationSystem.variable("pressure")
        ).on(on);
      }

      interfaceFlux() {
        return this.equationSystem.variable("interfaceFlux");
      }

      initialPressure(cells: Space) {
        return ad.constant(referencePressure(this.parameters), cells);
      }

      override outputFields() {
        return { ...super.outputFields(), pressure: this.pressure(this.operators.cells) };
      }
    },
);
