import { checkedPoint, type Point } from "../geometry/index.js";
import { IndexLists, tensorMesh } from "../grids/index.js";
import { checkChoice, checked, InputError, rejectUnknownKeys } from "../support/index.js";
import { checkDefinition } from "./attribute-values.js";
import { DIMENSIONS, flagsAt, indicesWhere, NODE_COUNTS, typeWith } from "./element-shapes.js";
import { duddedNodes } from "./families.js";
import { ELEMENT_TYPES, type ElementType, type MaterialName, type MeshData } from "./mesh-data.js";
import { INTEGER, type MeshState, REMOVED } from "./mesh-state.js";
import { attributesOf, countOf, type Item } from "./selection.js";

/** Elements of one type and material. */
export interface ElementBlock {
  /** Their type. */
  readonly type: ElementType;
  /** The nodes of each, counted from 0, in Gmsh's order. */
  readonly nodes: readonly (readonly number[])[];
  /** By default 1. */
  readonly material?: number;
  /** A name for the material in this dimension, such as `FRACTURE_0`. */
  readonly name?: string;
}

/** A box, or a rectangle, with evenly spaced nodes. */
export interface BrickOptions {
  /** The corner with the least coordinates. */
  readonly min: Point;
  /** The opposite corner. */
  readonly max: Point;
  /** The number of nodes along each axis. */
  readonly nodes: readonly number[];
  /** By default 1. */
  readonly material?: number;
}

const MOST_BRICK_NODES = 1e8;
const NO_EXTRAS = { materialNames: [], nodeAttributes: [], elementAttributes: [] };

export function dataFromArrays(
  points: readonly Point[],
  blocks: readonly ElementBlock[],
): MeshData {
  const nodes = new Float64Array(3 * points.length);
  points.forEach((point, node) => nodes.set(checkedPoint(point, [2, 3], `Node ${node}`), 3 * node));
  let materialNames: MaterialName[] = [];
  for (const block of blocks) {
    rejectUnknownKeys(block, ["type", "nodes", "material", "name"], "a block of elements");
    const { type, material = 1, name } = block;
    checkChoice("type", type, ELEMENT_TYPES);
    checked(material, INTEGER, "A material");
    if (!Array.isArray(block.nodes) || !block.nodes.every(Array.isArray))
      throw new InputError(
        "A block of elements needs a list of nodes for each, as in [[0, 1, 2]].",
      );
    for (const node of block.nodes.flat()) checked(node, INTEGER, "A node's number");
    const dim = DIMENSIONS[ELEMENT_TYPES.indexOf(type)];
    if (name !== undefined) materialNames = withName(materialNames, { dim, material, name });
  }
  const perElement = (valueOf: (block: ElementBlock) => number) =>
    blocks.flatMap((block) => block.nodes.map(() => valueOf(block)));
  return {
    ...NO_EXTRAS,
    nodes,
    elementTypes: Uint8Array.from(perElement(({ type }) => ELEMENT_TYPES.indexOf(type))),
    elements: IndexLists.from(blocks.flatMap((block) => block.nodes)),
    materials: Int32Array.from(perElement(({ material = 1 }) => material)),
    materialNames,
  };
}

export function withName(names: readonly MaterialName[], added: MaterialName): MaterialName[] {
  const { dim, material, name } = added;
  const known = names.find((each) => each.dim === dim && each.material === material);
  if (!known) return [...names, added];
  if (known.name === name) return [...names];
  throw new InputError(
    `Material ${material} of dimension ${dim} is named both "${known.name}" and "${name}". Give one of them another number.`,
  );
}

export function brickData(options: BrickOptions): MeshData {
  rejectUnknownKeys(options, ["min", "max", "nodes", "material"], "the options of a brick");
  const min = checkedPoint(options.min, [2, 3], "The min of a brick");
  const max = checkedPoint(options.max, [min.length], "The max of a brick");
  const counts = checkedPoint(options.nodes, [min.length], "The nodes of a brick");
  const total = counts.reduce((product, count) => product * count);
  if (counts.some((count) => !Number.isInteger(count) || count < 2) || total > MOST_BRICK_NODES) {
    throw new InputError(
      `A brick needs 2 or more nodes along each axis, and at most 100 million in all, not ${counts.join(" by ")}.`,
    );
  }
  const axes = counts.map((count, a) =>
    Array.from({ length: count }, (_, k) =>
      k === count - 1 ? max[a] : min[a] + ((max[a] - min[a]) * k) / (count - 1),
    ),
  );
  const { dim, nodes, cells } = tensorMesh(axes);
  const material = checked(options.material ?? 1, INTEGER, "A material");
  return {
    ...NO_EXTRAS,
    nodes,
    elementTypes: new Uint8Array(cells.count).fill(typeWith(dim, 2 ** dim)),
    elements: cells,
    materials: new Int32Array(cells.count).fill(material),
  };
}

/** Checks all but the elements' node numbers, which a mesh may be asked to verify. */
export function stateOf(data: MeshData): MeshState {
  const { nodes, elements, elementTypes, materials, materialNames } = data;
  const { nodeAttributes, elementAttributes } = data;
  const lists = [materialNames, nodeAttributes, elementAttributes];
  if (!(
    nodes instanceof Float64Array &&
    elements instanceof IndexLists &&
    lists.every(Array.isArray)
  ))
    throw new InputError("new Mesh takes MeshData, in flat arrays. For nested ones use Mesh.from.");
  if (nodes.length % 3 !== 0 || !nodes.every(Number.isFinite))
    throw new InputError("A mesh needs three finite coordinates for each node.");
  if (elementTypes?.length !== elements.count || materials?.length !== elements.count)
    throw new InputError("A mesh needs one type and one material for each element.");
  elementTypes.forEach((type, element) => {
    if (elements.size(element) === NODE_COUNTS[type]) return;
    throw new InputError(
      `Element ${element} has ${elements.size(element)} nodes, which does not suit its type, ${ELEMENT_TYPES[type] ?? type}.`,
    );
  });
  checkAttributes(data, "node");
  checkAttributes(data, "element");
  const survivors = indicesWhere(nodes.length / 3, () => true);
  const dudded = duddedNodes(data);
  const isUsed = flagsAt(survivors.length, dudded.length > 0 ? elements.items : []);
  for (const node of dudded) if (!isUsed[node]) survivors[node] = REMOVED;
  const parts = { nodes, elements, elementTypes, materials, materialNames };
  return { ...parts, nodeAttributes, elementAttributes, survivors };
}

function checkAttributes(data: MeshData, item: Item): void {
  const names = new Set<string>();
  for (const attribute of attributesOf(data, item)) {
    checkDefinition(attribute);
    const { name, components, values } = attribute;
    if (names.has(name)) throw new InputError(`Two ${item} attributes are named "${name}".`);
    names.add(name);
    const needed = components * countOf(data, item);
    if (values.length !== needed)
      throw new InputError(`The attribute "${name}" has ${values.length} values, not ${needed}.`);
  }
}
