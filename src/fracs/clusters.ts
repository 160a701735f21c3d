import {
  distanceToPolygon,
  distanceToSegment,
  pointAlong,
  SIDES,
  type Point,
  type Side,
} from "../geometry/index.js";
import {
  append,
  DisjointSets,
  InputError,
  rejectUnknownKeys,
  shown,
  suggest,
} from "../support/index.js";
import { boundaryTraces } from "./boundary-traces.js";
import { isList, type Fracture } from "./fracture.js";
import { checkNetwork, type FractureNetwork } from "./fracture-network.js";
import { sizeOf } from "./fracture-size.js";
import { junctionsOf } from "./measures.js";
import { PlaneFracture } from "./plane-fracture.js";

/** Fractures that fluid can pass between without entering the rock. */
export interface Cluster {
  /** Their indices, ascending. */
  readonly fractures: readonly number[];
  /** Their total length in 2D, or area in 3D. */
  readonly size: number;
  /** The sides of the domain that they reach; in 3D, along a line. */
  readonly sides: readonly Side[];
  /** Whether they reach the boundary anywhere, such as on a cylinder's wall, which is no side. */
  readonly reachesBoundary: boolean;
}

/** Which clusters to keep. With both keys, a cluster must meet both. */
export interface PruningOptions {
  /** Keeps those that reach at least one of these sides. */
  readonly touching?: readonly Side[];
  /** Keeps those that reach all of these sides. */
  readonly joining?: readonly Side[];
}

/**
 * The clusters of a network, from that with the most fractures down; of equals, the larger first. A
 * fracture that was clipped into separate pieces does not join them, and may be in several clusters.
 */
export function findClusters(network: FractureNetwork): Cluster[] {
  checkNetwork(network);
  const rootOf = connectPieces(network);
  const members = new Map<number, Fracture[]>();
  network.fractures.forEach((shape, piece) => append(members, rootOf(piece), shape));
  const reached = new Map<number, (Side | undefined)[]>();
  for (const { piece, side } of boundaryTraces(network)) append(reached, rootOf(piece), side);
  return Array.from(members, ([root, shapes]) => ({
    fractures: [...new Set(shapes.map(({ index }) => index))],
    size: shapes.reduce((sum, shape) => sum + sizeOf(shape), 0),
    sides: SIDES.filter((side) => reached.get(root)?.includes(side)),
    reachesBoundary: reached.has(root),
  })).sort((a, b) => b.fractures.length - a.fractures.length || b.size - a.size);
}

/**
 * A network without its isolated fractures, as with `dropIsolated`, and without the clusters that miss
 * the sides given. The others keep their indices, and each one left out gets a notice.
 */
export function pruneNetwork<Network extends FractureNetwork>(
  network: Network,
  options: PruningOptions = {},
): Network {
  checkNetwork(network);
  rejectUnknownKeys(options, ["touching", "joining"], "the pruning's options");
  const { touching, joining } = options;
  checkSides(touching, "touching", network.dim);
  checkSides(joining, "joining", network.dim);
  const faultOf = ({ fractures, sides, reachesBoundary }: Cluster) => {
    if (fractures.length === 1 && !reachesBoundary) return "it is isolated";
    if (touching && !touching.some((side) => sides.includes(side))) {
      return `its cluster does not reach the ${touching.join(" or ")} side`;
    }
    const missed = joining?.find((side) => !sides.includes(side));
    return missed && `its cluster does not reach the ${missed} side`;
  };
  const [leftOut, kept] = [new Map<number, string>(), new Set<number>()];
  for (const cluster of findClusters(network)) {
    const fault = faultOf(cluster);
    for (const index of cluster.fractures) {
      if (fault) leftOut.set(index, fault);
      else kept.add(index);
    }
  }
  for (const index of kept) leftOut.delete(index);
  return leftOut.size === 0 ? network : (network.without(leftOut) as Network);
}

function checkSides(sides: readonly Side[] | undefined, key: string, dim: number): void {
  if (sides === undefined) return;
  if (!isList(sides) || sides.length === 0) {
    throw new InputError(`"${key}" must be a list of one or more sides, such as ["west", "east"].`);
  }
  const valid = SIDES.slice(0, 2 * dim);
  for (const side of sides) {
    if (valid.includes(side)) continue;
    const hint = SIDES.includes(side)
      ? "In 2D, y runs from south to north."
      : suggest(String(side), valid);
    throw new InputError(`${shown(side)} in "${key}" is not a side. ${hint}`);
  }
}

/** For each position in `network.fractures`, one that stands for all the pieces connected to it. */
function connectPieces(network: FractureNetwork): (piece: number) => number {
  const { fractures, tolerance } = network;
  const sets = new DisjointSets(fractures.length);
  const piecesOf = new Map<number, number[]>();
  fractures.forEach(({ index }, piece) => append(piecesOf, index, piece));
  for (const { ends, fractures: indices } of junctionsOf(network)) {
    const [first, ...others] = indices.flatMap((index) => {
      const pieces = piecesOf.get(index) ?? [];
      if (pieces.length < 2) return pieces;
      const gaps = pieces.map((piece) => gapTo(fractures[piece], pointAlong(ends, 0.5)));
      return pieces.filter((_, i) => gaps[i] <= Math.min(...gaps) + tolerance);
    });
    for (const other of others) sets.join(first, other);
  }
  // Pieces of one polyline that meet end to end make no intersection.
  const pieceEndingAt = new Map<string, number>();
  (network.dim === 2 ? fractures : []).forEach(({ points }, piece) => {
    for (const end of [points[0], points[points.length - 1]].map(String)) {
      sets.join(piece, pieceEndingAt.get(end) ?? piece);
      pieceEndingAt.set(end, piece);
    }
  });
  return (piece) => sets.rootOf(piece);
}

function gapTo(shape: Fracture, point: Point): number {
  if (shape instanceof PlaneFracture) return distanceToPolygon(shape)(point);
  return Math.min(...Array.from(shape.segments(), (side) => distanceToSegment(side, point)));
}
