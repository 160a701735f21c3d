import { fractureOfName, type IndexLists, suggestsFracture, Walls } from "../grids/index.js";
import { checkChoice, counted, InputError, rejectUnknownKeys } from "../support/index.js";
import { findAttribute, scalarValues } from "./attribute-values.js";
import { dimensionOf, elementsOfDimension, indicesWhere } from "./element-shapes.js";
import { type MeshState, placeOfElement } from "./mesh-state.js";
import { materialTest, nameOfMaterial } from "./selection.js";

/**
 * Which faces of a mesh are fractures. Tagged faces are elements one dimension below the rock.
 *
 * - `"named"`: the tagged faces of a material named `FRACTURE_<n>` are fracture n;
 * - `{ materials }`: those of the nth material in the list, by number or name, are fracture n;
 * - `{ attribute }`: this element attribute gives each one's fracture, or is negative;
 * - `{ between }`: the faces between the nth pair of rock materials are fracture n;
 * - `"interfaces"`: the same for all pairs that meet, in ascending order;
 * - `"none"`.
 */
export type FractureFaces =
  | "named"
  | "interfaces"
  | "none"
  | { readonly materials: readonly (number | string)[] }
  | { readonly attribute: string }
  | { readonly between: readonly (readonly (number | string)[])[] };

export interface ChosenFaces {
  /** The elements of the rock, and their walls. */
  readonly cells: Int32Array;
  readonly walls: Walls;
  readonly faces: IndexLists;
  readonly fractureIndex: Int32Array;
  /** A sentence for each material below the rock's dimension with elements that were not chosen. */
  readonly notices: string[];
}

const CHOOSE =
  'Say which faces are fractures: by materials or an attribute, or "interfaces" or "none".';

export function chooseFaces(state: MeshState, choice: FractureFaces): ChosenFaces {
  checkKind(choice);
  const dim = dimensionOf(state);
  const cells = elementsOfDimension(state, dim);
  const walls = new Walls(dim, state.elements.select(cells), state.survivors.length);
  if (choice === "interfaces" || (typeof choice === "object" && "between" in choice)) {
    const pairs = choice === "interfaces" ? undefined : choice.between;
    return { cells, walls, ...interfaces(state, cells, walls, pairs), notices: leftOut(state, []) };
  }
  const tagged = elementsOfDimension(state, dim - 1);
  const indices = tagged.map(fractureRule(state, choice, tagged, walls));
  const chosen = tagged.filter((_, k) => indices[k] >= 0);
  const [faces, fractureIndex] = [state.elements.select(chosen), indices.filter((n) => n >= 0)];
  return { cells, walls, faces, fractureIndex, notices: leftOut(state, chosen) };
}

function checkKind(choice: FractureFaces): void {
  if (typeof choice !== "object" || choice === null)
    return checkChoice("fractures", choice, ["named", "interfaces", "none"]);
  rejectUnknownKeys(choice, ["materials", "attribute", "between"], "the choice of fractures");
  const values: unknown[] = Object.values(choice);
  if (values.length !== 1 || Array.isArray(values[0]) === "attribute" in choice) {
    throw new InputError(
      "Choose fractures by one of: a list of materials, an attribute's name, a list of pairs in between.",
    );
  }
}

/** Gives the fracture of a tagged face, or a negative number. */
function fractureRule(
  state: MeshState,
  choice: Exclude<FractureFaces, "interfaces" | { between: unknown }>,
  tagged: Int32Array,
  walls: Walls,
): (element: number) => number {
  if (choice === "none") return () => -1;
  if (choice === "named") return namedRule(state, tagged, walls);
  const below = `no elements of dimension ${dimensionOf(state) - 1}`;
  if ("attribute" in choice) {
    const values = scalarValues(
      findAttribute(state.elementAttributes, choice.attribute, "element"),
    );
    const stray = tagged.find((element) => (values[element] | 0) !== values[element]);
    if (stray !== undefined) {
      throw new InputError(
        `The attribute "${choice.attribute}" is ${values[stray]} on ${placeOfElement(state, stray)}. Give a fracture's index, or -1 for none.`,
      );
    }
    if (tagged.some((element) => values[element] >= 0)) return (element) => values[element];
    throw new InputError(`The attribute "${choice.attribute}" is 0 or more on ${below}. ${CHOOSE}`);
  }
  const tests = choice.materials.map((material) => {
    const test = materialTest(state, material);
    if (tagged.some(test)) return test;
    throw new InputError(`The material ${material} has ${below}, so it is no fracture. ${CHOOSE}`);
  });
  return (element) => tests.findIndex((test) => test(element));
}

