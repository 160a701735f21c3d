import type { ConformingMesh } from "./conforming-mesh.js";
import { FaceTag, type GridTopology } from "./grid-topology.js";
import { IndexLists } from "./index-lists.js";
import type { Layer } from "./layers.js";

export interface SplitLayer {
  readonly topology: GridTopology;
  /** For each face, the cell one dimension lower that it borders, or -1. */
  readonly lowerCellOfFace: Int32Array;
}

/** Splits the faces and nodes of a layer along the layer below. */
export function splitLayer(mesh: ConformingMesh, layer: Layer): SplitLayer {
  const { facets, leader, lowerCell, isOuter } = layer;
  const faceOfFacet = new Int32Array(leader.length);
  const firstFacets = new Int32Array(leader.length);
  let faceCount = 0;
  for (let facet = 0; facet < leader.length; facet++) {
    const startsFace = leader[facet] === facet || lowerCell[leader[facet]] >= 0;
    if (startsFace) firstFacets[faceCount] = facet;
    faceOfFacet[facet] = startsFace ? faceCount++ : faceOfFacet[leader[facet]];
  }

  const faceCells = new Int32Array(2 * faceCount).fill(-1);
  for (let facet = 0; facet < leader.length; facet++) {
    const face = faceOfFacet[facet];
    faceCells[2 * face + (firstFacets[face] === facet ? 0 : 1)] = facets.cell[facet];
  }
  const faceTags = new Uint8Array(faceCount);
  const lowerCellOfFace = new Int32Array(faceCount);
  for (let face = 0; face < faceCount; face++) {
    const lead = leader[firstFacets[face]];
    lowerCellOfFace[face] = lowerCell[lead];
    if (lowerCell[lead] >= 0) faceTags[face] |= FaceTag.interface;
    if (isOuter[lead]) faceTags[face] |= FaceTag.domainBoundary;
  }

  const { nodeOfCorner, parentNodes } = splitNodes(layer);
  const nodes = new Float64Array(3 * parentNodes.length);
  for (let node = 0; node < parentNodes.length; node++) {
    for (let a = 0; a < 3; a++) nodes[3 * node + a] = mesh.nodes[3 * parentNodes[node] + a];
  }
  const faceNodes = new IndexLists(facets.nodes.start, facets.corners).select(
    firstFacets.subarray(0, faceCount),
  );
  const { items } = faceNodes;
  for (let k = 0; k < items.length; k++) items[k] = nodeOfCorner[items[k]];

  const isFracture = layer.dim === mesh.dim - 1;
  const topology = {
    dim: layer.dim,
    ambientDim: mesh.dim,
    nodes,
    parentNodes,
    cellNodes: new IndexLists(layer.cells.start, nodeOfCorner),
    cellFaces: new IndexLists(facets.cellStart, faceOfFacet),
    faceNodes,
    faceCells,
    faceTags,
    fractureIndex: isFracture ? layer.subdomain : new Int32Array(layer.cells.count).fill(-1),
  };
  return { topology, lowerCellOfFace };
}

/** Cell corners are one node when a chain of unsplit faces joins them. */
function splitNodes({ cells, facets, leader, lowerCell }: Layer) {
  const cornerCount = cells.items.length;
  const link = new Int32Array(cornerCount);
  for (let corner = 0; corner < cornerCount; corner++) link[corner] = corner;
  const root = (corner: number) => {
    while (link[corner] !== corner) corner = link[corner] = link[link[corner]];
    return corner;
  };
  const { start, items } = facets.nodes;
  for (let facet = 0; facet < leader.length; facet++) {
    const other = leader[facet];
    if (other === facet || lowerCell[other] >= 0) continue;
    for (let k = start[facet]; k < start[facet + 1]; k++) {
      let m = start[other];
      while (items[m] !== items[k]) m++;
      const a = root(facets.corners[k]);
      const b = root(facets.corners[m]);
      link[Math.max(a, b)] = Math.min(a, b);
    }
  }
  const nodeOfCorner = new Int32Array(cornerCount);
  const parentNodes = new Int32Array(cornerCount);
  let nodeCount = 0;
  for (let corner = 0; corner < cornerCount; corner++) {
    const first = root(corner);
    if (first === corner) parentNodes[nodeCount] = cells.items[corner];
    nodeOfCorner[corner] = first === corner ? nodeCount++ : nodeOfCorner[first];
  }
  return { nodeOfCorner, parentNodes: parentNodes.slice(0, nodeCount) };
}
