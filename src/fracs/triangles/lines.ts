import { next, NONE, previous, triangleOf } from "./half-edges.js";
import type { Triangulation } from "./triangulation.js";

/** Whether a flatter triangle is the right way up may depend on round-off, so it is a last resort. */
const ALMOST_FLAT = 1.37e-5;

/** Makes the line between two vertices a labelled edge (Sloan 1993). No vertex may lie on it. */
export function forceEdge(mesh: Triangulation, a: number, b: number, label: number): void {
  const existing = mesh.find(a, b);
  if (existing !== NONE) return mesh.setLabel(existing, label);
  const { origin } = mesh;
  const crossing = crossedEdges(mesh, a, b);
  const disturbed: number[] = [];
  const patience = 8 * crossing.length;
  // Some crossing edge can always be flipped, so those that cannot yet go to the back of the queue.
  for (const [position, [from, to]] of crossing.entries()) {
    const edge = mesh.find(Math.max(from, to), Math.min(from, to));
    const opposite = mesh.twin[edge];
    const [p, q] = [origin[previous(edge)], origin[previous(opposite)]];
    const leastArea = position < patience ? ALMOST_FLAT * mesh.distance(p, q) ** 2 : 0;
    if (Math.min(mesh.area(origin[edge], q, p), mesh.area(q, origin[opposite], p)) <= leastArea) {
      crossing.push([from, to]);
      continue;
    }
    mesh.flip(edge);
    for (const side of [edge, opposite]) disturbed.push(side, next(side), previous(side));
    if (Math.sign(mesh.area(a, b, p)) * Math.sign(mesh.area(a, b, q)) < 0) crossing.push([p, q]);
  }
  mesh.setLabel(mesh.find(a, b), label);
  mesh.restoreDelaunay(disturbed);
}

/** The end vertices of each edge that the line from `a` to `b` passes through. */
function crossedEdges(mesh: Triangulation, a: number, b: number): [number, number][] {
  const { origin, twin } = mesh;
  let spoke = mesh.outgoing[a];
  while (
    mesh.area(a, b, origin[next(spoke)]) > 0 ||
    mesh.area(a, b, origin[previous(spoke)]) <= 0
  ) {
    spoke = mesh.around(spoke);
  }
  const crossed: [number, number][] = [];
  // Each edge runs from the right of the line to its left.
  for (let edge = next(spoke); ;) {
    if (mesh.label[edge] !== NONE || mesh.area(a, b, origin[edge]) === 0) {
      throw new Error("The lines of a mesh must meet only at their ends.");
    }
    crossed.push([origin[edge], origin[next(edge)]]);
    const beyond = twin[edge];
    const apex = origin[previous(beyond)];
    if (apex === b) return crossed;
    edge = mesh.area(a, b, apex) > 0 ? next(beyond) : previous(beyond);
  }
}

/** Marks the triangles that are reached from the outer vertices across an even number of walls. */
export function markOutside(mesh: Triangulation, isWall: (label: number) => boolean): void {
  const { twin, label, outside } = mesh;
  const seen = new Uint8Array(mesh.triangleCount);
  const queue = new Int32Array(mesh.triangleCount);
  queue[0] = triangleOf(mesh.outgoing[0]);
  seen[queue[0]] = outside[queue[0]] = 1;
  for (let head = 0, tail = 1; head < tail; head++) {
    const triangle = queue[head];
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const neighbour = triangleOf(twin[edge]);
      if (twin[edge] === NONE || seen[neighbour]) continue;
      const crossesWall = label[edge] !== NONE && isWall(label[edge]);
      outside[neighbour] = crossesWall ? 1 - outside[triangle] : outside[triangle];
      seen[neighbour] = 1;
      queue[tail++] = neighbour;
    }
  }
}
