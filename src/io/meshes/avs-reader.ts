import { ELEMENT_TYPES, type MeshData } from "../../meshes/index.js";
import { counted, type InputError } from "../../support/index.js";
import { NodeTags } from "../msh-lists.js";
import { fileError, quote } from "../text.js";
import { AVS_CELLS, AVS_NOTE } from "./avs-cells.js";
import { labelIn, widthOf, withValues } from "./avs-labels.js";
import { ElementCollector, meshText, numericAttribute } from "./file-content.js";
import type { Notify, NumericAttribute } from "./file-content.js";
import { restoreMesh } from "./mesh-notes.js";
import { numberIn, Words } from "./words.js";

const CHECK_COUNTS = "Check the counts on the first line, and that the file is whole.";

/** Reads an AVS UCD file, as LaGriT writes it. */
export function parseAvs(bytes: Uint8Array, fileName: string, notify: Notify): MeshData {
  return new AvsReader(new Words(meshText(bytes, fileName)), fileName, notify).read();
}

class AvsReader {
  constructor(
    private readonly words: Words,
    private readonly fileName: string,
    private readonly notify: Notify,
  ) {}

  read(): MeshData {
    const { words } = this;
    const notes: string[] = [];
    let line = words.line();
    for (; line.startsWith("#"); line = words.line()) {
      if (line.startsWith(`${AVS_NOTE}{`)) notes.push(line.slice(AVS_NOTE.length));
    }
    const [nodeCount, cellCount, nodeValues, cellValues, modelValues] = this.countsIn(line);
    const [nodeIds, cellIds] = [new NodeTags(nodeCount + 1), new NodeTags(cellCount + 1)];
    const nodes = this.readNodes(nodeCount, nodeIds);
    const cells = this.readCells(cellCount, nodeIds, cellValues > 0 ? cellIds : undefined);
    const nodeAttributes = this.readValues("node", nodeValues, nodeCount, nodeIds);
    const elementAttributes = this.readValues("cell", cellValues, cellCount, cellIds);
    if (modelValues > 0) this.notify("The values of the model as a whole are left out.");
    else {
      do line = words.line();
      while (line.startsWith("#"));
      if (line !== "") throw this.unexpected(line, "the end of the file");
    }
    const stored = { nodes, ...cells, materialNames: [], nodeAttributes, elementAttributes };
    return restoreMesh(stored, notes, this.fileName, this.notify);
  }

  private countsIn(line: string): number[] {
    if (line.startsWith("*")) {
      throw this.refuse("This is an Abaqus file, not an AVS one. Convert it to .msh or .vtu.");
    }
    if (!/^\d+(?:\s+\d+){4}$/.test(line)) {
      throw this.refuse(
        "An AVS file starts with five counts: of nodes, cells, node values, cell values and " +
          `model values. ${line === "" ? "This one is empty" : `This one has ${quote(line)}`}.`,
      );
    }
    const counts = line.split(/\s+/).map(Number);
    if (4 * (counts[0] + counts[1]) > this.words.mostLeft) {
      throw this.refuse(
        `The file is too short for ${counted(counts[0], "node")} and ${counted(counts[1], "cell")}. ${CHECK_COUNTS}`,
      );
    }
    return counts;
  }

  private readNodes(count: number, ids: NodeTags): Float64Array {
    const nodes = new Float64Array(3 * count);
    for (let node = 0; node < count; node++) {
      this.define("Node", this.integer("the id of a node"), ids);
      for (let axis = 0; axis < 3; axis++) {
        const value = this.number("a coordinate");
        if (!Number.isFinite(value)) throw this.refuse(`A coordinate is ${value}. Correct it.`);
        nodes[3 * node + axis] = value;
      }
      this.endRow("an id and three coordinates");
    }
    return nodes;
  }

