import type { Grid } from "../grids/index.js";
import type { FluxParameters } from "./flux-discretization.js";

// The potential is continuous at a point on each subface, a fraction η of the way from the face's
// centre to the node.

/** On simplices, this η makes the O-method symmetric, and so stable for any tensor. */
const SIMPLEX_ETA = 1 / 3;

/** With η = 0 on its base, a triangle's local problem is indefinite below this height over base. */
const LEAST_STABLE_ASPECT = 1 / 4;

/**
 * η for the subface of `face` at `node`. Bounding faces use their centre, where their value is
 * given, unless the cell is so flat, as the tensor measures it, that this would be unstable.
 */
export function continuityFraction(
  grid: Grid,
  parameters: FluxParameters,
  node: number,
  face: number,
): number {
  const { faceCells, cellNodes, dim } = grid;
  const first = faceCells[2 * face];
  const second = faceCells[2 * face + 1];
  if (cellNodes.size(first) !== dim + 1) return 0;
  if (second >= 0) return cellNodes.size(second) === dim + 1 ? SIMPLEX_ETA : 0;
  if (dim !== 2 || grid.ambientDim !== 2) return 0;
  const { coefficients } = parameters.boundary;
  const canMove = coefficients[face] === 0 || heldContinuation(grid, coefficients, node, face) >= 0;
  return canMove && aspectOf(grid, parameters.conductivity, face) < LEAST_STABLE_ASPECT
    ? SIMPLEX_ETA
    : 0;
}

/**
 * In 2D, the Dirichlet face that continues a Dirichlet face straight on beyond `node`, or -1.
 * Between their centres, boundary values can be interpolated without losing linear potentials.
 */
export function heldContinuation(
  grid: Grid,
  coefficients: Float64Array,
  node: number,
  face: number,
): number {
  if (coefficients[face] !== Infinity) return -1;
  const { faceNormals: normals, faceAreas } = grid;
  const continues = (other: number) => {
    const sine =
      normals[3 * face] * normals[3 * other + 1] - normals[3 * face + 1] * normals[3 * other];
    const cosine =
      normals[3 * face] * normals[3 * other] + normals[3 * face + 1] * normals[3 * other + 1];
    return cosine > 0 && Math.abs(sine) <= 1e-7 * faceAreas[face] * faceAreas[other];
  };
  const isHeld = (other: number) => other !== face && coefficients[other] === Infinity;
  return grid.nodeFaces.at(node).find((other) => isHeld(other) && continues(other)) ?? -1;
}

/** Height over base of a face's triangle, in coordinates that make its tensor isotropic. */
function aspectOf(grid: Grid, conductivity: Float64Array, face: number): number {
  const cell = grid.faceCells[2 * face];
  const isotropic = conductivity.length === grid.cellCount;
  const [xx, xy, , yy] = isotropic ? [1, 0, 0, 1] : conductivity.subarray(4 * cell, 4 * cell + 4);
  const [x, y] = grid.faceNormals.subarray(3 * face, 3 * face + 2);
  return (
    (2 * grid.cellVolumes[cell] * Math.sqrt(xx * yy - xy * xy)) /
    (xx * x * x + 2 * xy * x * y + yy * y * y)
  );
}
