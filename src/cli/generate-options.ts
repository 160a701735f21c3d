import { distributions } from "../generation/index.js";
import type { Distribution, FractureFamily, GenerationOptions } from "../generation/index.js";
import { Domain, type Region } from "../geometry/index.js";
import { readClosedSurface } from "../io/index.js";
import { InputError } from "../support/index.js";
import type { GenerationFile } from "./generate-file.js";
import type { DrawnSettings, FamilySettings, RegionSettings } from "./generate-schema.js";
import type { KeyPath } from "./json-document.js";

/** What a file asks for, with its distributions made and its surfaces read. */
export async function optionsOf(
  file: GenerationFile,
  seed: number,
): Promise<GenerationOptions & { readonly domain: Domain }> {
  const { rules, maxAttempts } = file.settings;
  const domain = await regionOf(file, ["domain"], file.settings.domain);
  if (!(domain instanceof Domain)) {
    throw file.error(
      ["domain", "surface"],
      'A surface cannot be meshed. Give a box around it here, and the surface as the "region" of each family.',
    );
  }
  const families: FractureFamily[] = [];
  for (const [i, family] of file.settings.families.entries()) {
    families.push(await familyOf(file, ["families", i], family));
  }
  return { domain, seed, families, rules, maxAttempts };
}

async function familyOf(
  file: GenerationFile,
  key: KeyPath,
  family: FamilySettings,
): Promise<FractureFamily> {
  const { size, position, aspectRatio, rotation, vertexCount, aperture, region } = family;
  const drawn = (given: DrawnSettings, ...path: KeyPath) =>
    drawnFrom(file, [...key, ...path], given);
  return {
    ...family,
    size: drawn(size, "size"),
    position: position?.map((given, axis) => drawn(given, "position", axis)),
    orientation: orientationOf(file, [...key, "orientation"], family.orientation),
    aspectRatio: aspectRatio && drawn(aspectRatio, "aspectRatio"),
    rotation: rotation && drawn(rotation, "rotation"),
    vertexCount: vertexCount && drawn(vertexCount, "vertexCount"),
    aperture: aperture && drawn(aperture, "aperture"),
    region: region && (await regionOf(file, [...key, "region"], region)),
  };
}

function drawnFrom(
  file: GenerationFile,
  key: KeyPath,
  given: DrawnSettings,
): number | Distribution {
  if (typeof given === "number") return given;
  if (given.constant !== undefined && Object.keys(given).length === 1) return given.constant;
  const example = '{"uniform": {"min": 1, "max": 2}}';
  return named(file, key, given, `Give a number, or one distribution such as ${example}.`);
}

function orientationOf(
  file: GenerationFile,
  key: KeyPath,
  given: FamilySettings["orientation"],
): FractureFamily["orientation"] {
  if (!given) return undefined;
  const { strike, dip, ...laws } = given;
  const advice = 'Give either "fisher", or "vonMises", or "strike" and in 3D "dip".';
  if (strike === undefined && dip === undefined) return named(file, key, laws, advice);
  if (strike === undefined || Object.keys(laws).length > 0) throw file.error(key, advice);
  return {
    strike: drawnFrom(file, [...key, "strike"], strike),
    dip: dip && drawnFrom(file, [...key, "dip"], dip),
  };
}

/** The distribution that an object's only key names. The schema has checked the name and parameters. */
function named<Value>(
  file: GenerationFile,
  key: KeyPath,
  given: object,
  advice: string,
): Distribution<Value> {
  const entries = Object.entries(given) as [keyof typeof distributions, never][];
  if (entries.length !== 1) throw file.error(key, advice);
  const [[name, parameters]] = entries;
  return file.blamingNow(
    [...key, name],
    () => distributions[name](parameters) as Distribution<Value>,
  );
}

async function regionOf(
  file: GenerationFile,
  key: KeyPath,
  given: RegionSettings,
): Promise<Region> {
  const { min, max, polygon, polyhedron, cylinder, surface } = given;
  return file.blaming<Region>(key, () => {
    if (Object.keys(given).length === (min && max ? 2 : 1)) {
      if (min && max) return Domain.box(min, max);
      if (polygon) return Domain.polygon(polygon);
      if (polyhedron) return Domain.polyhedron(polyhedron);
      if (cylinder) {
        const { start, end, radius, ...options } = cylinder;
        return Domain.cylinder(start, end, radius, options);
      }
      if (surface) {
        const { file: name, ...options } = surface;
        return readClosedSurface(file.resolve(name), options);
      }
    }
    throw new InputError(
      'Give either "min" and "max", or one of "polygon", "polyhedron", "cylinder" and "surface".',
    );
  });
}
