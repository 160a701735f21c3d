import {
  areaVector,
  boundingBox,
  cross,
  heightAbove,
  meanPoint,
  norm,
  pointAt,
  unit,
  type Point,
} from "../../geometry/index.js";
import { IndexLists } from "../../grids/index.js";
import type { GmshMesh } from "./gmsh-service.js";
import type { Panel, Scene } from "./scene.js";

/** One of the pieces that Gmsh cut the panels into. */
export interface Surface {
  readonly triangles: Int32Array;
  /** The panels that it is part of, which include at most one fracture. */
  readonly panels: readonly Panel[];
}

/** The sine of the angle above which a surface crosses a panel rather than lying in it. */
const CROSSING = 0.02;

/** The corners of a triangle. */
export function cornersOf({ nodes, triangles }: GmshMesh, triangle: number): Point[] {
  return Array.from(triangles.at(triangle), (node) => pointAt(nodes, node));
}

/** Finds the panels of each surface by where it lies, to within `slack`. */
export function matchSurfaces(scene: Scene, mesh: GmshMesh, slack: number): Surface[] {
  const count = mesh.surfaceOfTriangle.reduce((most, surface) => Math.max(most, surface), 0);
  const members = IndexLists.ofWidth(1, mesh.surfaceOfTriangle).invert(count + 1);
  const boxes = scene.panels.map(({ points }) => boundingBox(points));
  const surfaces: Surface[] = [];
  for (let surface = 0; surface <= count; surface++) {
    const triangles = members.at(surface);
    if (triangles.length === 0) continue;
    const shapes = Array.from(triangles, (triangle) => cornersOf(mesh, triangle));
    const areas = shapes.map((corners) => norm(areaVector(corners)));
    const largest = shapes[areas.reduce((best, area, i) => (area > areas[best] ? i : best), 0)];
    const [centre, normal] = [meanPoint(largest), unit(areaVector(largest))];
    const fits = scene.panels.flatMap((panel, i) => {
      const { min, max } = boxes[i];
      if (centre.some((value, a) => value < min[a] - slack || value > max[a] + slack)) return [];
      if (norm(cross(normal, panel.plane.normal)) > CROSSING) return [];
      let gap = panel.distanceTo(centre);
      if (gap > slack) return [];
      for (const p of shapes.flat()) gap = Math.max(gap, Math.abs(heightAbove(panel.plane, p)));
      return gap <= slack ? { panel, gap } : [];
    });
    const panels = fits.sort((a, b) => a.gap - b.gap).map(({ panel }) => panel);
    const owner = panels.find(({ role }) => role === "fracture" || role === "side");
    surfaces.push({
      triangles,
      panels: panels.filter((p) => p === owner || p.role === "constraint" || p.role === "patch"),
    });
  }
  return surfaces;
}
