import type { Point } from "../geometry/index.js";
import { checkChoice, counted, InputError, rejectUnknownKeys } from "../support/index.js";
import {
  type AttributeValue,
  blankAttribute,
  checkDefinition,
  copyOf,
  findAttribute,
  valueAt,
  writeValue,
} from "./attribute-values.js";
import type { MeshAttribute, MergeRule } from "./mesh-data.js";
import { checkIndex, type MeshState } from "./mesh-state.js";
import {
  attributesOf,
  countOf,
  type Item,
  type MeshSelection,
  positionOf,
  select,
} from "./selection.js";

/** What a new attribute of a mesh holds. */
export interface AttributeOptions {
  /** By default `real`. */
  readonly type?: "integer" | "real" | "text";
  /** One component, three or nine; by default `scalar`. */
  readonly rank?: "scalar" | "vector" | "tensor";
  /** What becomes of the values when nodes merge; by default `keep`. */
  readonly merge?: MergeRule;
  /** The value everywhere, or a function of place; by default 0, or empty text. */
  readonly value?: AttributeValue | ((point: Point, index: number) => AttributeValue);
}

const COMPONENTS = { scalar: 1, vector: 3, tensor: 9 };

/** The attributes of a mesh's nodes, or of its elements. A change that is refused changes nothing. */
export class MeshAttributes {
  readonly #item: Item;
  readonly #read: () => MeshState;
  readonly #write: (state: MeshState) => void;

