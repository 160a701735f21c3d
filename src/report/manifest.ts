// What a report tells its page's program. Arrays are in numbered blocks of 32-bit words.

export type Triple = readonly [number, number, number];

/** The least and greatest of some values, and the least above zero, or 0 if none is. */
export type Extent = readonly [least: number, greatest: number, leastPositive: number];

/** The cells of one dimension, or those of the wells. */
export interface Part {
  readonly kind: "rock" | "fracture" | "intersection" | "well";
  readonly dim: number;
  readonly cellCount: number;
  /** The block of x, y and z of each node, as floats from `origin` in lengths of `radius`. */
  readonly nodes: number;
  /** The block of the number of nodes of each cell. */
  readonly sizes: number;
  /** The block of those nodes, in VTK's order. */
  readonly corners: number;
  /** The block of the index of each cell's fracture or well. */
  readonly owners: number;
}

/** A field at one time. */
export interface Frame {
  /** For each of `parts` in turn, a column for each component. */
  readonly block: number;
  readonly parts: readonly number[];
}

export interface Field {
  readonly name: string;
  readonly label: string;
  /** Empty if it has none, or if it is not known. */
  readonly unit: string;
  /** What 0, 1, … stand for, if they are not amounts. */
  readonly states?: readonly string[];
  readonly components: number;
  /** By time; null where the field has no value at all. */
  readonly frames: (Frame | null)[];
  /** Over all times, by part and then by component, with a vector's magnitude last. */
  readonly extents: (Extent | null)[][];
}

/** How Newton's method went in one accepted step. */
export interface NewtonStep {
  readonly time: number;
  readonly errors: Readonly<Record<string, readonly number[]>>;
}

export interface Manifest {
  /** The middle of the rock's bounding box, and half of its diagonal, in m. */
  readonly origin: Triple;
  readonly radius: number;
  /** That box, in m. */
  readonly min: Triple;
  readonly max: Triple;
  /** The rock comes first. */
  readonly parts: readonly Part[];
  /** In s. */
  readonly times: readonly number[];
  readonly fields: readonly Field[];
  readonly wellNames: readonly string[];
  readonly steps: readonly NewtonStep[];
}
