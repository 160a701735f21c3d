import { areaVector, cross, dot, minus, norm, type Point } from "../geometry/index.js";
import { IndexLists } from "../grids/index.js";
import { InputError, rejectUnknownKeys } from "../support/index.js";
import { type AttributeValue, valueAt } from "./attribute-values.js";
import { DIMENSIONS, facesOf } from "./element-shapes.js";
import { familiesOf, joined } from "./families.js";
import { checkIndex, type MeshState, pointOf } from "./mesh-state.js";

/** A node of a mesh with what surrounds it. A parent has all that its children have. */
export interface MeshVertex {
  /** x, y and z. */
  readonly coordinates: Point;
  /** The two nodes of each edge that ends here, this one first. */
  readonly edges: number[][];
  /** The nodes of each face that has a corner here: faces of solids, and polygons. */
  readonly faces: number[][];
  /** The elements that use it, ascending. */
  readonly elements: number[];
  /** The materials of those of them that have the highest dimension, ascending. */
  readonly regions: number[];
  /** Its values, by the attribute's name. */
  readonly attributes: Record<string, AttributeValue>;
  /**
   * Surfaces are the boundary, the interfaces between materials and all polygons. Edges are lines
   * and where surfaces end, meet or kink; corners are points and where edges do.
   */
  readonly location: "volume" | "surface" | "edge" | "corner" | "unused";
  /** The node that it was split from, or else itself. */
  readonly parent: number;
  /** The nodes that it was split into, or else itself. */
  readonly children: number[];
}

/** A face at a node, which comes first in it, with the materials that it separates or has. */
interface Sheet {
  readonly nodes: number[];
  readonly solids: number[];
  readonly tags: number[];
}

/** The tables that queries on one state of a mesh share. */
export class Vertices {
  readonly #whole: MeshState;
  readonly #parents: Int32Array;
  readonly #members: IndexLists;
  #elementsAt?: IndexLists;

  constructor(readonly state: MeshState) {
    const families = familiesOf(state);
    this.#parents = families.parents;
    this.#whole = joined(state, families);
    this.#members = IndexLists.ofWidth(1, this.#parents).invert(this.#parents.length);
  }

  parentOf(node: number): number {
    const survivor = this.state.survivors[checkIndex(node, this.#parents.length, "node")];
    if (survivor === node) return this.#parents[node];
    const fate = survivor < 0 ? "removed" : `merged into node ${survivor}`;
    throw new InputError(`Node ${node} was ${fate}, and only waits for the mesh to be compressed.`);
  }

  childrenOf(node: number): number[] {
    this.parentOf(node);
    const children = Array.from(this.#members.at(node)).filter((member) => member !== node);
    return children.length > 0 ? children : [node];
  }

  at(node: number, options: { readonly featureAngle?: number }): MeshVertex {
    rejectUnknownKeys(options, ["featureAngle"], "the options of a vertex");
    const { featureAngle = Math.PI / 6 } = options;
    if (!(featureAngle > 0 && featureAngle < Math.PI))
      throw new InputError(`featureAngle must lie between 0 and π radians, not ${featureAngle}.`);
    const { state } = this;
    const parent = this.parentOf(node);
    this.#elementsAt ??= this.#whole.elements.invert(this.#parents.length);
    const all = [...new Set(this.#elementsAt.at(parent))];
    const elements = all.filter(
      (each) => node === parent || state.elements.at(each).includes(node),
    );
    const own = surroundings(node === parent ? this.#whole : state, node, elements);
    const dims = elements.map((element) => DIMENSIONS[state.elementTypes[element]]);
    const dim = dims.reduce((a, b) => Math.max(a, b), 0);
    const regions = elements.filter((_, k) => dims[k] === dim).map((each) => state.materials[each]);
    const ends = [...own.lineEnds, ...own.sheets.flatMap(endsOf)].filter((end) => end !== node);
    return {
      coordinates: pointOf(state, node),
      edges: ascending(ends).map((end) => [node, end]),
      faces: own.sheets.map(({ nodes }) => nodes),
      elements,
      regions: ascending(regions),
      attributes: Object.fromEntries(state.nodeAttributes.map((a) => [a.name, valueAt(a, node)])),
      location: all.length > 0 ? locate(this.#whole, parent, all, featureAngle) : "unused",
      parent,
      children: this.childrenOf(node),
    };
  }
}

const ascending = (values: number[]) => [...new Set(values)].sort((a, b) => a - b);
const endsOf = ({ nodes }: Sheet) => [nodes[1], nodes[nodes.length - 1]];

function surroundings(state: MeshState, node: number, elements: readonly number[]) {
  const sheets = new Map<string, Sheet>();
  const lineEnds: number[] = [];
  const lineMaterials = new Set<number>();
  let isPoint = false;
  for (const element of elements) {
    const [type, nodes] = [state.elementTypes[element], state.elements.at(element)];
    isPoint ||= DIMENSIONS[type] === 0;
    if (DIMENSIONS[type] === 1) {
      lineEnds.push(nodes[0] === node ? nodes[1] : nodes[0]);
      lineMaterials.add(state.materials[element]);
    }
    for (const listed of facesOf(type, nodes)) {
      const face = [...new Set(listed)];
      const at = face.indexOf(node);
      if (at < 0 || face.length < 3) continue;
      const key = ascending(face).join();
      const turned = [...face.slice(at), ...face.slice(0, at)];
      const sheet = sheets.get(key) ?? { nodes: turned, solids: [], tags: [] };
      (DIMENSIONS[type] === 3 ? sheet.solids : sheet.tags).push(state.materials[element]);
      sheets.set(key, sheet);
    }
  }
  return { sheets: [...sheets.values()], lineEnds, isPoint: isPoint || lineMaterials.size > 1 };
}

function locate(state: MeshState, node: number, elements: number[], featureAngle: number) {
  const { sheets, lineEnds, isPoint } = surroundings(state, node, elements);
  if (isPoint) return "corner";
  const surfaces = sheets.filter(
    ({ solids, tags }) => tags.length > 0 || solids.length !== 2 || solids[0] !== solids[1],
  );
  const towards = (end: number) => minus(pointOf(state, end), pointOf(state, node));
  const isKink = (a: Point, b: Point) => Math.atan2(norm(cross(a, b)), -dot(a, b)) >= featureAngle;
  const labelOf = ({ solids, tags }: Sheet) => [solids, tags].map(ascending).join(";");
  const isFeature = (end: number) => {
    const wings = surfaces.filter((sheet) => endsOf(sheet).includes(end));
    if (wings.length !== 2 || labelOf(wings[0]) !== labelOf(wings[1])) return true;
    // Both normals turn the same way about the edge, so they are opposite if the surface is smooth.
    const [a, b] = wings.map(({ nodes }) =>
      areaVector((nodes[1] === end ? nodes : nodes.toReversed()).map(towards)),
    );
    return isKink(a, b);
  };
  const features = ascending([...lineEnds, ...surfaces.flatMap(endsOf).filter(isFeature)]);
  if (features.length === 0) return surfaces.length > 0 ? "surface" : "volume";
  const isStraight = features.length === 2 && !isKink(towards(features[0]), towards(features[1]));
  return isStraight ? "edge" : "corner";
}
