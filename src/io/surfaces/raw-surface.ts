/** A matrix as its file has it: in the file's unit and order of rows, with NaN for no value. */
export interface RawGrid {
  readonly values: Float64Array;
  /** Columns and rows. */
  readonly shape: readonly [number, number];
  /** The line of each row, in a text file. */
  readonly lines?: readonly number[];
  /** The rest is there only if the file states it. */
  readonly spacing?: readonly [number, number];
  /** The x and y of the south-western sample. */
  readonly origin?: readonly [number, number];
  readonly firstRow?: "south" | "north";
  readonly noData?: number;
  readonly isInMetres?: boolean;
}

/** The x, y and z of points in the file's unit, with NaN for no value. */
export interface RawPoints {
  readonly columns: readonly Float64Array[];
  /** The unit that the header gives each, as text. */
  readonly units: readonly (string | undefined)[];
}

export type RawSurface = RawGrid | RawPoints;
