import { checked, InputError, POSITIVE, rejectUnknownKeys, shown } from "../support/index.js";
import { requireNodeServices } from "./host.js";

/** How to turn a plot into pixels. */
export interface PngOptions {
  /** The pixels along each pixel of the SVG document. 2 by default, which is about 1,800 across. */
  readonly zoom?: number;
}

/** The bytes of a PNG file of any of the plots. It needs Node.js, and brings its own font. */
export async function svgToPng(svg: string, options: PngOptions = {}): Promise<Uint8Array> {
  const zoom = zoomFor(svg, options);
  return (await requireNodeServices("Making a PNG")).renderPng(svg, zoom);
}

/** Writes a plot as SVG or PNG, as the file's name ends, and makes any folders above it. */
export async function writePlot(
  path: string,
  svg: string,
  options: PngOptions = {},
): Promise<void> {
  const format = /\.(svg|png)$/i.exec(path)?.[1].toLowerCase();
  if (!format)
    throw new InputError(
      `The name of a plot's file must end in .svg or .png, unlike ${shown(path)}.`,
    );
  zoomFor(svg, options);
  const { writeOutput } = await requireNodeServices("Writing a file");
  await writeOutput(path, format === "png" ? await svgToPng(svg, options) : svg);
}

function zoomFor(svg: unknown, options: PngOptions): number {
  if (typeof svg !== "string" || !svg.includes("<svg"))
    throw new InputError("Give the SVG text of a plot, such as plotField(…) returns.");
  rejectUnknownKeys(options, ["zoom"], "the options of a plot's file");
  return checked(options.zoom ?? 2, POSITIVE, "The zoom");
}
