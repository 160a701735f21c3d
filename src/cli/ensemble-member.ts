import type { Request } from "../io/node/ensemble/index.js";
import type * as Models from "../models/index.js";

export type RunRequest = Extract<Request, { kind: "run" }>;

/** The copy of the library that a model comes from, which alone can run it. */
export type Library = Pick<typeof Models, "runStationaryModel" | "runTimeDependentModel">;

/**
 * Open MPI would bind the ranks of all members to the same first cores, and in a Slurm task it sees
 * room for only one.
 */
const SHARING_A_NODE = {
  OMPI_MCA_hwloc_base_binding_policy: "none",
  OMPI_MCA_rmaps_base_oversubscribe: "1",
  PRTE_MCA_hwloc_default_binding_policy: "none",
  PRTE_MCA_rmaps_default_mapping_policy: ":oversubscribe",
};

/** Runs the model of a member, on no more threads than are its share. */
export function runMemberModel(
  library: Library,
  model: Models.SolutionStrategy,
  { setting, member: { seed, parameters }, folder }: RunRequest,
): Promise<Models.Results> {
  const { solver, time } = model.parameters;
  for (const [name, value] of Object.entries(SHARING_A_NODE)) process.env[name] ??= value;
  const threads = Math.min(solver?.threads ?? Infinity, setting.threads);
  Object.assign(model, { parameters: { ...model.parameters, solver: { ...solver, threads } } });
  return (time ? library.runTimeDependentModel : library.runStationaryModel)(model, {
    output: setting.keepResults ? folder : undefined,
    record: { member: { seed, parameters } },
    onNotice: (message) => console.warn(`notice: ${message}`),
  });
}
