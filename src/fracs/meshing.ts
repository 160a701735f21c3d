import type { Point } from "../geometry/index.js";
import { InputError, rejectUnknownKeys, shown, suggest } from "../support/index.js";

/** Triangles or tetrahedra that follow the fractures. Sizes are edge lengths in metres. */
export interface SimplexMeshing {
  /** The kind of grid. */
  readonly type: "simplex";
  /** The typical edge length in the rock. */
  readonly cellSize: number;
  /** The typical length of a fracture cell, at most `cellSize`. Default: `cellSize`. */
  readonly fractureCellSize?: number;
  /** Where refinement around small features stops. Default: a tenth of `fractureCellSize`. */
  readonly minCellSize?: number;
  /** In 3D, polygons in the domain's sides that faces must follow, such as an inlet. */
  readonly boundaryPatches?: readonly (readonly Point[])[];
}

/** Equal rectangles or bricks in a box. */
export interface CartesianMeshing {
  /** The kind of grid. */
  readonly type: "cartesian";
  /** An axis gets round(length / cellSize) cells, and at least one. */
  readonly cellSize: number;
  /** Moves fractures onto the grid lines, with a notice, instead of refusing them. */
  readonly snap?: boolean;
}

/** Rectangles or bricks between given grid lines in a box. */
export interface TensorMeshing {
  /** The kind of grid. */
  readonly type: "tensor";
  /** The x of each grid line, ascending from one side of the domain to the other. */
  readonly x: ArrayLike<number>;
  /** The y of each grid line, likewise. */
  readonly y: ArrayLike<number>;
  /** The z of each grid plane, likewise; in 3D only. */
  readonly z?: ArrayLike<number>;
  /** Moves fractures onto the grid lines, with a notice, instead of refusing them. */
  readonly snap?: boolean;
}

/** How to divide a domain into cells. */
export type Meshing = SimplexMeshing | CartesianMeshing | TensorMeshing;

const keysByType = {
  simplex: ["type", "cellSize", "fractureCellSize", "minCellSize", "boundaryPatches"],
  cartesian: ["type", "cellSize", "snap"],
  tensor: ["type", "x", "y", "z", "snap"],
};

/** Refuses unknown keys and values that are wrong whatever the domain. */
export function checkMeshing(meshing: Meshing): void {
  if (typeof meshing !== "object" || meshing === null) {
    throw new InputError('The meshing must be an object such as { type: "simplex", cellSize: 1 }.');
  }
  if (!Object.hasOwn(keysByType, meshing.type)) {
    const advice = suggest(String(meshing.type), Object.keys(keysByType));
    throw new InputError(`Unknown meshing type ${shown(meshing.type)}. ${advice}`);
  }
  rejectUnknownKeys(meshing, keysByType[meshing.type], `the ${meshing.type} meshing`);
  if (meshing.type !== "tensor") checkPositive(meshing.cellSize, "cellSize");
  if (meshing.type !== "simplex") return checkFlag(meshing.snap, "snap");
  if (!Array.isArray(meshing.boundaryPatches ?? [])) {
    throw new InputError('"boundaryPatches" must be a list of polygons, even if there is one.');
  }
  let larger = { key: "cellSize", size: meshing.cellSize };
  for (const key of ["fractureCellSize", "minCellSize"] as const) {
    const size = meshing[key];
    if (size === undefined) continue;
    checkPositive(size, key);
    if (size > larger.size) {
      throw new InputError(`"${key}" (${size}) must not exceed "${larger.key}" (${larger.size}).`);
    }
    larger = { key, size };
  }
}

/** Refuses anything but a finite number above zero. */
export function checkPositive(value: number, key: string): void {
  if (!(Number.isFinite(value) && value > 0)) {
    throw new InputError(`"${key}" must be a positive number, not ${shown(value)}.`);
  }
}

/** Refuses anything but true, false or nothing. */
export function checkFlag(value: boolean | undefined, key: string): void {
  if (value !== undefined && typeof value !== "boolean") {
    throw new InputError(`"${key}" must be true or false, not ${shown(value)}.`);
  }
}
