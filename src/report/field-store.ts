import { FRACTURE_INDEX_NAME, quote } from "../io/index.js";
import { InputError } from "../support/index.js";
import { unitOf } from "../viz/index.js";
import type { Blocks } from "./blocks.js";
import {
  COLUMN_HEAD_BYTES,
  encodeColumn,
  extentOf,
  isVector,
  joinExtents,
  magnitudeOf,
} from "./columns.js";
import type { Field, Part } from "./manifest.js";

/** A field's values on one part, as a column for each component. */
export interface Piece {
  readonly part: number;
  readonly columns: readonly Float64Array[];
}

/** Takes the values of fields time by time, and keeps them as blocks. */
export class FieldStore {
  readonly #fields = new Map<string, Field>();

  constructor(
    private readonly blocks: Blocks,
    private readonly parts: readonly Part[],
    private readonly timeCount: number,
  ) {}

  get fields(): Field[] {
    return [...this.#fields.values()];
  }

  /** Without a time, the values hold at all times. */
  add(name: string, pieces: readonly Piece[], time?: number): void {
    const field = this.#fields.get(name) ?? this.#create(name, pieces[0].columns.length);
    for (const { part, columns } of pieces) {
      if (columns.length !== field.components || columns.length === 0) {
        throw new InputError(
          `The saved files disagree on the components of ${quote(name)}. Run the case again.`,
        );
      }
      const shown = isVector(field.components) ? [...columns, magnitudeOf(columns)] : columns;
      field.extents[part] = shown.map((column, i) =>
        joinExtents(field.extents[part][i] ?? null, extentOf(column)),
      );
    }
    const all = pieces.flatMap(({ columns }) => columns);
    const bytesOf = (column: Float64Array) => COLUMN_HEAD_BYTES + 4 * column.length;
    const bytes = new Uint8Array(all.reduce((sum, column) => sum + bytesOf(column), 0));
    let at = 0;
    for (const column of all) {
      encodeColumn(column, new DataView(bytes.buffer, at));
      at += bytesOf(column);
    }
    const frame = { block: this.blocks.add(bytes), parts: pieces.map(({ part }) => part) };
    if (time === undefined) field.frames.fill(frame);
    else field.frames[time] = frame;
  }

  #create(name: string, components: number): Field {
    const label = name === FRACTURE_INDEX_NAME ? "Fracture index" : name;
    const field = {
      name,
      ...(unitOf(name, this.parts[0].dim) ?? { label, unit: "" }),
      components,
      frames: Array.from({ length: this.timeCount }, () => null),
      extents: this.parts.map(() => []),
    };
    this.#fields.set(name, field);
    return field;
  }
}
