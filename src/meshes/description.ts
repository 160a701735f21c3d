import { formatPoint } from "../geometry/index.js";
import { counted, withCommas } from "../support/index.js";
import { measureElements } from "./element-measures.js";
import { dimensionOf, elementsOfDimension } from "./element-shapes.js";
import { familiesOf } from "./families.js";
import type { MeshAttributes } from "./mesh-attributes.js";
import { ELEMENT_TYPES } from "./mesh-data.js";
import { boundsOf, liveNodes, type MeshState } from "./mesh-state.js";
import { nameOfMaterial } from "./selection.js";

const SIZE_NAMES = ["", "length", "area", "volume"];
const RANKS: Partial<Record<number, string>> = { 1: "scalar", 3: "vector", 9: "tensor" };
const MOST_MATERIALS = 50;
const rounded = (value: number) => (Number.isInteger(value) ? value : Number(value.toPrecision(6)));

export function descriptionOf(
  state: MeshState,
  attributes: Record<"Node" | "Element", MeshAttributes>,
): string {
  const live = liveNodes(state).length;
  const marked = state.survivors.length - live;
  const children = familiesOf(state).parents.filter((parent, node) => parent !== node).length;
  const { min, max } = boundsOf(state);
  const types = ELEMENT_TYPES.flatMap((name, code) => {
    const count = state.elementTypes.filter((type) => type === code).length;
    return count > 0 ? [`  ${name}: ${withCommas(count)}`] : [];
  });
  return [
    `${counted(live, "node")}, ${counted(state.elements.count, "element")}, dimension ${dimensionOf(state)}`,
    ...(marked > 0 ? [`${counted(marked, "more node")} marked, until compression`] : []),
    ...(children > 0 ? [`${counted(children, "node")} split from a parent`] : []),
    ...(live > 0 ? [`From ${formatPoint(min)} to ${formatPoint(max)}`] : []),
    ...section("Elements", types),
    ...section("Materials", materialLines(state)),
    ...Object.entries(attributes).flatMap(([owner, all]) =>
      section(`${owner} attributes`, attributeLines(all)),
    ),
  ].join("\n");
}

function section(title: string, lines: string[]): string[] {
  return lines.length > 0 ? [`${title}:`, ...lines] : [];
}

function materialLines(state: MeshState): string[] {
  const { sizes } = measureElements(state);
  const lines = [3, 2, 1, 0].flatMap((dim) => {
    const totals = new Map<number, { count: number; size: number }>();
    for (const element of elementsOfDimension(state, dim)) {
      const total = totals.get(state.materials[element]) ?? { count: 0, size: 0 };
      total.count++;
      total.size += sizes[element];
      totals.set(state.materials[element], total);
    }
    return [...totals]
      .sort(([a], [b]) => a - b)
      .map(([material, { count, size }]) => {
        const name = nameOfMaterial(state, dim, material);
        const label = name === undefined ? material : `${material} (${name})`;
        const extent = dim > 0 ? `, ${SIZE_NAMES[dim]} ${rounded(size)}` : "";
        return `  ${label}: ${counted(count, "element")} of dimension ${dim}${extent}`;
      });
  });
  if (lines.length <= MOST_MATERIALS) return lines;
  return [
    ...lines.slice(0, MOST_MATERIALS),
    `  and ${withCommas(lines.length - MOST_MATERIALS)} more`,
  ];
}

function attributeLines(all: MeshAttributes): string[] {
  return all.names.map((name) => {
    const { type, components, merge = "keep" } = all.get(name);
    const parts = [`${type} ${RANKS[components] ?? `of ${components} components`}`];
    const { min, max } = type === "text" ? { min: NaN, max: NaN } : all.range(name);
    if (min <= max) parts.push(`${rounded(min)} to ${rounded(max)}`);
    if (merge !== "keep") parts.push(`merged by ${merge}`);
    return `  ${name}: ${parts.join(", ")}`;
  });
}
