import type { AssembledSystem, EquationSystem, Space } from "../../ad/index.js";
import type { SystemStructure, UnknownBlock } from "../../linalg/index.js";

/** Beyond this many, unknowns that belong to no grid are too many to factorize on the side. */
const LARGEST_SMALL_BLOCK = 20000;

/**
 * What a linear solver can use of a system's layout. Blocks are given only if each equation lies
 * level with a variable on the same cells, and no variable has several components in a cell.
 */
export function structureOf(
  { rows, columns }: AssembledSystem,
  equationSystem: EquationSystem,
): SystemStructure {
  const blocks: UnknownBlock[] = [];
  for (const { space, start, end } of columns) {
    if (start === end) continue;
    const kind = kindOf(space);
    const equation = rows.find((row) => row.start <= start && start < row.end);
    const isLevel = equation?.start === start && equation.end === end;
    if (!kind || !equation || kindOf(equation.space) !== kind) return {};
    if (kind !== "small" && !isLevel) return {};
    blocks.push({ kind, start, end });
  }
  const base = new Float64Array(columns.at(-1)?.end ?? 0);
  // What is stored, and so rounded, is each variable's departure from its reference.
  for (const { name, start } of columns) base.set(equationSystem.variable(name).state.at(0), start);
  return { blocks, base, dim: columns.find(({ space }) => space.mdg)?.space.mdg?.dim };
}

function kindOf({ kind, components, size }: Space): UnknownBlock["kind"] | undefined {
  if (kind === "cells") return components === 1 ? "field" : undefined;
  if (kind === "interfaces" || kind === "faces") return "local";
  return kind === "wells" || size <= LARGEST_SMALL_BLOCK ? "small" : undefined;
}
