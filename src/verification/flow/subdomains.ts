import { Space } from "../../ad/index.js";
import type { Grid } from "../../grids/index.js";
import type { ExactFlowSolution } from "./exact-flow-solution.js";
import type { ExactSubdomainFlow } from "./exact-flow.js";

export interface ExactSubdomain {
  readonly name: "rock" | "fracture";
  readonly grid: Grid;
  readonly cells: Space;
  readonly faces: Space;
  readonly flow: ExactSubdomainFlow;
}

/** The rock and, if there are any, the fractures, each with its exact flow. */
export function subdomainsOf({ mdg, exact }: ExactFlowSolution): ExactSubdomain[] {
  return (["rock", "fracture"] as const).flatMap((name, codimension) => {
    const [grid, flow] = [mdg.grids.at(codimension), exact[name]];
    if (!grid || !flow) return [];
    return { name, grid, flow, cells: Space.cells(mdg, [grid]), faces: Space.faces(mdg, [grid]) };
  });
}
