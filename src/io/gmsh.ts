import type { GmshMesh } from "../fracs/index.js";
import {
  type ConformingMesh,
  fractureOfName,
  type IndexLists,
  NodeSets,
  suggestsFracture,
} from "../grids/index.js";
import type { InputError } from "../support/index.js";
import type { MshElements } from "./msh-elements.js";
import { type PhysicalName, readMshSections } from "./msh-sections.js";
import { fileError, quote } from "./text.js";

type Refuse = (message: string) => InputError;

const ENTITY_KINDS = ["Point", "Curve", "Surface", "Volume"];
const SAVING_ADVICE =
  "Once there are physical groups Gmsh saves only their elements, so the rock needs one too.";

/**
 * Reads a Gmsh mesh: version 2.2 or 4.1, text or binary, of first-order elements. A physical group
 * of codimension 1 named `FRACTURE_<n>` becomes the fracture of index n.
 *
 * @param fileName - Used in error messages.
 */
export function parseGmsh(bytes: Uint8Array, fileName: string): ConformingMesh {
  const refuse: Refuse = (message) => fileError(fileName, undefined, message);
  const {
    coordinates: nodes,
    elements,
    groupLists,
    repeatsElements,
    names,
  } = readMshSections(bytes, fileName);
  const dim = elements[3].groups.length > 0 ? 3 : 2;
  if (elements[dim].groups.length === 0) {
    throw refuse(`There are no 2D or 3D elements. Mesh with -2 or -3. ${SAVING_ADVICE}`);
  }
  const indexOfGroup = findFractureGroups(names, dim, refuse);
  if (dim === 2) flatten(nodes, elements[2].nodes.items, refuse);

  const listed = elements[dim].nodes;
  const cells = repeatsElements ? withoutRepeats(listed, nodes.length / 3) : listed;
  const fracturesOfList = groupLists.map((tags) =>
    tags.flatMap((tag) => indexOfGroup.get(tag) ?? []),
  );
  const fractures = labelFaces(elements[dim - 1], nodes.length / 3, fracturesOfList, refuse);
  const meshed = new Set(fractures.fractureIndex);
  const empty = [...indexOfGroup.values()].find((index) => !meshed.has(index));
  if (empty !== undefined) {
    throw refuse(
      `The group FRACTURE_${empty} has no elements. Check that its ` +
        `${ENTITY_KINDS[dim - 1].toLowerCase()}s exist; in version 2.2, save without -save_all, ` +
        "which drops the groups.",
    );
  }
  return { dim, nodes, cells, ...fractures };
}

/** Reads tetrahedra and triangles as they are, with the first physical group of each triangle. */
export function parseGmshSurfaces(bytes: Uint8Array, fileName: string): GmshMesh {
  const { coordinates, elements, groupLists } = readMshSections(bytes, fileName);
  return {
    nodes: coordinates,
    tetrahedra: elements[3].nodes,
    triangles: elements[2].nodes,
    surfaceOfTriangle: elements[2].groups.map((list) => groupLists[list][0]),
  };
}

/** The fracture index of each physical tag that has one. */
function findFractureGroups(
  names: readonly PhysicalName[],
  dim: number,
  refuse: Refuse,
): Map<number, number> {
  const indexOfGroup = new Map<number, number>();
  for (const { dim: groupDim, tag, name } of names) {
    const index = fractureOfName(name);
    if (groupDim !== dim - 1) {
      if (index === undefined) continue;
      throw refuse(
        `${name} is a Physical ${ENTITY_KINDS[groupDim]}, but a fracture in a ${dim}D mesh must ` +
          `be a Physical ${ENTITY_KINDS[dim - 1]}.` +
          (groupDim === 2 ? ` If the mesh is 3D, its volumes are missing. ${SAVING_ADVICE}` : ""),
      );
    }
    if (index !== undefined) indexOfGroup.set(tag, index);
    else if (suggestsFracture(name)) {
      throw refuse(
        `The group ${quote(name)} would not become a fracture. Name each fracture FRACTURE_<n>, ` +
          "such as FRACTURE_0; if this is none, give it a name that does not suggest one.",
      );
    }
  }
  return indexOfGroup;
}

/** Moves a 2D mesh to z = 0, provided that it is level. */
function flatten(nodes: Float64Array, used: Int32Array, refuse: Refuse): void {
  const [x, y, z] = [0, 1, 2].map((axis) => {
    let [min, max] = [Infinity, -Infinity];
    for (let k = 0; k < used.length; k++) {
      min = Math.min(min, nodes[3 * used[k] + axis]);
      max = Math.max(max, nodes[3 * used[k] + axis]);
    }
    return { min, max, extent: max - min };
  });
  if (z.extent > 1e-9 * Math.max(x.extent, y.extent)) {
    throw refuse(
      `The mesh is 2D, but z ranges from ${z.min} to ${z.max}. Draw it in the x-y plane; ` +
        `if it is meant to be 3D, mesh with -3. ${SAVING_ADVICE}`,
    );
  }
  for (let at = 2; at < nodes.length; at += 3) nodes[at] = 0;
}

/** The faces that belong to a fracture, each once, and its index. */
function labelFaces(
  { nodes: { start, items }, groups }: MshElements,
  nodeCount: number,
  fracturesOfList: readonly (readonly number[])[],
  refuse: Refuse,
): Pick<ConformingMesh, "fractureFaces" | "fractureIndex"> {
  const faces = new NodeSets(nodeCount, groups.length, items.length);
  const fractureIndex = new Int32Array(groups.length).fill(-1);
  for (let element = 0; element < groups.length; element++) {
    for (const index of fracturesOfList[groups[element]]) {
      const face = faces.add(items, start[element], start[element + 1]);
      if (fractureIndex[face] >= 0 && fractureIndex[face] !== index) {
        throw refuse(
          `FRACTURE_${fractureIndex[face]} and FRACTURE_${index} overlap. Put the shared part in only one of them.`,
        );
      }
      fractureIndex[face] = index;
    }
  }
  return { fractureFaces: faces.lists, fractureIndex: fractureIndex.slice(0, faces.count) };
}

function withoutRepeats({ start, items, count }: IndexLists, nodeCount: number): IndexLists {
  const distinct = new NodeSets(nodeCount, count, items.length);
  for (let element = 0; element < count; element++)
    distinct.add(items, start[element], start[element + 1]);
  return distinct.lists;
}
