import type { Vector } from "./camera.js";
import type { Batch, Painter } from "./painter.js";

/** Gives each of some polygons, segments or points to `add`, with its cell. */
export type Shapes = (add: (points: readonly Vector[], cell: number) => void) => void;

/** Some shapes, which go to the graphics card in each form when that is first asked for. */
export class Figure {
  #faces?: Batch;
  #lines?: Batch;

  constructor(
    private readonly painter: Painter,
    private readonly shapes: Shapes,
  ) {}

  get faces(): Batch {
    return (this.#faces ??= this.#build((points, put) => {
      for (let i = 2; i < points.length; i++) for (const k of [0, i - 1, i]) put(points[k]);
    }));
  }

  /** The edges of polygons. A point is a segment without length. */
  get lines(): Batch {
    return (this.#lines ??= this.#build((points, put) => {
      const count = points.length === 2 ? 1 : points.length;
      for (let i = 0; i < count; i++) for (const k of [i, i + 1]) put(points[k % points.length]);
    }));
  }

  release(): void {
    for (const batch of [this.#faces, this.#lines]) if (batch) this.painter.release(batch);
  }

  #build(trace: (points: readonly Vector[], put: (point: Vector) => void) => void): Batch {
    let [vertices, length] = [new Float32Array(1024), 0];
    this.shapes((points, cell) =>
      trace(points, (point) => {
        if (length === vertices.length) {
          const full = vertices;
          (vertices = new Float32Array(2 * length)).set(full);
        }
        for (let k = 0; k < 3; k++) vertices[length++] = point[k];
        vertices[length++] = cell;
      }),
    );
    return this.painter.upload(vertices.subarray(0, length));
  }
}
