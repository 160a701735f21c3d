import { DIMENSIONS, type MeshData } from "../../meshes/index.js";
import { append } from "../../support/index.js";
import type { Notify } from "./file-content.js";
import type { Note } from "./mesh-notes.js";

/** The elements of one dimension and material, as a geometrical entity in a physical group. */
export interface Entity {
  readonly dim: number;
  /** Counted from 1 in each dimension. */
  readonly tag: number;
  readonly material: number;
  /** 0 for none. */
  readonly physical: number;
  /** The elements, by the code of their type. */
  readonly blocks: Map<number, number[]>;
}

/** The entities of a mesh by ascending dimension, and the notes that undo any renumbering. */
export function entitiesOf(mesh: MeshData, notify: Notify): { entities: Entity[]; notes: Note[] } {
  const blocksByDim = [0, 1, 2, 3].map(() => new Map<number, Entity["blocks"]>());
  mesh.elementTypes.forEach((type, element) => {
    const [ofDim, material] = [blocksByDim[DIMENSIONS[type]], mesh.materials[element]];
    const blocks = ofDim.get(material) ?? new Map<number, number[]>();
    append(blocks, type, element);
    ofDim.set(material, blocks);
  });
  // Groups have positive numbers, and once there are any Gmsh drops the elements outside them.
  const hasGroups =
    mesh.materialNames.length > 0 || mesh.materials.some((material) => material !== 0);
  const taken = new Set(mesh.materialNames.map(({ material }) => material));
  for (const ofDim of blocksByDim) for (const material of ofDim.keys()) taken.add(material);
  const notes: Note[] = [];
  let spare = 1;
  const physicalOf = (dim: number, material: number) => {
    if (material > 0 || !hasGroups) return material;
    while (taken.has(spare)) spare++;
    notes.push({ dim, material, storedAs: spare });
    notify(
      `Gmsh has no group ${material}, so other programs will see the ${dim}D material ${material} as ${spare}.`,
    );
    return spare++;
  };
  const entities = blocksByDim.flatMap((ofDim, dim) =>
    [...ofDim].map(([material, blocks], i) => ({
      dim,
      tag: i + 1,
      material,
      physical: physicalOf(dim, material),
      blocks,
    })),
  );
  return { entities, notes };
}

/** The least and then the greatest x, y and z of an entity's nodes. */
export function boxOf({ blocks }: Entity, { nodes, elements }: MeshData): number[] {
  if (blocks.size === 0) return [0, 0, 0, 0, 0, 0];
  const box = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  for (const block of blocks.values()) {
    for (const element of block) {
      for (let k = elements.start[element]; k < elements.start[element + 1]; k++) {
        for (let axis = 0; axis < 3; axis++) {
          const value = nodes[3 * elements.items[k] + axis];
          box[axis] = Math.min(box[axis], value);
          box[axis + 3] = Math.max(box[axis + 3], value);
        }
      }
    }
  }
  return box;
}
