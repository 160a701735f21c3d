import { ad, type Operator } from "../../ad/index.js";
import { cross, dot, formatPoint, unit, type Point } from "../../geometry/index.js";
import { fractureNormal, type Perforation } from "../../grids/index.js";
import type { SolutionStrategy } from "../core/solution-strategy.js";
import type { Permeability } from "../flow/permeability.js";
import type { CheckedWell } from "./well-input.js";
import type { WellOperators } from "./well-operators.js";

/** A cell's pressure is that of radial flow at this share of its width from the well. */
const PEACEMAN_SHARE = 0.2;

/**
 * Multi-point fluxes on simplices put a cell's pressure nearer the well than its corners suggest.
 * Fitted to radial flow: 0.61 on equilateral triangles, 0.57 on right ones, 0.63 on tetrahedra.
 */
const SIMPLEX_NARROWING = 0.6;

/** The least `ln(0.2 h / r) + skin`. Below zero the index is negative, and time steps unstable. */
const LEAST_RESISTANCE = 0.05;

/** Two unit vectors at right angles. */
type Plane = readonly [Point, Point];

/** A symmetric tensor in a plane: uu, uv and vv. */
type InPlane = readonly [number, number, number];

/**
 * On all perforations, Peaceman's index `2π k V / (ln(0.2 h / r) + skin)`, where `k V` follows the
 * permeability and aperture. The logarithm is that of the initial state.
 */
export function peacemanIndex(
  model: Permeability & SolutionStrategy,
  operators: WellOperators,
  wells: readonly CheckedWell[],
): Operator {
  const { cells } = model.operators;
  const { perforations, wellOf } = operators.wellGrid;
  const planes = perforations.map(planeOfFlow);
  const permeability = operators.fromFormation.apply(model.permeability(cells));
  const [uu, uv, vv] = projected(permeability, planes, model.mdg.dim);
  const [k11, k12, k22] = [uu, uv, vv].map((each) => model.equationSystem.evaluate(each));

  const capped = new Map<string, Perforation[]>();
  const shapes = perforations.map((perforation, i) => {
    const { grid, length, direction, wellCell } = perforation;
    const { radius, skin, name } = wells[wellOf[wellCell]];
    const inRock = grid === model.mdg.rock;
    // Along a fracture the flow is linear: out to both sides, over one radius.
    if (!inRock && length > 0) return (2 * length) / radius;
    // A slanted well cuts an ellipse, which acts as a circle with the mean of its semi-axes.
    const cosine = Math.abs(dot(cross(...planes[i]), direction));
    const hole = (radius * (1 + 1 / cosine)) / 2;
    const width = widthOf(perforation, planes[i], [k11[i], k12[i], k22[i]]);
    const resistance = Math.log((PEACEMAN_SHARE * width) / hole) + skin;
    if (resistance < LEAST_RESISTANCE) capped.set(name, [...(capped.get(name) ?? []), perforation]);
    return (2 * Math.PI * (inRock ? length : 1)) / Math.max(resistance, LEAST_RESISTANCE);
  });
  for (const [name, [first, ...others]] of capped) {
    model.notify(
      `Well "${name}" is too wide for Peaceman's index in ${others.length + 1} of its cells, the first at ${formatPoint(first.grid.cellCentre(first.cell))}. ` +
        "It takes those cells' own pressure, and so flows less than it should. Cells should be wider than 5 exp(-skin) well radii.",
    );
  }
  const across = uu === vv ? uu : ad.sqrt(uu.mul(vv).sub(uv.mul(uv)));
  const thickness = operators.fromFormation.apply(model.specificVolume(cells));
  return across.mul(thickness).mul(ad.constant(shapes)).named("wellIndex");
}

/** Across the well in the rock, and that of the fracture otherwise. */
function planeOfFlow({ grid, cell, direction }: Perforation): Plane {
  const normal = grid.dim === grid.ambientDim ? direction : fractureNormal(grid, cell);
  if (grid.dim === 1) return [cross(normal, direction), cross(normal, direction)];
  const u = unit(cross(normal, Math.abs(normal[0]) < 0.5 ? [1, 0, 0] : [0, 1, 0]));
  return [u, cross(normal, u)];
}

function projected(tensors: Operator, planes: readonly Plane[], dim: number): Operator[] {
  const { space } = tensors;
  const zero = ad.constant(0, space.withComponents(1));
  if (space.components === 1) return [tensors, zero, tensors];
  const entry = (i: number, j: number) => {
    const weights = planes.flatMap((plane) =>
      plane[i].slice(0, dim).flatMap((left) => plane[j].slice(0, dim).map((right) => left * right)),
    );
    return ad.dot(tensors, ad.constant(weights, space));
  };
  // A fracture in 2D has one direction, which stands for both.
  const isFlat = ad.constant(planes.map(([u, v]) => dot(u, v) - 0.5));
  return [entry(0, 0), ad.where(isFlat, zero, entry(0, 1)), entry(1, 1)];
}

/**
 * The `h` of the index, from the spread of a cell's corners in the plane. In a box this gives
 * Peaceman's formula for unequal sides and permeabilities; in a square, its side; in a regular
 * triangle, half a side.
 */
function widthOf({ grid, cell }: Perforation, [u, v]: Plane, [k11, k12, k22]: InPlane): number {
  const corners = grid.cellNodes.at(cell);
  let spread = 0;
  for (const node of corners) {
    const offset = [0, 1, 2].map((a) => grid.nodes[3 * node + a] - grid.cellCentres[3 * cell + a]);
    const [x, y] = [dot(offset, u), dot(offset, v)];
    spread += (k22 * x * x - 2 * k12 * x * y + k11 * y * y) / corners.length;
  }
  const width = Math.sqrt((8 * spread) / (k11 + k22 + 2 * Math.sqrt(k11 * k22 - k12 * k12)));
  return corners.length === grid.dim + 1 ? SIMPLEX_NARROWING * width : width;
}
