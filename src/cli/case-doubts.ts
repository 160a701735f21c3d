import { boundingBox, formatPoint } from "../geometry/index.js";
import { quote } from "../io/index.js";
import type { CaseFile } from "./case-file.js";
import type { CaseGeometry } from "./case-geometry.js";
import { simulates } from "./case-physics.js";
import { fractureValuesOf } from "./case-values.js";

/** In K. No reservoir is this cold, and a number meant as degrees Celsius is usually below it. */
const LEAST_LIKELY_TEMPERATURE = 200;
/** In m², ten times that of clean gravel. */
const GREATEST_LIKELY_PERMEABILITY = 1e-6;
/** In m. Flow in a wider slot is seldom laminar, and a number meant as mm is usually above it. */
const GREATEST_LIKELY_APERTURE = 0.01;
/** In Pa s. A case with a thicker fluid is taken to be dimensionless, where any size is likely. */
const GREATEST_LIKELY_VISCOSITY = 0.1;

/** Notices of values that can be run, but are more likely slips. */
export function doubtsAbout(file: CaseFile, geometry: CaseGeometry): string[] {
  const isInSi = (file.settings.fluid?.viscosity ?? 0) < GREATEST_LIKELY_VISCOSITY;
  const hasFlow = simulates(file, "flow");
  return [
    ...fracturesElsewhere(geometry),
    ...gravityOnMap(file),
    ...(hasFlow ? overruledColumn(file, geometry) : []),
    ...(hasFlow && isInSi ? [...openRock(file), ...wideFractures(file, geometry)] : []),
    ...(simulates(file, "heat") ? coldPlaces(file) : []),
  ];
}

function fracturesElsewhere({ domain, fractures }: CaseGeometry): string[] {
  if (!domain || fractures.length === 0) return [];
  const rock = boundingBox(domain.vertices);
  const { min, max } = boundingBox(fractures.flatMap(({ points }) => points));
  if (rock.min.every((low, k) => max[k] >= low && min[k] <= rock.max[k])) return [];
  return [
    `No fracture is in the domain, so the rock is intact. They lie between ${formatPoint(min)} and ${formatPoint(max)}. Give "domain" in those coordinates, or leave it out.`,
  ];
}

function gravityOnMap({ settings: { gravity, fractures = [] } }: CaseFile): string[] {
  if (!gravity || Array.isArray(fractures)) return [];
  const name = typeof fractures === "string" ? fractures : fractures.file;
  if (!/\.(shp|zip|geojson)$/i.test(name)) return [];
  return [
    `In 2D gravity acts along -y, which on a map is south. Remove "gravity", unless ${name} is a vertical section.`,
  ];
}

function overruledColumn(file: CaseFile, { fractures }: CaseGeometry): string[] {
  if (typeof file.settings.fracture?.aperture !== "number") return [];
  const opening = "fracture.aperture gives all fractures one value, in place of";
  if (fractures.some(({ aperture }) => aperture))
    return [`${opening} the apertures in their file. To use those, remove the key.`];
  const column = apertureColumn(fractures);
  if (column === undefined) return [];
  return [
    `${opening} the column ${quote(column)}. To use that, write {"column": ${quote(column)}, "unit": "mm"} with your own unit.`,
  ];
}

/** The name of a column that seems to hold apertures. */
export function apertureColumn(fractures: CaseGeometry["fractures"]): string | undefined {
  const names = fractures.flatMap(({ columns }) => Object.keys(columns));
  return names.find((name) => /apertur/i.test(name));
}

function openRock(file: CaseFile): string[] {
  const greatest = Math.max(...[file.settings.solid?.permeability ?? 0].flat(2));
  if (greatest <= GREATEST_LIKELY_PERMEABILITY) return [];
  return [
    `solid.permeability is ${greatest} m², more than that of gravel. For millidarcy, write "${greatest} mD".`,
  ];
}

function wideFractures(file: CaseFile, { fractures, meshing }: CaseGeometry): string[] {
  // A fault zone is wide, but has a permeability of its own.
  if (file.settings.fracture?.permeability !== undefined) return [];
  const given = fractureValuesOf(file, "aperture", "file" in meshing ? undefined : fractures);
  const widest = [given ?? 0].flat().reduce((a, b) => Math.max(a, b), 0);
  if (widest <= GREATEST_LIKELY_APERTURE) return [];
  return [
    `fracture.aperture reaches ${widest} m, which is wide for the cubic law. For millimetres, add the unit "mm"; for a fault zone, give fracture.permeability.`,
  ];
}

function coldPlaces(file: CaseFile): string[] {
  const { initial = {}, reference = {}, boundary = {}, wells = {} } = file.settings;
  const places = [
    ...Object.entries({ initial, reference }),
    ...Object.entries(boundary).map(([name, part]) => [`boundary.${name}`, part] as const),
    ...Object.entries(wells).map(([name, well]) => [`wells.${name}`, well] as const),
  ];
  return places.flatMap(([key, { temperature }]) =>
    typeof temperature === "number" && temperature < LEAST_LIKELY_TEMPERATURE
      ? `${key}.temperature is ${temperature} K. For degrees Celsius, write "${temperature} degC".`
      : [],
  );
}
