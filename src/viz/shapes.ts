import type { Point } from "../geometry/index.js";
import { type Grid, IndexLists, SOLID_FACES } from "../grids/index.js";

/** Polygons, or lines through two or more points. */
export interface Shapes {
  /** Three numbers each: x, y and z, or on the page x, y and the height towards the viewer. */
  readonly nodes: Float64Array;
  readonly corners: IndexLists;
  /** The cell or fracture that each shape shows. Its own number by default. */
  readonly owners?: ArrayLike<number>;
}

/** A plane at right angles to an axis. */
export interface Cut {
  readonly axis: number;
  readonly level: number;
}

/** The cosine of the least bend that counts as an edge of the domain. */
const CREASE = Math.cos(0.5);

export function shapesThrough(lists: readonly (readonly Point[])[], owners?: number[]): Shapes {
  const nodes = Float64Array.from(lists.flat().flatMap(([x, y, z = 0]) => [x, y, z]));
  let node = 0;
  return { nodes, corners: IndexLists.from(lists.map((list) => list.map(() => node++))), owners };
}

/** Polygons as lines that return to their start. */
export function ringsThrough(polygons: readonly (readonly Point[])[]): Shapes {
  return shapesThrough(polygons.map((points) => [...points, points[0]]));
}

export function cellsOf({ nodes, cellNodes }: Grid): Shapes {
  return { nodes, corners: cellNodes };
}

/** Some faces, each owned by its first cell. */
export function facesOf(grid: Grid, isChosen: (face: number) => boolean): Shapes {
  const faces = new Int32Array(grid.faceCount).map((_, face) => face).filter(isChosen);
  const owners = faces.map((face) => grid.faceCells[2 * face]);
  return { nodes: grid.nodes, corners: grid.faceNodes.select(faces), owners };
}

export function surfaceOf(grid: Grid): Shapes {
  return facesOf(grid, (face) => grid.isOnDomainBoundary(face));
}

/** The shapes that pass a test of their nodes. */
export function chosen(shapes: Shapes, isChosen: (nodes: Int32Array) => boolean): Shapes {
  const { nodes, corners, owners } = shapes;
  const kept = new Int32Array(corners.count)
    .map((_, i) => i)
    .filter((i) => isChosen(corners.at(i)));
  return { nodes, corners: corners.select(kept), owners: kept.map((i) => owners?.[i] ?? i) };
}

/** The sides of polygons as lines. One that two of them share comes twice. */
export function sidesOf({ nodes, corners: { start, items, count } }: Shapes): Shapes {
  const ends = new Int32Array(2 * items.length);
  for (let i = 0; i < count; i++) {
    for (let k = start[i]; k < start[i + 1]; k++) {
      ends[2 * k] = items[k];
      ends[2 * k + 1] = items[k + 1 < start[i + 1] ? k + 1 : start[i]];
    }
  }
  return { nodes, corners: IndexLists.ofWidth(2, ends) };
}

/** The lines along which the surface of a 3D grid bends. */
export function creasesOf(rock: Grid): Shapes {
  const { nodes, parentNodes, faceNodes, faceNormals, faceAreas } = rock;
  const firstFaces = new Map<string, number>();
  const ends: number[] = [];
  for (let face = 0; face < rock.faceCount; face++) {
    if (!rock.isOnDomainBoundary(face)) continue;
    faceNodes.at(face).forEach((from, k, ring) => {
      const to = ring[(k + 1) % ring.length];
      const [a, b] = [parentNodes[from], parentNodes[to]];
      const key = a < b ? `${a} ${b}` : `${b} ${a}`;
      const other = firstFaces.get(key);
      if (other === undefined) return firstFaces.set(key, face);
      let product = 0;
      for (let i = 0; i < 3; i++) product += faceNormals[3 * face + i] * faceNormals[3 * other + i];
      return product < CREASE * faceAreas[face] * faceAreas[other] && ends.push(from, to);
    });
  }
  return { nodes, corners: IndexLists.ofWidth(2, Int32Array.from(ends)) };
}

/** Where a plane cuts the cells of a 3D grid: polygons in the rock, and lines in fractures. */
export function sectionOf({ dim, nodes, cellNodes, cellCount }: Grid, cut: Cut): Shapes {
  const heightOf = (node: number) => nodes[3 * node + cut.axis] - cut.level;
  const crossing = (from: number, to: number): Point => {
    const share = heightOf(from) / (heightOf(from) - heightOf(to));
    return [0, 1, 2].map((a) => (1 - share) * nodes[3 * from + a] + share * nodes[3 * to + a]);
  };
  const [pieces, owners]: [Point[][], number[]] = [[], []];
  for (let cell = 0; cell < cellCount; cell++) {
    const own = cellNodes.at(cell);
    if (own.every((node) => heightOf(node) > 0 === heightOf(own[0]) > 0)) continue;
    const rings = dim === 3 ? SOLID_FACES[own.length] : [Array.from(own.keys())];
    const points = rings.flatMap((ring) =>
      ring.flatMap((corner, k) => {
        const [from, to] = [own[corner], own[ring[(k + 1) % ring.length]]];
        if (heightOf(from) > 0 === heightOf(to) > 0) return [];
        // The faces of a solid run along each edge once in either direction.
        return dim === 3 && heightOf(from) > 0 ? [] : [crossing(from, to)];
      }),
    );
    pieces.push(dim === 3 ? inTurn(points, cut.axis) : points);
    owners.push(cell);
  }
  return shapesThrough(pieces, owners);
}

/** The corners of a convex polygon, in order around it. */
function inTurn(points: readonly Point[], axis: number): Point[] {
  const [a, b] = [(axis + 1) % 3, (axis + 2) % 3];
  const [u, v] = [a, b].map((i) => points.reduce((sum, p) => sum + p[i], 0) / points.length);
  const angle = (point: Point) => Math.atan2(point[b] - v, point[a] - u);
  return points.toSorted((p, q) => angle(p) - angle(q));
}
