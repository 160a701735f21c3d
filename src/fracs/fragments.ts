import {
  distance,
  distanceToSegment,
  PolygonCutter,
  type Point,
  type Segment,
} from "../geometry/index.js";
import { append } from "../support/index.js";
import type { Fracture } from "./fracture.js";
import { checkNetwork, type FractureNetwork } from "./fracture-network.js";
import { sizeOf } from "./fracture-size.js";
import { junctionsOf } from "./measures.js";
import { PlaneFracture } from "./plane-fracture.js";

/** A part of a fracture that its intersections separate from the rest. */
export interface Fragment<Shape extends Fracture = Fracture> {
  /** The fracture's index. */
  readonly fracture: number;
  /** Its length in 2D, or area in 3D. */
  readonly size: number;
  /**
   * Its shape, with the fracture's index, tags, name and aperture. A fragment that surrounds another
   * takes several polygons side by side; any other takes one shape.
   */
  readonly shapes: readonly Shape[];
}

/** A fragment as the vertices of each of its shapes. */
type Outlines = readonly (readonly Point[])[];

/**
 * Cuts each fracture along its intersections. A line that ends inside a fracture separates nothing,
 * unless with others it closes a loop; the island inside a loop is a fragment of its own.
 */
export function findFragments<Network extends FractureNetwork>(
  network: Network,
): Fragment<Network["fractures"][number]>[];
export function findFragments(network: FractureNetwork): Fragment[] {
  checkNetwork(network);
  const cutsOf = new Map<number, Segment[]>();
  for (const { ends, fractures } of junctionsOf(network)) {
    for (const index of fractures) append(cutsOf, index, ends);
  }
  return network.fractures.flatMap((shape) => {
    const cuts = cutsOf.get(shape.index) ?? [];
    const parts =
      shape instanceof PlaneFracture
        ? cutPolygon(shape, cuts, network.tolerance)
        : cutPolyline(shape, cuts, network.tolerance);
    const fragments =
      parts.length > 1
        ? parts.map((outlines) => outlines.map((points) => shape.copy({ points })))
        : [[shape]];
    return fragments.map((shapes) => ({
      fracture: shape.index,
      size: shapes.reduce((sum, part) => sum + sizeOf(part), 0),
      shapes,
    }));
  });
}

function cutPolygon(shape: PlaneFracture, cuts: readonly Segment[], tolerance: number): Outlines[] {
  if (cuts.length === 0) return [[shape.points]];
  const cutter = new PolygonCutter(shape, tolerance);
  return cutter
    .cut(cuts.map(([a, b]) => [cutter.local(a), cutter.local(b)]))
    .map((face) => cutter.polygonsOf(face))
    .filter((outlines) => outlines.length > 0);
}

function cutPolyline(shape: Fracture, cuts: readonly Segment[], tolerance: number): Outlines[] {
  const parts: Point[][] = [[shape.points[0]]];
  for (const segment of shape.segments()) {
    const [start, end] = segment;
    const stops = cuts
      .map(([point]) => point)
      .filter((point) => distanceToSegment(segment, point) <= tolerance)
      .filter((point) => distance(point, start) > tolerance)
      .sort((a, b) => distance(a, start) - distance(b, start));
    for (const stop of stops) {
      parts[parts.length - 1].push(stop);
      parts.push([stop]);
    }
    if (!stops.some((stop) => distance(stop, end) <= tolerance)) parts[parts.length - 1].push(end);
  }
  const lines = parts.filter((points) => points.length > 1);
  // A closed polyline is not cut where its list of vertices happens to start.
  const [first, last] = [shape.points[0], shape.points[shape.points.length - 1]];
  const goesOn = distance(first, last) === 0 && cuts.every(([p]) => distance(p, first) > tolerance);
  if (goesOn && lines.length > 1) lines[0].unshift(...(lines.pop() ?? []).slice(0, -1));
  return lines.map((points) => [points]);
}
