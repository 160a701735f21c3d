import {
  ad,
  advectiveFlux,
  type AssembledSystem,
  type Operator,
  type Space,
} from "../../ad/index.js";
import type { LinearSolver } from "../../linalg/index.js";
import {
  Upwind,
  type Discretization,
  type UpwindMatrices,
  type UpwindParameters,
} from "../../numerics/index.js";

import { mixin, type Mixin } from "../core/mixin.js";
import { addToAccount } from "./accounts.js";
import { carriedAcrossInterfaces, netOutflow } from "./advection.js";
import { refuseClosedSystem } from "./closed-system.js";
import { DarcyFlux } from "./darcy-flux.js";
import { totalsByPart } from "./flow-boundary.js";
import { checkFlowLaws, noteFlowLimits } from "./flow-checks.js";
import { FluidSources } from "./fluid-sources.js";
import { noteOvershoot } from "./overshoot.js";
import { Porosity } from "./porosity.js";
import { interfaceEquation } from "./walls.js";

/**
 * The equations "massBalance", in every cell, and "interfaceDarcy", in every mortar cell.
 *
 * ```math
 * \frac{\partial (V \phi \rho)}{\partial t} + \nabla \cdot (\rho \, \mathbf{q}) = f
 * ```
 *
 * $`V`$ is the specific volume, $`\mathbf{q}`$ the Darcy velocity times $`V`$, and $`f`$ what
 * sources and interfaces bring.
 */
export interface MassBalance extends DarcyFlux, Porosity, FluidSources {
  /** The method that carries density over viscosity to the faces; `new Upwind("mobility")` by default. */
  advectionDiscretization(): Discretization<UpwindParameters, UpwindMatrices>;
  /** The fluid in each cell, in kg (per metre in 2D). */
  fluidMass(cells: Space): Operator;
  /** On all faces: the mass rate along the normal, in kg/s, without what passes through interfaces. */
  massFlux(): Operator;
  /** On all mortar cells: the mass rate into the lower dimension, in kg/s. */
  interfaceMassFlux(): Operator;
}

/** Supplies the methods of {@link MassBalance:interface | MassBalance}. */
export const MassBalance: Mixin<DarcyFlux & Porosity & FluidSources, MassBalance> = mixin(
  "MassBalance",
  [DarcyFlux, Porosity, FluidSources],
  (Base) =>
    class extends Base implements MassBalance {
      #massFlux?: Operator;
      #outflow?: Operator;

      advectionDiscretization(): Discretization<UpwindParameters, UpwindMatrices> {
        return new Upwind("mobility");
      }

      fluidMass(cells: Space) {
        return this.bulkVolume(cells).mul(this.porosity(cells)).mul(this.fluidDensity(cells));
      }

      #mobility(on: Space) {
        return this.equationSystem.laggable(this.fluidDensity(on).div(this.fluidViscosity(on)));
      }

      massFlux() {
        if (this.#massFlux) return this.#massFlux;
        const { cells, boundary, interfacesToFaces } = this.operators;
        const flux = this.darcyFlux().sub(interfacesToFaces.apply(this.interfaceFlux()));
        const mobility = { cells: this.#mobility(cells), inflow: this.#mobility(boundary) };
        const carried = advectiveFlux(
          this.operators,
          this.advectionDiscretization(),
          flux,
          mobility,
        );
        return (this.#massFlux = carried.named("massFlux"));
      }

      interfaceMassFlux() {
        const { operators } = this;
        const mobility = this.#mobility(operators.cells);
        return carriedAcrossInterfaces(operators, this.interfaceFlux(), mobility);
      }

      override defineEquations() {
        super.defineEquations();
        checkFlowLaws(this);
        const { cells } = this.operators;
        const [stored, sources] = [this.fluidMass(cells), this.massSource(cells)];
        const balance = ad
          .timeDerivative(stored)
          .add(netOutflow(this.operators, this.massFlux(), this.interfaceMassFlux()))
          .sub(sources);
        this.equationSystem.setEquation("massBalance", balance, { variable: "pressure" });
        const interfaceLaw = interfaceEquation(
          this,
          this.interfaceFlux(),
          this.interfaceDarcyFlux(),
        );
        this.equationSystem.setEquation("interfaceDarcy", interfaceLaw, {
          variable: "interfaceFlux",
        });
        const outflow = this.#boundaryOutflow();
        addToAccount(this, "mass", { equation: "massBalance", stored, sources, outflow });
      }

      override async beforeSimulation() {
        await super.beforeSimulation();
        noteFlowLimits(this);
      }

      override async afterSimulation() {
        await super.afterSimulation();
        noteOvershoot(this);
      }

      override solveLinearSystem(system: AssembledSystem, solver: LinearSolver) {
        refuseClosedSystem(system);
        return super.solveLinearSystem(system, solver);
      }

      #boundaryOutflow() {
        return (this.#outflow ??= this.massFlux().on(this.operators.boundary));
      }

      override boundaryFlux() {
        return totalsByPart(this, this.#boundaryOutflow());
      }
    },
);
