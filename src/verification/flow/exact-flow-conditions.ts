import { ad, type Operator, type Space } from "../../ad/index.js";
import type { Point } from "../../geometry/index.js";
import { mixin, SIDES, type FlowCondition, type Mixin } from "../../models/index.js";
import type { TimeStep } from "../../numerics/index.js";
import { InputError, suggest } from "../../support/index.js";
import { Sites } from "../sites.js";
import { ExactFlowSolution } from "./exact-flow-solution.js";
import { subdomainsOf } from "./subdomains.js";

/** Replaces a model's boundary conditions and initial state with those of its exact solution. */
export const ExactFlowConditions: Mixin<ExactFlowSolution, ExactFlowSolution> = mixin(
  "ExactFlowConditions",
  [ExactFlowSolution],
  (Base) =>
    class extends Base {
      #boundary?: ExactBoundary;
      #outside?: Operator;

      override flowBoundary(time: number) {
        const boundary = (this.#boundary ??= new ExactBoundary(this));
        const pressure = boundary.byPoint(boundary.pressures(time));
        const { fluxSides = [] } = this.exactSolution();
        if (fluxSides.length === 0) return { exact: { where: () => true, pressure } };

        const flux = boundary.byPoint(boundary.velocities(time));
        const sides = SIDES.slice(0, 2 * this.mdg.dim);
        const unknown = fluxSides.find((side) => !sides.includes(side));
        if (unknown !== undefined) {
          throw new InputError(`"${unknown}" in fluxSides is no side. ${suggest(unknown, sides)}`);
        }
        const { min, max } = this.mdg;
        const isOnFluxSide = (point: Point) =>
          fluxSides.some((side) => {
            const [axis, isUpper] = [sides.indexOf(side) >> 1, sides.indexOf(side) % 2 === 1];
            const gap = Math.abs(point[axis] - (isUpper ? max : min)[axis]);
            return gap <= 1e-8 * (max[axis] - min[axis]);
          });
        const conditions: Record<string, FlowCondition> = {
          exact: { where: () => true, pressure },
          exactFlux: { where: isOnFluxSide, flux },
        };
        return conditions;
      }

      // The fluid outside has the exact pressure also where a flux is given, and so the exact density.
      override pressure(on: Space) {
        if (on.kind !== "faces") return super.pressure(on);
        const boundary = (this.#boundary ??= new ExactBoundary(this));
        this.#outside ??= ad.timeDependent("exactPressure", this.operators.boundary, (time) =>
          boundary.pressures(time),
        );
        return this.#outside.on(on);
      }

      override initialPressure(cells: Space) {
        if (!this.parameters.time) return super.initialPressure(cells);
        const parts = subdomainsOf(this).map(({ name, cells: part, flow }) =>
          ad.constant(new Sites(part).sample(flow.pressure, 0, `${name} pressure`), part),
        );
        return ad.piecewise(this.operators.cells, parts).on(cells);
      }

      override async beforeTimeStep(step: TimeStep) {
        await super.beforeTimeStep(step);
        const varies = subdomainsOf(this).some(({ flow }) =>
          [flow.pressure, flow.accumulation, flow.aperture].some((field) => field.dependsOn("t")),
        );
        if (varies && step.size === Infinity) {
          throw new InputError(
            "The exact solution depends on t, but the run is stationary. Give the parameter time, and run in time.",
          );
        }
      }
    },
);

/** The exact flow on the faces of the outer boundary, in the order of `operators.boundary`. */
class ExactBoundary {
  readonly #parts;
  readonly #positions = new Map<string, number>();

  constructor(model: ExactFlowSolution) {
    const { boundary } = model.operators;
    this.#parts = subdomainsOf(model).map(({ name, flow, faces }) => {
      const indices = boundary.indices().filter(isWithin(faces));
      return { name, flow, sites: new Sites(faces, indices) };
    });
    boundary.forEach((grid, face, at) => this.#positions.set(grid.faceCentre(face).join(), at));
  }

  pressures(time: number): number[] {
    return this.#parts.flatMap(({ name, flow, sites }) => [
      ...sites.sample(flow.pressure, time, `${name} pressure`),
    ]);
  }

  /** Outward. */
  velocities(time: number): number[] {
    return this.#parts.flatMap(({ name, flow, sites }) =>
      Array.from(
        sites.sampleFlux(flow.darcyFlux, time, `${name} flux`),
        (rate, face) => rate / sites.area(face),
      ),
    );
  }

  /** A condition is asked by the face's centre, which alone does not tell rock from fracture. */
  byPoint(values: readonly number[]): (point: Point) => number {
    return (point) => values[this.#positions.get(point.join()) ?? NaN];
  }
}

function isWithin(faces: Space): (index: number) => boolean {
  const [first] = faces.indices();
  return (index) => index >= first && index < first + faces.count;
}
