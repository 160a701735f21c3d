import { IndexLists } from "../../grids/index.js";
import { rangeAlong } from "../../linalg/index.js";
import { type MeshAttribute, Mesh, type MeshData } from "../../meshes/index.js";
import { counted, InputError, rejectUnknownKeys, suggest } from "../../support/index.js";
import { requireNodeServices } from "../host.js";
import { fileError, quote } from "../text.js";
import { noteGuessedLabels } from "./guessed-labels.js";
import { parseAttributeTable, type TableTarget } from "./attribute-table.js";
import type { Notify } from "./file-content.js";
import { notifierOf } from "./mesh-files.js";
import { meshFormatOf, type MeshReadOptions, parseMeshData } from "./mesh-formats.js";

/** Which attributes are read from a file. */
export interface AttributeFileOptions extends MeshReadOptions {
  /** What the values belong to. */
  readonly of: "node" | "element";
  /** By default all. One name also names the values of a table that has no header. */
  readonly names?: readonly string[];
}

/** Files round coordinates. Relative to the mesh's extent, which map coordinates far exceed. */
const SAME_PLACE = 1e-4;

/**
 * Gives a mesh the columns of a table, or the attributes of a mesh file of the same size, and
 * returns their names. They replace attributes of the same name.
 */
export async function readMeshAttributes(
  path: string,
  mesh: Mesh,
  options: AttributeFileOptions,
): Promise<string[]> {
  rejectUnknownKeys(
    options ?? {},
    ["of", "names", "onNotice"],
    "the options for reading attributes",
  );
  const { of: kind, names } = options ?? {};
  if (kind !== "node" && kind !== "element") {
    throw new InputError(
      'Say what the attributes belong to, with { of: "node" } or { of: "element" }.',
    );
  }
  if (names !== undefined && typeof names !== "object") {
    throw new InputError('"names" is a list, such as ["porosity"].');
  }
  const { readInput } = await requireNodeServices("Reading a file");
  const bytes = await readInput(path);
  const count = kind === "node" ? mesh.nodeCount : mesh.elementCount;
  const target = { kind, count, name: names?.length === 1 ? names[0] : undefined };
  const found = meshFormatOf(path)
    ? fromMeshFile(bytes, path, mesh, target, notifierOf(path, options))
    : parseAttributeTable(bytes, path, target);

  if (meshFormatOf(path) !== "vtu") noteGuessedLabels(bytes, found, [], notifierOf(path, options));
  const available = found.map(({ name }) => name);
  if (found.length === 0) throw fileError(path, undefined, `It has no ${kind} attributes.`);
  const missing = names?.find((name) => !available.includes(name));
  if (missing !== undefined) {
    throw fileError(
      path,
      undefined,
      `It has no ${kind} attribute ${quote(missing)}. ${suggest(missing, available)}`,
    );
  }
  const own = kind === "node" ? mesh.nodeAttributes : mesh.elementAttributes;
  const chosen = found.filter(({ name }) => names?.includes(name) ?? true);
  const source = holderOf(chosen, count).nodeAttributes;
  for (const { name, type, merge } of chosen) {
    const old = own.names.includes(name) ? own.get(name) : undefined;
    if (old) own.delete(name);
    own.copy(name, name, source);
    if (old?.merge && !merge && type !== "text") own.setMergeRule(name, old.merge);
  }
  return chosen.map(({ name }) => name);
}

/** A mesh of nothing but nodes with these attributes, from which they can be copied. */
function holderOf(nodeAttributes: readonly MeshAttribute[], count: number): Mesh {
  return new Mesh({
    nodes: new Float64Array(3 * count),
    elementTypes: new Uint8Array(),
    elements: IndexLists.from([]),
    materials: new Int32Array(),
    materialNames: [],
    nodeAttributes,
    elementAttributes: [],
  });
}

function fromMeshFile(
  bytes: Uint8Array,
  path: string,
  mesh: Mesh,
  { kind, count }: TableTarget,
  notify: Notify,
): readonly MeshAttribute[] {
  const data = parseMeshData(bytes, path, notify);
  const theirs = placesOf(data, kind);
  if (theirs.length !== 3 * count) {
    const advice =
      kind === "node" && mesh.markedNodeCount > 0
        ? "Compress the mesh first"
        : "Use a file of the same mesh";
    throw fileError(
      path,
      undefined,
      `It has ${counted(theirs.length / 3, kind)}, but the mesh has ${counted(count, kind)}. ${advice}.`,
    );
  }
  // Marked nodes would shift the comparison.
  const ours = kind === "node" && mesh.markedNodeCount > 0 ? theirs : placesOf(mesh.toData(), kind);
  const ranges = [0, 1, 2].map((axis) => rangeAlong(data.nodes, axis));
  const reach = SAME_PLACE * Math.max(...ranges.map(({ low, high }) => high - low));
  const moved = ours.findIndex((value, at) => Math.abs(value - theirs[at]) > reach);
  if (moved >= 0) {
    notify(
      `Its ${kind} ${Math.floor(moved / 3)} lies elsewhere than that of the mesh. Values go by number, not by place.`,
    );
  }
  return kind === "node" ? data.nodeAttributes : data.elementAttributes;
}

/** x, y and z of each node, or of the mean of each element's nodes. */
function placesOf({ nodes, elements }: MeshData, kind: TableTarget["kind"]): Float64Array {
  if (kind === "node") return nodes;
  const centres = new Float64Array(3 * elements.count);
  for (let element = 0; element < elements.count; element++) {
    for (const node of elements.at(element)) {
      for (let axis = 0; axis < 3; axis++)
        centres[3 * element + axis] += nodes[3 * node + axis] / elements.size(element);
    }
  }
  return centres;
}
