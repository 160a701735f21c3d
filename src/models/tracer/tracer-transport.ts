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
import { SolverError } from "../../support/index.js";
import type { BoundaryConditions } from "../core/boundary-parts.js";
import { lawResult } from "../core/law.js";
import { mixin, type Mixin } from "../core/mixin.js";
import { checkNamed } from "../core/named.js";
import { runStateOf } from "../core/run-state.js";
import { carriedAcrossInterfaces, netOutflow } from "../flow/advection.js";
import { totalsByPart } from "../flow/flow-boundary.js";
import { carriedBySources } from "../flow/fluid-sources.js";
import { carriedInWells, injectedValues, withValueAtHeads } from "../wells/carried-in-wells.js";
import type { WellFlow } from "../wells/well-flow.js";
import { wellStateOf } from "../wells/well-state.js";
import { Wells } from "../wells/wells.js";
import { inflowConcentration, type TracerCondition } from "./tracer-boundary.js";

/** In kg/s. This trickle from the formation settles the steady state of a stretch of well without flow. */
const TRICKLE = 1e-30;

/**
 * A substance that the fluid carries through all dimensions and wells: the variable "concentration"
 * and the equation "tracerBalance", and with wells "wellConcentration" and "wellTracerBalance".
 * Fluid that enters anywhere without a given concentration has `initial.concentration`.
 *
 * ```math
 * \frac{\partial (V \phi \rho \, c)}{\partial t} + \nabla \cdot (\rho \, c \, \mathbf{q}) = f_c
 * ```
 */
export interface TracerTransport extends Wells {
  /** What inflow carries during the step that ends at `time`. It may name parts of `flowBoundary`. */
  tracerBoundary(time: number): BoundaryConditions<TracerCondition>;
  /** What each well injects during the step that ends at `time`, by name. */
  wellConcentrations(time: number): Readonly<Record<string, number | undefined>>;
  /** A law to override: what the fluid of `fluidSources` carries into each cell. */
  sourceConcentration(cells: Space): Operator;
  /** The concentration that a run starts from. */
  initialConcentration(cells: Space): Operator;
  /** In kg of tracer per kg of fluid. On boundary faces it is that of the fluid outside. */
  concentration(on: Space): Operator;
  /** The tracer in each cell, in kg (per metre in 2D). Override it for sorption. */
  tracerMass(cells: Space): Operator;
  /** The rate into each cell in kg/s: what `fluidSources` bring and take. Override it for decay. */
  tracerSource(cells: Space): Operator;
  /** The method that carries the concentration to the faces; `new Upwind("tracer")` by default. */
  tracerDiscretization(): Discretization<UpwindParameters, UpwindMatrices>;
  /** On all faces: the rate along the normal, in kg/s, without what passes through interfaces. */
  tracerFlux(): Operator;
  /** On all mortar cells: the rate into the lower dimension, in kg/s. */
  interfaceTracerFlux(): Operator;
  /** The outward rate in kg/s through each side, and each part named in `flowBoundary`. */
  tracerOutflow(): Record<string, number>;
}

