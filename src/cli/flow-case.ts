import type {
  BoundaryConditions,
  FlowCondition,
  ModelParameters,
  Property,
} from "../models/index.js";
import { boundaryRegion } from "./case-boundary.js";
import type { CaseFile } from "./case-file.js";
import type { CaseGeometry } from "./case-geometry.js";

const UNAVAILABLE = "is not available in this version";

/** Refuses what the case format provides for but this version cannot run. */
export function rejectUnavailable(file: CaseFile): void {
  const { physics = "flow", solver } = file.settings;
  if (physics !== "flow") {
    throw file.error(["physics"], `"${physics}" ${UNAVAILABLE}, which has only "flow".`);
  }
  if (solver?.ranks !== undefined && solver.ranks > 1) {
    throw file.error(
      ["solver", "ranks"],
      `Running on several ranks ${UNAVAILABLE}. Remove this key.`,
    );
  }
}

/** The parameters of a flow model. Material constants of other physics are left out. */
export function flowParameters(file: CaseFile, geometry: CaseGeometry): ModelParameters {
  const { fluid = {}, solid = {}, fracture = {}, solver = {} } = file.settings;
  const { gravity, initial, time } = file.settings;
  const { linear, tolerance, maxIterations } = solver;
  if (linear === "petsc") {
    throw file.error(["solver", "linear"], `"${linear}" ${UNAVAILABLE}. Use "auto".`);
  }
  // The model would ask for these too, but only after meshing.
  const required = <Value>(key: string, value: Value | undefined): Value => {
    if (value === undefined) throw file.error(key.split("."), "This key is missing.");
    return value;
  };
  if (geometry.fractures.length > 0) required("fracture.aperture", fracture.aperture);

  const inFractures = (key: keyof typeof fracture): Property | undefined => {
    const given = fracture[key];
    if (!Array.isArray(given)) return given;
    const count = geometry.fractures.length;
    if ("file" in geometry.meshing || given.length === count) return { perFracture: given };
    throw file.error(
      ["fracture", key],
      `The list has ${given.length} values for ${count} fractures. Give one for each, or one number for all.`,
    );
  };
  return {
    fluid: {
      density: required("fluid.density", fluid.density),
      viscosity: required("fluid.viscosity", fluid.viscosity),
      compressibility: fluid.compressibility,
    },
    solid: {
      permeability: required("solid.permeability", solid.permeability),
      porosity: solid.porosity,
    },
    fracture: {
      aperture: inFractures("aperture"),
      permeability: inFractures("permeability"),
      normalPermeability: inFractures("normalPermeability"),
      porosity: inFractures("porosity"),
    },
    gravity,
    initial: { pressure: initial?.pressure },
    time,
    solver: { linear, tolerance, maxIterations },
  };
}

/** The boundary conditions of a flow model. One that flow would ignore is refused. */
export function flowConditions(
  file: CaseFile,
  { domain }: CaseGeometry,
): BoundaryConditions<FlowCondition> {
  const parts = Object.entries(file.settings.boundary ?? {}).map(([name, part]) => {
    const where = boundaryRegion(file, name, domain);
    const foreign = ["temperature", "displacement", "traction"].find((key) => key in part);
    if (foreign) {
      throw file.error(
        ["boundary", name, foreign],
        'The physics "flow" would ignore this. Remove it.',
      );
    }
    const { along: _along, polygon: _polygon, ...condition } = part;
    return [name, { where, ...condition }] as const;
  });
  return Object.fromEntries(parts);
}
