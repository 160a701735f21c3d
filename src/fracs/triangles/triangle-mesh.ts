import { formatPoint, nearestFraction, pointAlong, type Domain } from "../../geometry/index.js";
import { IndexLists, type ConformingMesh } from "../../grids/index.js";
import { InputError } from "../../support/index.js";
import { cellLimit } from "../memory-budget.js";
import type { SimplexMeshing } from "../meshing.js";
import type { PlanarGraph } from "../planar/planar-graph.js";
import { resolution } from "../resolution.js";
import { metres } from "../wording.js";
import { Frame } from "./frame.js";
import { next, OUTER_VERTICES } from "./half-edges.js";
import { numberCells, numberNodes } from "./numbering.js";
import { Refinement } from "./refinement.js";
import { seed, type Seeding } from "./seeding.js";
import { normalizedSizes } from "./sizes.js";
import { Smoothing } from "./smoothing.js";
import { lineEdges, splitCorners, splitFlatTriangles } from "./touch-up.js";

/** Sizes that the estimate accepts must not be refused later for a slightly higher true count. */
const ESTIMATE_MARGIN = 1.5;

/** Well-shaped triangles that fill a domain and follow every edge of its graph. */
export function triangleMesh(
  graph: PlanarGraph,
  domain: Domain,
  meshing: SimplexMeshing,
  memoryLimit: number,
): ConformingMesh {
  const sizes = normalizedSizes(graph, domain, meshing, memoryLimit);
  const frame = new Frame(domain);
  const seeding = seed(graph, domain, frame, sizes);
  const refinement = new Refinement(seeding, sizes, (label) => graph.edges[label].owner >= 0);
  if (!refinement.run(ESTIMATE_MARGIN * cellLimit(memoryLimit))) {
    throw new InputError(
      `Refining the narrow gaps between fractures down to ${metres(sizes.min * frame.unit)} takes more cells than fit in memory. Raise "minCellSize" or "cellSize".`,
    );
  }
  splitFlatTriangles(seeding.mesh, Math.max(sizes.min / 137, resolution(domain) / frame.unit));
  splitCorners(seeding.mesh, sizes.min);
  new Smoothing(seeding).run();
  const mesh = inMetres(seeding, graph, frame);
  checkNoneCollapsed(mesh);
  return mesh;
}

function inMetres({ mesh, given }: Seeding, graph: PlanarGraph, frame: Frame): ConformingMesh {
  const { x, y, origin, twin, label, vertexCount } = mesh;
  const nodeOf = numberNodes(mesh);
  const nodes = new Float64Array(3 * (vertexCount - OUTER_VERTICES));
  for (let vertex = OUTER_VERTICES; vertex < vertexCount; vertex++) {
    nodes[3 * nodeOf[vertex]] = frame.worldX(x[vertex], y[vertex]);
    nodes[3 * nodeOf[vertex] + 1] = frame.worldY(y[vertex]);
  }
  const faces: { start: number; end: number; line: number; along: number }[] = [];
  for (const edge of lineEdges(mesh)) {
    const { from, to, owner } = graph.edges[label[edge]];
    const segment = [graph.vertices[from], graph.vertices[to]] as const;
    const start = nodeOf[origin[edge]];
    // Nodes are put back on their line, so that those on a side of a box have its exact coordinate.
    const along = nearestFraction(segment, [nodes[3 * start], nodes[3 * start + 1]]);
    nodes.set(given.get(origin[edge]) ?? pointAlong(segment, along), 3 * start);
    const [a, b] = [origin[edge], origin[twin[edge]]];
    const heading =
      (frame.worldX(x[b], y[b]) - frame.worldX(x[a], y[a])) * (segment[1][0] - segment[0][0]) +
      (y[b] - y[a]) * frame.unit * (segment[1][1] - segment[0][1]);
    if (owner >= 0 && heading > 0) {
      faces.push({ start, end: nodeOf[origin[next(edge)]], line: label[edge], along });
    }
  }
  faces.sort((a, b) => a.line - b.line || a.along - b.along);
  return {
    dim: 2,
    nodes,
    cells: IndexLists.ofWidth(3, numberCells(mesh, nodeOf)),
    fractureFaces: IndexLists.from(faces.map(({ start, end }) => [start, end])),
    fractureIndex: Int32Array.from(faces, (face) => graph.edges[face.line].owner),
  };
}

/** Far from the origin, coordinates may be too coarse for the tip of a very sharp wedge. */
function checkNoneCollapsed({ nodes, cells: { items } }: ConformingMesh): void {
  for (let k = 0; k < items.length; k += 3) {
    const a = 3 * items[k];
    const b = 3 * items[k + 1];
    const c = 3 * items[k + 2];
    const left = (nodes[b] - nodes[a]) * (nodes[c + 1] - nodes[a + 1]);
    if (left > (nodes[b + 1] - nodes[a + 1]) * (nodes[c] - nodes[a])) continue;
    throw new InputError(
      `The lines near ${formatPoint(nodes.subarray(a, a + 2))} are too close for coordinates of this size to tell apart. Raise the network's tolerance or move the domain nearer the origin.`,
    );
  }
}
