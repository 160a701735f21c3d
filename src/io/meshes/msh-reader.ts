import { fractureOfName, suggestsFracture } from "../../grids/index.js";
import { ELEMENT_TYPES, type MeshData } from "../../meshes/index.js";
import { counted } from "../../support/index.js";
import type { MshCursor } from "../msh-cursor.js";
import { MSH_SHAPES, type MshElements } from "../msh-elements.js";
import { NodeTags } from "../msh-lists.js";
import { type MshContent, readMshSections } from "../msh-sections.js";
import { fileError, quote } from "../text.js";
import { ElementCollector, type Notify } from "./file-content.js";
import { restoreMesh } from "./mesh-notes.js";
import { attributeOf, type MshData, readMshData } from "./msh-data.js";

/** The section that holds the notes. */
export const MSH_NOTES = "Fissura";

/** Reads all that a mesh can hold of a Gmsh file. Physical groups become materials. */
export function parseMsh(bytes: Uint8Array, fileName: string, notify: Notify): MeshData {
  const data = { NodeData: [] as MshData[], ElementData: [] as MshData[] };
  const [notes, skipped] = [[] as string[], new Set<string>()];
  let nodeTags = new NodeTags(0);
  const content = readMshSections(bytes, fileName, (cursor, tags) => {
    const { section } = cursor;
    nodeTags = tags;
    if (section === "NodeData" || section === "ElementData")
      data[section].push(readMshData(cursor));
    else if (section === MSH_NOTES) readNotes(cursor, notes);
    else {
      if (!/^(?:Comments?|InterpolationScheme)$/.test(section)) skipped.add(section);
      return cursor.skipSection();
    }
    cursor.endSection();
  });
  for (const section of skipped) notify(`The section $${section} is left out.`);

  const nodes = content.coordinates.slice();
  const { elementOf, repeatedTag, ...elements } = gatherElements(content, notify);
  if (repeatedTag !== undefined && data.ElementData.length > 0) {
    throw fileError(
      fileName,
      undefined,
      `Two elements have the tag ${repeatedTag}, so their data cannot be told apart. Give each its own.`,
    );
  }
  const stored = {
    nodes,
    ...elements,
    materialNames: content.names.map(({ dim, tag, name }) => ({ dim, material: tag, name })),
    nodeAttributes: data.NodeData.flatMap((section) =>
      attributeOf(section, "node", nodes.length / 3, (tag) => nodeTags.nodeOf(tag), notify),
    ),
    elementAttributes: data.ElementData.flatMap((section) =>
      attributeOf(section, "element", elements.materials.length, elementOf, notify),
    ),
  };
  return restoreMesh(stored, notes, fileName, notify);
}

function readNotes(cursor: MshCursor, notes: string[]): void {
  const count = cursor.countLine();
  cursor.expectNumbers(count);
  for (let i = 0; i < count; i++) notes.push(cursor.line());
}

/** The elements of all dimensions in the order of their tags, each once. */
function gatherElements(content: MshContent, notify: Notify) {
  const total = content.elements.reduce((sum, { tags }) => sum + tags.length, 0);
  // Each entry is 4 times a place in the list of a dimension, plus that dimension.
  const entries: number[] = [];
  content.elements.forEach(({ tags }, dim) => tags.forEach((_, i) => entries.push(4 * i + dim)));
  const tagOf = (entry: number) => content.elements[entry & 3].tags[entry >> 2];
  entries.sort((a, b) => tagOf(a) - tagOf(b));

  const shapes = [...MSH_SHAPES.values()];
  const orders = shapes.map(({ nodeCount }) => Array.from({ length: nodeCount }, (_, k) => k));
  const groups = new GroupChoice(content);
  const [collector, materials] = [new ElementCollector(), new Int32Array(total)];
  const [tags, elementOfEntry] = [new NodeTags(total + 1), [] as number[]];
  let [count, previous] = [0, -1];
  let repeatedTag: number | undefined;
  for (const entry of entries) {
    const [dim, i] = [entry & 3, entry >> 2];
    const list = content.elements[dim];
    const own = content.groupLists[list.groups[i]];
    if (previous === entry - 4 && previous >= 0 && isRepeat(list, i)) {
      materials[count - 1] = groups.choose(dim, [materials[count - 1], ...own]);
    } else {
      const size = list.nodes.size(i);
      const type = shapes.findIndex((shape) => shape.dim === dim && shape.nodeCount === size);
      let at = list.nodes.start[i];
      collector.add(ELEMENT_TYPES[type], orders[type], () => list.nodes.items[at++]);
      materials[count++] = groups.choose(dim, own);
    }
    if (tags.nodeOf(list.tags[i]) >= 0) repeatedTag = list.tags[i];
    tags.add(list.tags[i]);
    elementOfEntry.push(count - 1);
    previous = entry;
  }
  groups.report(notify);
  const elementOf = (tag: number) => elementOfEntry[tags.nodeOf(tag)] ?? -1;
  return { ...collector.finish(), materials: materials.slice(0, count), elementOf, repeatedTag };
}

/** Version 2 lists an element of one entity again, straight away, for each further group. */
function isRepeat({ nodes, groups, entities }: MshElements, i: number): boolean {
  if (!(entities[i] > 0) || entities[i] !== entities[i - 1] || groups[i] === groups[i - 1])
    return false;
  return nodes.at(i).join() === nodes.at(i - 1).join();
}

/** An element has one material, however many groups it is in: a fracture, or else the first. */
class GroupChoice {
  readonly #names: Map<number, string>[];
  readonly #losses = [0, 1, 2, 3].map(() => new Map<number, number>());

  constructor({ names }: MshContent) {
    this.#names = [0, 1, 2, 3].map(() => new Map<number, string>());
    for (const { dim, tag, name } of names) this.#names[dim].set(tag, name);
  }

  choose(dim: number, tags: readonly number[]): number {
    if (tags.length < 2) return tags[0] ?? 0;
    const nameOf = (tag: number) => this.#names[dim].get(tag) ?? "";
    const kept =
      tags.find((tag) => fractureOfName(nameOf(tag)) !== undefined) ??
      tags.find((tag) => suggestsFracture(nameOf(tag))) ??
      tags[0];
    const losses = this.#losses[dim];
    for (const tag of tags) if (tag !== kept) losses.set(tag, (losses.get(tag) ?? 0) + 1);
    return kept;
  }

  report(notify: Notify): void {
    this.#losses.forEach((losses, dim) => {
      for (const [tag, count] of losses) {
        const name = this.#names[dim].get(tag);
        notify(
          `The ${dim}D group ${name === undefined ? tag : quote(name)} loses ${counted(count, "element")} ` +
            "to other groups, since an element has only one material.",
        );
      }
    });
  }
}
