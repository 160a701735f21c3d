import { distance, type Point } from "./point.js";
import { distanceToSegment, nearestFraction, pointAlong, type Segment } from "./segments.js";

/** A point of a chain that was moved by more than round-off. */
export interface Move {
  readonly from: Point;
  readonly to: Point;
}

/**
 * Where a polyline's own points went, and where it was bent between them to meet something.
 *
 * @param given - Its points, each with the vertex of the chain that it became.
 */
export function chainMoves(
  given: readonly { readonly point: Point; readonly vertex: number }[],
  chain: readonly number[],
  vertices: readonly Point[],
  roundOff: number,
): Move[] {
  const moves = given.map(({ point, vertex }) => ({ from: point, to: vertices[vertex] }));
  const path = chain.map((vertex) => vertices[vertex]);
  // The share of the way to the upcoming point only grows, so that a fold counts as a move too.
  let [upcoming, reached] = [0, 0];
  chain.forEach((vertex, i) => {
    if (vertex === given.at(upcoming)?.vertex) {
      while (vertex === given.at(upcoming)?.vertex) upcoming++;
      reached = 0;
    } else if (
      i + 1 < path.length &&
      distanceToSegment([path[i - 1], path[i + 1]], path[i]) > roundOff
    ) {
      const straight: Segment = [
        moves[upcoming - 1].to,
        moves[Math.min(upcoming, given.length - 1)].to,
      ];
      reached = Math.max(reached, nearestFraction(straight, path[i]));
      moves.push({ from: pointAlong(straight, reached), to: path[i] });
    }
  });
  return moves.filter(({ from, to }) => distance(from, to) > roundOff);
}
