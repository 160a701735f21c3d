import { checkChoice, InputError, rejectUnknownKeys, shown } from "../support/index.js";

/** How the linear solver "petsc" runs. */
export interface PetscSettings {
  /** What starts the ranks; `mpiexec` by default. The variable FISSURA_LAUNCHER overrides it. */
  readonly launcher?: "mpiexec" | "srun";
  /** `auto`, the default, iterates with a field split, and factorizes with MUMPS if that fails. */
  readonly method?: "auto" | "fieldsplit" | "mumps";
  /** For the displacements and each field; `hypre` by default. */
  readonly multigrid?: "hypre" | "gamg";
  /** PETSc's own options, such as `{ ksp_monitor: true, ksp_gmres_restart: 200 }`. */
  readonly options?: Readonly<Record<string, string | number | boolean>>;
}

export const PETSC_CHOICES = {
  launcher: ["mpiexec", "srun"],
  method: ["auto", "fieldsplit", "mumps"],
  multigrid: ["hypre", "gamg"],
} as const;

/** A case file may come from anyone, so its options may neither load code nor name a file. */
const RUNS_CODE = /python|dll|debugger|on_error|options_file/i;
const PLAIN_VALUE = /^[\w+-][\w+,.-]*(?:\/[a-z-]+)?$/i;

export function checkPetscSettings(settings: PetscSettings): void {
  rejectUnknownKeys(settings, [...Object.keys(PETSC_CHOICES), "options"], "solver.petsc");
  for (const [key, choices] of Object.entries(PETSC_CHOICES))
    checkChoice(`solver.petsc.${key}`, Reflect.get(settings, key) ?? choices[0], choices);
  const { options = {} } = settings;
  if (typeof options !== "object" || options === null || Array.isArray(options))
    throw new InputError(
      'Give solver.petsc.options as an object, such as { "ksp_monitor": true }.',
    );
  for (const [name, value] of Object.entries(options)) {
    if (/^-?ksp_(?:convergence_test|norm_type)$/.test(name))
      throw new InputError(
        `solver.petsc.options cannot set ${shown(name)}: Fissura's checks rely on it.`,
      );
    const isPlain =
      typeof value === "boolean" ||
      Number.isFinite(value) ||
      (typeof value === "string" && PLAIN_VALUE.test(value));
    if (/^-?[a-z]\w*$/i.test(name) && isPlain && !RUNS_CODE.test(`${name} ${value}`)) continue;
    throw new InputError(
      `solver.petsc.options cannot set ${shown(name)} to ${shown(value)}. It takes words, numbers and true; ` +
        "put options that load code or name a file in the variable PETSC_OPTIONS.",
    );
  }
}

/** The options as PETSc takes them. A switch that is on has no value. */
export function optionsOf({ options = {} }: PetscSettings): Record<string, string> {
  return Object.fromEntries(
    Object.entries(options).map(([name, value]) => [
      name.replace(/^-/, ""),
      value === true ? "" : String(value),
    ]),
  );
}
