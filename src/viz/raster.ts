import type { Box } from "./colour-bar.js";
import { type IndexedImage, pngAddress } from "./png.js";
import type { Shapes } from "./shapes.js";
import { element } from "./svg.js";

/** The place in a palette that is kept for the pixels that nothing covers. */
export const CLEAR = 255;
/** Pixels of a raster along one pixel of the page. */
const FINENESS = 2;
const INK_LEVELS = 16;

/** Pixels over a box of the page, each of which shows the polygon nearest to the viewer. */
export class Raster {
  readonly #width: number;
  readonly #height: number;
  readonly #pixels: Uint8Array;
  readonly #heights: Float32Array;

  /** @param box - In whole pixels. */
  constructor(private readonly box: Box) {
    [this.#width, this.#height] = [FINENESS * box.width, FINENESS * box.height];
    this.#pixels = new Uint8Array(this.#width * this.#height).fill(CLEAR);
    this.#heights = new Float32Array(this.#pixels.length).fill(-Infinity);
  }

  /** Paints polygons, convex or not, that are placed on the page. Of two level ones the later shows. */
  fill({ nodes, corners: { start, items, count } }: Shapes, colourOf: (shape: number) => number) {
    const [width, height] = [this.#width, this.#height];
    const own = this.#inPixels(nodes);
    for (let shape = 0; shape < count; shape++) {
      const [first, end] = [start[shape], start[shape + 1]];
      let [top, bottom] = [Infinity, -Infinity];
      for (let k = first; k < end; k++) {
        top = Math.min(top, own[3 * items[k] + 1]);
        bottom = Math.max(bottom, own[3 * items[k] + 1]);
      }
      const colour = colourOf(shape);
      for (let row = Math.max(0, Math.ceil(top)); row < Math.min(bottom, height); row++) {
        const crossings: [x: number, z: number][] = [];
        for (let k = first, before = end - 1; k < end; before = k++) {
          // Neighbours take their common side the same way round, so that round-off leaves no gap.
          let [a, b] = [3 * items[before], 3 * items[k]];
          if (own[a + 1] > own[b + 1]) [a, b] = [b, a];
          if (own[a + 1] > row || own[b + 1] <= row) continue;
          const share = (row - own[a + 1]) / (own[b + 1] - own[a + 1]);
          const z = own[a + 2] + share * (own[b + 2] - own[a + 2]);
          crossings.push([own[a] + share * (own[b] - own[a]), z]);
        }
        crossings.sort((p, q) => p[0] - q[0]);
        for (let k = 1; k < crossings.length; k += 2) {
          const [[left, from], [right, to]] = [crossings[k - 1], crossings[k]];
          for (let x = Math.max(0, Math.ceil(left)); x < Math.min(right, width); x++) {
            const z = Math.fround(from + ((x - left) / (right - left)) * (to - from));
            if (z < this.#heights[row * width + x]) continue;
            this.#heights[row * width + x] = z;
            this.#pixels[row * width + x] = colour;
          }
        }
      }
    }
  }

  /** Whether no polygon hides a point of the page. One that lies on a polygon is seen. */
  shows(x: number, y: number, z: number): boolean {
    const column = Math.floor(FINENESS * (x - this.box.x));
    const row = Math.floor(FINENESS * (y - this.box.y));
    if (column < 1 || row < 1 || column >= this.#width - 1 || row >= this.#height - 1) return true;
    for (let j = row - 1; j <= row + 1; j++) {
      for (let i = column - 1; i <= column + 1; i++)
        if (this.#heights[j * this.#width + i] <= z + 0.2) return true;
    }
    return false;
  }

  /** The painted polygons as an SVG element. */
  image(palette: Uint8Array): string {
    const opacities = new Uint8Array(CLEAR + 1).fill(255, 0, CLEAR);
    return this.#element({ pixels: this.#pixels, palette, opacities });
  }

  /** Thin dark lines as an SVG element, darker where they crowd. `weight` is width times opacity. */
  ink({ nodes, corners: { start, items, count } }: Shapes, weight: number): string {
    const [width, height] = [this.#width, this.#height];
    const own = this.#inPixels(nodes);
    const lengths = new Float32Array(width * height);
    for (let line = 0; line < count; line++) {
      for (let k = start[line] + 1; k < start[line + 1]; k++) {
        const [a, b] = [3 * items[k - 1], 3 * items[k]];
        const length = Math.hypot(own[b] - own[a], own[b + 1] - own[a + 1]);
        const steps = Math.ceil(Math.min(2 * length, 4 * (width + height)));
        for (let step = 0.5; step < steps; step++) {
          const x = Math.round(own[a] + (step / steps) * (own[b] - own[a]));
          const y = Math.round(own[a + 1] + (step / steps) * (own[b + 1] - own[a + 1]));
          if (x >= 0 && y >= 0 && x < width && y < height) lengths[y * width + x] += length / steps;
        }
      }
    }
    const cover = (length: number) => 1 - Math.exp(-FINENESS * weight * length);
    return this.#element({
      pixels: new Uint8Array(lengths.length).map((_, k) => (INK_LEVELS - 0.5) * cover(lengths[k])),
      palette: new Uint8Array(3 * INK_LEVELS),
      opacities: new Uint8Array(INK_LEVELS).map((_, level) => (200 * level) / INK_LEVELS),
    });
  }

  /** The centres of pixels get whole coordinates. */
  #inPixels(nodes: Float64Array): Float64Array {
    const corner = [this.box.x, this.box.y];
    return nodes.map((value, k) => (k % 3 < 2 ? FINENESS * (value - corner[k % 3]) - 0.5 : value));
  }

  #element(content: Omit<IndexedImage, "width" | "height">): string {
    const href = pngAddress({ width: this.#width, height: this.#height, ...content });
    return element("image", { ...this.box, "image-rendering": "optimizeQuality", href });
  }
}
