import { IndexLists } from "../grids/index.js";
import { InputError } from "../support/index.js";
import { blankAttribute, copyOf, gatherAttribute } from "./attribute-values.js";
import { withName } from "./creation.js";
import { familiesOf, withParents } from "./families.js";
import type { MeshAttribute } from "./mesh-data.js";
import type { MeshState } from "./mesh-state.js";
import { onlyElements } from "./removal.js";
import { attributesOf, countOf, type Item } from "./selection.js";

export function deepCopy(state: MeshState): MeshState {
  return {
    nodes: state.nodes.slice(),
    elementTypes: state.elementTypes.slice(),
    elements: new IndexLists(state.elements.start.slice(), state.elements.items.slice()),
    materials: state.materials.slice(),
    materialNames: state.materialNames.map((name) => ({ ...name })),
    nodeAttributes: state.nodeAttributes.map(copyOf),
    elementAttributes: state.elementAttributes.map(copyOf),
    survivors: state.survivors.slice(),
  };
}

/** No nodes or elements, but the same attributes and names of materials. */
export function emptied(state: MeshState): MeshState {
  const none = new Int32Array(0);
  return {
    ...onlyElements(state, none),
    nodes: new Float64Array(0),
    nodeAttributes: state.nodeAttributes.map((attribute) => gatherAttribute(attribute, none)),
    survivors: none,
  };
}

/** The nodes and elements of `b` after those of `a`. */
export function concatenated(a: MeshState, b: MeshState): MeshState {
  const shifted = (indices: Int32Array, by = a.survivors.length) =>
    indices.map((index) => (index < 0 ? index : index + by));
  const result = {
    nodes: chain(a.nodes, b.nodes),
    elementTypes: chain(a.elementTypes, b.elementTypes),
    elements: new IndexLists(
      chain(a.elements.start, shifted(b.elements.start.subarray(1), a.elements.items.length)),
      chain(a.elements.items, shifted(b.elements.items)),
    ),
    materials: chain(a.materials, b.materials),
    materialNames: b.materialNames.reduce(withName, [...a.materialNames]),
    nodeAttributes: chainAttributes(a, b, "node"),
    elementAttributes: chainAttributes(a, b, "element"),
    survivors: chain(a.survivors, shifted(b.survivors)),
  };
  const [first, second] = [familiesOf(a), familiesOf(b)];
  if (!second.isSplit) return result;
  return withParents(result, chain(first.parents, shifted(second.parents)));
}

function chain<Values extends Float64Array | Int32Array | Uint8Array>(
  a: Values,
  b: Values,
): Values {
  const both = new (a.constructor as new (length: number) => Values)(a.length + b.length);
  both.set(a);
  both.set(b, a.length);
  return both;
}

/** An attribute that one mesh lacks is 0, or empty, there. Integers join reals as reals. */
function chainAttributes(a: MeshState, b: MeshState, item: Item): MeshAttribute[] {
  const all = [...attributesOf(a, item), ...attributesOf(b, item)];
  return Array.from(new Set(all.map(({ name }) => name)), (name) => {
    const [first, second = first] = all.filter((attribute) => attribute.name === name);
    const rules = new Set([first.merge, second.merge].filter((rule) => rule !== undefined));
    const isText = [first, second].map(({ type }) => type === "text");
    if (first.components !== second.components || isText[0] !== isText[1] || rules.size > 1) {
      throw new InputError(
        `The ${item} attribute "${name}" differs between the meshes in type, components or merge rule. Delete it from one, or copy it to another name first.`,
      );
    }
    const type = first.type === second.type ? first.type : "real";
    const both = blankAttribute({ ...second, ...first, type }, countOf(a, item) + countOf(b, item));
    [a, b].forEach((state, part) => {
      const values = attributesOf(state, item).find((each) => each.name === name)?.values ?? [];
      const shift = part * first.components * countOf(a, item);
      for (let at = 0; at < values.length; at++) both.values[shift + at] = values[at];
    });
    return both;
  });
}
