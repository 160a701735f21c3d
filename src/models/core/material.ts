import type { Operator, Space } from "../../ad/index.js";
import { InputError } from "../../support/index.js";
import { PARAMETER_RANGES, required } from "./parameters.js";
import { propertyOn, type Property, type Tensor } from "./property.js";

/** A parameter as an operator, checked in every cell. Only the rock's permeability may be a tensor. */
export function material(
  name: keyof typeof PARAMETER_RANGES,
  value: Property<number | Tensor> | undefined,
  on: Space,
): Operator {
  const operator = propertyOn(on, required(name, value), name, PARAMETER_RANGES[name]);
  if (operator.space.components === 1 || name === "solid.permeability") return operator;
  throw new InputError(`${name} must be a number in each cell, not a tensor.`);
}
