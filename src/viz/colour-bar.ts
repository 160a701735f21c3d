import type { ColourScale } from "./colour-maps.js";
import { type EdgeTick, ticksBetween } from "./edge-ticks.js";
import { type IndexedImage, pngAddress } from "./png.js";
import { element, text, textWidth, widest } from "./svg.js";

/** A rectangle in pixels. */
export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

const BAR_WIDTH = 18;

/** A picture stretched over a box, with sharp pixels and an outline. */
export function framedImage(image: IndexedImage, box: Box): string[] {
  return [
    element("image", {
      ...box,
      preserveAspectRatio: "none",
      "image-rendering": "optimizeSpeed",
      style: "image-rendering:pixelated",
      href: pngAddress(image),
    }),
    element("rect", { ...box, fill: "none", stroke: "black" }),
  ];
}

/** An upright bar with ticks and a label, and the x and y at which those end. */
export function colourBar(
  scale: Pick<ColourScale, "palette" | "low" | "high">,
  label: string,
  { x, y, height }: Omit<Box, "width">,
  ticks: readonly EdgeTick[] = ticksBetween(scale.low, scale.high, height / 40),
): { elements: string[]; right: number; bottom: number } {
  const { palette } = scale;
  const levels = palette.length / 3;
  const pixels = new Uint8Array(levels).map((_, k) => levels - 1 - k);
  const edge = x + BAR_WIDTH;
  const labelAt = edge + 26 + Math.ceil(widest(ticks));
  const length = Math.max(height, textWidth(label));
  const elements = [
    ...framedImage(
      { width: 1, height: levels, pixels, palette },
      { x, y, width: BAR_WIDTH, height },
    ),
    ...ticks.flatMap((tick) => {
      const at = y + height * (1 - tick.share);
      return [
        element("line", { x1: edge, x2: edge + 4, y1: at, y2: at, stroke: "black" }),
        text(tick.label, { x: edge + 7, y: at + 4 }),
      ];
    }),
    text(label, {
      transform: `translate(${labelAt} ${y + length / 2}) rotate(-90)`,
      "text-anchor": "middle",
    }),
  ];
  return { elements, right: labelAt + 6, bottom: y + length };
}
