import {
  distanceToSegment3d,
  dot,
  heightAbove,
  moved,
  norm,
  pointAt,
  polygonSides,
  unit,
  wallOf,
  type Plane,
  type Point,
} from "../../geometry/index.js";
import type { GmshMesh } from "./gmsh-service.js";
import type { Panel, Scene } from "./scene.js";
import { type Surface } from "./surfaces.js";

/** Where planes nearly coincide, the boundary has the last word, then the fractures. */
const PRECEDENCE = ["side", "fracture", "constraint", "patch"] as const;

/**
 * Moves each node, by about `slack` at most, exactly onto the panels and outlines that it belongs
 * to. This undoes the rounding of the script and the tolerance of OpenCASCADE.
 */
export function straighten(mesh: GmshMesh, surfaces: readonly Surface[], slack: number): void {
  const panelsOfNode = new Map<number, Panel[]>();
  for (const { triangles, panels } of surfaces) {
    for (const node of new Set(mesh.triangles.select(triangles).items)) {
      panelsOfNode.set(node, [...new Set([...(panelsOfNode.get(node) ?? []), ...panels])]);
    }
  }
  for (const [node, panels] of panelsOfNode) {
    const point = pointAt(mesh.nodes, node);
    panels.sort((a, b) => PRECEDENCE.indexOf(a.role) - PRECEDENCE.indexOf(b.role));
    const walls = panels.flatMap(({ points, plane }) =>
      polygonSides(points)
        .filter((side) => distanceToSegment3d(side, point) <= slack)
        .map((side) => wallOf(side, plane)),
    );
    mesh.nodes.set(
      onPlanes(point, [...panels.map(({ plane }) => plane), ...walls], slack),
      3 * node,
    );
  }
}

/** Goes onto each plane in turn without leaving the earlier ones, unless that is a long way. */
function onPlanes(start: Point, planes: readonly Plane[], slack: number): Point {
  const barred: Point[] = [];
  let point = start;
  for (const plane of planes) {
    const way = barred.reduce((rest, bar) => moved(rest, bar, -dot(rest, bar)), plane.normal);
    const [slope, height] = [norm(way), heightAbove(plane, point)];
    if (slope < 1e-3 || Math.abs(height) > 10 * slack * slope) continue;
    point = moved(point, way, -height / slope ** 2);
    barred.push(unit(way));
  }
  return point;
}

/** Turns nodes from the scene's units into metres. Those on a side of a box get its exact coordinate. */
export function toMetres(nodes: Float64Array, { domain: { min, max }, unit }: Scene): void {
  for (let at = 0; at < nodes.length; at++) {
    const axis = at % 3;
    const fromTop = (max[axis] - min[axis]) / unit - nodes[at];
    if (nodes[at] < 1e-14) nodes[at] = min[axis];
    else nodes[at] = fromTop < 1e-14 ? max[axis] : min[axis] + unit * nodes[at];
  }
}
