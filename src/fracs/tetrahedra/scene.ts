import {
  areaVector,
  distanceToPolygon,
  norm,
  planeOf,
  roundOffAt,
  type Domain,
  type FlatPolygon,
  type Point,
  type Segment,
} from "../../geometry/index.js";
import type { FractureNetwork, PointIntersection } from "../fracture-network.js";
import type { PlaneFracture } from "../plane-fracture.js";
import type { LineIntersection } from "../spatial/intersections.js";
import { constraintName } from "../wording.js";
import { fitPatch } from "./patches.js";

/** What the mesher needs of a 3D network. */
export interface PlaneNetwork extends Pick<FractureNetwork, "domain" | "tolerance"> {
  readonly fractures: readonly PlaneFracture[];
  readonly constraints: readonly PlaneFracture[];
  readonly intersections: readonly LineIntersection[];
  readonly pointContacts: readonly PointIntersection[];
}

/** A polygon that faces of the mesh must cover. */
export interface Panel extends FlatPolygon {
  readonly role: "fracture" | "constraint" | "side" | "patch";
  /** Its number among those of its role. The pieces of a fracture share one. */
  readonly index: number;
  /** How messages name it. */
  readonly name: string;
  readonly area: number;
  readonly distanceTo: (point: Point) => number;
}

/** A stretch along which fractures meet. Where they only touch, it has no length. */
export interface Junction {
  readonly segment: Segment;
  readonly fractures: readonly number[];
}

/**
 * A network moved to the origin and scaled to a longest side of 1, since the tolerances of Gmsh and
 * OpenCASCADE are absolute.
 */
export class Scene {
  readonly domain: Domain;
  /** The metres in one unit. */
  readonly unit: number;
  /** The floating-point error that coordinates had before they were scaled. */
  readonly roundOff: number;
  /** The network's tolerance, in units. */
  readonly tolerance: number;
  readonly panels: readonly Panel[];
  readonly junctions: readonly Junction[];

  constructor(network: PlaneNetwork, patches: readonly (readonly Point[])[]) {
    const { domain, fractures, constraints, intersections } = network;
    this.domain = domain;
    this.unit = Math.max(...domain.max.map((value, axis) => value - domain.min[axis]));
    this.roundOff = roundOffAt([domain.min, domain.max]) / this.unit;
    this.tolerance = network.tolerance / this.unit;
    this.panels = [
      ...domain.faces.map((face, i) => this.panel("side", i, "the boundary", face)),
      ...fractures.map((f) => this.panel("fracture", f.index, f.toString(), f.points)),
      ...constraints.map((c) => this.panel("constraint", c.index, constraintName(c), c.points)),
      ...patches.flatMap((patch, i) =>
        fitPatch(patch, `Boundary patch ${i}`, domain, network.tolerance).map((piece) =>
          this.panel("patch", i, `boundary patch ${i}`, piece),
        ),
      ),
    ];
    const contacts = network.pointContacts.map(({ point, fractures }) => ({
      ends: [point, point],
      fractures,
    }));
    this.junctions = [...intersections, ...contacts].map(({ ends, fractures }) => ({
      segment: [this.scaled(ends[0]), this.scaled(ends[1])],
      fractures,
    }));
  }

  /** The panels of one role. */
  all(role: Panel["role"]): Panel[] {
    return this.panels.filter((panel) => panel.role === role);
  }

  private scaled(point: Point): Point {
    return point.map((value, axis) => (value - this.domain.min[axis]) / this.unit);
  }

  private panel(role: Panel["role"], index: number, name: string, given: readonly Point[]): Panel {
    const points = given.map((point) => this.scaled(point));
    const polygon = { points, plane: planeOf(points) };
    const area = norm(areaVector(points));
    return { ...polygon, role, index, name, area, distanceTo: distanceToPolygon(polygon) };
  }
}

/**
 * A coordinate rounded to a number of decimals, so that a moved or scaled network gives the same
 * script. The threshold is off centre, where no round number falls.
 */
export function rounded(value: number, decimals: number): number {
  return Math.floor(value * 10 ** decimals + 0.4371) / 10 ** decimals;
}
