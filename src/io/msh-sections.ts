import { MshCursor } from "./msh-cursor.js";
import { ElementReader, type MshElements } from "./msh-elements.js";
import { GrowingList, NodeTags } from "./msh-lists.js";
import { decodeText, quote } from "./text.js";

/** A named physical group. Tags are unique only within a dimension. */
export interface PhysicalName {
  readonly dim: number;
  readonly tag: number;
  readonly name: string;
}

/** What a Gmsh file of either version says about a mesh. */
export interface MshContent {
  /** x, y and z of each node. */
  readonly coordinates: Float64Array;
  /** By dimension, 0 to 3. */
  readonly elements: readonly MshElements[];
  /** The lists of physical tags that elements have. */
  readonly groupLists: readonly (readonly number[])[];
  /** Version 2 repeats an element for each physical group that it belongs to. */
  readonly repeatsElements: boolean;
  readonly names: PhysicalName[];
}

/** No node takes less of a file. */
const LEAST_BYTES_PER_NODE = 8;

/** Reads or skips the current section of the cursor, with the line that closes it. */
export type OtherSection = (cursor: MshCursor, nodeTags: NodeTags) => void;

/**
 * Reads the sections of a Gmsh file of version 2 or 4.1.
 *
 * @param readOther - Takes the sections that a grid does not need. The elements then keep their tags.
 */
export function readMshSections(
  bytes: Uint8Array,
  fileName: string,
  readOther?: OtherSection,
): MshContent {
  // Gmsh's own files, the binary ones among them, start so; others have been through an editor.
  const untouched = new TextDecoder("latin1").decode(bytes.subarray(0, 2)) === "$M";
  const plain = untouched ? bytes : new TextEncoder().encode(decodeText(bytes, fileName));
  const tags = new NodeTags(Math.ceil(plain.length / LEAST_BYTES_PER_NODE));
  return new SectionReader(new MshCursor(plain, fileName), tags, readOther).read();
}

class SectionReader {
  private readonly coordinates = new GrowingList(Float64Array);
  private readonly names: PhysicalName[] = [];
  private readonly elementReader: ElementReader;
  private isLegacy = false;
  /** By dimension, the physical tags of each geometrical entity. */
  private readonly entityGroups = [0, 1, 2, 3].map(() => new Map<number, number[]>());

  constructor(
    private readonly cursor: MshCursor,
    private readonly tags: NodeTags,
    private readonly readOther: OtherSection | undefined,
  ) {
    this.elementReader = new ElementReader(cursor, tags, readOther !== undefined);
  }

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
      } else if (this.readOther) this.readOther(cursor, this.tags);
      else cursor.skipSection();
    }
    const { elements, groupLists } = this.elementReader;
    const { names, isLegacy: repeatsElements } = this;
    return { coordinates: this.coordinates.view(), elements, groupLists, repeatsElements, names };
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
    this.isLegacy = /^2(?:\.[012])?$/.test(version);
    if (!this.isLegacy && version !== "4.1") {
      throw cursor.refuse(`MSH version ${version} is not supported. ${advice}`);
    }
    if (fileType === "1") cursor.startBinary(Number(dataSize));
    cursor.endSection();
    const PhysicalNames = () => this.readNames();
    const legacy = {
      PhysicalNames,
      Nodes: () => this.readLegacyNodes(false),
      ParametricNodes: () => this.readLegacyNodes(true),
      Elements: () => this.elementReader.readLegacy(),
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
    return new Map(Object.entries(this.isLegacy ? legacy : current));
  }

  private readNames(): void {
    for (let left = this.cursor.countLine(); left > 0; left--) {
      const line = this.cursor.line();
      const match = /^([0-3])\s+(-?\d+)\s+"(.*)"$/.exec(line);
      if (!match) throw this.cursor.unexpected(line, `a dimension, a tag and a ${quote("name")}`);
      const [, dim, tag, name] = match;
      this.names.push({ dim: Number(dim), tag: Math.abs(Number(tag)), name });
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
    if (this.tags.nodeOf(tag) >= 0) throw this.cursor.damaged(`Node ${tag} is defined twice`);
    this.tags.add(tag);
  }

  private readCoordinates(): void {
    for (let axis = 0; axis < 3; axis++) {
      const value = this.cursor.double();
      if (!Number.isFinite(value)) throw this.cursor.damaged(`A coordinate is ${value}`);
      this.coordinates.push(value);
    }
  }

  private readElements(): void {
    const { cursor } = this;
    for (let blocks = this.readBlockCount(); blocks > 0; blocks--) {
      const [dim, entity] = [cursor.int(), cursor.int()];
      this.elementReader.readBlock(this.entityGroups[dim]?.get(entity) ?? []);
    }
  }
}
