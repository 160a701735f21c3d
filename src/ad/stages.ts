/** An equation, with the variables whose present values it reads. */
export interface Dependent {
  readonly name: string;
  readonly size: number;
  readonly reads: readonly string[];
}

/** Equations that determine some variables, once those of earlier stages are known. */
export interface Stage {
  readonly equations: readonly string[];
  readonly variables: readonly string[];
}

/** Every subset of the variables is tried, so beyond this many they are solved as one. */
const MOST_VARIABLES = 14;

/**
 * Splits a system where its coupling runs one way only, as from flow to a passive tracer. Solving
 * the stages in order gives the solution of the whole. Names keep their order within a stage.
 */
export function findStages(
  equations: readonly Dependent[],
  variables: readonly { name: string; size: number }[],
): Stage[] {
  const namesOf = (blocks: readonly { name: string }[]) => blocks.map(({ name }) => name);
  const sizeOf = (blocks: readonly { size: number }[]) =>
    blocks.reduce((sum, { size }) => sum + size, 0);
  const whole = sizeOf(variables);
  const canSplit = sizeOf(equations) === whole && variables.length <= MOST_VARIABLES;

  let first = { rows: equations, columns: variables };
  for (let subset = 1; canSplit && subset < 2 ** variables.length; subset++) {
    const columns = variables.filter(({ size }, i) => size === 0 || subset & (1 << i));
    const size = sizeOf(columns);
    if (size === 0 || size >= sizeOf(first.columns)) continue;
    const later = namesOf(variables.filter((variable) => !columns.includes(variable)));
    const rows = equations.filter(({ reads }) => !reads.some((name) => later.includes(name)));
    if (sizeOf(rows) === size) first = { rows, columns };
  }
  const stage = { equations: namesOf(first.rows), variables: namesOf(first.columns) };
  if (first.columns === variables) return [stage];
  const rest = findStages(
    equations.filter((equation) => !first.rows.includes(equation)),
    variables.filter((variable) => !first.columns.includes(variable)),
  );
  return [stage, ...rest];
}
