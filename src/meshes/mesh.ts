import type { Point } from "../geometry/index.js";
import { type ConformingMesh, MixedDimensionalGrid } from "../grids/index.js";
import { checkChoice, InputError, rejectUnknownKeys } from "../support/index.js";
import { withCollapsedReduced } from "./collapsed-elements.js";
import { concatenated, deepCopy, emptied } from "./combination.js";
import * as conversion from "./conversion.js";
import * as creation from "./creation.js";
import { descriptionOf } from "./description.js";
import * as repair from "./element-repair.js";
import { dimensionOf } from "./element-shapes.js";
import type { FractureFaces } from "./fracture-faces.js";
import { MeshAttributes } from "./mesh-attributes.js";
import { ELEMENT_TYPES, type ElementType, type MeshData } from "./mesh-data.js";
import { checkIndex, liveNodes, type MeshState, withNodesMoved } from "./mesh-state.js";
import { type NodeMergeOptions, withNodesMerged } from "./node-merging.js";
import { withChildrenJoined, withNodesSplit } from "./node-splitting.js";
import { compressed, unusedNodes, withoutElements, withoutNodes } from "./removal.js";
import { type MeshSelection, required, select } from "./selection.js";
import { elementProblems, indexProblems, type MeshProblem, nodeProblems } from "./verification.js";
import { type MeshVertex, Vertices } from "./vertices.js";

/** What an operation took from a mesh. */
export interface MeshChange {
  /** The number of nodes that it marked. */
  readonly nodes: number;
  /** The number of elements that it deleted. */
  readonly elements: number;
}

/**
 * Nodes and elements of any mixture of types, to inspect and repair in place. Both count from 0.
 * Elements are deleted at once. Nodes are only marked, and keep their numbers until {@link compress}.
 */
export class Mesh {
  /** The named values on the nodes. */
  readonly nodeAttributes: MeshAttributes;
  /** The named values on the elements. */
  readonly elementAttributes: MeshAttributes;
  #state: MeshState;
  #badIndices?: MeshProblem;
  #vertices?: Vertices;

