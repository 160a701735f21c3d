import { fractureOfName } from "../grids/index.js";
import { DIMENSIONS, Mesh } from "../meshes/index.js";
import { InputError } from "../support/index.js";

/** The mesh in which the faces of the nth of these materials, and no others, are named fracture n. */
export function withFractureNames(mesh: Mesh, materials: readonly number[]): Mesh {
  const [data, dim] = [mesh.toData(), mesh.dim - 1];
  const ofFaces = new Set(
    data.materials.filter((_, i) => DIMENSIONS[data.elementTypes[i]] === dim),
  );
  const absent = materials.find((material) => !ofFaces.has(material));
  if (absent !== undefined) {
    const choice =
      ofFaces.size > 0
        ? `Choose from: ${[...ofFaces].slice(0, 50).join(", ")}.`
        : "The mesh has no tagged faces.";
    throw new InputError(`--fractures: No face has the material ${absent}. ${choice}`);
  }
  const isReplaced = (material: number, name: string) =>
    materials.includes(material) || fractureOfName(name) !== undefined;
  const materialNames = [
    ...data.materialNames.filter(
      (named) => named.dim !== dim || !isReplaced(named.material, named.name),
    ),
    ...materials.map((material, n) => ({ dim, material, name: `FRACTURE_${n}` })),
  ];
  return new Mesh({ ...data, materialNames });
}

/** The library's message, with the way to choose fractures that a command offers in place of its own. */
export function withAdvice(message: string, advice: string): string {
  return message.replace(/Say which faces are fractures.*$/, advice);
}
