import type { ConformingMesh } from "../grids/index.js";
import { InputError, rejectUnknownKeys } from "../support/index.js";
import { findAttribute, scalarValues } from "./attribute-values.js";
import { isLevel } from "./element-measures.js";
import { dimensionOf, elementsOfDimension } from "./element-shapes.js";
import { joined } from "./families.js";
import { chooseFaces, type FractureFaces } from "./fracture-faces.js";
import { ELEMENT_TYPES, type MeshData } from "./mesh-data.js";
import type { MeshState } from "./mesh-state.js";
import { onlyElements } from "./removal.js";
import { nameOfMaterial } from "./selection.js";
import { asSimplices } from "./tetrahedra.js";
import { elementProblems } from "./verification.js";

/** Nodes keep their numbers. No cell uses a marked node or a child, so neither reaches a grid. */
export function conformingMeshOf(
  split: MeshState,
  options: { readonly fractures?: FractureFaces },
): { mesh: ConformingMesh; notices: string[] } {
  rejectUnknownKeys(options, ["fractures"], "the options of a grid");
  const whole = joined(split);
  const dim = dimensionOf(whole);
  if (dim !== 2 && dim !== 3)
    throw new InputError("A grid needs elements of dimension 2 or 3, and the mesh has none.");
  if (dim === 2 && !isLevel(whole)) {
    throw new InputError(
      "The mesh is 2D, but not level. Draw it in the x-y plane; if it is meant to be 3D, add the rock's volumes.",
    );
  }
  refuseErrors(whole, "The mesh cannot become a grid.");
  const state = asCells(whole);
  if (state !== whole)
    refuseErrors(state, "The mesh has pyramids, and is too distorted to be split into tetrahedra.");
  const { cells, faces, fractureIndex, notices } = chooseFaces(state, options.fractures ?? "named");
  if (state !== whole)
    notices.push("The mesh has pyramids, so all its cells were split into tetrahedra.");
  const nodes = state.nodes.map((value, at) => (dim === 2 && at % 3 === 2 ? 0 : value));
  const rock = state.elements.select(cells);
  return { mesh: { dim, nodes, cells: rock, fractureFaces: faces, fractureIndex }, notices };
}

function refuseErrors(state: MeshState, refusal: string): void {
  const errors = elementProblems(state).filter(({ severity }) => severity === "error");
  if (errors.length > 0)
    throw new InputError([refusal, ...errors.map(({ message }) => message)].join(" It has "));
}

/**
 * The multi-point methods need three faces at each corner of a cell, and a pyramid's apex has four.
 * Splitting its base splits the cell beyond, and so on through the mesh.
 */
function asCells(state: MeshState): MeshState {
  return state.elementTypes.includes(ELEMENT_TYPES.indexOf("pyramid")) ? asSimplices(state) : state;
}

/** The rock's cells as the only elements, in the grid's order. */
export function rockOf(state: MeshState): MeshData {
  return asCells(onlyElements(state, elementsOfDimension(state, dimensionOf(state))));
}

export function valuesOnElements(
  data: MeshData,
  source: string | Readonly<Record<number | string, number>>,
): Float64Array {
  if (typeof source === "string") {
    const values = scalarValues(findAttribute(data.elementAttributes, source, "element"));
    return Float64Array.from(values);
  }
  const dim = dimensionOf(data);
  const given = new Map(Object.entries(source));
  const { materials } = data;
  const values = new Map<number, number>();
  for (const material of new Set(materials)) {
    const name = nameOfMaterial(data, dim, material) ?? String(material);
    const value = given.get(name) ?? given.get(String(material));
    if (typeof value !== "number")
      throw new InputError(`The rock has the material ${name}. Give a number for it too.`);
    values.set(material, value);
  }
  return Float64Array.from(materials, (material) => values.get(material) ?? NaN);
}

/** In 2D, the x-y part of each tensor. */
export function tensorsOnElements(data: MeshData, name: string): number[][][] {
  const attribute = findAttribute(data.elementAttributes, name, "element");
  if (attribute.type === "text" || attribute.components !== 9)
    throw new InputError(`The attribute "${name}" is no tensor, which has nine numbers.`);
  const axes = [0, 1, 2].slice(0, dimensionOf(data));
  return Array.from(data.materials, (_, element) =>
    axes.map((row) => axes.map((column) => attribute.values[9 * element + 3 * row + column])),
  );
}
