import type { Domain } from "../geometry/index.js";
import { FractureNetwork } from "./fracture-network.js";
import type {
  LayoutOptions,
  MeshReport,
  NetworkNotice,
  PointIntersection,
} from "./fracture-network.js";
import type { LineFracture } from "./line-fracture.js";
import type { MemoryBudget } from "./memory-budget.js";
import type { Meshing } from "./meshing.js";
import { LineLayout } from "./planar/line-layout.js";
import { findNearMisses, nearMissNotices } from "./planar/near-misses.js";
import { junctions, type PlanarGraph } from "./planar/planar-graph.js";
import { rectangleMesh } from "./rectangles/rectangle-mesh.js";
import { widthOf } from "./resolution.js";
import { triangleMesh } from "./triangles/triangle-mesh.js";

/** Line fractures in a 2D domain. Made by `createFractureNetwork`. */
export class FractureNetwork2d extends FractureNetwork {
  readonly dim = 2;
  readonly fractures: readonly LineFracture[];
  readonly constraints: readonly LineFracture[];
  readonly intersections: readonly PointIntersection[];
  readonly notices: readonly NetworkNotice[];
  private readonly graph: PlanarGraph;
  readonly #given: { fractures: readonly LineFracture[]; options: LayoutOptions<LineFracture> };

  /** @internal */
  constructor(
    fractures: readonly LineFracture[],
    domain: Domain,
    options: LayoutOptions<LineFracture>,
  ) {
    super(domain, options.tolerance);
    this.#given = { fractures, options };
    const layout = new LineLayout(fractures, domain, options);
    this.fractures = layout.fractures;
    this.constraints = layout.constraints;
    this.notices = layout.notices;
    this.graph = layout.graph;
    this.intersections = junctions(this.graph.edges).map((junction) => ({
      point: Object.freeze(this.graph.vertices[junction.vertex]),
      fractures: junction.fractures,
    }));
  }

  /** @internal */
  async mesh(meshing: Meshing, budget: MemoryBudget): Promise<MeshReport> {
    if (meshing.type !== "simplex") return rectangleMesh(this, meshing, budget);
    const mesh = triangleMesh(this.graph, this.domain, meshing, budget);
    // The tolerance that is suggested must be one that the domain allows.
    const size = Math.min(meshing.cellSize, widthOf(this.domain) / 2);
    return { mesh, notices: nearMissNotices(findNearMisses(this.graph, size)) };
  }

  /** @internal */
  without(more: ReadonlyMap<number, string>): FractureNetwork2d {
    const { fractures, options } = this.#given;
    const leftOut = new Map([...options.leftOut, ...more]);
    return new FractureNetwork2d(fractures, this.domain, { ...options, leftOut });
  }
}
