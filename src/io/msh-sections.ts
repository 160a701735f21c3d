import { MshCursor } from "./msh-cursor.js";
import { decodeText, quote } from "./text.js";

/** A named physical group. Tags are unique only within a dimension. */
export interface PhysicalName {
  readonly dim: number;
  readonly tag: number;
  readonly name: string;
}

/** The elements of one dimension. */
export interface MshElements {
  /** Element `i` has `nodes[start[i]]` to `nodes[start[i + 1] - 1]`, counted from 0. */
  readonly start: number[];
  readonly nodes: number[];
  /** The physical tags of each element; the lists are shared. */
  readonly groups: (readonly number[])[];
}

/** What a Gmsh file of either version says about a mesh. */
export interface MshContent {
  /** x, y and z of each node. */
  readonly coordinates: number[];
  /** By dimension, 0 to 3. */
  readonly elements: readonly MshElements[];
  readonly names: PhysicalName[];
}

/** By Gmsh's type number. Gmsh and VTK order the nodes of these alike. */
const ELEMENT_TYPES = new Map([
  [15, { dim: 0, nodeCount: 1 }],
  [1, { dim: 1, nodeCount: 2 }],
  [2, { dim: 2, nodeCount: 3 }],
  [3, { dim: 2, nodeCount: 4 }],
  [4, { dim: 3, nodeCount: 4 }],
  [5, { dim: 3, nodeCount: 8 }],
]);
const [PRISM, PYRAMID, LAST_GMSH_TYPE] = [6, 7, 140];

/** Reads the sections of a Gmsh file of version 2 or 4.1. */
export function readMshSections(bytes: Uint8Array, fileName: string): MshContent {
  // Gmsh's own files, the binary ones among them, start so; others have been through an editor.
  const untouched = new TextDecoder("latin1").decode(bytes.subarray(0, 2)) === "$M";
  const plain = untouched ? bytes : new TextEncoder().encode(decodeText(bytes, fileName));
  return new SectionReader(new MshCursor(plain, fileName)).read();
}

class SectionReader {
  private readonly content: MshContent = {
    coordinates: [],
    elements: [0, 1, 2, 3].map(() => ({ start: [0], nodes: [], groups: [] })),
    names: [],
  };
  private readonly nodeOfTag = new Map<number, number>();
  /** By dimension, the physical tags of each geometrical entity. */
  private readonly entityGroups = [0, 1, 2, 3].map(() => new Map<number, number[]>());

  constructor(private readonly cursor: MshCursor) {}

  read(): MshContent {
    const { cursor } = this;
    const readers = this.readFormat();
    for (let line = cursor.line(); line !== ""; line = cursor.line()) {
      if (!/^\$\w+$/.test(line)) throw cursor.unexpected(line, "the name of a section");
      cursor.section = line.slice(1);
      const reader = readers.get(cursor.section);
      if (reader) {
        reader();
        cursor.endSection();
      } else cursor.skipSection();
    }
    return this.content;
  }

  /** Reads the first section, and returns the readers of the others in the version it states. */
  private readFormat(): Map<string, () => void> {
    const { cursor } = this;
    let first = cursor.line();
    if (first === "$Comments") {
      cursor.section = "Comments";
      cursor.skipSection();
      cursor.section = "MeshFormat";
      first = cursor.line();
    }
    const advice = "Save it from Gmsh with -format msh41 or -format msh22.";
    if (first === "$NOD") throw cursor.refuse(`MSH version 1 is not supported. ${advice}`);
    if (first !== "$MeshFormat") {
      throw cursor.refuse(`This is not a Gmsh mesh, which starts with $MeshFormat. ${advice}`);
    }
    const format = cursor.line();
    const [, version, fileType, dataSize] = /^([\d.]+)\s+([01])\s+([48])$/.exec(format) ?? [];
    if (version === undefined) throw cursor.unexpected(format, 'a format such as "4.1 0 8"');
    const isLegacy = /^2(?:\.[012])?$/.test(version);
    if (!isLegacy && version !== "4.1") {
      throw cursor.refuse(`MSH version ${version} is not supported. ${advice}`);
    }
    if (fileType === "1") cursor.startBinary(Number(dataSize));
    cursor.endSection();
    const PhysicalNames = () => this.readNames();
    const legacy = {
      PhysicalNames,
      Nodes: () => this.readLegacyNodes(false),
      ParametricNodes: () => this.readLegacyNodes(true),
      Elements: () => this.readLegacyElements(),
    };
    const current = {
      PhysicalNames,
      Entities: () => this.readEntities(),
      Nodes: () => this.readNodes(),
      Elements: () => this.readElements(),
      PartitionedEntities: () => {
        throw cursor.refuse("The mesh is partitioned. Save it from Gmsh without partitions.");
      },
    };
    return new Map(Object.entries(isLegacy ? legacy : current));
  }

