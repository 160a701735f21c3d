import { checkNetwork, type Fracture, type FractureNetwork } from "../fracs/index.js";
import { FractureNetwork3d } from "../fracs/index.js";
import { InputError, rejectUnknownKeys, shown } from "../support/index.js";
import { COLOUR_KEYS, colouringOf, type PlotColourOptions } from "./colouring.js";
import { shaded, shadedPalette } from "./colouring.js";
import { DOMAIN_KEYS, type DomainPlotOptions, Picture } from "./picture.js";
import { ringsThrough, shapesThrough } from "./shapes.js";

/** How to draw a network. */
export interface NetworkPlotOptions extends DomainPlotOptions, PlotColourOptions {
  /** Gives each fracture a value to colour it by, such as its aperture. One without is grey. */
  readonly colourBy?: (fracture: Fracture) => number | undefined;
}

/** An SVG document of the fractures of a network in their domain, in true proportion. */
export function plotNetwork(network: FractureNetwork, options: NetworkPlotOptions = {}): string {
  checkNetwork(network);
  rejectUnknownKeys(
    options,
    [...DOMAIN_KEYS, ...COLOUR_KEYS, "colourBy"],
    "the options of the plot",
  );
  const { domain, fractures } = network;
  const picture = new Picture(domain, options);
  const values = valuesOf(fractures, options);
  const colouring = values && colouringOf([values], { label: "", unit: "" }, options);
  const paint = colouring && {
    palette: colouring.palette,
    colourOf: (i: number) => colouring.colourOf(values[i]),
  };
  const outlines = fractures.map(({ points }) => points);
  const shapes = shapesThrough(outlines);
  const constraints = network.constraints.map(({ points }) => points);
  const dashed = { stroke: "#777777", "stroke-dasharray": "4 4" };
  if (network instanceof FractureNetwork3d) {
    const { colourOf } = paint ?? shaded(shapes, picture.view, (i) => fractures[i].index);
    picture.fill([{ shapes, colourOf }], paint?.palette ?? shadedPalette());
    const crossings = network.intersections.map(({ ends }) => ends);
    for (const lines of [ringsThrough(outlines), shapesThrough(crossings)])
      picture.outline(lines, fractures.length);
    picture.stroke(ringsThrough(constraints), dashed);
    picture.stroke(ringsThrough(domain.faces), { stroke: "#777777", "stroke-width": 0.4 });
  } else {
    picture.stroke(ringsThrough([domain.vertices]), { stroke: "#555555" });
    picture.stroke(shapesThrough(constraints), dashed);
    picture.traces(picture.inView(shapes), paint);
  }
  return picture.finish(colouring);
}

function valuesOf(fractures: readonly Fracture[], options: NetworkPlotOptions) {
  const { colourBy } = options;
  if (colourBy === undefined) {
    const idle = Object.entries(options).find(
      ([key, v]) => COLOUR_KEYS.includes(key) && v !== undefined,
    );
    if (!idle) return undefined;
    throw new InputError(`"${idle[0]}" is for the colours of "colourBy". Give that too.`);
  }
  const advice = "as in (fracture) => fracture.aperture";
  if (typeof colourBy !== "function")
    throw new InputError(`"colourBy" must be a function, ${advice}.`);
  return Float64Array.from(fractures, (fracture) => {
    const value = colourBy(fracture) ?? NaN;
    if (typeof value === "number") return value;
    throw new InputError(`"colourBy" must give a number, ${advice}, not ${shown(value)}.`);
  });
}
