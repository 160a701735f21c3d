import { distance } from "../../geometry/index.js";
import { IndexLists, tensorMesh } from "../../grids/index.js";
import type { FractureNetwork, MeshReport, PointIntersection } from "../fracture-network.js";
import type { LineFracture } from "../line-fracture.js";
import type { MemoryBudget } from "../memory-budget.js";
import type { CartesianMeshing, TensorMeshing } from "../meshing.js";
import { edgeKey, junctions, type GraphEdge } from "../planar/planar-graph.js";
import { metres } from "../wording.js";
import { gridLines } from "./grid-lines.js";
import { gridPath } from "./grid-path.js";
import { SnapReport } from "./snap-report.js";

type LineNetwork = FractureNetwork & {
  readonly fractures: readonly LineFracture[];
  readonly intersections: readonly PointIntersection[];
};

/** A Cartesian or tensor mesh of a 2D network, whose fractures must follow its lines or be snapped. */
export function rectangleMesh(
  network: LineNetwork,
  meshing: CartesianMeshing | TensorMeshing,
  budget: MemoryBudget,
): MeshReport {
  const axes = gridLines(network.domain, network.tolerance, meshing, budget);
  const report = new SnapReport(network, meshing.snap ?? false);
  const faces = placeFractures(network, axes, report);
  for (const constraint of network.constraints) {
    report.followed(constraint, gridPath(constraint.points, axes, network.tolerance));
  }
  const mesh = tensorMesh(axes);
  const onGrid = junctions(faces).map(({ vertex, fractures }) => {
    return { fractures, point: [mesh.nodes[3 * vertex], mesh.nodes[3 * vertex + 1]] };
  });
  report.compareContacts(network.intersections, onGrid);
  return {
    mesh: {
      ...mesh,
      fractureFaces: IndexLists.from(faces.map(({ from, to }) => [from, to])),
      fractureIndex: Int32Array.from(faces, (face) => face.owner),
    },
    repairs: report.repairs,
  };
}

function placeFractures(
  { fractures, domain: { min, max }, tolerance }: LineNetwork,
  axes: readonly (readonly number[])[],
  report: SnapReport,
): GraphEdge[] {
  const [x, y] = axes;
  const position = (node: number) => [x[node % x.length], y[Math.floor(node / x.length)]];
  const faces = new Map<number, GraphEdge>();
  for (const fracture of fractures) {
    const path = gridPath(fracture.points, axes, tolerance);
    let length = 0;
    for (let k = 1; k < path.nodes.length; k++) {
      const [from, to] = [path.nodes[k - 1], path.nodes[k]];
      const [a, b] = [position(from), position(to)];
      const key = edgeKey(from, to, x.length * y.length);
      const rival = faces.get(key);
      const inBoundary = a.some((v, axis) => v === b[axis] && (v === min[axis] || v === max[axis]));
      if (inBoundary || rival) report.lose(rival?.owner);
      else {
        faces.set(key, { from, to, owner: fracture.index });
        length += distance(a, b);
      }
    }
    const resizing = `its length went from ${metres(fracture.length)} to ${metres(length)}`;
    report.placed(fracture, path, length > 0 ? resizing : undefined);
  }
  return [...faces.values()];
}
