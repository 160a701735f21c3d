import { ad, advectiveFlux, type Operator, type Space } from "../../ad/index.js";
import {
  Upwind,
  type Discretization,
  type UpwindMatrices,
  type UpwindParameters,
} from "../../numerics/index.js";
import { lawResult } from "../core/law.js";
import { mixin, type Mixin } from "../core/mixin.js";
import { runStateOf } from "../core/run-state.js";
import { addToAccount } from "../flow/accounts.js";
import { carriedAcrossInterfaces, netOutflow } from "../flow/advection.js";
import { totalsByPart } from "../flow/flow-boundary.js";
import { interfaceEquation } from "../flow/walls.js";
import { FourierFlux } from "./fourier-flux.js";
import { heatFaces } from "./heat-boundary.js";
import { HeatSources } from "./heat-sources.js";
import { potentialEnergy } from "./potential-energy.js";
import { StoredHeat } from "./stored-heat.js";

/**
 * The equations "energyBalance", in every cell, and "interfaceFourier", in every mortar cell. Under
 * gravity the balance includes the fluid's potential energy.
 *
 * ```math
 * \frac{\partial (V e)}{\partial t} + p \, \frac{\partial (V \phi)}{\partial t}
 * + \nabla \cdot (\rho h \, \mathbf{q} - V \kappa \nabla T) = f_e
 * ```
 *
 * $`e`$ is the energy per volume, $`h`$ the fluid's enthalpy, and $`f_e`$ what sources and
 * interfaces bring.
 */
export interface EnergyBalance extends StoredHeat, FourierFlux, HeatSources {
  /** The method that carries the enthalpy to the faces; `new Upwind("enthalpy")` by default. */
  enthalpyDiscretization(): Discretization<UpwindParameters, UpwindMatrices>;
  /** On all faces: what the fluid carries along the normal, in W, without what passes through interfaces. */
  enthalpyFlux(): Operator;
  /** On all mortar cells: what the fluid carries into the lower dimension, in W. */
  interfaceEnthalpyFlux(): Operator;
  /** What is conducted and carried out through each side and each named part, in W (per metre in 2D). */
  heatOutflow(): Record<string, number>;
}

/** Supplies the methods of {@link EnergyBalance:interface | EnergyBalance}. */
export const EnergyBalance: Mixin<StoredHeat & FourierFlux & HeatSources, EnergyBalance> = mixin(
  "EnergyBalance",
  [StoredHeat, FourierFlux, HeatSources],
  (Base) =>
    class extends Base implements EnergyBalance {
      #enthalpyFlux?: Operator;
      #outflow?: Operator;

      enthalpyDiscretization(): Discretization<UpwindParameters, UpwindMatrices> {
        return new Upwind("enthalpy");
      }

      #carried(perMass: (on: Space) => Operator) {
        const { operators } = this;
        const values = { cells: perMass(operators.cells), inflow: perMass(operators.boundary) };
        return advectiveFlux(operators, this.enthalpyDiscretization(), this.massFlux(), values);
      }

      enthalpyFlux() {
        this.#enthalpyFlux ??= this.#carried((on) => this.fluidEnthalpy(on));
        return this.#enthalpyFlux.named("enthalpyFlux");
      }

      interfaceEnthalpyFlux() {
        const { operators } = this;
        const enthalpy = this.fluidEnthalpy(operators.cells);
        return carriedAcrossInterfaces(operators, this.interfaceMassFlux(), enthalpy);
      }

      /** On all faces: conduction and advection, without what passes through interfaces. */
      #heatFlux() {
        const intoWalls = this.operators.interfacesToFaces.apply(this.interfaceHeatFlux());
        return this.fourierFlux().sub(intoWalls).add(this.enthalpyFlux());
      }

      heatOutflow() {
        this.#outflow ??= this.#heatFlux().on(this.operators.boundary);
        return totalsByPart(this, this.#outflow, heatFaces(this, this.equationSystem.step.time));
      }

      /**
       * The balance of potential energy less `g z` times that of mass. Only differences in height
       * remain, so an error in the mass balance makes no heat, whatever the datum.
       */
      #lifting(potential: Operator, potentialFlux: Operator) {
        const { operators } = this;
        const intoLower = this.interfaceMassFlux();
        const carriedDown = carriedAcrossInterfaces(operators, intoLower, potential);
        return netOutflow(operators, potentialFlux, carriedDown).sub(
          potential.mul(netOutflow(operators, this.massFlux(), intoLower)),
        );
      }

      override defineEquations() {
        super.defineEquations();
        const { equationSystem, operators } = this;
        const { cells, boundary } = operators;
        const [internal, potential] = [this.internalEnergy(cells), potentialEnergy(this, cells)];
        const potentialFlux = this.#carried((on) => potentialEnergy(this, on));
        const intoLower = this.interfaceHeatFlux().add(this.interfaceEnthalpyFlux());
        // Fluid that widens its pores does work on the rock, which is stored as strain and not as heat.
        const pores = this.bulkVolume(cells).mul(this.porosity(cells));
        const work = this.pressure(cells).mul(ad.timeDerivative(pores));
        const source = lawResult("heatSource", this.heatSource(cells))
          .add(this.enthalpySource(cells))
          .sub(work);
        const imbalance = equationSystem.relaxation.imbalance(this.fluidEnthalpy(cells), () =>
          equationSystem.equation("massBalance"),
        );
        const balance = ad
          .timeDerivative(internal)
          .add(netOutflow(operators, this.#heatFlux(), intoLower))
          .add(this.#lifting(potential, potentialFlux))
          .sub(source)
          .sub(imbalance);
        equationSystem.setEquation("energyBalance", balance, { variable: "temperature" });
        const interfaceLaw = interfaceEquation(
          this,
          this.interfaceHeatFlux(),
          this.interfaceFourierFlux(),
        );
        equationSystem.setEquation("interfaceFourier", interfaceLaw, {
          variable: "interfaceHeatFlux",
        });
        addToAccount(this, "energy", {
          equation: "energyBalance",
          stored: internal.add(potential.mul(this.fluidMass(cells))),
          sources: source.add(potential.mul(this.massSource(cells))),
          outflow: this.#heatFlux().add(potentialFlux).on(boundary),
        });
        runStateOf(this).reports.push(() => ({ heatOutflow: this.heatOutflow() }));
      }
    },
);
