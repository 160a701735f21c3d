import { expect, test } from "vitest";
import { Cells } from "../../web/report/cells.js";

/** In VTK's order, each with its volume and the area of its surface. */
const SOLIDS = {
  tetrahedron: ["000 100 010 001", 1 / 6, 1.5 + Math.sqrt(3) / 2],
  pyramid: ["000 100 110 010 001", 1 / 3, 2 + Math.SQRT2],
  wedge: ["000 010 100 001 011 101", 1 / 2, 3 + Math.SQRT2],
  hexahedron: ["000 100 110 010 001 101 111 011", 1, 6],
} as const;

function areaOf(points: number[][]): number {
  const normal = [0, 1, 2].map((k) =>
    points.reduce((sum, a, i) => {
      const [b, u, v] = [points[(i + 1) % points.length], (k + 1) % 3, (k + 2) % 3];
      return sum + a[u] * b[v] - a[v] * b[u];
    }, 0),
  );
  return Math.hypot(...normal) / 2;
}

test.each(Object.entries(SOLIDS))("the cuts of a %s add up to it", (_, [corners, volume, area]) => {
  const nodes = Float32Array.from(corners.replaceAll(" ", ""), Number);
  const order = new Int32Array(nodes.length / 3).map((_, node) => node);
  const cells = new Cells(0, nodes, Int32Array.of(order.length), order, Int32Array.of(-1));
  for (const axis of [0, 1, 2]) {
    // Gauss's rule is exact for areas that are quadratic in the level.
    const [a, b] = [-1, 1].map((sign) => areaOf(cells.cut(0, 3, axis, 0.5 + sign / Math.sqrt(12))));
    expect((a + b) / 2).toBeCloseTo(volume, 12);
  }
  let surface = 0;
  cells.visitOuterSides(3, (face) => (surface += areaOf(face.map((node) => cells.point(node)))));
  expect(surface).toBeCloseTo(area, 12);
});
