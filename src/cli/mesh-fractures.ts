import { fractureOfName } from "../grids/index.js";
import { quote } from "../io/index.js";
import { DIMENSIONS, Mesh } from "../meshes/index.js";
import { InputError } from "../support/index.js";

/** The mesh in which the faces of the nth of these materials (numbers or names), and no others, are named fracture n. */
export function withFractureNames(mesh: Mesh, listed: readonly string[]): Mesh {
  const [data, dim] = [mesh.toData(), mesh.dim - 1];
  const ofFaces = new Set(
    data.materials.filter((_, i) => DIMENSIONS[data.elementTypes[i]] === dim),
  );
  const names = data.materialNames.filter((named) => named.dim === dim);
  const materials = listed.map((word) => {
    const material = /^-?\d+$/.test(word)
      ? Number(word)
      : names.find(({ name }) => name === word)?.material;
    if (material !== undefined && ofFaces.has(material)) return material;
    const labels = [...ofFaces].slice(0, 50).map((each) => {
      const name = names.find((named) => named.material === each)?.name;
      return name === undefined ? each : `${each} (${name})`;
    });
    const choice =
      labels.length > 0 ? `Choose from: ${labels.join(", ")}.` : "The mesh has no tagged faces.";
    throw new InputError(
      `--fractures: No face has the material ${material ?? quote(word)}. ${choice}`,
    );
  });
  if (new Set(materials).size < materials.length)
    throw new InputError("--fractures: Give distinct materials, each once.");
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
