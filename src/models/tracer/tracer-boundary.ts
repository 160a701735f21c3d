import { ad, type Operator } from "../../ad/index.js";
import { formatPoint } from "../../geometry/index.js";
import { InputError, rejectUnknownKeys } from "../../support/index.js";
import {
  assignBoundary,
  isInitialState,
  sidesOf,
  type BoundaryConditions,
  type BoundaryFace,
  type BoundaryPart,
} from "../core/boundary-parts.js";
import { checkNamed } from "../core/named.js";
import { checkNumber, ranges } from "../core/ranges.js";

import type { BoundaryValue, FlowBoundary } from "../flow/flow-boundary.js";

/** What fluid carries where it enters through part of the boundary. Outflow needs no condition. */
export interface TracerCondition extends BoundaryPart {
  /** In kg of tracer per kg of fluid. */
  readonly concentration: BoundaryValue;
}

type Model = FlowBoundary & {
  tracerBoundary(time: number): BoundaryConditions<TracerCondition>;
};

function tracerFaces(model: Model, time: number): BoundaryFace<TracerCondition>[] {
  const conditions = isInitialState(model, time) ? {} : model.tracerBoundary(time);
  for (const [name, condition] of checkNamed("tracerBoundary()", conditions)) {
    if (condition === undefined) continue;
    if (condition?.concentration === undefined) {
      throw new InputError(
        `tracerBoundary.${name} must be an object such as { concentration: 1 }.`,
      );
    }
    rejectUnknownKeys(condition, ["concentration", "where"], `tracerBoundary.${name}`);
  }
  const sides = sidesOf(model.mdg);
  const placed = Object.entries(conditions).map(([name, condition]) => {
    const borrows = condition && !condition.where && !sides.includes(name);
    const where = borrows ? model.flowBoundary(time)[name]?.where : condition?.where;
    return [name, condition && { ...condition, where }] as const;
  });
  const { mdg, operators } = model;
  return assignBoundary(
    mdg,
    operators.boundary,
    Object.fromEntries(placed),
    () => true,
    "tracerBoundary",
  );
}

/** On the boundary: the concentration of inflow, which is `background` where none is given. */
export function inflowConcentration(model: Model, background: number): Operator {
  return ad.timeDependent("tracerBoundary", model.operators.boundary, (time) =>
    tracerFaces(model, time).map(({ name, point, condition }) => {
      const given = condition?.concentration ?? background;
      const value = typeof given === "function" ? given(point) : given;
      const key = `tracerBoundary.${name}.concentration`;
      return checkNumber(key, value, ranges.finite, () => `at ${formatPoint(point)}`);
    }),
  );
}