  /** @internal */
  constructor(item: Item, read: () => MeshState, write: (state: MeshState) => void) {
    [this.#item, this.#read, this.#write] = [item, read, write];
  }

  /** The names, in the order in which they were added. */
  get names(): string[] {
    return this.#all.map(({ name }) => name);
  }

  /** An attribute as it is now, to read. Marked nodes still have their places in it. */
  get(name: string): MeshAttribute {
    return findAttribute(this.#all, name, this.#item);
  }

  /** The value at one node or element; a flat array if it has several components. */
  valueAt(name: string, index: number): AttributeValue {
    return valueAt(this.get(name), checkIndex(index, this.#count, this.#item));
  }

  /** Adds an attribute. */
  add(name: string, options: AttributeOptions = {}): void {
    rejectUnknownKeys(options, ["type", "rank", "merge", "value"], "the options of an attribute");
    const { type = "real", rank = "scalar", merge, value } = options;
    checkChoice("rank", rank, Object.keys(COMPONENTS));
    const definition = { name, type, components: COMPONENTS[rank], ...(merge && { merge }) };
    this.#checkNew(definition);
    const blank = blankAttribute(definition, this.#count);
    this.#put(value === undefined ? blank : this.#filled(blank, value));
  }

  /** Deletes an attribute. */
  delete(name: string): void {
    const doomed = this.get(name);
    this.#replaceAll(this.#all.filter((attribute) => attribute !== doomed));
  }

  /** Adds a copy under a new name. `from` may be the attributes of another mesh of the same size. */
  copy(name: string, newName: string, from: MeshAttributes = this): void {
    const attribute = { ...copyOf(from.get(name)), name: newName };
    this.#checkNew(attribute);
    if (from.#count !== this.#count) {
      throw new InputError(
        `"${name}" has values for ${counted(from.#count, from.#item)}, but they are needed for ${counted(this.#count, this.#item)}.`,
      );
    }
    this.#put(attribute);
  }

  /** Sets a value, or a function of the node or the element's centre, on all or on a selection. */
  set(
    name: string,
    value: AttributeValue | ((point: Point, index: number) => AttributeValue),
    selection?: MeshSelection,
  ): void {
    this.#put(this.#filled(copyOf(this.get(name)), value, selection));
  }

  /** Changes what becomes of an attribute's values when nodes merge. */
  setMergeRule(name: string, merge: MergeRule): void {
    const attribute = { ...this.get(name), merge };
    checkDefinition(attribute);
    this.#put(attribute);
  }

  /** Fills an attribute, new or old, with the present numbers, counted from `first`. */
  fillWithIds(name: string, first = 0): void {
    const attribute = this.#editable({ name, type: "integer", components: 1 });
    this.#put(this.#filled(attribute, (_, index) => first + index));
  }

  /**
   * Sets attributes from a table. Each row holds the components of all the named attributes, for
   * the next of `indices`, by default of all but the marked nodes. A new name becomes a scalar,
   * real unless its column holds text.
   */
  setFromTable(
    names: readonly string[],
    rows: readonly (readonly (number | string)[])[],
    indices: ArrayLike<number> = select(this.#read(), this.#item),
  ): void {
    if (rows.length !== indices.length) {
      throw new InputError(
        `The table has ${counted(rows.length, "row")} for ${counted(indices.length, this.#item)}. Give one row for each.`,
      );
    }
    let width = 0;
    const columns = names.map((name) => {
      const first = width;
      const type = rows.some((row) => typeof row[first] === "string") ? "text" : "real";
      const attribute = this.#editable({ name, type, components: 1 });
      width += attribute.components;
      return { attribute, first, end: width };
    });
    rows.forEach((row, k) => {
      if (row.length !== width)
        throw new InputError(`Row ${k + 1} has ${counted(row.length, "value")}, not ${width}.`);
      const index = checkIndex(indices[k], this.#count, this.#item);
      for (const { attribute, first, end } of columns)
        writeValue(attribute, index, row.slice(first, end));
    });
    for (const { attribute } of columns) this.#put(attribute);
  }

  /** The least and greatest of all components, over all or a selection. NaN if there is no number. */
  range(name: string, selection?: MeshSelection): { min: number; max: number } {
    const attribute = this.get(name);
    if (attribute.type === "text")
      throw new InputError(`The attribute "${name}" is text, which has no least or greatest.`);
    const { values, components } = attribute;
    let [min, max] = [Infinity, -Infinity];
    for (const index of select(this.#read(), this.#item, selection)) {
      for (let at = components * index; at < components * (index + 1); at++) {
        if (values[at] < min) min = values[at];
        if (values[at] > max) max = values[at];
      }
    }
    return min <= max ? { min, max } : { min: NaN, max: NaN };
  }

  /** A table to print, with tabs between its columns; by default of all attributes everywhere. */
  format(names: string | readonly string[] = this.names, selection?: MeshSelection): string {
    const attributes = [names].flat().map((name) => this.get(name));
    const rows = Array.from(select(this.#read(), this.#item, selection), (index) => [
      index,
      ...attributes.map((attribute) => {
        const value = valueAt(attribute, index);
        return typeof value === "number" ? value : JSON.stringify(value);
      }),
    ]);
    const head = [this.#item, ...attributes.map(({ name }) => name)];
    return [head, ...rows].map((row) => row.join("\t")).join("\n");
  }

  get #all(): readonly MeshAttribute[] {
    return attributesOf(this.#read(), this.#item);
  }

  get #count(): number {
    return countOf(this.#read(), this.#item);
  }

  #checkNew(definition: Omit<MeshAttribute, "values">): void {
    checkDefinition(definition);
    if (!this.names.includes(definition.name)) return;
    throw new InputError(
      `The ${this.#item} attribute "${definition.name}" exists already. Set it, or delete it first.`,
    );
  }

  /** A copy of the attribute of that name, or else a blank one. */
  #editable(definition: Omit<MeshAttribute, "values">): MeshAttribute {
    if (this.names.includes(definition.name)) return copyOf(this.get(definition.name));
    checkDefinition(definition);
    return blankAttribute(definition, this.#count);
  }

  #filled(
    attribute: MeshAttribute,
    value: Required<AttributeOptions>["value"],
    where?: MeshSelection,
  ) {
    const [state, item] = [this.#read(), this.#item];
    for (const index of select(state, item, where)) {
      const own =
        typeof value === "function" ? value(positionOf(state, item, index), index) : value;
      writeValue(attribute, index, own);
    }
    return attribute;
  }

  #put(attribute: MeshAttribute): void {
    const at = this.names.indexOf(attribute.name);
    this.#replaceAll(at < 0 ? [...this.#all, attribute] : this.#all.with(at, attribute));
  }

  #replaceAll(all: readonly MeshAttribute[]): void {
    const changed = this.#item === "node" ? { nodeAttributes: all } : { elementAttributes: all };
    this.#write({ ...this.#read(), ...changed });
  }
}
