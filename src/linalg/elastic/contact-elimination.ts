import { SolverError } from "../../support/index.js";
import type { CsrMatrix } from "../csr-matrix.js";
import { firstFrom, type Range } from "../sparse-rows.js";
import type { BlockMatrix, BlockRowSum } from "./block-matrix.js";
import type { Nodes } from "./nodes.js";
import { addTimes, invert } from "./three-by-three.js";

/**
 * Removes the tractions t from `K w + B t = f`, `C w + T t = g`, where T is singular if a fracture
 * sticks (Zabegaev et al., arXiv 2501.07441). With D the diagonal blocks of K and E = D⁻¹B, putting
 * `w = v − E t` turns T into `M = T − C E`, which is regular and block diagonal. That leaves
 * `(K − H Z) v = f − H M⁻¹ g`, with `H = B − K E` and `Z = M⁻¹ C`.
 *
 * A wall is a node that a traction acts on. Blocks are 3 × 3 by columns, also in 2D.
 */
export class ContactElimination {
  readonly count: number;
  /** The walls of traction `c` are `wallStart[c]` to `wallStart[c + 1] - 1`. */
  readonly #wallStart: Int32Array;
  readonly #nodeOf: Int32Array;
  /** For each node its wall and its traction, or -1. */
  readonly #wallOf: Int32Array;
  readonly #tractionOf: Int32Array;
  /** By wall: B, E and Z. */
  readonly #loads: Float64Array;
  readonly #give: Float64Array;
  #constraints: Float64Array;
  /** By traction: M⁻¹, and the vector being solved for. */
  readonly #inverses: Float64Array;
  readonly #tractions: Float64Array;

