import type { GridTopology } from "./grid-topology.js";
import type { IndexLists } from "./index-lists.js";

// Everything is computed from differences of nearby nodes, so map coordinates cost no digits.

export interface GridGeometry {
  cellCentres: Float64Array;
  cellVolumes: Float64Array;
  faceCentres: Float64Array;
  faceAreas: Float64Array;
  faceNormals: Float64Array;
  /** The same array as `faceNormals` in the rock, which cannot bend. */
  normalsIntoSecond: Float64Array;
}

export function computeGeometry(topology: GridTopology): GridGeometry {
  const { dim, nodes, cellNodes, faceNodes } = topology;
  const faces = measure(dim - 1, nodes, faceNodes);
  const faceNormals = dim === 3 ? faces.directions : new Float64Array(3 * faceNodes.count);
  const embedded = dim < topology.ambientDim;
  const geometry = {
    faceCentres: faces.centres,
    faceAreas: faces.sizes,
    faceNormals,
    normalsIntoSecond: embedded ? new Float64Array(faceNormals.length) : faceNormals,
  };
  if (dim === 3) return { ...geometry, ...measurePolyhedra(topology, faces) };
  const cells = measure(dim, nodes, cellNodes);
  fillNormals(topology, cells, faceNormals, embedded ? geometry.normalsIntoSecond : undefined);
  return { ...geometry, cellCentres: cells.centres, cellVolumes: cells.sizes };
}

interface Measures {
  centres: Float64Array;
  sizes: Float64Array;
  /** Along a segment, or normal to a polygon by the right-hand rule; as long as the size. */
  directions: Float64Array;
}

/** Measures points, segments or polygons. */
function measure(dim: number, nodes: Float64Array, { start, items, count }: IndexLists): Measures {
  const centres = new Float64Array(3 * count);
  const sizes = new Float64Array(count);
  const directions = new Float64Array(3 * count);
  const part = new Float64Array(3);
  for (let i = 0; i < count; i++) {
    const origin = 3 * items[start[i]];
    let x = 0;
    let y = 0;
    let z = 0;
    if (dim === 1) {
      const end = 3 * items[start[i] + 1];
      x = nodes[end] - nodes[origin];
      y = nodes[end + 1] - nodes[origin + 1];
      z = nodes[end + 2] - nodes[origin + 2];
      centres[3 * i] = x / 2;
      centres[3 * i + 1] = y / 2;
      centres[3 * i + 2] = z / 2;
    }
    for (let k = start[i] + 2; k < start[i + 1]; k++) {
      triangleNormal(nodes, origin, 3 * items[k - 1], 3 * items[k], part);
      x += part[0];
      y += part[1];
      z += part[2];
    }
    const squared = x * x + y * y + z * z;
    // Signed weights keep the centroid right for polygons that are not convex.
    for (let k = start[i] + 2; k < start[i + 1] && squared > 0; k++) {
      const b = 3 * items[k - 1];
      const c = 3 * items[k];
      triangleNormal(nodes, origin, b, c, part);
      const weight = (part[0] * x + part[1] * y + part[2] * z) / (3 * squared);
      for (let a = 0; a < 3; a++) {
        const o = nodes[origin + a];
        centres[3 * i + a] += weight * (nodes[b + a] - o + (nodes[c + a] - o));
      }
    }
    for (let a = 0; a < 3; a++) centres[3 * i + a] += nodes[origin + a];
    sizes[i] = dim === 0 ? 1 : Math.sqrt(squared);
    directions[3 * i] = x;
    directions[3 * i + 1] = y;
    directions[3 * i + 2] = z;
  }
  return { centres, sizes, directions };
}

function triangleNormal(nodes: Float64Array, a: number, b: number, c: number, out: Float64Array) {
  const ux = nodes[b] - nodes[a];
  const uy = nodes[b + 1] - nodes[a + 1];
  const uz = nodes[b + 2] - nodes[a + 2];
  const vx = nodes[c] - nodes[a];
  const vy = nodes[c + 1] - nodes[a + 1];
  const vz = nodes[c + 2] - nodes[a + 2];
  out[0] = (uy * vz - uz * vy) / 2;
  out[1] = (uz * vx - ux * vz) / 2;
  out[2] = (ux * vy - uy * vx) / 2;
}

/** Normals of the end points of segments, or of the edges of polygons. */
function fillNormals(
  { dim, nodes, cellNodes, cellFaces, faceCells }: GridTopology,
  cells: Measures,
  outOfFirst: Float64Array,
  intoSecond: Float64Array | undefined,
): void {
  const { start, items } = cellFaces;
  const { directions } = cells;
  for (let cell = 0; cell < cellFaces.count; cell++) {
    for (let k = start[cell]; k < start[cell + 1]; k++) {
      const face = items[k];
      const isFirst = faceCells[2 * face] === cell;
      const target = isFirst ? outOfFirst : intoSecond;
      if (!target) continue;
      const scale = (isFirst ? 1 : -1) / cells.sizes[cell];
      const from = 3 * cellNodes.items[k];
      const to = 3 * cellNodes.items[k + 1 < start[cell + 1] ? k + 1 : start[cell]];
      for (let a = 0; a < 3; a++) {
        const b = (a + 1) % 3;
        const c = (a + 2) % 3;
        const outward =
          dim === 1
            ? nodes[from + a] - nodes[to + a]
            : (nodes[to + b] - nodes[from + b]) * directions[3 * cell + c] -
              (nodes[to + c] - nodes[from + c]) * directions[3 * cell + b];
        target[3 * face + a] = scale * outward;
      }
    }
  }
}

/** Sums pyramids over the faces of each cell, and turns each normal out of its first cell. */
function measurePolyhedra({ cellFaces, faceCells }: GridTopology, faces: Measures) {
  const { start, items, count } = cellFaces;
  const { centres, directions: normals } = faces;
  const cellCentres = new Float64Array(3 * count);
  const cellVolumes = new Float64Array(count);
  const apex = new Float64Array(3);
  for (let cell = 0; cell < count; cell++) {
    apex.fill(0);
    for (let k = start[cell]; k < start[cell + 1]; k++) {
      for (let a = 0; a < 3; a++) apex[a] += centres[3 * items[k] + a] / cellFaces.size(cell);
    }
    for (let k = start[cell]; k < start[cell + 1]; k++) {
      const at = 3 * items[k];
      let signed = 0;
      for (let a = 0; a < 3; a++) signed += ((centres[at + a] - apex[a]) * normals[at + a]) / 3;
      const flip = signed < 0 && faceCells[2 * items[k]] === cell;
      cellVolumes[cell] += Math.abs(signed);
      for (let a = 0; a < 3; a++) {
        cellCentres[3 * cell + a] += 0.75 * Math.abs(signed) * (centres[at + a] - apex[a]);
        if (flip) normals[at + a] *= -1;
      }
    }
    for (let a = 0; a < 3; a++) {
      cellCentres[3 * cell + a] = apex[a] + cellCentres[3 * cell + a] / (cellVolumes[cell] || 1);
    }
  }
  return { cellCentres, cellVolumes };
}
