import {
  Domain,
  LineFracture,
  SinglePhaseFlow,
  type BoundaryConditions,
  type FlowCondition,
  type Meshing,
  type MixedDimensionalGrid,
  type ModelClass,
  type Point,
  type Results,
} from "fissura";
import { maxDifference, range } from "../grids/meshes.js";

export interface SetUp {
  domain?: Domain;
  fractures?: Point[][];
  meshing?: Meshing;
  grid?: MixedDimensionalGrid;
  boundary?: BoundaryConditions<FlowCondition>;
}

/** Flow in the unit square on triangles, from p = 1 in the west to 2 in the east, unless told otherwise. */
export function flowIn(setUp: SetUp = {}): ModelClass<SinglePhaseFlow> {
  return class extends SinglePhaseFlow {
    override domain() {
      return setUp.domain ?? Domain.box([0, 0], [1, 1]);
    }
    override fractures() {
      return (setUp.fractures ?? []).map((points) => new LineFracture(points));
    }
    override meshing(): Meshing {
      return setUp.meshing ?? { type: "simplex", cellSize: 0.15 };
    }
    override async createGrid() {
      return setUp.grid ?? super.createGrid();
    }
    override flowBoundary() {
      return setUp.boundary ?? { west: { pressure: 1 }, east: { pressure: 2 } };
    }
  };
}

export const unit = {
  fluid: { density: 1, viscosity: 1 },
  solid: { permeability: 1 },
  fracture: { aperture: 0.01, permeability: 100 },
};

export const water = { density: 1000, viscosity: 1e-3 };

export const crossing = [
  [
    [0.2, 0.25],
    [0.75, 0.7],
  ],
  [
    [0, 0.75],
    [0.8, 0.3],
  ],
];

export const centresOf = (mdg: MixedDimensionalGrid) =>
  mdg.grids.flatMap((grid) => range(grid.cellCount).map((cell) => grid.cellCentre(cell)));

/** The largest error in pressure, over the cells of all dimensions. */
export function pressureError(results: Results, exact: (point: Point) => number): number {
  return maxDifference(results.field("pressure"), centresOf(results.mdg).map(exact));
}
