import { ad, Space, type GridOperators, type Operator } from "../../ad/index.js";

/** The cells of the rock, and of the fractures if there are any. */
export function rockAndFractures({ mdg }: GridOperators): { rock: Space; fractures: Space } {
  const fractures = Space.cells(mdg, mdg.fractures ? [mdg.fractures] : []);
  return { rock: Space.cells(mdg, [mdg.rock]), fractures };
}

/**
 * A quantity in the fractures, carried down to their intersections as the mean over adjoining
 * cells. Gives one operator for each dimension below the rock; none, and no call, without fractures.
 */
export function belowRock(
  operators: GridOperators,
  inFractures: (cells: Space) => Operator,
  mean: "arithmetic" | "harmonic",
): Operator[] {
  const { fractures } = rockAndFractures(operators);
  if (fractures.count === 0) return [];
  const transform = (values: Operator) =>
    mean === "harmonic" ? ad.constant(1).div(values) : values;
  const parts = [inFractures(fractures).on(fractures)];
  for (const mortar of operators.mdg.interfaces.slice(1)) {
    parts.push(
      transform(operators.adjoiningMean(mortar).apply(transform(parts[parts.length - 1]))),
    );
  }
  return parts;
}
