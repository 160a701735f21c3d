import type { Point } from "../geometry/index.js";
import { quote } from "../io/index.js";
import type {
  FractureParameters,
  InitialParameters,
  ModelParameters,
  Property,
} from "../models/index.js";
import { apertureColumn } from "./case-doubts.js";
import type { CaseFile } from "./case-file.js";
import type { CaseGeometry } from "./case-geometry.js";
import { fluidParameters, isReplacedByLaw, solidParameters } from "./case-materials.js";
import { physicsOf, simulates } from "./case-physics.js";
import { fractureValuesOf, initialFieldOf, varying, type FractureKey } from "./case-values.js";

/** The parameters of the model of a case. */
export function parametersOf(file: CaseFile, geometry: CaseGeometry): ModelParameters {
  const { gravity, time, solver } = file.settings;
  const parameters = {
    fluid: fluidParameters(file),
    solid: solidParameters(file),
    fracture: fractureParameters(file, geometry),
    gravity,
    initial: initialParameters(file),
    time,
    solver,
  };
  rejectMissing(file, parameters, geometry);
  return parameters;
}

function fractureParameters(file: CaseFile, geometry: CaseGeometry): FractureParameters {
  const fractures = "file" in geometry.meshing ? undefined : geometry.fractures;
  const entries = (Object.keys(file.settings.fracture ?? {}) as FractureKey[]).map(
    (key): [string, Property | undefined] => {
      const given = fractureValuesOf(file, key, fractures);
      return [key, Array.isArray(given) ? { perFracture: given } : given];
    },
  );
  return Object.fromEntries(entries);
}

/** The library's `initial` is the reference state; fields that differ from it come through hooks. */
function initialParameters(file: CaseFile): InitialParameters {
  const { initial = {}, reference = {} } = file.settings;
  const referenceOf = (key: keyof typeof reference) => {
    const value = reference[key] ?? initial[key];
    if (typeof value !== "object") return value;
    if (key === "concentration") return undefined;
    throw file.error(
      ["initial", key],
      `With a formula here, give "reference": {"${key}": ...}, at which the fluid has its density.`,
    );
  };
  const parameters = {
    pressure: referenceOf("pressure"),
    temperature: referenceOf("temperature"),
    concentration: referenceOf("concentration"),
    stress: stressOf(file),
    equilibrium: initial.equilibrium,
  };
  const load = (["pressure", "temperature"] as const).find((key) => initialFieldOf(file, key));
  if (
    load &&
    simulates(file, "mechanics") &&
    (initial.stress ?? initial.equilibrium) === undefined
  ) {
    throw file.error(
      ["initial", load],
      `This differs from reference.${load}, and so loads the rock. Add "equilibrium": true to start at rest under it, or false to apply it in the first step.`,
    );
  }
  return parameters;
}

function stressOf(file: CaseFile): InitialParameters["stress"] {
  const rows = file.settings.initial?.stress?.map((row, i) =>
    row.map((given, j) => varying(file, ["initial", "stress", i, j], given)),
  );
  return rows && ((point: Point) => rows.map((row) => row.map((valueAt) => valueAt(point, 0))));
}

/** The model would ask for these too, but one at a time and only after meshing. */
function rejectMissing(file: CaseFile, parameters: ModelParameters, geometry: CaseGeometry): void {
  const { fluid = {}, solid = {}, fracture = {}, initial = {}, gravity = false } = parameters;
  const [flow, heat, mechanics] = (["flow", "heat", "mechanics"] as const).map((process) =>
    simulates(file, process),
  );
  const isGas = isReplacedByLaw(file, "density");
  const closes = mechanics && (fracture.normalStiffness ?? fracture.maximumClosure) !== undefined;
  const keys: [key: string, value: unknown, isNeeded: boolean][] = [
    ["fluid.density", fluid.density, flow && !isGas],
    ["fluid.viscosity", fluid.viscosity, flow && !isReplacedByLaw(file, "viscosity")],
    ["fluid.molarMass", fluid.molarMass, isGas],
    ["fluid.specificHeatCapacity", fluid.specificHeatCapacity, heat],
    ["fluid.thermalConductivity", fluid.thermalConductivity, heat],
    ["solid.permeability", solid.permeability, flow],
    ["solid.density", solid.density, heat || (mechanics && gravity)],
    ["solid.specificHeatCapacity", solid.specificHeatCapacity, heat],
    ["solid.thermalConductivity", solid.thermalConductivity, heat],
    ["solid.shearModulus", solid.shearModulus, mechanics],
    ["solid.lameLambda", solid.lameLambda, mechanics],
    [
      "fracture.aperture",
      fracture.aperture,
      flow && geometry.fractures.some((shape) => !shape.aperture),
    ],
    ["fracture.normalStiffness", fracture.normalStiffness, closes],
    ["fracture.maximumClosure", fracture.maximumClosure, closes],
    ["initial.pressure", initial.pressure, isGas],
    ["initial.temperature", initial.temperature, heat],
  ];
  const missing = keys.filter(([, value, isNeeded]) => isNeeded && value === undefined);
  if (missing.length === 0) return;
  const [first, ...others] = missing.map(([key]) => key);
  const more =
    others.length > 0 ? ` The physics "${physicsOf(file)}" also needs ${others.join(", ")}.` : "";
  const advice = first === "fracture.aperture" ? apertureAdvice(geometry) : "";
  throw file.error(first.split("."), `This key is missing.${advice}${more}`);
}

/** How to use a column that is named for the aperture, but does not settle it. */
function apertureAdvice({ fractures }: CaseGeometry): string {
  const column = apertureColumn(fractures);
  if (column === undefined) return "";
  return ` The column ${quote(column)} lacks a unit or some positive values. To use it, write {"column": ${quote(column)}, "unit": "mm", "default": "0.1 mm"} with your own unit and default.`;
}
