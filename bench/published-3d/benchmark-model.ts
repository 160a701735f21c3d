import {
  compose,
  SinglePhaseFlow,
  Space,
  TracerTransport,
  type Meshing,
  type ModelParameters,
  type Operator,
  type Point,
  type TimeStep,
} from "fissura";

/** Every benchmark takes this many equal time steps. */
export const STEPS = 100;

/** A rectangle in a side of the box, from its lowest to its highest corner. */
export type Patch = readonly [min: Point, max: Point];

/** The test for a place on one of some patches. */
export function within(...patches: Patch[]): (point: Point) => boolean {
  return (point) =>
    patches.some(([min, max]) => point.every((v, a) => v > min[a] - 1e-9 && v < max[a] + 1e-9));
}

function cornersOf([min, max]: Patch): Point[] {
  const axis = min.findIndex((value, a) => value !== max[a]);
  return [min, min.with(axis, max[axis]), max, max.with(axis, min[axis])];
}

/** What the benchmarks share. With unit density and viscosity, pressure is head and permeability conductivity. */
export abstract class BenchmarkModel extends compose(SinglePhaseFlow, TracerTransport) {
  /** The published quantities after each step. */
  readonly history: number[][] = [];
  abstract readonly inlets: Patch[];
  abstract readonly outlets: Patch[];
  #observe?: () => number[];

  constructor(
    private readonly mesh: Meshing,
    end: number,
    materials: Pick<ModelParameters, "solid" | "fracture">,
  ) {
    super({ fluid: { density: 1, viscosity: 1 }, time: { end, step: end / STEPS }, ...materials });
  }

  /** Makes a function for the published quantities at the time of its call. */
  protected abstract observer(): () => number[];

  override meshing(): Meshing {
    if (this.mesh.type !== "simplex") return this.mesh;
    return { ...this.mesh, boundaryPatches: [...this.inlets, ...this.outlets].map(cornersOf) };
  }

  override tracerBoundary() {
    return { inlet: { where: within(...this.inlets), concentration: 1 } };
  }

  override async afterTimeStep(step: TimeStep) {
    await super.afterTimeStep(step);
    this.history.push((this.#observe ??= this.observer())());
  }

  /** The mean head over the inlets, by area. */
  meanInletHead(): number {
    const { boundary, faceAreas } = this.operators;
    const isInlet = within(...this.inlets);
    const weights = faceAreas.on(boundary).mul(this.property(boundary, (p) => Number(isInlet(p))));
    return this.total(weights.mul(this.pressureTrace().on(boundary))) / this.total(weights);
  }

  /** The sum of an operator's values. */
  protected total(operator: Operator): number {
    return this.equationSystem.evaluate(operator).reduce((sum, value) => sum + value, 0);
  }

  /** Makes a function for the mean concentration by volume in groups of cells, counted from 0. */
  protected meansBy(dim: number, groupOf: (centre: Point, fracture: number) => number) {
    const cells = this.cellsOf(dim);
    const groups = this.equationSystem.evaluate(this.property(cells, groupOf));
    const sums = (operator: Operator) => {
      const totals: number[] = [];
      this.equationSystem.evaluate(operator).forEach((value, cell) => {
        totals[groups[cell]] = (totals[groups[cell]] ?? 0) + value;
      });
      return totals;
    };
    const volumes = sums(this.bulkVolume(cells));
    const amounts = this.bulkVolume(cells).mul(this.concentration(cells));
    return () => sums(amounts).map((amount, group) => amount / volumes[group]);
  }

  /** The cells of one dimension. */
  protected cellsOf(dim: number): Space {
    return Space.cells(this.mdg, [this.mdg.grids[3 - dim]]);
  }
}
