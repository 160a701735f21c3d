import { IndexLists, tensorMesh } from "../../grids/index.js";
import type { FractureNetwork, MeshReport, PointIntersection } from "../fracture-network.js";
import type { MemoryBudget } from "../memory-budget.js";
import type { CartesianMeshing, TensorMeshing } from "../meshing.js";
import type { PlaneFracture } from "../plane-fracture.js";
import { edgeKey } from "../planar/planar-graph.js";
import type { LineIntersection } from "../spatial/intersections.js";
import { squareMetres } from "../wording.js";
import { gridLines } from "./grid-lines.js";
import { misfitOf, visitFaces, type Axes } from "./grid-surface.js";
import { SnapReport } from "./snap-report.js";

type PlaneNetwork = FractureNetwork & {
  readonly fractures: readonly PlaneFracture[];
  readonly constraints: readonly PlaneFracture[];
  readonly intersections: readonly LineIntersection[];
};

/** The faces that fractures lie on: four nodes and an owner for each. */
interface Faces {
  readonly nodes: number[];
  readonly owners: number[];
}

/** A Cartesian or tensor mesh of a 3D network, whose fractures must lie on its faces or be snapped. */
export function boxMesh(
  network: PlaneNetwork,
  meshing: CartesianMeshing | TensorMeshing,
  budget: MemoryBudget,
): MeshReport {
  const axes = gridLines(network.domain, network.tolerance, meshing, budget);
  const report = new SnapReport(network, meshing.snap ?? false);
  const faces = placeFractures(network, axes, report);
  const mesh = tensorMesh(axes);
  if (report.repairs.length > 0) {
    const lines: readonly LineIntersection[] = network.intersections;
    const given = lines.map(({ fractures, ends }) => ({ fractures, point: ends[0] }));
    report.compareContacts(given, meetings(faces, mesh.nodes));
  }
  for (const constraint of network.constraints) {
    report.followed(constraint, misfitOf(constraint, axes, network.tolerance));
  }
  return {
    mesh: {
      ...mesh,
      fractureFaces: IndexLists.ofWidth(4, Int32Array.from(faces.nodes)),
      fractureIndex: Int32Array.from(faces.owners),
    },
    repairs: report.repairs,
  };
}

function placeFractures(network: PlaneNetwork, axes: Axes, report: SnapReport): Faces {
  const strides = [1, axes[0].length, axes[0].length * axes[1].length];
  const faces: Faces = { nodes: [], owners: [] };
  const taken = new Map<number, number>();
  const fractures: readonly PlaneFracture[] = network.fractures;
  for (const fracture of fractures) {
    let area = 0;
    visitFaces(fracture, axes, (axis, lines) => {
      const node = lines[0] + lines[1] * strides[1] + lines[2] * strides[2];
      const rival = taken.get(3 * node + axis);
      const inBoundary = lines[axis] === 0 || lines[axis] === axes[axis].length - 1;
      if (inBoundary || rival !== undefined) return report.lose(rival);
      const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
      taken.set(3 * node + axis, fracture.index);
      faces.nodes.push(node, node + strides[u], node + strides[u] + strides[v], node + strides[v]);
      faces.owners.push(fracture.index);
      area +=
        (axes[u][lines[u] + 1] - axes[u][lines[u]]) * (axes[v][lines[v] + 1] - axes[v][lines[v]]);
    });
    const resizing = `its area went from ${squareMetres(fracture.area)} to ${squareMetres(area)}`;
    const misfit = misfitOf(fracture, axes, network.tolerance);
    report.placed(fracture, misfit, area > 0 ? resizing : undefined);
  }
  return faces;
}

/** The groups of fractures that share an edge of the grid. Faces come by ascending owner. */
function meetings({ nodes, owners }: Faces, coordinates: Float64Array): PointIntersection[] {
  const nodeCount = coordinates.length / 3;
  const firstOwners = new Map<number, number>();
  const shared = new Map<number, Set<number>>();
  nodes.forEach((node, at) => {
    const key = edgeKey(node, nodes[at % 4 === 3 ? at - 3 : at + 1], nodeCount);
    const [owner, first] = [owners[at >> 2], firstOwners.get(key)];
    if (first === undefined) firstOwners.set(key, owner);
    else if (first !== owner) shared.set(key, (shared.get(key) ?? new Set([first])).add(owner));
  });
  return Array.from(shared, ([key, fractures]) => {
    const at = 3 * (key % nodeCount);
    return { fractures: [...fractures], point: [...coordinates.subarray(at, at + 3)] };
  });
}
