import type { Part } from "../../src/report/manifest.js";
import type { Camera, Vector } from "./camera.js";
import type { Cells } from "./cells.js";
import { Figure, type Shapes } from "./figure.js";
import type { Layer, Painter } from "./painter.js";

/** What is to be seen. */
export interface Display {
  readonly rock: string;
  readonly hasFractures: boolean;
  readonly hasMesh: boolean;
  /** The share is of the way across the box. */
  readonly slice?: { readonly axis: number; readonly share: number };
  /** By part: whether the field has values there. */
  readonly isColoured: readonly boolean[];
}

const DARK = [0.08, 0.1, 0.14, 1];
const WHITE = [1, 1, 1, 1];
const MESH = [0.05, 0.07, 0.1, 0.17];
const WELL_WIDTH = { dot: 9, line: 4 };
const BOX = [0.55, 0.6, 0.66, 1];
/** A cut lies this far behind its place, so that it misses the faces and fractures that lie there. */
const SETBACK = 2e-5;

/** Turns the cells, and the choice of what to show, into layers. */
export class Scene {
  /** By part: its cells, or the surface of solid ones. */
  readonly #figures: Figure[];
  readonly #rims?: Figure;
  /** By the corner that is nearest to the eye. */
  readonly #boxes = new Map<string, Figure>();
  #cut?: { key: string; rock: Figure; traces: Figure };

  constructor(
    private readonly painter: Painter,
    private readonly camera: Camera,
    private readonly parts: readonly Part[],
    private readonly cells: readonly Cells[],
  ) {
    this.#figures = parts.map(({ dim }, i) =>
      this.#figure(dim === 3 ? outerSides(cells[i], dim) : wholeCells(cells[i])),
    );
    if (this.#fractures) this.#rims = this.#figure(outerSides(this.#fractures, 2));
  }

  /** In the order of drawing. */
  layers(display: Display): Layer[] {
    const { rock, hasMesh, hasFractures, isColoured } = display;
    const { isFlat } = this.camera;
    const opaque: Layer[] = [];
    const lines: Layer[] = [];
    const surface = (figure: Figure, style: Partial<Layer>) => {
      opaque.push({ batch: figure.faces, as: "faces", ...style });
      const mesh = { as: "hairlines", ink: MESH, plane: style.plane, lift: 1.5 } as const;
      if (hasMesh) lines.push({ batch: figure.lines, ...mesh });
    };
    const outline = ({ lines: batch }: Figure, width: number) =>
      lines.push({ batch, as: "strokes", ink: DARK, width, lift: 2.5 });

    const cut = rock === "hidden" ? undefined : this.#cutAt(display);
    if (rock === "solid") surface(this.#figures[0], { isShaded: !isFlat, plane: cut?.plane });
    if (cut) surface(cut.rock, {});
    if (hasFractures && this.#rims) {
      surface(this.#figures[1], { isShaded: true, lift: 0.2 });
      outline(this.#rims, 1.3);
      if (cut) outline(cut.traces, 1.3);
    }
    if (!isFlat)
      lines.push({ batch: this.#box().lines, as: "strokes", ink: BOX, width: 0.8, lift: 1 });
    this.parts.forEach(({ kind, dim, cellCount }, i) => {
      const isWell = kind === "well";
      if (dim > 1 || !(isWell || hasFractures)) return;
      if (kind === "intersection" && !isColoured[i]) return;
      const width = isWell
        ? WELL_WIDTH[isFlat ? "dot" : "line"]
        : this.#strokeWidth(dim, cellCount);
      const stroke = { batch: this.#figures[i].lines, as: "strokes", lift: width } as const;
      const casing = isWell && !isColoured[i] ? WHITE : DARK;
      lines.push({ ...stroke, ink: casing, width: width + Math.min(width * 0.7, 2.2) });
      lines.push({ ...stroke, width });
    });
    if (rock !== "clear") return [...opaque, ...lines];
    const veil = { batch: this.#figures[0].faces, as: "faces", isShaded: true } as const;
    return [...opaque, ...lines, { ...veil, opacity: 0.09 }];
  }

  /** Those of a solid, which are flat. */
  get #fractures(): Cells | undefined {
    return this.parts.at(1)?.dim === 2 ? this.cells[1] : undefined;
  }

  /** The lines of a dense map are thin until one zooms in, lest they cover the rock. */
  #strokeWidth(dim: number, count: number): number {
    if (!this.camera.isFlat) return 2;
    const traceCells = dim === 1 ? count : this.parts[1].cellCount;
    const room = this.camera.pixelsPerUnit / Math.sqrt(traceCells);
    return Math.min(Math.max(room / 5, 1), 3);
  }

  /** Without the three edges that would cross the picture. */
  #box(): Figure {
    const { basis, half } = this.camera;
    const near = half.map((size, k) => (basis[2][k] < 0 ? -size : size)).join();
    const edges = boxEdges(half).filter((edge) => edge.every((corner) => corner.join() !== near));
    const box =
      this.#boxes.get(near) ?? this.#figure((add) => edges.forEach((edge) => add(edge, 0)));
    this.#boxes.set(near, box);
    return box;
  }

  #figure(shapes: Shapes): Figure {
    return new Figure(this.painter, shapes);
  }

  /** The rock on the eye's side of the slice is taken away. */
  #cutAt({ slice }: Display) {
    if (!slice) return undefined;
    const { axis, share } = slice;
    const side = this.camera.basis[2][axis] < 0 ? -1 : 1;
    const half = this.camera.half[axis];
    const inside = half * (1 - SETBACK);
    const level = Math.min(Math.max(half * (2 * share - 1 - side * SETBACK), -inside), inside);
    const key = `${axis} ${level}`;
    if (this.#cut?.key !== key) {
      this.#cut?.rock.release();
      this.#cut?.traces.release();
      const cutOf = (cells: Cells | undefined, dim: number) =>
        this.#figure((add) => {
          for (let cell = 0; cells && cell < cells.count; cell++)
            if (cells.straddles(cell, axis, level))
              add(cells.cut(cell, dim, axis, level), cells.first + cell);
        });
      this.#cut = { key, rock: cutOf(this.cells[0], 3), traces: cutOf(this.#fractures, 2) };
    }
    return {
      ...this.#cut,
      plane: [...[0, 1, 2].map((k) => (k === axis ? side : 0)), side * level],
    };
  }
}

function wholeCells(cells: Cells): Shapes {
  return (add) => {
    for (let cell = 0; cell < cells.count; cell++) add(cells.pointsOf(cell), cells.first + cell);
  };
}

function outerSides(cells: Cells, dim: number): Shapes {
  return (add) =>
    cells.visitOuterSides(dim, (nodes, cell) =>
      add(
        nodes.map((node) => cells.point(node)),
        cells.first + cell,
      ),
    );
}

/** Four along x, then y, then z, each from its low end. */
export function boxEdges(half: Vector): Vector[][] {
  return [0, 1, 2].flatMap((axis) =>
    [
      [-1, -1],
      [-1, 1],
      [1, -1],
      [1, 1],
    ].map((signs) =>
      [-1, 1].map((end) => half.map((size, k) => size * [end, ...signs][(k - axis + 3) % 3])),
    ),
  );
}
