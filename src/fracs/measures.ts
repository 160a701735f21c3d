import type { Segment } from "../geometry/index.js";
import type { FractureNetwork, Intersection } from "./fracture-network.js";
import { FractureNetwork2d } from "./fracture-network-2d.js";
import { FractureNetwork3d } from "./fracture-network-3d.js";

/** An intersection in either dimension. In 2D both its ends are the same point. */
export interface Junction extends Intersection {
  readonly ends: Segment;
}

/** A network's intersections, in one form for both dimensions. */
export function junctionsOf(network: FractureNetwork): readonly Junction[] {
  if (network instanceof FractureNetwork3d) return network.intersections;
  const points = network instanceof FractureNetwork2d ? network.intersections : [];
  return points.map(({ point, fractures }) => ({ ends: [point, point], fractures }));
}