  private readNames(): void {
    for (let left = this.cursor.countLine(); left > 0; left--) {
      const line = this.cursor.line();
      const match = /^([0-3])\s+(-?\d+)\s+"(.*)"$/.exec(line);
      if (!match) throw this.cursor.unexpected(line, `a dimension, a tag and a ${quote("name")}`);
      const [, dim, tag, name] = match;
      this.content.names.push({ dim: Number(dim), tag: Math.abs(Number(tag)), name });
    }
  }

  private readEntities(): void {
    const { cursor } = this;
    const readTags = () => {
      const tags: number[] = [];
      // A sign only gives an orientation.
      for (let left = cursor.size(); left > 0; left--) tags.push(Math.abs(cursor.int()));
      return tags;
    };
    const counts = this.entityGroups.map(() => cursor.size());
    this.entityGroups.forEach((groups, dim) => {
      for (let left = counts[dim]; left > 0; left--) {
        const tag = cursor.int();
        cursor.skipDoubles(dim === 0 ? 3 : 6);
        groups.set(tag, readTags());
        if (dim > 0) readTags();
      }
    });
  }

  /** Reads the head of $Nodes or $Elements, whose totals and tag range the blocks repeat. */
  private readBlockCount(): number {
    return Array.from({ length: 4 }, () => this.cursor.size())[0];
  }

  private readNodes(): void {
    const { cursor } = this;
    for (let blocks = this.readBlockCount(); blocks > 0; blocks--) {
      const [dim, , parametric] = [cursor.int(), cursor.int(), cursor.int()];
      const count = cursor.size();
      for (let i = 0; i < count; i++) this.addNodeTag(cursor.size());
      for (let i = 0; i < count; i++) {
        this.readCoordinates();
        if (parametric) cursor.skipDoubles(dim);
      }
    }
  }

  private readLegacyNodes(parametric: boolean): void {
    const { cursor } = this;
    for (let left = cursor.countLine(); left > 0; left--) {
      this.addNodeTag(cursor.int());
      this.readCoordinates();
      if (parametric) {
        const [dim] = [cursor.int(), cursor.int()];
        cursor.skipDoubles(dim < 3 ? dim : 0);
      }
    }
  }

  private addNodeTag(tag: number): void {
    if (this.nodeOfTag.has(tag)) throw this.cursor.damaged(`Node ${tag} is defined twice`);
    this.nodeOfTag.set(tag, this.nodeOfTag.size);
  }

  private readCoordinates(): void {
    for (let axis = 0; axis < 3; axis++) {
      const value = this.cursor.double();
      if (!Number.isFinite(value)) throw this.cursor.damaged(`A coordinate is ${value}`);
      this.content.coordinates.push(value);
    }
  }

  private readElements(): void {
    const { cursor } = this;
    const readTag = () => cursor.size();
    for (let blocks = this.readBlockCount(); blocks > 0; blocks--) {
      const [dim, entity, type] = [cursor.int(), cursor.int(), cursor.int()];
      const groups = this.entityGroups[dim]?.get(entity) ?? [];
      for (let left = cursor.size(); left > 0; left--) {
        cursor.size();
        this.readElement(type, groups, readTag);
      }
    }
  }

  private readLegacyElements(): void {
    const { cursor } = this;
    const readTag = () => cursor.int();
    let groups = [0];
    let [type, leftInBlock, tagCount] = [0, 0, 0];
    for (let left = cursor.countLine(); left > 0; left--) {
      // Binary files state type and tag count once for a block, text files for each element.
      if (cursor.isBinary) {
        while (leftInBlock <= 0) [type, leftInBlock, tagCount] = [readTag(), readTag(), readTag()];
        leftInBlock--;
        readTag();
      } else [, type, tagCount] = [readTag(), readTag(), readTag()];
      const physical = tagCount > 0 ? Math.abs(readTag()) : 0;
      for (let i = 1; i < tagCount; i++) readTag();
      if (physical !== groups[0]) groups = [physical];
      this.readElement(type, groups, readTag);
    }
  }

  private readElement(type: number, groups: readonly number[], readTag: () => number): void {
    const shape = ELEMENT_TYPES.get(type);
    if (!shape) throw this.unsupported(type);
    const elements = this.content.elements[shape.dim];
    for (let i = 0; i < shape.nodeCount; i++) {
      const tag = readTag();
      const node = this.nodeOfTag.get(tag);
      if (node === undefined)
        throw this.cursor.damaged(`An element uses the undefined node ${tag}`);
      elements.nodes.push(node);
    }
    elements.start.push(elements.nodes.length);
    elements.groups.push(groups);
  }

  private unsupported(type: number): Error {
    if (type < 1 || type > LAST_GMSH_TYPE) {
      return this.cursor.damaged(`There is no element type ${type}`);
    }
    return this.cursor.refuse(
      type === PRISM || type === PYRAMID
        ? `The mesh has ${type === PRISM ? "prisms" : "pyramids"}, which are not supported. ` +
            "Mesh it with tetrahedra or hexahedra."
        : `The mesh has higher-order elements (Gmsh type ${type}). Mesh it again with -order 1.`,
    );
  }
}