  constructor(
    matrix: CsrMatrix,
    readonly nodes: Nodes,
    readonly range: Range,
  ) {
    const count = (this.count = (range.end - range.start) / nodes.dim);
    const tractionOf = (this.#tractionOf = tractionsOfNodes(matrix, nodes, range));
    const wallStart = (this.#wallStart = new Int32Array(count + 1));
    for (const traction of tractionOf) if (traction >= 0) wallStart[traction + 1]++;
    for (let c = 0; c < count; c++) wallStart[c + 1] += wallStart[c];
    const next = wallStart.slice();
    this.#wallOf = tractionOf.map((traction) => (traction < 0 ? -1 : next[traction]++));
    const walls = wallStart[count];
    this.#nodeOf = new Int32Array(walls);
    [this.#loads, this.#give, this.#constraints] = [0, 1, 2].map(() => new Float64Array(9 * walls));
    this.#inverses = new Float64Array(9 * count);
    this.#tractions = new Float64Array(3 * count);

    const own = new Float64Array(9);
    this.#wallOf.forEach((wall, node) => {
      if (wall < 0) return;
      this.#nodeOf[wall] = node;
      const row = nodes.unknownOf[node];
      this.#read(matrix, row, range.start + nodes.dim * tractionOf[node], this.#loads, 9 * wall);
      this.#read(matrix, row, row, own, 0);
      if (nodes.dim === 2) own[8] = 1;
      invert(own, 0, own, 0);
      addProduct(1, own, 0, this.#loads, 9 * wall, this.#give, 9 * wall);
    });
  }

  /** Whether a traction acts on a displacement unknown. */
  isOnWall(unknown: number): boolean {
    return this.#wallOf[this.nodes.slotOf[unknown - this.nodes.range.start] >> 2] >= 0;
  }

  /** Makes room in a row for the walls that contact joins to `node`. */
  placePartners(node: number, sum: BlockRowSum): void {
    const traction = this.#tractionOf[node];
    if (traction < 0) return;
    for (let wall = this.#wallStart[traction]; wall < this.#wallStart[traction + 1]; wall++) {
      sum.place(this.#nodeOf[wall]);
    }
  }

  /** H, for a stiffness whose rows have been multiplied by `scales`. */
  forces(stiffness: BlockMatrix, scales: Float64Array, sum: BlockRowSum): BlockMatrix {
    const add = (node: number, blocks: Float64Array, factor: number) => {
      const wall = this.#wallOf[node];
      if (wall >= 0) addBlock(sum, this.#tractionOf[node], blocks, 9 * wall, factor);
    };
    const give = sum.build(scales.length, this.count, (node) => add(node, this.#give, -1));
    return sum.build(scales.length, this.count, (node) => {
      sum.addProduct(stiffness, node, give);
      add(node, this.#loads, scales[node]);
    });
  }

  /** Takes up the state of contact in `matrix`. */
  follow(matrix: CsrMatrix): void {
    const { nodes, range } = this;
    const [wallStart, inverses] = [this.#wallStart, this.#inverses];
    const constraints = (this.#constraints = new Float64Array(this.#constraints.length));
    const jumps = new Float64Array(constraints.length);
    for (let c = 0; c < this.count; c++) {
      const row = range.start + nodes.dim * c;
      this.#read(matrix, row, row, inverses, 9 * c);
      if (nodes.dim === 2) inverses[9 * c + 8] = 1;
      for (let wall = wallStart[c]; wall < wallStart[c + 1]; wall++) {
        this.#read(matrix, row, nodes.unknownOf[this.#nodeOf[wall]], jumps, 9 * wall);
        addProduct(-1, jumps, 9 * wall, this.#give, 9 * wall, inverses, 9 * c);
      }
      if (!invert(inverses, 9 * c, inverses, 9 * c)) {
        throw new SolverError(`Row ${row} does not determine its traction.`, { cause: row });
      }
      for (let wall = wallStart[c]; wall < wallStart[c + 1]; wall++)
        addProduct(1, inverses, 9 * c, jumps, 9 * wall, constraints, 9 * wall);
    }
  }

  /** Does that, and returns by how much it changes Z. */
  update(matrix: CsrMatrix, sum: BlockRowSum): BlockMatrix {
    const before = this.#constraints;
    this.follow(matrix);
    const change = this.#constraints.map((after, k) => after - before[k]);
    return sum.build(this.count, this.nodes.count, (c) => {
      for (let wall = this.#wallStart[c]; wall < this.#wallStart[c + 1]; wall++)
        addBlock(sum, this.#nodeOf[wall], change, 9 * wall, 1);
    });
  }

  /** The entry of M⁻¹ in a row of the matrix, and in the column of a component of that traction. */
  inverseAt(row: number, component: number): number {
    const [at, { dim }] = [row - this.range.start, this.nodes];
    return this.#inverses[9 * Math.floor(at / dim) + 3 * component + (at % dim)];
  }

  /** Finds M⁻¹ g, which `finish` goes on from. Returns it, three values for each traction. */
  begin(rhs: Float64Array): Float64Array {
    const { dim } = this.nodes;
    const tractions = this.#tractions.fill(0);
    const given = new Float64Array(3);
    for (let c = 0; c < this.count; c++) {
      for (let a = 0; a < dim; a++) given[a] = rhs[this.range.start + dim * c + a];
      addTimes(1, this.#inverses, 9 * c, given, 0, tractions, 3 * c);
    }
    return tractions;
  }

  /** Replaces the walls' displacements in `x`, as they would be if free, by what contact leaves of them. */
  restrain(x: Float64Array): void {
    this.#tractions.fill(0);
    this.finish(x);
  }

  /** Given v in `x`, writes w and t there. */
  finish(x: Float64Array): void {
    const { dim, unknownOf } = this.nodes;
    const [wallStart, nodeOf, tractions] = [this.#wallStart, this.#nodeOf, this.#tractions];
    const vector = new Float64Array(3);
    for (let c = 0; c < this.count; c++) {
      for (let wall = wallStart[c]; wall < wallStart[c + 1]; wall++) {
        for (let a = 0; a < dim; a++) vector[a] = x[unknownOf[nodeOf[wall]] + a];
        addTimes(-1, this.#constraints, 9 * wall, vector, 0, tractions, 3 * c);
      }
      for (let wall = wallStart[c]; wall < wallStart[c + 1]; wall++) {
        vector[0] = vector[1] = vector[2] = 0;
        addTimes(1, this.#give, 9 * wall, tractions, 3 * c, vector, 0);
        for (let a = 0; a < dim; a++) x[unknownOf[nodeOf[wall]] + a] -= vector[a];
      }
      for (let a = 0; a < dim; a++) x[this.range.start + dim * c + a] = tractions[3 * c + a];
    }
  }

  #read(matrix: CsrMatrix, row: number, column: number, out: Float64Array, to: number): void {
    const { dim } = this.nodes;
    out.fill(0, to, to + 9);
    for (let r = 0; r < dim; r++) {
      for (let k = firstFrom(matrix, row + r, column); k < matrix.rowStart[row + r + 1]; k++) {
        if (matrix.columns[k] >= column + dim) break;
        out[to + 3 * (matrix.columns[k] - column) + r] = matrix.values[k];
      }
    }
  }
}

/** For each node the traction that acts on it most, or -1. */
function tractionsOfNodes(matrix: CsrMatrix, nodes: Nodes, { start, end }: Range): Int32Array {
  const { rowStart, columns, values } = matrix;
  return nodes.unknownOf.map((row) => {
    let [traction, largest] = [-1, 0];
    for (let k = firstFrom(matrix, row, start); k < rowStart[row + 1] && columns[k] < end; k++) {
      if (Math.abs(values[k]) <= largest) continue;
      largest = Math.abs(values[k]);
      traction = Math.floor((columns[k] - start) / nodes.dim);
    }
    return traction;
  });
}

function addProduct(
  factor: number,
  left: Float64Array,
  at: number,
  right: Float64Array,
  from: number,
  out: Float64Array,
  to: number,
): void {
  for (let c = 0; c < 9; c += 3) addTimes(factor, left, at, right, from + c, out, to + c);
}

function addBlock(
  sum: BlockRowSum,
  column: number,
  block: Float64Array,
  at: number,
  factor: number,
) {
  const to = sum.place(column);
  for (let c = 0; c < 3; c++) {
    for (let r = 0; r < 3; r++) sum.sums[to + 4 * c + r] += factor * block[at + 3 * c + r];
  }
}
