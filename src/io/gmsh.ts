import type { GmshMesh } from "../fracs/index.js";
import { type ConformingMesh, IndexLists } from "../grids/index.js";
import type { InputError } from "../support/index.js";
import { type MshElements, type PhysicalName, readMshSections } from "./msh-sections.js";
import { fileError, quote } from "./text.js";

type Refuse = (message: string) => InputError;

const ENTITY_KINDS = ["Point", "Curve", "Surface", "Volume"];
const FRACTURE_NAME = /^FRACTURE_(\d{1,9})$/;
/** PorePy's names for the tips and intersections of fractures, which the grid finds by itself. */
const FRACTURE_PART_NAME = /^FRACTURE_(?:TIP|INTERSECTION|BOUNDARY)_/;
const SAVING_ADVICE =
  "Once there are physical groups Gmsh saves only their elements, so the rock needs one too.";

/**
 * Reads a Gmsh mesh: version 2.2 or 4.1, text or binary, of triangles, quadrangles, tetrahedra or
 * hexahedra. A physical group of codimension 1 named `FRACTURE_<n>` becomes the fracture of index n.
 *
 * @param fileName - Used in error messages.
 */
export function parseGmsh(bytes: Uint8Array, fileName: string): ConformingMesh {
  const refuse: Refuse = (message) => fileError(fileName, undefined, message);
  const { coordinates, elements, names } = readMshSections(bytes, fileName);
  const dim = elements[3].groups.length > 0 ? 3 : 2;
  if (elements[dim].groups.length === 0) {
    throw refuse(`There are no 2D or 3D elements. Mesh with -2 or -3. ${SAVING_ADVICE}`);
  }
  const nodes = Float64Array.from(coordinates);
  const indexOfGroup = findFractureGroups(names, dim, refuse);
  if (dim === 2) flatten(nodes, elements[2].nodes, refuse);

  // Version 2.2 repeats an element for each physical group that it belongs to.
  const firstCopy = findFirstCopies(elements[dim], nodes.length / 3);
  const cells = select(
    elements[dim],
    firstCopy.filter((first, cell) => first === cell),
  );
  const faces = elements[dim - 1];
  const fractureOfFace = labelFaces(faces, nodes.length / 3, indexOfGroup, refuse);
  const meshed = new Set(fractureOfFace.values());
  const empty = [...indexOfGroup.values()].find((index) => !meshed.has(index));
  if (empty !== undefined) {
    throw refuse(
      `The group FRACTURE_${empty} has no elements. Check that its ` +
        `${ENTITY_KINDS[dim - 1].toLowerCase()}s exist; in version 2.2, save without -save_all, ` +
        "which drops the groups.",
    );
  }
  return {
    dim,
    nodes,
    cells,
    fractureFaces: select(faces, Int32Array.from(fractureOfFace.keys())),
    fractureIndex: Int32Array.from(fractureOfFace.values()),
  };
}

/** Reads tetrahedra and triangles as they are, with the first physical group of each triangle. */
export function parseGmshSurfaces(bytes: Uint8Array, fileName: string): GmshMesh {
  const { coordinates, elements } = readMshSections(bytes, fileName);
  const listsOf = ({ start, nodes }: MshElements) =>
    new IndexLists(Int32Array.from(start), Int32Array.from(nodes));
  return {
    nodes: Float64Array.from(coordinates),
    tetrahedra: listsOf(elements[3]),
    triangles: listsOf(elements[2]),
    surfaceOfTriangle: Int32Array.from(elements[2].groups, (groups) => groups[0]),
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
    const match = FRACTURE_NAME.exec(name);
    if (groupDim !== dim - 1) {
      if (!match) continue;
      throw refuse(
        `${name} is a Physical ${ENTITY_KINDS[groupDim]}, but a fracture in a ${dim}D mesh must ` +
          `be a Physical ${ENTITY_KINDS[dim - 1]}.` +
          (groupDim === 2 ? ` If the mesh is 3D, its volumes are missing. ${SAVING_ADVICE}` : ""),
      );
    }
    if (match) indexOfGroup.set(tag, Number(match[1]));
    else if (suggestsFracture(name)) {
      throw refuse(
        `The group ${quote(name)} would not become a fracture. Name each fracture FRACTURE_<n>, ` +
          "such as FRACTURE_0; if this is none, give it a name that does not suggest one.",
      );
    }
  }
  return indexOfGroup;
}

