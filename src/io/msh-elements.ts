import { IndexLists } from "../grids/index.js";
import type { MshCursor } from "./msh-cursor.js";
import { GrowingList, type NodeTags } from "./msh-lists.js";

/** The elements of one dimension. */
export interface MshElements {
  /** The nodes of each element, counted from 0. */
  readonly nodes: IndexLists;
  /** For each element, the place of its physical tags in the file's `groupLists`. */
  readonly groups: Int32Array;
  /** The tag of each element, if that was asked for. */
  readonly tags: Float64Array;
  /** In version 2 and if asked for, the geometrical entity of each element, or 0. */
  readonly entities: Int32Array;
}

/** By Gmsh's type number, from point to hexahedron in the order of a mesh's element types. */
export const MSH_SHAPES = new Map([
  [15, { dim: 0, nodeCount: 1 }],
  [1, { dim: 1, nodeCount: 2 }],
  [2, { dim: 2, nodeCount: 3 }],
  [3, { dim: 2, nodeCount: 4 }],
  [4, { dim: 3, nodeCount: 4 }],
  [7, { dim: 3, nodeCount: 5 }],
  [6, { dim: 3, nodeCount: 6 }],
  [5, { dim: 3, nodeCount: 8 }],
]);
const LAST_GMSH_TYPE = 140;

/** Reads the section $Elements of either version. */
export class ElementReader {
  readonly groupLists: (readonly number[])[] = [];
  private readonly byDim = [0, 1, 2, 3].map(() => ({
    start: new GrowingList(Int32Array),
    nodes: new GrowingList(Int32Array),
    groups: new GrowingList(Int32Array),
    tags: new GrowingList(Float64Array),
    entities: new GrowingList(Int32Array),
  }));

  constructor(
    private readonly cursor: MshCursor,
    private readonly tags: NodeTags,
    private readonly keepsTags: boolean,
  ) {
    for (const { start } of this.byDim) start.push(0);
  }

  /** What has been read, by dimension. */
  get elements(): MshElements[] {
    return this.byDim.map(({ start, nodes, groups, tags, entities }) => ({
      nodes: new IndexLists(start.view(), nodes.view()),
      groups: groups.view(),
      tags: tags.view(),
      entities: entities.view(),
    }));
  }

  /** Reads a block of version 4.1, from its type on. */
  readBlock(physicalTags: readonly number[]): void {
    const { cursor } = this;
    const [type, count] = [cursor.int(), cursor.size()];
    if (count <= 0) return;
    const { dim, nodeCount } = this.shapeOf(type);
    cursor.expectNumbers(count * nodeCount);
    const { start, nodes, groups, tags } = this.byDim[dim];
    const first = groups.extend(count);
    groups.items.fill(this.groupLists.push(physicalTags) - 1, first, first + count);
    start.extend(count);
    for (let i = 1, at = nodes.extend(count * nodeCount); i <= count; i++) {
      const tag = cursor.size();
      if (this.keepsTags) tags.push(tag);
      for (let k = 0; k < nodeCount; k++) nodes.items[at++] = this.nodeOf(cursor.size());
      start.items[first + i] = at;
    }
  }

  readLegacy(): void {
    const { cursor } = this;
    const listOfTag = new Map<number, number>();
    let [type, leftInBlock, tagCount] = [0, 0, 0];
    for (let left = cursor.countLine(); left > 0; left--) {
      // Binary files state type and tag count once for a block, text files for each element.
      while (cursor.isBinary && leftInBlock <= 0)
        [type, leftInBlock, tagCount] = [cursor.int(), cursor.int(), cursor.int()];
      leftInBlock--;
      const tag = cursor.int();
      if (!cursor.isBinary) {
        type = cursor.int();
        tagCount = cursor.int();
      }
      const physical = tagCount > 0 ? Math.abs(cursor.int()) : 0;
      const entity = tagCount > 1 ? cursor.int() : 0;
      for (let i = 2; i < tagCount; i++) cursor.int();
      let list = listOfTag.get(physical);
      if (list === undefined)
        listOfTag.set(physical, (list = this.groupLists.push([physical]) - 1));
      const { dim, nodeCount } = this.shapeOf(type);
      const { start, nodes, groups, tags, entities } = this.byDim[dim];
      for (let k = 0; k < nodeCount; k++) nodes.push(this.nodeOf(cursor.int()));
      start.push(nodes.length);
      groups.push(list);
      if (this.keepsTags) {
        tags.push(tag);
        entities.push(entity);
      }
    }
  }

  private nodeOf(tag: number): number {
    const node = this.tags.nodeOf(tag);
    if (node < 0) throw this.cursor.damaged(`An element uses the undefined node ${tag}`);
    return node;
  }

  private shapeOf(type: number): { dim: number; nodeCount: number } {
    const shape = MSH_SHAPES.get(type);
    if (shape) return shape;
    if (type < 1 || type > LAST_GMSH_TYPE) {
      throw this.cursor.damaged(`There is no element type ${type}`);
    }
    throw this.cursor.refuse(
      `The mesh has higher-order elements (Gmsh type ${type}). Mesh it again with -order 1.`,
    );
  }
}
