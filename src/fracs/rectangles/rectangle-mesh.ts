import { distance, formatPoint } from "../../geometry/index.js";
import { IndexLists, tensorMesh } from "../../grids/index.js";
import { InputError } from "../../support/index.js";
import type { FractureNetwork, MeshReport } from "../fracture-network.js";
import type { LineFracture } from "../line-fracture.js";
import type { CartesianMeshing, TensorMeshing } from "../meshing.js";
import { edgeKey, junctions, type GraphEdge } from "../planar/planar-graph.js";
import { roundOff } from "../resolution.js";
import { capitalized, constraintName, metres } from "../wording.js";
import { gridLines } from "./grid-lines.js";
import { gridPath } from "./grid-path.js";

type LineNetwork = FractureNetwork & { readonly fractures: readonly LineFracture[] };

/** A Cartesian or tensor mesh of a 2D network, whose fractures must follow its lines or be snapped. */
export function rectangleMesh(
  network: LineNetwork,
  meshing: CartesianMeshing | TensorMeshing,
  memoryLimit: number,
): MeshReport {
  const axes = gridLines(network.domain, network.tolerance, meshing, memoryLimit);
  const placer = new LinePlacer(network, axes, meshing.snap ?? false);
  const faces = placer.placeAll();
  return {
    mesh: {
      ...tensorMesh(axes),
      fractureFaces: IndexLists.from(faces.map(({ from, to }) => [from, to])),
      fractureIndex: Int32Array.from(faces, (face) => face.owner),
    },
    notices: placer.notices,
  };
}

/** Lays fractures along the faces of a grid, and reports how that changes them. */
class LinePlacer {
  readonly notices: string[] = [];
  private readonly faces = new Map<number, GraphEdge>();
  private readonly names = new Map<number, string>();

  constructor(
    private readonly network: LineNetwork,
    private readonly axes: readonly (readonly number[])[],
    private readonly maySnap: boolean,
  ) {}

  placeAll(): GraphEdge[] {
    for (const fracture of this.network.fractures) this.place(fracture);
    for (const constraint of this.network.constraints) {
      const name = capitalized(constraintName(constraint));
      const { offset } = this.route(constraint.points, name);
      if (offset > this.network.tolerance) {
        this.notices.push(`${name} is followed by the grid only to within ${metres(offset)}.`);
      }
    }
    const faces = [...this.faces.values()];
    this.reportChangedContacts(faces);
    return faces;
  }

  private route(points: LineFracture["points"], name: string) {
    const path = gridPath(points, this.axes, this.network.tolerance);
    if (path.offset > this.network.tolerance && !this.maySnap) {
      throw new InputError(
        `${name} does not run along the grid lines from node to node: it misses ${formatPoint(path.furthest)} by ${metres(path.offset)}. Choose grid lines that fit it, set "snap" to true to move it there, or use the type "simplex".`,
      );
    }
    return path;
  }

  private place(fracture: LineFracture): void {
    const name = capitalized(fracture.toString());
    this.names.set(fracture.index, fracture.toString());
    const { nodes, offset } = this.route(fracture.points, name);
    const [x, y] = this.axes;
    const position = (node: number) => [x[node % x.length], y[Math.floor(node / x.length)]];
    const { min, max } = this.network.domain;
    const changes = new Set<string>();
    let length = 0;
    for (let k = 1; k < nodes.length; k++) {
      const [from, to] = [nodes[k - 1], nodes[k]];
      const [a, b] = [position(from), position(to)];
      const key = edgeKey(from, to, x.length * y.length);
      const rival = this.faces.get(key);
      if (a.some((v, axis) => v === b[axis] && (v === min[axis] || v === max[axis]))) {
        changes.add(" What fell in the domain's boundary was left out.");
      } else if (rival) {
        changes.add(` What fell on ${this.names.get(rival.owner)} was merged into it.`);
      } else {
        this.faces.set(key, { from, to, owner: fracture.index });
        length += distance(a, b);
      }
    }
    if (offset <= roundOff(this.network.domain) && changes.size === 0) return;
    const outcome =
      length > 0
        ? `its length went from ${metres(fracture.length)} to ${metres(length)}`
        : "nothing is left of it, so it was dropped";
    this.notices.push(
      `${name} was snapped to the grid lines by up to ${metres(offset)}; ${outcome}.${[...changes].join("")}`,
    );
  }

  private reportChangedContacts(faces: readonly GraphEdge[]): void {
    const before = this.pairs(this.network.intersections);
    const after = this.pairs(junctions(faces));
    for (const pair of after) {
      if (!before.has(pair)) this.notices.push(`Snapping to the grid lines joined ${pair}.`);
    }
    for (const pair of before) {
      if (!after.has(pair)) this.notices.push(`Snapping to the grid lines parted ${pair}.`);
    }
  }

  private pairs(meetings: FractureNetwork["intersections"]): Set<string> {
    return new Set(
      meetings.flatMap(({ fractures }) =>
        fractures.flatMap((a, i) =>
          fractures.slice(i + 1).map((b) => `${this.names.get(a)} and ${this.names.get(b)}`),
        ),
      ),
    );
  }
}
