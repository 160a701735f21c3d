import type { Domain } from "../geometry/index.js";
import { FractureNetwork } from "./fracture-network.js";
import type { Intersection, LayoutOptions, MeshReport, NetworkNotice } from "./fracture-network.js";
import type { Meshing } from "./meshing.js";
import type { PlaneFracture } from "./plane-fracture.js";
import { boxMesh } from "./rectangles/box-mesh.js";
import { resolution, roundOff } from "./resolution.js";
import { Boundary } from "./spatial/boundary.js";
import type { GmshService } from "./tetrahedra/gmsh-service.js";
import { tetrahedralMesh } from "./tetrahedra/tetrahedral-mesh.js";

/** Plane fractures in a 3D domain. Made by `createFractureNetwork`. */
export class FractureNetwork3d extends FractureNetwork {
  readonly dim = 3;
  readonly fractures: readonly PlaneFracture[];
  readonly constraints: readonly PlaneFracture[];
  readonly intersections: readonly Intersection[] = [];
  readonly notices: NetworkNotice[] = [];

  /** @internal */
  constructor(
    fractures: readonly PlaneFracture[],
    domain: Domain,
    options: LayoutOptions<PlaneFracture>,
  ) {
    super(domain, options.tolerance);
    const boundary = new Boundary(domain, {
      tolerance: options.tolerance,
      resolution: resolution(domain),
      roundOff: roundOff(domain),
    });
    const fitted = (shapes: readonly PlaneFracture[], isFracture: boolean) =>
      shapes
        .flatMap((shape) => boundary.fit(shape, isFracture, this.notices))
        .map(({ shape, points }) => shape.copy({ points }));
    this.fractures = fitted(fractures, true);
    this.constraints = fitted(options.constraints, false);
  }

  /** @internal */
  async mesh(meshing: Meshing, memoryLimit: number, gmsh?: GmshService): Promise<MeshReport> {
    if (meshing.type !== "simplex") return boxMesh(this, meshing, memoryLimit);
    return tetrahedralMesh(this, meshing, memoryLimit, gmsh);
  }
}
