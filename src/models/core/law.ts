import { Operator } from "../../ad/index.js";
import { InputError } from "../../support/index.js";
import { describePlace } from "./property.js";
import { checkNumber, type Range } from "./ranges.js";
import type { SolutionStrategy } from "./solution-strategy.js";

/** What an overridable law returned, checked for the sake of plain JavaScript. */
export function lawResult(method: string, result: unknown): Operator {
  if (result instanceof Operator) return result;
  throw new InputError(
    `${method}() must return an operator, not ${typeof result}. Use this.property(cells, value) for a number or a function of position.`,
  );
}

/** Refuses a law on cells whose present value lies outside its range. */
export function checkLaw(
  model: SolutionStrategy,
  method: string,
  law: Operator,
  range: Range,
): void {
  const { node } = law;
  const values = node.kind === "uniform" ? [node.value] : model.equationSystem.evaluate(law);
  const bad = values.findIndex((value) => !range.holds(value));
  if (bad >= 0) checkNumber(`${method}()`, values[bad], range, () => describePlace(law.space, bad));
}
