import { IndexLists } from "../../grids/index.js";
import { ELEMENT_TYPES } from "../../meshes/index.js";
import type { MeshAttribute, ElementType, MeshData } from "../../meshes/index.js";
import { GrowingList } from "../msh-lists.js";
import { decodeText, fileError } from "../text.js";

/** Told of what a file holds that a mesh cannot, or the reverse. */
export type Notify = (message: string) => void;

/** The only attributes that all formats hold. */
export type NumericAttribute = Exclude<MeshAttribute, { type: "text" }>;

/** A mesh as a format stores it. */
export interface StoredMesh extends MeshData {
  readonly nodeAttributes: readonly NumericAttribute[];
  readonly elementAttributes: readonly NumericAttribute[];
}

/** How a format spells an element type. Node k of the file is node `order[k]` of the mesh. */
export interface Spelling<Code> {
  readonly code: Code;
  readonly order: readonly number[];
}

/** V8 has no longer strings. */
const MOST_TEXT_BYTES = 500e6;

/** Collects elements, and puts their nodes in the mesh's order. */
export class ElementCollector {
  readonly #types = new GrowingList(Int32Array);
  readonly #start = new GrowingList(Int32Array);
  readonly #items = new GrowingList(Int32Array);

  constructor() {
    this.#start.push(0);
  }

  /** `nextNode` gives the nodes in the file's order. */
  add(type: ElementType, order: readonly number[], nextNode: () => number): void {
    const first = this.#items.extend(order.length);
    for (const place of order) this.#items.items[first + place] = nextNode();
    this.#start.push(this.#items.length);
    this.#types.push(ELEMENT_TYPES.indexOf(type));
  }

  finish(): Pick<MeshData, "elementTypes" | "elements"> {
    return {
      elementTypes: Uint8Array.from(this.#types.view()),
      elements: new IndexLists(this.#start.view().slice(), this.#items.view().slice()),
    };
  }
}

/** An integer attribute if that is wished and the values allow it, otherwise a real one. */
export function numericAttribute(
  name: string,
  components: number,
  values: Float64Array,
  preferIntegers: boolean,
): NumericAttribute {
  return preferIntegers && values.every((value) => (value | 0) === value)
    ? { name, components, type: "integer", values: Int32Array.from(values) }
    : { name, components, type: "real", values };
}

/** `name`, or if that is taken the first free one of `name_2`, `name_3` and so on, which it takes. */
export function claimName(name: string, taken: Set<string>): string {
  let free = name;
  for (let n = 2; taken.has(free); n++) free = `${name}_${n}`;
  taken.add(free);
  return free;
}

/** The text of a mesh file, or of the part of it that is text. */
export function meshText(bytes: Uint8Array, fileName: string): string {
  if (bytes.length <= MOST_TEXT_BYTES) return decodeText(bytes, fileName);
  throw fileError(
    fileName,
    undefined,
    "It holds over 500 MB of text. Save the mesh as .msh, or as .vtu with appended data.",
  );
}
