import type { EquationSystem, Space } from "../../ad/index.js";
import type { Point } from "../../geometry/index.js";
import type { MixedDimensionalGrid } from "../../grids/index.js";
import { InputError, suggest } from "../../support/index.js";

/** A side of the domain's bounding box: west and east in x, south and north in y, bottom and top in z. */
export type Side = "west" | "east" | "south" | "north" | "bottom" | "top";

export const SIDES: readonly Side[] = ["west", "east", "south", "north", "bottom", "top"];

/** Selects faces of the outer boundary. */
export interface BoundaryPart {
  /** Tests the centre of each face. It narrows a side, and is required under any other name. */
  readonly where?: (point: Point) => boolean;
}

/**
 * Conditions by the name of a side, or by any other name together with `where`. A part with its own
 * name wins over a side, and a later one over an earlier one.
 */
export type BoundaryConditions<Condition> = { readonly [side in Side]?: Condition } & {
  readonly [name: string]: Condition | undefined;
};

export interface BoundaryFace<Condition> {
  readonly point: Point;
  /** The part whose condition the face takes; failing that, its side, if it lies on one. */
  readonly name: string | undefined;
  readonly condition: Condition | undefined;
}

/** Conditions act for t > 0, so the initial state of a time-dependent run is closed. */
export function isInitialState(model: { equationSystem: EquationSystem }, time: number): boolean {
  return time === 0 && Number.isFinite(model.equationSystem.step.size);
}

export function sidesOf(mdg: MixedDimensionalGrid): readonly string[] {
  return SIDES.slice(0, 2 * mdg.dim);
}

/** How far from a side, a line or a cell a point may be and still count as on it. */
export function positionTolerance({ min, max }: MixedDimensionalGrid): number {
  const extent = Math.min(...max.map((high, a) => high - min[a]));
  return 1e-8 * extent + 16 * Number.EPSILON * Math.max(...[...min, ...max].map(Math.abs));
}

/**
 * The condition on each face of the boundary.
 * @param prevails - Settles which of two sides takes a fracture that ends in their common corner.
 */
export function assignBoundary<Condition extends BoundaryPart>(
  mdg: MixedDimensionalGrid,
  boundary: Space,
  conditions: BoundaryConditions<Condition>,
  prevails: (condition: Condition) => boolean,
  label = "boundary",
): BoundaryFace<Condition>[] {
  const sides = sidesOf(mdg);
  const tolerance = positionTolerance(mdg);
  const isOnSide = (point: Point, side: number) =>
    Math.abs(point[side >> 1] - (side % 2 ? mdg.max : mdg.min)[side >> 1]) <= tolerance;

  const parts = Object.entries(conditions).flatMap(([name, condition]) => {
    if (condition === undefined) return [];
    const side = sides.indexOf(name);
    if (side < 0 && !condition.where) {
      const hint =
        mdg.dim === 2 && /^(top|bottom)$/.test(name)
          ? "In 2D, y runs from south to north."
          : suggest(name, sides);
      throw new InputError(
        `${label}.${name} is not a side, and does not say where it lies. ${hint}`,
      );
    }
    const rank = side < 0 ? 2 * SIDES.length : side + (prevails(condition) ? SIDES.length : 0);
    return { name, condition, side, rank };
  });
  parts.sort((a, b) => a.rank - b.rank);

  const faces: BoundaryFace<Condition>[] = [];
  const unused = new Set(parts);
  boundary.forEach((grid, face) => {
    const point = grid.faceCentre(face);
    const matches = parts.filter(
      ({ side, condition }) =>
        (side < 0 || isOnSide(point, side)) && (condition.where?.(point) ?? true),
    );
    for (const match of matches) unused.delete(match);
    const part = matches.at(-1);
    const name = part?.name ?? sides.find((_, side) => isOnSide(point, side));
    faces.push({ point, name, condition: part?.condition });
  });
  for (const { name, condition } of unused) {
    const fix = condition.where
      ? "Widen it or refine the mesh, so that it holds the centre of a face."
      : "A side is the boundary that lies on the bounding box; name a part and say where it lies instead.";
    throw new InputError(`${label}.${name} selects no face of the boundary. ${fix}`);
  }
  return faces;
}
