import type { Graph } from "./graph.js";

const LEAF_BITS = 7;

/** The most vertices in a part that is ordered by minimum degree rather than dissected. */
export const LEAF_SIZE = 1 << LEAF_BITS;

function bitCount(word: number): number {
  word = (word - ((word >>> 1) & 0x55555555)) | 0;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/**
 * Exact minimum degree for small parts of a graph, on rows of bits. Neighbours outside the part
 * are eliminated later, so they count towards degrees but are never chosen.
 */
export class LeafOrderer {
  private readonly localIndex: Int32Array;
  /** The part's vertices, then their outside neighbours. */
  private readonly vertices: Int32Array;
  /** Counting the vertex itself; zero once it is eliminated. */
  private readonly degrees = new Int32Array(LEAF_SIZE);
  private readonly remaining = new Int32Array(LEAF_SIZE);
  private bits = new Int32Array(0);

  constructor(private readonly graph: Graph) {
    this.localIndex = new Int32Array(graph.size).fill(-1);
    this.vertices = new Int32Array(graph.size);
  }

  /** Rearranges `part` into its elimination order. */
  order(part: Int32Array): void {
    const words = this.load(part);
    const { degrees, remaining } = this;
    for (let v = 0; v < part.length; v++) remaining[v] = v;
    for (let placed = 0, listed = part.length; placed < part.length;) {
      // Branches here would be unpredictable, so the minimum is taken with sign masks.
      let least = 0x3fffffff;
      let kept = 0;
      for (let k = 0; k < listed; k++) {
        const v = remaining[k];
        const alive = (0 - degrees[v]) >> 31;
        const excess = ((degrees[v] << LEAF_BITS) | v) - least;
        least += excess & (excess >> 31) & alive;
        remaining[kept] = v;
        kept -= alive;
      }
      listed = kept;
      placed = this.eliminate(least & (LEAF_SIZE - 1), words, part, placed);
    }
  }

  /** Fills the rows of bits and returns their length in words. */
  private load(part: Int32Array): number {
    const { start, neighbours } = this.graph;
    const { localIndex, vertices } = this;
    let count = part.length;
    vertices.set(part);
    for (let v = 0; v < count; v++) localIndex[part[v]] = v;
    for (let v = 0; v < part.length; v++) {
      for (let k = start[part[v]], end = start[part[v] + 1]; k < end; k++) {
        if (localIndex[neighbours[k]] >= 0) continue;
        localIndex[neighbours[k]] = count;
        vertices[count++] = neighbours[k];
      }
    }
    const words = (count + 31) >> 5;
    if (this.bits.length < words * LEAF_SIZE) this.bits = new Int32Array(2 * words * LEAF_SIZE);
    const bits = this.bits.fill(0, 0, words * part.length);
    for (let v = 0; v < part.length; v++) {
      bits[v * words + (v >> 5)] |= 1 << v;
      for (let k = start[part[v]], end = start[part[v] + 1]; k < end; k++) {
        const u = localIndex[neighbours[k]];
        bits[v * words + (u >> 5)] |= 1 << u;
      }
      this.degrees[v] = start[part[v] + 1] - start[part[v]] + 1;
    }
    for (let v = 0; v < count; v++) localIndex[vertices[v]] = -1;
    return words;
  }

  /** Eliminates a vertex, and with it those left with the same neighbours; appends them to `part`. */
  private eliminate(pivot: number, words: number, part: Int32Array, placed: number): number {
    const { bits, degrees, vertices } = this;
    const pivotRow = pivot * words;
    const pivotDegree = degrees[pivot];
    const leafWords = (part.length + 31) >> 5;
    const first = placed;
    part[placed++] = pivot;
    degrees[pivot] = 0;
    for (let w = 0; w < leafWords; w++) {
      for (let rest = bits[pivotRow + w]; rest !== 0;) {
        const bit = 31 - Math.clz32(rest);
        rest ^= 1 << bit;
        const v = 32 * w + bit;
        if (v === pivot || v >= part.length) continue;
        let degree = degrees[v];
        for (let k = 0, row = v * words; k < words; k++) {
          const added = bits[pivotRow + k] & ~bits[row + k];
          bits[row + k] |= added;
          degree += bitCount(added);
        }
        degrees[v] = degree === pivotDegree ? 0 : degree;
        if (degree === pivotDegree) part[placed++] = v;
      }
    }
    for (let w = 0; w < leafWords; w++) {
      for (let rest = bits[pivotRow + w]; rest !== 0;) {
        const bit = 31 - Math.clz32(rest);
        rest ^= 1 << bit;
        const v = 32 * w + bit;
        if (v >= part.length || degrees[v] === 0) continue;
        degrees[v] -= placed - first;
        for (let k = first; k < placed; k++) bits[v * words + (part[k] >> 5)] &= ~(1 << part[k]);
      }
    }
    for (let k = first; k < placed; k++) part[k] = vertices[part[k]];
    return placed;
  }
}
