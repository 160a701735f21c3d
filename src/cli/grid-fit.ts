import { areaVector, distance, norm } from "../geometry/index.js";
import type { MixedDimensionalGrid } from "../grids/index.js";
import { boundaryRegion } from "./case-boundary.js";
import type { CaseFile } from "./case-file.js";

/** Notices of where the grid differs from what the case expects of it. */
export function compareWithGrid(file: CaseFile, mdg: MixedDimensionalGrid): string[] {
  return [...compareFractures(file, mdg), ...compareParts(file, mdg)];
}

function compareFractures(file: CaseFile, { fractures }: MixedDimensionalGrid): string[] {
  const { mesh, fracture } = file.settings;
  if (!mesh?.file || !fracture) return [];
  if (!fractures) return [`${mesh.file} has no fractures, as no group is named FRACTURE_<n>.`];
  const last = fractures.fractureIndex[fractures.cellCount - 1];
  for (const [key, given] of Object.entries(fracture)) {
    if (!Array.isArray(given) || given.length <= last + 1) continue;
    throw file.error(
      ["fracture", key],
      `The list has ${given.length} values, but the last group in the mesh is FRACTURE_${last}.`,
    );
  }
  return [];
}

function compareParts(file: CaseFile, { rock }: MixedDimensionalGrid): string[] {
  return Object.entries(file.settings.boundary ?? {}).flatMap(([name, { along, polygon }]) => {
    const holds = boundaryRegion(file, name, undefined);
    if (!holds) return [];
    const given = along
      ? along.slice(1).reduce((sum, end, i) => sum + distance(along[i], end), 0)
      : norm(areaVector(polygon ?? []));
    const covered = rock.faceAreas.reduce(
      (sum, size, face) =>
        rock.isOnDomainBoundary(face) && holds(rock.faceCentre(face)) ? sum + size : sum,
      0,
    );
    // A part without faces is refused by the model.
    if (covered === 0 || Math.abs(covered - given) <= 1e-3 * given) return [];
    const [unit, measure] = along ? ["m", "long"] : ["m²", "in area"];
    return `boundary.${name} is ${given.toPrecision(4)} ${unit} ${measure}, but its condition acts on whole faces, ${covered.toPrecision(4)} ${unit} in all.`;
  });
}
