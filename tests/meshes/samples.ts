import { type ElementBlock, Mesh, type MeshProblem, type Point } from "fissura";

export const kindsOf = (problems: MeshProblem[]) => problems.map(({ kind }) => kind);
export const countsOf = (mesh: Mesh) => [mesh.nodeCount, mesh.elementCount];
export const pointsOf = (mesh: Mesh): Point[] => {
  const { nodes } = mesh.toData();
  return Array.from({ length: nodes.length / 3 }, (_, i) => [...nodes.subarray(3 * i, 3 * i + 3)]);
};

/** The unit cube with `cells` hexahedra along each edge. */
export function cube(cells: number): Mesh {
  return Mesh.brick({ min: [0, 0, 0], max: [1, 1, 1], nodes: Array<number>(3).fill(cells + 1) });
}

/** The unit cube in 4³ cells, with material 2 beyond x = 0.5. */
export function twoMaterials(): Mesh {
  const mesh = cube(4);
  mesh.setMaterial(2, ([x]) => x > 0.5);
  return mesh;
}

/** Adds the faces of the rock whose nodes all pass a test. */
export function withFaces(
  mesh: Mesh,
  holds: (point: Point) => boolean,
  tag: Pick<ElementBlock, "material" | "name">,
): Mesh {
  const chosen = new Set(mesh.selectNodes(holds));
  const faces = [...chosen]
    .flatMap((node) => mesh.vertex(node).faces)
    .filter((face) => face.every((node) => chosen.has(node)) && face[0] === Math.min(...face));
  const blocks = faces.map((face): ElementBlock => ({
    type: face.length === 3 ? "triangle" : "quadrilateral",
    nodes: [face],
    ...tag,
  }));
  const both = mesh.merge(Mesh.from(pointsOf(mesh), blocks));
  both.mergeNodes();
  both.compress();
  return both;
}

/** The unit cube in 4³ boxes: each is two prisms if `kindAt` says so, six pyramids, or itself. */
export function hybrid(kindAt: (centre: Point) => "prism" | "pyramid" | "hexahedron"): Mesh {
  const boxes = cube(4);
  const points = pointsOf(boxes);
  const blocks = Array.from(boxes.selectElements(), (element): ElementBlock => {
    const { nodes } = boxes.element(element);
    const centre = points[nodes[0]].map((x) => x + 0.125);
    const type = kindAt(centre);
    const pick = (corners: string) => Array.from(corners, (corner) => nodes[Number(corner)]);
    if (type === "hexahedron") return { type, nodes: [nodes] };
    if (type === "prism") return { type, nodes: ["012456", "023467"].map(pick) };
    const apex = points.push(centre) - 1;
    const bases = ["0123", "4765", "0451", "1562", "2673", "3740"];
    return { type, nodes: bases.map((base) => [...pick(base), apex]) };
  });
  return Mesh.from(points, blocks);
}