/** Supplies the methods of {@link TracerTransport:interface | TracerTransport}. */
export const TracerTransport: Mixin<Wells, TracerTransport> = mixin(
  "TracerTransport",
  [Wells],
  (Base) =>
    class extends Base implements TracerTransport {
      #inflow?: Operator;
      #flux?: Operator;
      #outflow?: Operator;
      #injected?: Operator;

      get #background() {
        return this.parameters.initial?.concentration ?? 0;
      }

      tracerBoundary(_time: number) {
        return {};
      }

      wellConcentrations(_time: number) {
        return {};
      }

      sourceConcentration(cells: Space) {
        return ad.constant(this.#background, cells);
      }

      initialConcentration(cells: Space) {
        return ad.constant(this.#background, cells);
      }

      concentration(on: Space) {
        if (on.kind === "faces")
          return (this.#inflow ??= inflowConcentration(this, this.#background)).on(on);
        const name = on.kind === "wells" ? "wellConcentration" : "concentration";
        return this.equationSystem.variable(name).on(on);
      }

      tracerMass(cells: Space) {
        return this.fluidMass(cells).mul(this.concentration(cells));
      }

      tracerSource(cells: Space) {
        const brought = lawResult("sourceConcentration", this.sourceConcentration(cells));
        return carriedBySources(this, cells, brought, this.concentration(cells));
      }

      tracerDiscretization(): Discretization<UpwindParameters, UpwindMatrices> {
        return new Upwind("tracer");
      }

      tracerFlux() {
        const { cells, boundary } = this.operators;
        return (this.#flux ??= advectiveFlux(
          this.operators,
          this.tracerDiscretization(),
          this.massFlux(),
          { cells: this.concentration(cells), inflow: this.concentration(boundary) },
        ).named("tracerFlux"));
      }

      interfaceTracerFlux() {
        const { operators } = this;
        const carried = this.concentration(operators.cells);
        return carriedAcrossInterfaces(operators, this.interfaceMassFlux(), carried);
      }

      tracerOutflow() {
        return totalsByPart(
          this,
          (this.#outflow ??= this.tracerFlux().on(this.operators.boundary)),
        );
      }

      override defineVariables() {
        super.defineVariables();
        const { equationSystem, operators } = this;
        const initial = lawResult(
          "initialConcentration",
          this.initialConcentration(operators.cells),
        );
        const inFormation = equationSystem.createVariable(
          "concentration",
          operators.cells,
          initial,
        );
        const wells = wellStateOf(this).operators;
        if (!wells) return void checkNamed("wellConcentrations()", this.wellConcentrations(0), []);
        const inWells = wells.besideEachCell(inFormation);
        equationSystem.createVariable("wellConcentration", wells.cells, inWells);
      }

      override defineEquations() {
        super.defineEquations();
        const { equationSystem, operators } = this;
        const { flow } = wellStateOf(this);
        const wells = flow && this.#inWells(flow);
        const balance = ad
          .timeDerivative(this.tracerMass(operators.cells))
          .add(netOutflow(operators, this.tracerFlux(), this.interfaceTracerFlux()))
          .sub(this.tracerSource(operators.cells));
        equationSystem.setEquation("tracerBalance", balance.sub(wells?.delivered ?? 0), {
          variable: "concentration",
        });
        if (wells)
          equationSystem.setEquation("wellTracerBalance", wells.balance, {
            variable: "wellConcentration",
          });
        runStateOf(this).reports.push(() => ({ tracerOutflow: this.tracerOutflow() }));
      }

      #inWells(flow: WellFlow) {
        const { wells } = flow;
        const inWells = this.concentration(wells.cells);
        const inFormation = this.concentration(this.operators.cells);
        const givenAt = (time: number) => this.wellConcentrations(time);
        const injected = injectedValues(wells, "wellConcentrations", givenAt, this.#background);
        this.#injected = injected;
        const { balance, delivered } = carriedInWells(flow, { inWells, inFormation, injected });
        const trickle = inWells.sub(wells.besideEachCell(inFormation)).mul(TRICKLE);
        return { balance: balance.add(trickle), delivered };
      }

      override async solveLinearSystem(system: AssembledSystem, solver: LinearSolver) {
        try {
          return await super.solveLinearSystem(system, solver);
        } catch (error) {
          const isTracerAlone = system.columns.every(({ name }) =>
            /^(wellC|c)oncentration$/.test(name),
          );
          const isStationary = this.equationSystem.step.size === Infinity;
          if (!(error instanceof SolverError && isTracerAlone && isStationary)) throw error;
          throw new SolverError(
            "The tracer has no single steady state, as where fluid stands still or circulates. Run in time instead.",
            { cause: error.cause },
          );
        }
      }

      override wellHeads() {
        const [heads, wells] = [super.wellHeads(), wellStateOf(this).operators];
        if (!wells || !this.#injected) return heads;
        const values = { inWells: this.concentration(wells.cells), injected: this.#injected };
        return withValueAtHeads(heads, "concentration", this.equationSystem, wells, values);
      }

      override outputFields() {
        const wells = wellStateOf(this).operators;
        return {
          ...super.outputFields(),
          concentration: this.concentration(this.operators.cells),
          ...(wells && { wellConcentration: this.concentration(wells.cells) }),
        };
      }
    },
);
