import { extentOf } from "../surfaces/gridding/index.js";
import { SurfaceField } from "../surfaces/index.js";
import { InputError } from "../support/index.js";
import { colourBar, framedImage } from "./colour-bar.js";
import { type ColourMap, colourRange, ColourScale } from "./colour-maps.js";
import { mapAxes } from "./map-axes.js";
import type { IndexedImage } from "./png.js";
import { plotSettings, type StatisticPlotOptions, withUnit } from "./statistics-plots.js";
import { page, text, textWidth } from "./svg.js";

/** How to draw a field. */
export interface SurfacePlotOptions extends StatisticPlotOptions {
  /** What the colour bar shows. "Height" by default. */
  readonly label?: string;
  /** "viridis" by default. */
  readonly colours?: ColourMap;
  /** The values in m at the ends of the colour bar. By default the least and the greatest. */
  readonly range?: readonly [number, number];
}

const FRAME = { left: 95, top: 45, width: 640, height: 480 };
const LEAST_BAR_HEIGHT = 160;
/** A larger field is averaged in blocks, which keeps the file below a megabyte or so. */
const MOST_PIXELS = 1024;

/** An SVG document of a field seen from above, in true proportion, with y rising upwards. */
export function plotSurface(field: SurfaceField, options: SurfacePlotOptions = {}): string {
  if (!(field instanceof SurfaceField)) {
    throw new InputError("Give a SurfaceField to plot, such as fracture.aperture.");
  }
  const { title, unit, factor } = plotSettings(options, "Surface", "label", "colours", "range");
  const { label = "Height", colours = "viridis" } = options;
  const [low, high] = colourRange(extentOf(field.values), options.range);
  const scale = new ColourScale(colours, low * factor, high * factor);
  const { nx, ny, dx, dy, origin } = field;
  const zoom = Math.min(FRAME.width / (nx * dx), FRAME.height / (ny * dy));
  const box = {
    x: FRAME.left,
    y: FRAME.top,
    width: Math.max(1, zoom * nx * dx),
    height: Math.max(1, zoom * ny * dy),
  };
  const [west, south] = [origin[0] - dx / 2, origin[1] - dy / 2];
  const barHeight = Math.max(box.height, LEAST_BAR_HEIGHT);
  const bar = colourBar(scale, withUnit(label, unit), {
    x: box.x + box.width + 30,
    y: box.y,
    height: barHeight,
  });
  const document = page(
    Math.ceil(Math.max(bar.right + 14, box.x + textWidth(title, 16))),
    Math.ceil(box.y + Math.max(box.height + 55, bar.bottom - box.y + 20)),
    text(title, { x: box.x, y: box.y - 16, "font-size": 16 }),
    ...framedImage(
      imageOf(field, (value) => scale.level(value * factor), scale.palette),
      box,
    ),
    ...mapAxes(
      box,
      [west * factor, (west + nx * dx) * factor],
      [south * factor, (south + ny * dy) * factor],
      [withUnit("x", unit), withUnit("y", unit)],
    ),
    ...bar.elements,
  );
  return `${document}\n`;
}

function imageOf(
  { nx, ny, values }: SurfaceField,
  level: (value: number) => number,
  palette: Uint8Array,
): IndexedImage {
  const [width, height] = [nx, ny].map((n) => Math.ceil(n / Math.ceil(n / MOST_PIXELS)));
  const [sums, counts] = [new Float64Array(width * height), new Uint32Array(width * height)];
  for (let j = 0; j < ny; j++) {
    const row = width * (height - 1 - Math.floor((j * height) / ny));
    for (let i = 0; i < nx; i++) {
      const pixel = row + Math.floor((i * width) / nx);
      sums[pixel] += values[i + nx * j];
      counts[pixel]++;
    }
  }
  const pixels = new Uint8Array(sums.length).map((_, k) => level(sums[k] / counts[k]));
  return { width, height, pixels, palette };
}