  /** The mesh shares the arrays of `data`, and never writes to them. */
  constructor(data: MeshData) {
    this.#state = creation.stateOf(data);
    [this.#badIndices] = indexProblems(this.#state);
    const [read, write] = [() => this.#state, (state: MeshState) => (this.#state = state)];
    this.nodeAttributes = new MeshAttributes("node", read, write);
    this.elementAttributes = new MeshAttributes("element", read, write);
  }

  /** From the two or three coordinates of each node, and blocks of elements. */
  static from(nodes: readonly Point[], elements: readonly creation.ElementBlock[] = []): Mesh {
    return new Mesh(creation.dataFromArrays(nodes, elements));
  }

  /** A box of hexahedra, or a rectangle of quadrilaterals, numbered with x fastest. */
  static brick(options: creation.BrickOptions): Mesh {
    return new Mesh(creation.brickData(options));
  }

  static #of(state: MeshState): Mesh {
    const mesh = new Mesh(state);
    mesh.#state = state;
    return mesh;
  }

  /** The highest dimension of any element. */
  get dim(): number {
    return dimensionOf(this.#state);
  }

  /** The number of nodes, the marked ones included. */
  get nodeCount(): number {
    return this.#state.survivors.length;
  }

  /** The number of nodes that {@link compress} will delete. */
  get markedNodeCount(): number {
    return this.nodeCount - liveNodes(this.#state).length;
  }

  /** The number of elements. */
  get elementCount(): number {
    return this.#state.elements.count;
  }

  /** The arrays of the mesh as it would be after compression, to read. */
  toData(): MeshData {
    const { survivors, ...data } = compressed(this.#sound).state;
    return data;
  }

  /** A mesh that shares nothing with this one. */
  copy(): Mesh {
    return Mesh.#of(deepCopy(this.#state));
  }

  /** A mesh with the same attributes and names of materials, but no nodes or elements. */
  derive(): Mesh {
    return Mesh.#of(emptied(this.#state));
  }

  /** A new mesh with the nodes and elements of this one, then of the others. No nodes are merged. */
  merge(...others: readonly Mesh[]): Mesh {
    return Mesh.#of(others.reduce((all, other) => concatenated(all, other.#sound), this.#sound));
  }

  /** Deletes the marked nodes. Returns each old node's new number: its survivor's, or -1. */
  compress(): Int32Array {
    const { state, newNodes } = compressed(this.#sound);
    this.#state = state;
    return newNodes;
  }

  /** The faults of the mesh; none if it is sound. Nodes coincide within `tolerance`, in m. */
  verify(options: { readonly tolerance?: number } = {}): MeshProblem[] {
    rejectUnknownKeys(options, ["tolerance"], "the options of verify");
    if (this.#badIndices) return [this.#badIndices];
    return [...elementProblems(this.#state), ...nodeProblems(this.#state, options.tolerance)];
  }

  /** Counts, extent, materials and attributes, as lines to print. */
  describe(): string {
    const attributes = { Node: this.nodeAttributes, Element: this.elementAttributes };
    return descriptionOf(this.#state, attributes);
  }

  /** The numbers of the selected nodes, ascending; by default all that are not marked. */
  selectNodes(selection?: MeshSelection): Int32Array {
    return select(this.#state, "node", selection);
  }

  /** The numbers of the selected elements, ascending. */
  selectElements(selection?: MeshSelection): Int32Array {
    return select(this.#state, "element", selection);
  }

  /** The type, nodes and material of an element. */
  element(index: number): { type: ElementType; nodes: number[]; material: number } {
    const { elementTypes, elements, materials } = this.#state;
    const type = ELEMENT_TYPES[elementTypes[checkIndex(index, elements.count, "element")]];
    return { type, nodes: Array.from(elements.at(index)), material: materials[index] };
  }

  /** A node with what surrounds it. A bend of `featureAngle` radians (π / 6) or more is a kink. */
  vertex(node: number, options: { readonly featureAngle?: number } = {}): MeshVertex {
    return this.#queries.at(node, options);
  }

  /** The node that this one was split from, or else itself. */
  parentOf(node: number): number {
    return this.#queries.parentOf(node);
  }

  /** The nodes that this one was split into, or else itself. */
  childrenOf(node: number): number[] {
    return this.#queries.childrenOf(node);
  }

  /** The node that this one was merged into: itself if it is not marked, and -1 if it was removed. */
  survivorOf(node: number): number {
    return this.#state.survivors[checkIndex(node, this.nodeCount, "node")];
  }

  /** Moves all nodes, or a selection, to where a function says. */
  moveNodes(to: (point: Point, node: number) => Point, selection?: MeshSelection): void {
    this.#state = withNodesMoved(this.#state, this.selectNodes(selection), to);
  }

  /** Gives a material to the elements listed, or to those of the highest dimension in a selection. */
  setMaterial(material: number, selection?: MeshSelection): void {
    this.#state = repair.withMaterial(this.#state, material, selection);
  }

  /** In order, each node absorbs the later ones within the tolerance. Merging does not chain. */
  mergeNodes(options: NodeMergeOptions = {}): MeshChange {
    return this.#become(withNodesMerged(this.#sound, options));
  }

  /**
   * Deletes the elements with all (`exclusive`) or any (`inclusive`) of their nodes in the selection,
   * and marks its nodes unless other elements still use them.
   */
  removeNodes(selection: MeshSelection, rule: "exclusive" | "inclusive" = "exclusive"): MeshChange {
    checkChoice("rule", rule, ["exclusive", "inclusive"]);
    const nodes = this.selectNodes(required(selection));
    return this.#become(withoutNodes(this.#sound, nodes, rule === "inclusive"));
  }

  /** Marks the nodes that no element uses. */
  removeUnusedNodes(): MeshChange {
    return this.removeNodes(unusedNodes(this.#sound));
  }

  /** Deletes elements, and marks the nodes that only they used. */
  removeElements(selection: MeshSelection): MeshChange {
    const change = this.#become(
      withoutElements(this.#state, this.selectElements(required(selection))),
    );
    [this.#badIndices] = indexProblems(this.#state);
    return change;
  }

  /**
   * Deletes the elements no thicker than `tolerance` that have one of `nodes`, and merges those of
   * `nodes` that coincide within each.
   */
  removeFlatElements(options: Omit<NodeMergeOptions, "keep"> = {}): MeshChange {
    return this.#become(repair.withoutFlatElements(this.#sound, options));
  }

  /** The elements with the same nodes as another, in any order, and for each the one that is kept. */
  findDuplicateElements(): { duplicates: Int32Array; kept: Int32Array } {
    return repair.findDuplicates(this.#sound);
  }

  /** Gives the duplicates a material one above the highest, named `DUPLICATE`, and returns it. */
  markDuplicateElements(): number {
    const material = repair.freeMaterial(this.#state);
    this.#state = repair.withDuplicatesMarked(this.#sound, material);
    return material;
  }

  /** Deletes the duplicates. Of each group, the element with the highest material stays. */
  removeDuplicateElements(): MeshChange {
    return this.removeElements(this.findDuplicateElements().duplicates);
  }

  /** Gives elements that repeat a node their true type, as a prism for a hexahedron. Counts them. */
  reduceCollapsedElements(): number {
    const { state, count } = withCollapsedReduced(this.#sound);
    this.#state = state;
    return count;
  }

  /** Turns inverted elements the right way out, and counts them. */
  reorientElements(): number {
    const inverted = repair.invertedElements(this.#sound);
    this.#state = repair.mirrored(this.#state, inverted);
    return inverted.length;
  }

  /** Gives each node on some faces a child for each side, and counts the children. */
  splitNodes(along: FractureFaces = "interfaces"): number {
    const before = this.nodeCount;
    this.#state = withNodesSplit(this.#sound, along);
    return this.nodeCount - before;
  }

  /** Undoes splitting: elements use the parents again, and the children are marked. */
  joinNodes(): MeshChange {
    return this.#become(withChildrenJoined(this.#sound));
  }

  /** The rock and its fracture faces, unsplit, and what was left out. A mesh with errors is refused. */
  toConformingMesh(
    options: { readonly fractures?: FractureFaces } = {},
  ): ConformingMesh & { readonly notices: readonly string[] } {
    const { mesh, notices } = conversion.conformingMeshOf(this.#sound, options);
    return { ...mesh, notices };
  }

  /** The grid, by default with the `"named"` fractures. Its notices list the elements left out. */
  toGrid(options: { readonly fractures?: FractureFaces } = {}): MixedDimensionalGrid {
    const { mesh, notices } = conversion.conformingMeshOf(this.#sound, options);
    return MixedDimensionalGrid.fromMesh(mesh, notices);
  }

  /** The material of each of the grid's rock cells. */
  cellMaterials(): Int32Array {
    return conversion.rockOf(this.#sound).materials;
  }

  /** For `{ perCell }`: an element attribute, or values by material, on the grid's rock cells. */
  cellValues(source: string | Readonly<Record<number | string, number>>): Float64Array {
    return conversion.valuesOnElements(conversion.rockOf(this.#sound), source);
  }

  /** For `{ perCell }`: a tensor attribute on the grid's rock cells. */
  cellTensors(name: string): number[][][] {
    return conversion.tensorsOnElements(conversion.rockOf(this.#sound), name);
  }

  /** The state, provided that every element's nodes exist. */
  get #sound(): MeshState {
    if (this.#badIndices) throw new InputError(`The mesh has ${this.#badIndices.message}`);
    return this.#state;
  }

  get #queries(): Vertices {
    if (this.#vertices?.state !== this.#sound) this.#vertices = new Vertices(this.#state);
    return this.#vertices;
  }

  #become(state: MeshState): MeshChange {
    const [marked, elements] = [this.markedNodeCount, this.elementCount];
    this.#state = state;
    return { nodes: this.markedNodeCount - marked, elements: elements - this.elementCount };
  }
}
