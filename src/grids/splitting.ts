import type { ConformingMesh } from "./conforming-mesh.js";
import { FaceTag, type GridTopology } from "./grid-topology.js";
import { IndexLists } from "./index-lists.js";
import type { Layer } from "./layers.js";

export interface SplitLayer {
  readonly topology: GridTopology;
  /** The faces that border a cell one dimension lower, ascending, and that cell for each. */
  readonly splitFaces: Int32Array;
  readonly lowerCells: Int32Array;
}

/** Splits the faces and nodes of a layer along the layer below. It uses up the layer's walls. */
export function splitLayer(mesh: ConformingMesh, layer: Layer): SplitLayer {
  const { isOnEdge, ...sizes } = surveyWalls(layer, mesh.nodes.length / 3);
  const { nodeOfCorner, parentNodes } = numberNodes(
    layer.cells.items,
    linkCorners(layer, isOnEdge),
    isOnEdge,
  );
  const cellNodes = new IndexLists(layer.cells.start, nodeOfCorner);
  const faces = new FaceSplitter(layer, cellNodes, sizes);
  const isFracture = layer.dim === mesh.dim - 1;
  const topology = {
    dim: layer.dim,
    ambientDim: mesh.dim,
    nodes: gatherPoints(mesh.nodes, parentNodes),
    parentNodes,
    cellNodes,
    cellFaces: layer.walls.ofCells,
    faceNodes: faces.faceNodes,
    faceCells: faces.faceCells,
    faceTags: faces.faceTags,
    fractureIndex: isFracture ? layer.subdomain : new Int32Array(layer.cells.count).fill(-1),
  };
  return { topology, splitFaces: faces.splitFaces, lowerCells: faces.lowerCells };
}

interface FaceCounts {
  readonly faceCount: number;
  readonly splitCount: number;
  /** The nodes of all faces together. */
  readonly entryCount: number;
}

/** Counts the faces, and marks the nodes that cells do not surround, as only those can be split. */
function surveyWalls({ walls, lowerCell }: Layer, nodeCount: number) {
  const { sharers } = walls;
  const { start, items, count } = walls.nodes.lists;
  const survey = {
    isOnEdge: new Uint8Array(nodeCount),
    faceCount: count,
    splitCount: 0,
    entryCount: items.length,
  };
  for (let wall = 0; wall < count; wall++) {
    if (sharers[wall] === 2 && lowerCell[wall] < 0) continue;
    for (let k = start[wall]; k < start[wall + 1]; k++) survey.isOnEdge[items[k]] = 1;
    survey.splitCount += lowerCell[wall] < 0 ? 0 : sharers[wall];
    survey.faceCount += sharers[wall] - 1;
    survey.entryCount += (sharers[wall] - 1) * (start[wall + 1] - start[wall]);
  }
  return survey;
}

/**
 * Cell corners are one node when a chain of unsplit faces joins them. For each corner at a marked
 * node, this gives an earlier one of its chain plus 1, or 0 if it is the first.
 */
function linkCorners({ cells, walls, lowerCell }: Layer, isOnEdge: Uint8Array): Int32Array {
  const link = new Int32Array(cells.items.length);
  const { start, items, count } = walls.nodes.lists;
  const neighbours = walls.cells;
  for (let wall = 0; wall < count; wall++) {
    if (lowerCell[wall] >= 0) continue;
    for (let k = start[wall]; k < start[wall + 1]; k++) {
      if (!isOnEdge[items[k]]) continue;
      const a = firstOfChain(link, cells, neighbours[2 * wall], items[k]);
      const b = firstOfChain(link, cells, neighbours[2 * wall + 1], items[k]);
      if (a !== b) link[Math.max(a, b)] = Math.min(a, b) + 1;
    }
  }
  return link;
}

function firstOfChain(link: Int32Array, cells: IndexLists, cell: number, node: number): number {
  let corner = cells.start[cell];
  while (cells.items[corner] !== node) corner++;
  let first = corner;
  while (link[first] > 0) first = link[first] - 1;
  if (first !== corner) link[corner] = first + 1;
  return first;
}