function suggestsFracture(name: string): boolean {
  if (FRACTURE_PART_NAME.test(name)) return false;
  const letters = name.toLowerCase().replace(/[^a-z]/g, "");
  if (/frac|^fault/.test(letters)) return true;
  // A typing slip adds, drops, changes or moves one letter.
  const surplus = [..."fracture"].reduce((rest, letter) => rest.replace(letter, ""), letters);
  return surplus.length <= 1 && letters.length - surplus.length >= "fracture".length - 1;
}

/** Moves a 2D mesh to z = 0, provided that it is level. */
function flatten(nodes: Float64Array, used: readonly number[], refuse: Refuse): void {
  const [x, y, z] = [0, 1, 2].map((axis) => {
    let [min, max] = [Infinity, -Infinity];
    for (const node of used) {
      min = Math.min(min, nodes[3 * node + axis]);
      max = Math.max(max, nodes[3 * node + axis]);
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

/** The fracture index of each face that has one, leaving out repeats of a face. */
function labelFaces(
  faces: MshElements,
  nodeCount: number,
  indexOfGroup: ReadonlyMap<number, number>,
  refuse: Refuse,
): Map<number, number> {
  const fractureOfFace = new Map<number, number>();
  findFirstCopies(faces, nodeCount).forEach((first, face) => {
    for (const group of faces.groups[face]) {
      const index = indexOfGroup.get(group);
      if (index === undefined) continue;
      const other = fractureOfFace.get(first) ?? index;
      if (other !== index) {
        throw refuse(
          `FRACTURE_${other} and FRACTURE_${index} overlap. Put the shared part in only one of them.`,
        );
      }
      fractureOfFace.set(first, index);
    }
  });
  return fractureOfFace;
}

/** For each element, the first one with the same set of nodes. */
function findFirstCopies({ start, nodes }: MshElements, nodeCount: number): Int32Array {
  const count = start.length - 1;
  const firstCopy = new Int32Array(count);
  // Distinct elements are chained by their lowest node, so only a few need comparing.
  const latest = new Int32Array(nodeCount).fill(-1);
  const previous = new Int32Array(count);
  const sameNodes = (a: number, b: number) => {
    if (start[a + 1] - start[a] !== start[b + 1] - start[b]) return false;
    for (let i = start[a]; i < start[a + 1]; i++) {
      let j = start[b];
      while (j < start[b + 1] && nodes[j] !== nodes[i]) j++;
      if (j === start[b + 1]) return false;
    }
    return true;
  };
  for (let element = 0; element < count; element++) {
    let lowest = nodeCount;
    for (let k = start[element]; k < start[element + 1]; k++) lowest = Math.min(lowest, nodes[k]);
    let other = latest[lowest];
    while (other >= 0 && !sameNodes(other, element)) other = previous[other];
    firstCopy[element] = other < 0 ? element : other;
    if (other < 0) {
      previous[element] = latest[lowest];
      latest[lowest] = element;
    }
  }
  return firstCopy;
}

function select({ start, nodes }: MshElements, chosen: Int32Array): IndexLists {
  const newStart = new Int32Array(chosen.length + 1);
  chosen.forEach(
    (element, i) => (newStart[i + 1] = newStart[i] + start[element + 1] - start[element]),
  );
  const items = new Int32Array(newStart[chosen.length]);
  chosen.forEach((element, i) => {
    for (let k = start[element], at = newStart[i]; k < start[element + 1]; k++)
      items[at++] = nodes[k];
  });
  return new IndexLists(newStart, items);
}
