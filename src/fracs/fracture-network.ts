import type { Domain, Point } from "../geometry/index.js";
import type { ConformingMesh, Repair } from "../grids/index.js";
import { InputError } from "../support/index.js";
import type { Fracture } from "./fracture.js";
import type { MemoryBudget } from "./memory-budget.js";
import type { Meshing } from "./meshing.js";
import type { GmshService } from "./tetrahedra/gmsh-service.js";

/** A change that was made to the fractures or constraints given. */
export type NetworkNotice = Repair &
  (
    | {
        /** A point was moved onto something within the tolerance. */
        readonly kind: "snapped";
        /** Where the point was. */
        readonly from: Point;
        /** Where it is now. */
        readonly to: Point;
      }
    | {
        /** A part was cut off, all of it was left out, or an overlap went to one of its fractures. */
        readonly kind: "clipped" | "dropped" | "merged";
      }
  );

/** A place where fractures meet. */
export interface Intersection {
  /** The indices of the fractures, ascending; only one where a polyline meets itself. */
  readonly fractures: readonly number[];
}

/** A point where fractures meet. */
export interface PointIntersection extends Intersection {
  /** Where they meet. */
  readonly point: Point;
}

/** The options of a network, with defaults filled in. */
export interface LayoutOptions<Shape extends Fracture> {
  readonly constraints: readonly Shape[];
  readonly tolerance: number;
  readonly dropIsolated: boolean;
  /** False if the domain is just the bounding box of the shapes. */
  readonly isDomainGiven: boolean;
  /** The fractures to drop once all are fitted, by index, each with the reason. */
  readonly leftOut: ReadonlyMap<number, string>;
}

/** A mesh, with each way in which it departs from its network, and other things to know. */
export interface MeshReport {
  readonly mesh: ConformingMesh;
  readonly repairs?: readonly Repair[];
  readonly notices?: readonly string[];
}

/** Fractures fitted to a domain and to each other. Made by `createFractureNetwork`. */
export abstract class FractureNetwork {
  /** The dimension of the rock. */
  abstract readonly dim: 2 | 3;
  /**
   * The fractures after clipping and snapping, by ascending `index`, which is the position in the
   * list given. A dropped fracture is missing; one cut into pieces appears once for each.
   */
  abstract readonly fractures: readonly Fracture[];
  /** Shapes that the mesh follows without their being fractures, treated like `fractures`. */
  abstract readonly constraints: readonly Fracture[];
  /** Where fractures meet. Constraints make no intersections. */
  abstract readonly intersections: readonly Intersection[];
  /** Everything that was snapped, clipped, dropped or merged. */
  abstract readonly notices: readonly NetworkNotice[];

  protected constructor(
    /** The region that the rock fills. */
    readonly domain: Domain,
    /** Features closer than this many metres were joined. */
    readonly tolerance: number,
  ) {
    // Plain JavaScript does not know that the class is abstract.
    if (new.target === FractureNetwork)
      throw new InputError("Make a network with createFractureNetwork(fractures, domain).");
  }

  /**
   * The part of `createMdg` that depends on the dimension.
   * @internal
   */
  abstract mesh(meshing: Meshing, budget: MemoryBudget, gmsh?: GmshService): Promise<MeshReport>;

  /**
   * The same network without some fractures, given by index with the reason for their notices.
   * @internal
   */
  abstract without(leftOut: ReadonlyMap<number, string>): FractureNetwork;
}

/** Refuses anything but a network, such as a plain list of fractures. */
export function checkNetwork(network: FractureNetwork): void {
  if (network instanceof FractureNetwork) return;
  throw new InputError("A network is needed here. Make it with createFractureNetwork(fractures).");
}
