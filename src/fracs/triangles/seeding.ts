import { distance, type Domain, type Point } from "../../geometry/index.js";
import { BOUNDARY, fracturesByVertex, type PlanarGraph } from "../planar/planar-graph.js";
import type { Frame } from "./frame.js";
import { NONE, OUTER_VERTICES } from "./half-edges.js";
import { Lattice } from "./lattice.js";
import { forceEdge, markOutside } from "./lines.js";
import { partCount, type Sizes } from "./sizes.js";
import { Triangulation } from "./triangulation.js";

/** A first mesh: right in the bulk, but with gaps and poor triangles along the lines. */
export interface Seeding {
  /** Its edges are labelled with their position in the graph's edges. */
  readonly mesh: Triangulation;
  /** The position in metres of each vertex that is one of the graph's. */
  readonly given: ReadonlyMap<number, Point>;
  /** The vertices of the lattice, which come after those on lines. */
  readonly latticeStart: number;
  readonly latticeEnd: number;
}

/** Triangulates evenly spaced points on the graph's edges and a regular lattice between them. */
export function seed(graph: PlanarGraph, domain: Domain, frame: Frame, sizes: Sizes): Seeding {
  const mesh = new Triangulation((1.4 * domain.volume) / (frame.unit * sizes.rock) ** 2);
  const lattice = new Lattice(frame.normalized(domain.max), sizes.rock);
  const { given, chains } = divideEdges(graph, frame, sizes, mesh, lattice);
  const latticeStart = mesh.vertexCount;
  lattice.forEach((x, y) => mesh.insert(mesh.addVertex(frame.skewedX(x, y), y)));
  insertCoarseToFine(mesh, latticeStart - OUTER_VERTICES);
  chains.forEach((chain, label) => {
    for (let i = 1; i < chain.length; i++) forceEdge(mesh, chain[i - 1], chain[i], label);
  });
  markOutside(mesh, (label) => graph.edges[label].owner === BOUNDARY);
  return { mesh, given, latticeStart, latticeEnd: mesh.vertexCount };
}

/** Stores the vertices along each edge of the graph, and tells the lattice to avoid them. */
function divideEdges(
  graph: PlanarGraph,
  frame: Frame,
  sizes: Sizes,
  mesh: Triangulation,
  lattice: Lattice,
): { given: Map<number, Point>; chains: number[][] } {
  const given = new Map<number, Point>();
  const stored = new Int32Array(graph.vertices.length).fill(NONE);
  const store = (vertex: number, [x, y]: Point) => {
    if (stored[vertex] === NONE) {
      stored[vertex] = mesh.addVertex(frame.skewedX(x, y), y);
      given.set(stored[vertex], graph.vertices[vertex]);
    }
    return stored[vertex];
  };
  const fracturesAt = fracturesByVertex(graph.edges);
  const chains = graph.edges.map(({ from, to, owner }) => {
    const [a, b] = [frame.normalized(graph.vertices[from]), frame.normalized(graph.vertices[to])];
    if (owner === BOUNDARY) lattice.addWall([a, b]);
    // The rock can only part along a fracture that has a node between its tips.
    const endsAt = (vertex: number) =>
      fracturesAt.get(vertex)?.filter((other) => other === owner).length === 1;
    const parts = Math.max(
      partCount(distance(a, b), owner >= 0 ? sizes.fracture : sizes.rock),
      endsAt(from) && endsAt(to) ? 2 : 1,
    );
    const dx = (b[0] - a[0]) / parts;
    const dy = (b[1] - a[1]) / parts;
    const chain = [store(from, a)];
    for (let i = 1; i <= parts; i++) {
      const x = a[0] + i * dx;
      const y = a[1] + i * dy;
      lattice.keepClear(x - dx, y - dy, x, y);
      chain.push(i < parts ? mesh.addVertex(frame.skewedX(x, y), y) : store(to, b));
    }
    return chain;
  });
  return { given, chains };
}

/** Taking the vertices of a line one after another would flip the same edges again and again. */
function insertCoarseToFine(mesh: Triangulation, count: number): void {
  for (let stride = 2 ** Math.floor(Math.log2(count)); stride >= 1; stride /= 2) {
    for (let i = stride; i <= count; i += 2 * stride) mesh.insert(OUTER_VERTICES + i - 1);
  }
}