function namedRule(state: MeshState, tagged: Int32Array, walls: Walls) {
  const dim = dimensionOf(state) - 1;
  const fractures = new Map<number, number>();
  const present = new Set(tagged.map((element) => state.materials[element]));
  for (const { name, material, dim: own } of state.materialNames) {
    const index = fractureOfName(name);
    if (index !== undefined && (own !== dim || !present.has(material)))
      throw new InputError(`${name} has no elements of dimension ${dim}. ${CHOOSE}`);
    if (own !== dim) continue;
    if (index === undefined && suggestsFracture(name)) {
      throw new InputError(
        `The material "${name}" would not become a fracture, as it is not named FRACTURE_<n>. ${CHOOSE}`,
      );
    }
    fractures.set(material, index ?? -1);
  }
  const { start, items } = state.elements;
  const unclear = tagged.find((element) => {
    if (fractures.has(state.materials[element])) return false;
    return walls.sharers[walls.nodes.find(items, start[element], start[element + 1])] !== 1;
  });
  if (unclear === undefined)
    return (element: number) => fractures.get(state.materials[element]) ?? -1;
  throw new InputError(
    `The mesh has faces of the unnamed material ${state.materials[unclear]} that may be fractures, first ${placeOfElement(state, unclear)}. ${CHOOSE}`,
  );
}

function interfaces(
  state: MeshState,
  cells: Int32Array,
  walls: Walls,
  between?: readonly (readonly (number | string)[])[],
): Pick<ChosenFaces, "faces" | "fractureIndex"> {
  const cellAt = (wall: number, side: number) => cells[walls.cells[2 * wall + side]];
  const materialAt = (wall: number, side: number) => state.materials[cellAt(wall, side)];
  const all = indicesWhere(walls.count, (wall) => materialAt(wall, 0) !== materialAt(wall, 1));
  const pairOf = (wall: number) => [materialAt(wall, 0), materialAt(wall, 1)].sort((a, b) => a - b);
  const examples = new Map(Array.from(all, (wall) => [String(pairOf(wall)), wall]));
  const met = Array.from(examples.values(), pairOf).sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  if (met.length === 0) throw new InputError(`No two materials of the rock meet. ${CHOOSE}`);
  const indexOfPair = new Map<string, number>();
  (between ?? met).forEach((pair, index) => {
    const [a, b] = pair.map((each) => materialTest(state, each));
    const fits = (wall: number, side: number) => a(cellAt(wall, side)) && b(cellAt(wall, 1 - side));
    const found =
      pair.length === 2 ? [...examples].filter(([, wall]) => fits(wall, 0) || fits(wall, 1)) : [];
    if (found.length === 0) {
      throw new InputError(
        `No face lies between the materials ${String(pair)}. These pairs meet: ${met.join("; ")}.`,
      );
    }
    for (const [key] of found) indexOfPair.set(key, index);
  });
  const indices = all.map((wall) => indexOfPair.get(String(pairOf(wall))) ?? -1);
  const faces = walls.nodes.lists.select(all.filter((_, k) => indices[k] >= 0));
  return { faces, fractureIndex: indices.filter((index) => index >= 0) };
}

function leftOut(state: MeshState, chosen: Iterable<number>): string[] {
  const taken = new Set(chosen);
  const notices: string[] = [];
  for (let dim = dimensionOf(state) - 1; dim >= 0; dim--) {
    const counts = new Map<number, number>();
    for (const element of elementsOfDimension(state, dim)) {
      const material = state.materials[element];
      if (!taken.has(element)) counts.set(material, (counts.get(material) ?? 0) + 1);
    }
    for (const [material, count] of counts) {
      const name = nameOfMaterial(state, dim, material) ?? material;
      notices.push(
        `Left out of the grid: ${counted(count, "element")} of dimension ${dim} and material ${name}.`,
      );
    }
  }
  return notices;
}