  private readCells(count: number, nodeIds: NodeTags, ids: NodeTags | undefined) {
    const typeOfCode = new Map(ELEMENT_TYPES.map((type) => [AVS_CELLS[type].code, type]));
    const [cells, materials] = [new ElementCollector(), new Int32Array(count)];
    const nextNode = () => this.lookUp("node", nodeIds);
    for (let cell = 0; cell < count; cell++) {
      const id = this.integer("the id of a cell");
      if (ids) this.define("Cell", id, ids);
      materials[cell] = this.integer("a material");
      const code = this.words.word();
      const type = typeOfCode.get(code.toLowerCase());
      if (type === undefined) {
        if (!/^[a-z]/i.test(code)) throw this.unexpected(code, "the type of a cell");
        throw this.refuse(
          `Cells of type ${quote(code)} cannot be read. Use the first-order ones: ${[...typeOfCode.keys()].join(", ")}.`,
        );
      }
      cells.add(type, AVS_CELLS[type].order, nextNode);
      this.endRow("an id, a material, a type and the nodes of that type");
    }
    return { ...cells.finish(), materials };
  }

  private readValues(
    kind: string,
    stated: number,
    count: number,
    ids: NodeTags,
  ): NumericAttribute[] {
    if (stated === 0) return [];
    const sizes: number[] = [];
    for (let left = this.integer(`the number of ${kind} attributes`); left > 0; left--) {
      sizes.push(this.integer("the size of an attribute"));
    }
    this.endRow("the number of attributes and the size of each");
    // Programs differ on whether the first line counts attributes or their components.
    const total = sizes.reduce((sum, size) => sum + size, 0);
    if (sizes.some((size) => size < 1) || (stated !== total && stated !== sizes.length)) {
      throw this.refuse(
        `These sizes do not add up to ${counted(stated, `${kind} value`)}. ${CHECK_COUNTS}`,
      );
    }
    const listed = sizes.map((size) => {
      const line = this.words.line();
      if (line === "") throw this.unexpected(line, "the name of an attribute");
      return labelIn(line, size, this.notify);
    });
    const labels = withValues(listed, this.words.peekLines(Math.min(count, 2)), this.notify);
    const width = widthOf(labels);
    if (width * count > this.words.mostLeft) throw this.unexpected("", `more ${kind} values`);
    const columns = labels.map(({ size }) => new Float64Array(size * count));
    const seen = new Uint8Array(count);
    const row = `an id and ${counted(width, "value")}`;
    for (let left = count; left > 0; left--) {
      const item = this.lookUp(kind, ids);
      if (seen[item]++) throw this.refuse(`This ${kind} already has values. Correct its id.`);
      labels.forEach(({ size }, a) => {
        for (let k = 0; k < size; k++) columns[a][size * item + k] = this.number("a value");
      });
      this.endRow(row);
    }
    return labels.map(({ name, size, isInteger }, a) =>
      numericAttribute(name, size, columns[a], isInteger),
    );
  }

  private define(kind: string, id: number, ids: NodeTags): void {
    if (ids.nodeOf(id) >= 0)
      throw this.refuse(`${kind} ${id} is defined twice. Give each its own id.`);
    ids.add(id);
  }

  private lookUp(kind: string, ids: NodeTags): number {
    const id = this.integer("an id");
    const item = ids.nodeOf(id);
    if (item < 0) throw this.refuse(`There is no ${kind} ${id}. ${CHECK_COUNTS}`);
    return item;
  }

  private number(what: string): number {
    const word = this.words.word();
    const value = numberIn(word);
    if (value === undefined) throw this.unexpected(word, what);
    return value;
  }

  private integer(what: string): number {
    const word = this.words.word();
    const value = numberIn(word);
    if (value === undefined || (value | 0) !== value) throw this.unexpected(word, what);
    return value;
  }

  /** Fortran may wrap a row, but starts each on a new line. */
  private endRow(content: string): void {
    if (this.words.atLineEnd) return;
    throw this.refuse(`This row or the one before does not consist of ${content}. ${CHECK_COUNTS}`);
  }

  private unexpected(text: string, expected: string): InputError {
    const advice = text.includes(",")
      ? "Use decimal points, and blanks between numbers."
      : CHECK_COUNTS;
    return this.refuse(
      `Expected ${expected} but ${text === "" ? "the file ends" : `found ${quote(text)}`}. ${advice}`,
    );
  }

  private refuse(message: string): InputError {
    return fileError(this.fileName, this.words.lineNumber, message);
  }
}
