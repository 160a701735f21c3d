import type { Point } from "../geometry/index.js";
import { InputError } from "../support/index.js";
import { computeGeometry } from "./grid-geometry.js";
import { FaceTag, type GridTopology } from "./grid-topology.js";
import { IndexLists } from "./index-lists.js";

/**
 * All cells of one dimension: the rock, every fracture, or every intersection. Subdomains share no
 * face or node, so a discretization treats a thousand fractures as one grid.
 *
 * Points and vectors take three numbers each in the flat arrays, with z = 0 in two dimensions.
 * A face has a first cell and, unless it bounds the grid, a second. Its normal points out of the
 * first, so a positive flux through a bounding face leaves the grid.
 */
export class Grid {
  /** The dimension of the cells. */
  readonly dim: number;
  /** The dimension of the rock around them. */
  readonly ambientDim: number;
  /** Node coordinates. A node on a fracture has a copy on each side of it; a tip stays whole. */
  readonly nodes: Float64Array;
  /** For each node, its number in the mesh before splitting. */
  readonly parentNodes: Int32Array;
  /** The nodes of each cell, in Gmsh's order or its mirror image. */
  readonly cellNodes: IndexLists;
  /** The faces of each cell. */
  readonly cellFaces: IndexLists;
  /** The nodes of each face, in order around it. */
  readonly faceNodes: IndexLists;
  /** The first cell of face `f` at `2 f` and the second, or -1, at `2 f + 1`. */
  readonly faceCells: Int32Array;
  /** For each cell, the index of its fracture; -1 in rock and intersections. */
  readonly fractureIndex: Int32Array;
  /** Centroids of the cells. */
  readonly cellCentres: Float64Array;
  /** The cells' own length, area or volume; 1 for a point. */
  readonly cellVolumes: Float64Array;
  /** Centroids of the faces. */
  readonly faceCentres: Float64Array;
  /** The faces' own length or area; 1 for a point. */
  readonly faceAreas: Float64Array;
  /** Normals out of each face's first cell, as long as the face's area. */
  readonly faceNormals: Float64Array;

  readonly #faceTags: Uint8Array;
  readonly #normalsIntoSecond: Float64Array;
  #nodeFaces?: IndexLists;
  #children?: IndexLists;

  /** @internal Grids come from {@link MixedDimensionalGrid.fromMesh}. */
  constructor(topology: GridTopology) {
    this.dim = topology.dim;
    this.ambientDim = topology.ambientDim;
    this.nodes = topology.nodes;
    this.parentNodes = topology.parentNodes;
    this.cellNodes = topology.cellNodes;
    this.cellFaces = topology.cellFaces;
    this.faceNodes = topology.faceNodes;
    this.faceCells = topology.faceCells;
    this.fractureIndex = topology.fractureIndex;
    this.#faceTags = topology.faceTags;
    const geometry = computeGeometry(topology);
    this.cellCentres = geometry.cellCentres;
    this.cellVolumes = geometry.cellVolumes;
    this.faceCentres = geometry.faceCentres;
    this.faceAreas = geometry.faceAreas;
    this.faceNormals = geometry.faceNormals;
    this.#normalsIntoSecond = geometry.normalsIntoSecond;
  }

  /** The number of cells. */
  get cellCount(): number {
    return this.cellVolumes.length;
  }

  /** The number of faces. */
  get faceCount(): number {
    return this.faceAreas.length;
  }

  /** The number of nodes. */
  get nodeCount(): number {
    return this.parentNodes.length;
  }

  /** The faces that meet at each node. */
  get nodeFaces(): IndexLists {
    return (this.#nodeFaces ??= this.faceNodes.invert(this.nodeCount));
  }

  /** Whether every cell is a point, segment, triangle or tetrahedron. */
  get isSimplex(): boolean {
    return this.cellNodes.items.length === (this.dim + 1) * this.cellCount;
  }

  /** The number that a node had in the mesh before splitting. */
  parentOf(node: number): number {
    if (Number.isInteger(node) && node >= 0 && node < this.nodeCount) return this.parentNodes[node];
    throw new InputError(
      `There is no node ${node}. The grid has nodes 0 to ${this.nodeCount - 1}.`,
    );
  }

  /** The nodes that a node of the mesh became: one if it stayed whole, none if it is not here. */
  childrenOf(parent: number): number[] {
    if (!Number.isInteger(parent) || parent < 0)
      throw new InputError(`A node's number is a whole number, 0 or more, not ${parent}.`);
    const parents = this.parentNodes;
    this.#children ??= IndexLists.ofWidth(1, parents).invert(
      parents.reduce((most, each) => Math.max(most, each), -1) + 1,
    );
    return parent < this.#children.count ? Array.from(this.#children.at(parent)) : [];
  }

  /** Whether the face lies on the outer boundary of the domain. */
  isOnDomainBoundary(face: number): boolean {
    return (this.#faceTags[face] & FaceTag.domainBoundary) !== 0;
  }

  /** Whether the face borders a subdomain one dimension lower. */
  isOnInterface(face: number): boolean {
    return (this.#faceTags[face] & FaceTag.interface) !== 0;
  }

  /**
   * One component of the normal out of `cell` through `face`, as long as the face's area. Where a
   * fracture bends, the two cells of a face have different normals, each in the cell's own plane.
   */
  outwardNormal(cell: number, face: number, axis: number): number {
    return this.faceCells[2 * face] === cell
      ? this.faceNormals[3 * face + axis]
      : -this.#normalsIntoSecond[3 * face + axis];
  }

  /** The centroid of a cell, with as many coordinates as the domain has dimensions. */
  cellCentre(cell: number): Point {
    return this.#point(this.cellCentres, cell);
  }

  /** The centroid of a face, with as many coordinates as the domain has dimensions. */
  faceCentre(face: number): Point {
    return this.#point(this.faceCentres, face);
  }

  #point(points: Float64Array, i: number): Point {
    const point = [points[3 * i], points[3 * i + 1]];
    if (this.ambientDim === 3) point.push(points[3 * i + 2]);
    return point;
  }
}