/** Numbers the nodes in the order of their first corners, overwriting `link`. */
function numberNodes(meshNodes: Int32Array, link: Int32Array, isOnEdge: Uint8Array) {
  const nodeOfCorner = link;
  const parentNodes = new Int32Array(link.length);
  const latestCopy = new Int32Array(isOnEdge.length).fill(-1);
  let count = 0;
  for (let corner = 0; corner < link.length; corner++) {
    const parent = meshNodes[corner];
    if (link[corner] > 0) {
      nodeOfCorner[corner] = nodeOfCorner[link[corner] - 1];
      continue;
    }
    if (isOnEdge[parent] || latestCopy[parent] < 0) {
      parentNodes[count] = parent;
      latestCopy[parent] = count++;
    }
    nodeOfCorner[corner] = latestCopy[parent];
  }
  return { nodeOfCorner, parentNodes: parentNodes.slice(0, count) };
}

function gatherPoints(points: Float64Array, chosen: Int32Array): Float64Array {
  const gathered = new Float64Array(3 * chosen.length);
  for (let i = 0; i < chosen.length; i++) {
    gathered[3 * i] = points[3 * chosen[i]];
    gathered[3 * i + 1] = points[3 * chosen[i] + 1];
    gathered[3 * i + 2] = points[3 * chosen[i] + 2];
  }
  return gathered;
}

/** Makes a face of each wall, or of each facet of a split one, and puts it in the cells' lists. */
class FaceSplitter {
  readonly faceNodes: IndexLists;
  readonly faceCells: Int32Array;
  readonly faceTags: Uint8Array;
  readonly splitFaces: Int32Array;
  readonly lowerCells: Int32Array;
  /** For each wall that stays whole, its face plus 1, once it has one. */
  readonly #faceOfWall: Int32Array;
  #faceCount = 0;
  #splitCount = 0;

  constructor(layer: Layer, cellNodes: IndexLists, counts: FaceCounts) {
    const { faceCount, splitCount, entryCount } = counts;
    this.faceNodes = new IndexLists(new Int32Array(faceCount + 1), new Int32Array(entryCount));
    this.faceCells = new Int32Array(2 * faceCount).fill(-1);
    this.faceTags = new Uint8Array(faceCount);
    this.splitFaces = new Int32Array(splitCount);
    this.lowerCells = new Int32Array(splitCount);
    this.#faceOfWall = layer.walls.sharers.fill(0, 0, layer.walls.count);
    for (let cell = 0, count = cellNodes.count; cell < count; cell++)
      this.#addCell(layer, cellNodes, cell);
  }

  #addCell({ walls, lowerCell, isOuter }: Layer, cellNodes: IndexLists, cell: number): void {
    const first = cellNodes.start[cell];
    const { start: ends, items: corners } = walls.shapes[cellNodes.start[cell + 1] - first];
    const { start, items } = this.faceNodes;
    const cellFaces = walls.ofCells.items;
    for (let side = 1, facet = walls.ofCells.start[cell]; side < ends.length; side++, facet++) {
      const wall = cellFaces[facet];
      const known = this.#faceOfWall[wall] - 1;
      if (known >= 0) {
        cellFaces[facet] = known;
        this.faceCells[2 * known + 1] = cell;
        continue;
      }
      const face = this.#faceCount++;
      const at = ends[side - 1];
      const width = ends[side] - at;
      cellFaces[facet] = face;
      this.faceCells[2 * face] = cell;
      for (let k = 0; k < width; k++)
        items[start[face] + k] = cellNodes.items[first + corners[at + k]];
      start[face + 1] = start[face] + width;
      this.faceTags[face] = isOuter[wall] * FaceTag.domainBoundary;
      if (lowerCell[wall] < 0) this.#faceOfWall[wall] = face + 1;
      else this.#addSplitFace(face, lowerCell[wall]);
    }
  }

  #addSplitFace(face: number, lowerCell: number): void {
    this.faceTags[face] |= FaceTag.interface;
    this.splitFaces[this.#splitCount] = face;
    this.lowerCells[this.#splitCount++] = lowerCell;
  }
}
