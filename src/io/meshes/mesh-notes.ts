// What a format has no place for goes into notes: lines of JSON, put where other programs pass over them.
import * as z from "zod";
import {
  DIMENSIONS,
  type MeshAttribute,
  type MaterialName,
  type MeshData,
} from "../../meshes/index.js";
import { fileError, quote } from "../text.js";
import { claimName, numericAttribute } from "./file-content.js";
import type { Notify, NumericAttribute, StoredMesh } from "./file-content.js";

const [FORMAT, VERSION] = ["fissura-mesh", 1] as const;

function noteSchema() {
  const dim = z.int().min(0).max(3);
  return z.union([
    z.object({ format: z.literal(FORMAT), version: z.int() }),
    z.object({ dim, material: z.int32(), name: z.string() }),
    z.object({ dim, material: z.int32(), storedAs: z.int32() }),
    z.object({
      on: z.enum(["nodes", "elements"]),
      storedAs: z.string(),
      name: z.string(),
      type: z.enum(["integer", "real", "text"]),
      merge: z.enum(["keep", "mean", "min", "max", "sum"]).optional(),
      /** A text attribute is stored as places in this list. */
      labels: z.array(z.string()).optional(),
    }),
  ]);
}

/** The format's version, a material's name, a material's number in the file, or an attribute. */
export type Note = z.output<ReturnType<typeof noteSchema>>;
type AttributeNote = Extract<Note, { on: string }>;

/** What a format can say by itself. */
export interface Abilities {
  readonly hasIntegers: boolean;
  /** Matches the characters that the name of an attribute cannot have. */
  readonly barred: RegExp;
  /** Names that an attribute of elements cannot have. */
  readonly reserved?: readonly string[];
}

/** The mesh with attributes that the format can hold, and the notes that restore them. */
export function storeAttributes(
  mesh: MeshData,
  { hasIntegers, barred, reserved = [] }: Abilities,
): { stored: StoredMesh; notes: Note[] } {
  const notes: Note[] = [];
  const store = (on: AttributeNote["on"], attributes: readonly MeshAttribute[]) => {
    const taken = new Set(on === "elements" ? reserved : []);
    return attributes.map((attribute): NumericAttribute => {
      const { name, type, merge, components } = attribute;
      const storedAs = claimName(name.replace(barred, "_").trim() || "unnamed", taken);
      const note = { on, storedAs, name, type, merge };
      if (attribute.type === "text") {
        const places = new Map([...new Set(attribute.values)].map((label, i) => [label, i]));
        notes.push({ ...note, labels: [...places.keys()] });
        const values = Int32Array.from(attribute.values, (label) => places.get(label) ?? 0);
        return { name: storedAs, components, type: "integer", values };
      }
      const losesType = type === "integer" && !hasIntegers;
      if (storedAs !== name || (merge ?? "keep") !== "keep" || losesType) notes.push(note);
      return { ...attribute, name: storedAs };
    });
  };
  const nodeAttributes = store("nodes", mesh.nodeAttributes);
  const elementAttributes = store("elements", mesh.elementAttributes);
  return { stored: { ...mesh, nodeAttributes, elementAttributes }, notes };
}

/** A line of ASCII for each note, after one with the version; none if there are no notes. */
export function noteLines(notes: readonly Note[]): string[] {
  if (notes.length === 0) return [];
  // A dollar sign would start a section of a Gmsh file.
  const escape = (c: string) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return [{ format: FORMAT, version: VERSION }, ...notes].map((note) =>
    JSON.stringify(note).replace(/[^ -~]|\$/g, escape),
  );
}

/** The mesh that was stored with these lines of notes, if any. Attributes get distinct names. */
export function restoreMesh(
  stored: MeshData,
  lines: readonly string[],
  fileName: string,
  notify: Notify,
): MeshData {
  const notes = parseNotes(lines, fileName);
  const restore = (on: AttributeNote["on"], attributes: readonly MeshAttribute[]) => {
    const own = notes.filter((note): note is AttributeNote => "on" in note && note.on === on);
    const taken = new Set<string>();
    return attributes.map((found) => {
      const note = own.find(({ storedAs }) => storedAs === found.name);
      const attribute = note ? restoreAttribute(found, note, notify) : found;
      const name = claimName(attribute.name || "unnamed", taken);
      if (attribute.name !== "" && name !== attribute.name) {
        notify(
          `Another attribute of the ${on} is called ${quote(attribute.name)}; it becomes ${quote(name)}.`,
        );
      }
      return { ...attribute, name };
    });
  };

  const keyOf = (dim: number, material: number) => 4 * material + dim;
  const [numbers, names] = [new Map<number, number>(), new Map<number, MaterialName>()];
  for (const note of notes) {
    if ("dim" in note && "storedAs" in note)
      numbers.set(keyOf(note.dim, note.storedAs), note.material);
  }
  const original = (dim: number, material: number) => numbers.get(keyOf(dim, material)) ?? material;
  for (const { dim, name, material: tag } of stored.materialNames) {
    const material = original(dim, tag);
    names.set(keyOf(dim, material), { dim, material, name });
  }
  for (const note of notes) {
    if ("dim" in note && "name" in note) names.set(keyOf(note.dim, note.material), note);
  }
  const { materials, elementTypes } = stored;
  return {
    ...stored,
    materials:
      numbers.size === 0
        ? materials
        : materials.map((material, i) => original(DIMENSIONS[elementTypes[i]], material)),
    materialNames: [...names.values()],
    nodeAttributes: restore("nodes", stored.nodeAttributes),
    elementAttributes: restore("elements", stored.elementAttributes),
  };
}

function parseNotes(lines: readonly string[], fileName: string): Note[] {
  if (lines.length === 0) return [];
  const schema = noteSchema();
  const refuse = (message: string) => fileError(fileName, undefined, message);
  return lines.map((line) => {
    let note: Note;
    try {
      note = schema.parse(JSON.parse(line));
    } catch {
      throw refuse(
        `Fissura's note ${quote(line)} is damaged. Correct it, or write the file again.`,
      );
    }
    if ("version" in note && note.version > VERSION) {
      throw refuse(
        `Its notes are of version ${note.version}, but this program reads up to ${VERSION}. Update Fissura.`,
      );
    }
    return note;
  });
}

function restoreAttribute(
  found: MeshAttribute,
  note: AttributeNote,
  notify: Notify,
): MeshAttribute {
  const { name, type, merge, labels } = note;
  const { components } = found;
  const rule = merge ? { merge } : {};
  if (found.type === "text") return { ...found, name };
  if (!labels) {
    const values = Float64Array.from(found.values);
    return { ...numericAttribute(name, components, values, type === "integer"), ...rule };
  }
  if (found.values.every((place: number) => place in labels)) {
    const values = Array.from(found.values, (place) => labels[place]);
    return { name, components, type: "text", values, ...rule };
  }
  notify(`The text attribute ${quote(name)} has codes without a text, so it is read as numbers.`);
  return { ...found, name };
}
