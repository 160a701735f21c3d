import { ad, diffusion, type Diffusion, type Operator, type Space } from "../../ad/index.js";
import { Mpfa, type FluxDiscretization } from "../../numerics/index.js";
import { Aperture } from "../core/aperture.js";
import { checkLaw, lawResult } from "../core/law.js";
import { mixin, type Mixin } from "../core/mixin.js";
import { referenceTemperature } from "../core/parameters.js";
import { ranges } from "../core/ranges.js";
import { runStateOf } from "../core/run-state.js";
import { gradientAcrossWalls, wallAreas } from "../flow/walls.js";
import { heatBoundaryData } from "./heat-boundary.js";
import { HeatVariables, warming } from "./heat-variables.js";
import { ThermalConductivity } from "./thermal-conductivity.js";

/**
 * Fourier's law within subdomains, and from a higher dimension $`h`$ to a lower one $`l`$.
 *
 * ```math
 * \mathbf{w} = -V \kappa \nabla T, \qquad w_{hl} = A V_h \kappa_f \frac{2 (T_h - T_l)}{a_l}
 * ```
 */
export interface FourierFlux extends HeatVariables, ThermalConductivity, Aperture {
  /** The method for all subdomains; `new Mpfa("heat")` by default. */
  fourierDiscretization(): FluxDiscretization;
  /** On all faces: `−∫ V κ ∇T · n`, in W (per metre in 2D). */
  fourierFlux(): Operator;
  /** On all faces: the temperature on those that bound a subdomain. */
  temperatureTrace(): Operator;
  /** On all mortar cells: what the interface heat flux must equal. */
  interfaceFourierFlux(): Operator;
  /** What is conducted in each cell as a vector, in W/m². */
  conductiveHeatFlux(cells: Space): Operator;
}

/** Supplies the methods of {@link FourierFlux:interface | FourierFlux}. */
export const FourierFlux: Mixin<HeatVariables & ThermalConductivity & Aperture, FourierFlux> =
  mixin(
    "FourierFlux",
    [HeatVariables, ThermalConductivity, Aperture],
    (Base) =>
      class extends Base implements FourierFlux {
        #discretized?: Diffusion;

        fourierDiscretization(): FluxDiscretization {
          return new Mpfa("heat");
        }

        #diffusion(): Diffusion {
          if (this.#discretized) return this.#discretized;
          const { cells, boundary, cellsToBoundary, faceAreas } = this.operators;
          const { isHeld, heatFlux } = heatBoundaryData(this);
          const areas = faceAreas
            .on(boundary)
            .mul(cellsToBoundary.apply(this.specificVolume(cells)));
          const conductivity = lawResult("thermalConductivity", this.thermalConductivity(cells));
          return (this.#discretized = diffusion(this.operators, {
            discretization: this.fourierDiscretization(),
            conductivity: this.equationSystem.laggable(
              conductivity.mul(this.specificVolume(cells)),
            ),
            potential: warming(this, cells),
            interfaceFlux: this.interfaceHeatFlux(),
            isHeld,
            resistance: ad.constant(0, boundary),
            boundaryValues: ad.where(isHeld, warming(this, boundary), heatFlux.mul(areas)),
            stopwatch: runStateOf(this).stopwatch,
          }));
        }

        fourierFlux() {
          return this.#diffusion().flux.named("fourierFlux");
        }

        temperatureTrace() {
          const reference = referenceTemperature(this.parameters);
          return this.#diffusion().trace.add(reference).named("temperatureTrace");
        }

        interfaceFourierFlux() {
          const { cells, cellsToInterfaces } = this.operators;
          const onWalls = this.temperatureTrace().sub(referenceTemperature(this.parameters));
          const conductivity = cellsToInterfaces.apply(this.fluidThermalConductivity(cells));
          return this.equationSystem
            .laggable(wallAreas(this).mul(conductivity))
            .mul(gradientAcrossWalls(this, onWalls, warming(this, cells)));
        }

        conductiveHeatFlux(cells: Space) {
          const perWidth = this.operators.fluxDensity.apply(this.fourierFlux()).on(cells);
          return perWidth.div(this.specificVolume(cells));
        }

        override defineEquations() {
          super.defineEquations();
          const { cells } = this.operators;
          for (const method of ["fluidThermalConductivity", "thermalConductivity"] as const) {
            checkLaw(this, method, lawResult(method, this[method](cells)), ranges.positive);
          }
        }

        override outputFields() {
          const conductiveHeatFlux = this.conductiveHeatFlux(this.operators.cells);
          return { ...super.outputFields(), conductiveHeatFlux };
        }
      },
  );
