import { cross, dot, unit, type Point } from "../../geometry/index.js";
import { fractureNormal, type Perforation } from "../../grids/index.js";

/** A cell's pressure is that of radial flow at this share of its width from the well. */
const PEACEMAN_SHARE = 0.2;

/**
 * Multi-point fluxes on simplices put a cell's pressure nearer the well than its corners suggest.
 * Fitted to radial flow: 0.61 on equilateral triangles, 0.57 on right ones, 0.63 on tetrahedra.
 */
const SIMPLEX_NARROWING = 0.6;

/** Two unit vectors at right angles; in a fracture in 2D, twice its one direction. */
export type Plane = readonly [Point, Point];

/** A symmetric tensor in a plane: uu, uv and vv. */
export type InPlane = readonly [number, number, number];

/** How a cell takes part in radial flow around a well. */
export interface Sector {
  /** What it fills of the full turn, in radians. */
  readonly angle: number;
  /** Where radial flow has the cell's pressure. */
  readonly radius: number;
  readonly width: number;
}

/** Across the well in the rock, and that of the fracture otherwise. */
export function planeOfFlow({ grid, cell, direction }: Perforation): Plane {
  const normal = grid.dim === grid.ambientDim ? direction : fractureNormal(grid, cell);
  if (grid.dim === 1) return [cross(normal, direction), cross(normal, direction)];
  const u = unit(cross(normal, Math.abs(normal[0]) < 0.5 ? [1, 0, 0] : [0, 1, 0]));
  return [u, cross(normal, u)];
}

/** Lengths and angles are those of coordinates that make `k` isotropic and keep the hole's size. */
export function sectorOf(
  perforation: Perforation,
  [u, v]: Plane,
  [k11, k12, k22]: InPlane,
): Sector {
  const { grid, cell, walls, offset } = perforation;
  const mean = Math.sqrt(k11 * k22 - k12 * k12);
  const stretch = 4 / (k11 + k22 + 2 * mean);
  const squaredLength = (vector: Point) => {
    const [x, y] = [dot(vector, u), dot(vector, v)];
    return stretch * (k22 * x * x - 2 * k12 * x * y + k11 * y * y);
  };
  const conducted = (a: Point, b: Point) =>
    dot(a, u) * (k11 * dot(b, u) + k12 * dot(b, v)) +
    dot(a, v) * (k12 * dot(b, u) + k22 * dot(b, v));

  // The spread of the corners gives Peaceman's formula for a box, and half a regular triangle's side.
  const corners = [...grid.cellNodes.at(cell)].map((node) =>
    [0, 1, 2].map((a) => grid.nodes[3 * node + a] - grid.cellCentres[3 * cell + a]),
  );
  const spread = corners.reduce((sum, corner) => sum + squaredLength(corner), 0) / corners.length;
  const width = Math.sqrt(2 * spread) * (corners.length === grid.dim + 1 ? SIMPLEX_NARROWING : 1);
  const own = PEACEMAN_SHARE * width;
  if (walls.length === 0) return { angle: 2 * Math.PI, radius: own, width };

  // Between walls, the cell acts with its mirror images. The radius is the geometric mean of its own
  // and of the distances to those, whose product has a closed form in a wedge.
  const [first, second = first] = walls.map(({ normal }) => normal);
  const cosine =
    conducted(first, second) / Math.sqrt(conducted(first, first) * conducted(second, second));
  const angle = Math.PI - Math.acos(Math.min(Math.max(cosine, -1), 1));
  const images = (2 * Math.PI) / angle;
  const gap = Math.min(
    ...walls.map(
      ({ normal, distance }) => distance * mean * Math.sqrt(stretch / conducted(normal, normal)),
    ),
  );
  const reach = Math.sqrt(squaredLength(offset));
  const bearing = Math.asin(Math.min(gap / reach, 1));
  const product = images * Math.sin((images * bearing) / 2);
  return { angle, radius: reach * ((product * own) / reach) ** (1 / images), width };
}
