export { PetscSolver } from "./petsc-solver.js";
export { PetscSession } from "./session.js";
export { checkPetscSettings, PETSC_CHOICES, type PetscSettings } from "./settings.js";
