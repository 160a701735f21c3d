import { DIMENSIONS, type MeshData } from "../../meshes/index.js";
import { MSH_SHAPES } from "../msh-elements.js";
import type { Notify, NumericAttribute } from "./file-content.js";
import { noteLines, storeAttributes } from "./mesh-notes.js";
import { boxOf, entitiesOf, type Entity } from "./msh-entities.js";
import { MSH_NOTES } from "./msh-reader.js";
import { MshRows } from "./msh-rows.js";
import type { Pieces } from "./text-output.js";

/** Names stand between quotation marks on one line. */
const BARRED = /["\p{Cc}\p{Cs}\u2028\u2029]/gu;

/** A mesh as a Gmsh file. Nodes and elements are tagged by their place in the mesh, from 1. */
export function* encodeMsh(
  mesh: MeshData,
  version: "2.2" | "4.1",
  isBinary: boolean,
  notify: Notify,
): Pieces {
  const out = new MshRows(isBinary);
  const { stored, notes } = storeAttributes(mesh, { hasIntegers: false, barred: BARRED });
  const { entities, notes: renumbered } = entitiesOf(mesh, notify);
  yield `$MeshFormat\n${version} ${Number(isBinary)} 8\n`;
  if (isBinary) yield* out.rows(1, () => out.int(1));
  yield out.end("MeshFormat");

  const names = mesh.materialNames.flatMap((named) => {
    const { dim, material, name } = named;
    const tag =
      material > 0
        ? material
        : entities.find((e) => e.dim === dim && e.material === material)?.physical;
    const plain = name.replace(BARRED, "_");
    if (tag === undefined || plain !== name) notes.push(named);
    return tag === undefined ? [] : [`${dim} ${tag} "${plain}"`];
  });
  yield listSection("PhysicalNames", names);
  const order =
    version === "2.2"
      ? yield* legacyMesh(mesh, entities, out)
      : yield* currentMesh(mesh, entities, out);
  const nodes = Int32Array.from({ length: mesh.nodes.length / 3 }, (_, node) => node);
  for (const attribute of stored.nodeAttributes)
    yield* dataSection("NodeData", attribute, nodes, out);
  // meshio ignores the tags of data, and takes them to be in the order of the elements.
  for (const attribute of stored.elementAttributes)
    yield* dataSection("ElementData", attribute, order, out);
  yield listSection(MSH_NOTES, noteLines([...renumbered, ...notes]));
}

function listSection(section: string, lines: readonly string[]): string {
  return lines.length === 0
    ? ""
    : `$${section}\n${lines.length}\n${lines.join("\n")}\n$End${section}\n`;
}

/** Gives pieces, and returns the elements in the order written. */
type MeshPieces = Generator<string | Uint8Array, ArrayLike<number>>;

function* legacyMesh(mesh: MeshData, entities: readonly Entity[], out: MshRows): MeshPieces {
  const { nodes, elements, elementTypes, materials } = mesh;
  const codes = [...MSH_SHAPES.keys()];
  const entityOf = new Map(entities.map((entity) => [4 * entity.material + entity.dim, entity]));
  yield `$Nodes\n${nodes.length / 3}\n`;
  yield* out.rows(nodes.length / 3, (node) => out.int(node + 1).doubles(nodes, 3, node));
  yield `${out.end("Nodes")}$Elements\n${elements.count}\n`;
  yield* out.rows(elements.count, (element) => {
    const type = elementTypes[element];
    if (!out.isBinary)
      out
        .int(element + 1)
        .int(codes[type])
        .int(2);
    else {
      if (type !== elementTypes[element - 1]) {
        let end = element;
        while (elementTypes[end] === type) end++;
        out
          .int(codes[type])
          .int(end - element)
          .int(2);
      }
      out.int(element + 1);
    }
    const entity = entityOf.get(4 * materials[element] + DIMENSIONS[type]);
    out.int(entity?.physical ?? 0).int(entity?.tag ?? 0);
    for (const node of elements.at(element)) out.int(node + 1);
  });
  yield out.end("Elements");
  return Int32Array.from(elementTypes, (_, element) => element);
}

function* currentMesh(mesh: MeshData, given: readonly Entity[], out: MshRows): MeshPieces {
  const { nodes, elements } = mesh;
  const nodeCount = nodes.length / 3;
  // Nodes need an entity, even where there are no elements.
  const owner: Entity = given.at(-1) ?? {
    dim: 3,
    tag: 1,
    material: 0,
    physical: 0,
    blocks: new Map(),
  };
  const entities = given.length > 0 ? given : [owner];
  yield "$Entities\n";
  yield* out.sizes(...[0, 1, 2, 3].map((d) => entities.filter(({ dim }) => dim === d).length));
  yield* out.rows(entities.length, (i) => {
    const { dim, tag, physical } = entities[i];
    out.int(tag).doubles(boxOf(entities[i], mesh), dim === 0 ? 3 : 6);
    if (physical === 0) out.size(0);
    else out.size(1).int(physical);
    if (dim > 0) out.size(0);
  });

  yield `${out.end("Entities")}$Nodes\n`;
  yield* out.sizes(1, nodeCount, Math.min(1, nodeCount), nodeCount);
  yield* out.rows(1, () => out.int(owner.dim).int(owner.tag).int(0).size(nodeCount));
  yield* out.rows(nodeCount, (node) => out.size(node + 1));
  yield* out.rows(nodeCount, (node) => out.doubles(nodes, 3, node));

  yield `${out.end("Nodes")}$Elements\n`;
  const codes = [...MSH_SHAPES.keys()];
  const blockCount = entities.reduce((sum, { blocks }) => sum + blocks.size, 0);
  yield* out.sizes(blockCount, elements.count, Math.min(1, elements.count), elements.count);
  const order = new Int32Array(elements.count);
  let written = 0;
  for (const { dim, tag, blocks } of entities) {
    for (const [type, block] of blocks) {
      yield* out.rows(1, () => out.int(dim).int(tag).int(codes[type]).size(block.length));
      yield* out.rows(block.length, (i) => {
        order[written++] = block[i];
        out.size(block[i] + 1);
        for (const node of elements.at(block[i])) out.size(node + 1);
      });
    }
  }
  yield out.end("Elements");
  return order;
}

function* dataSection(
  section: string,
  { name, components, values }: NumericAttribute,
  order: ArrayLike<number>,
  out: MshRows,
): Pieces {
  // One text (the name), one real (the time) and three integers (step, components and count).
  yield `$${section}\n1\n"${name}"\n1\n0\n3\n0\n${components}\n${order.length}\n`;
  yield* out.rows(order.length, (i) => out.int(order[i] + 1).doubles(values, components, order[i]));
  yield out.end(section);
}
