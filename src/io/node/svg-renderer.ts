import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import type * as Resvg from "@resvg/resvg-wasm";
import { InputError, withCommas } from "../../support/index.js";

const FONTS = ["DejaVuSans.ttf", "DejaVuSans-Bold.ttf"];
const FAMILY = "DejaVu Sans";
/** The renderer does not know the style "pixelated", and takes this in its place. */
const SHARP_PIXELS = 1;
/** Four bytes each, and the renderer keeps several copies. */
const MOST_PIXELS = 50e6;

let loading: Promise<{ resvg: typeof Resvg; fontBuffers: Uint8Array[] }> | undefined;

/** `require` keeps the renderer out of the command's bundle, which has no use for it. */
async function load() {
  const require = createRequire(import.meta.url);
  const resvg = require("@resvg/resvg-wasm") as typeof Resvg;
  const read = (path: string) => readFile(require.resolve(path));
  await resvg.initWasm(await read("@resvg/resvg-wasm/index_bg.wasm")).catch((error: unknown) => {
    // Other code in the process may use the package too, and it starts only once.
    if (!/already initialized/i.test(String(error))) throw error;
  });
  const fontBuffers = await Promise.all(FONTS.map((name) => read(`dejavu-fonts-ttf/ttf/${name}`)));
  return { resvg, fontBuffers };
}

/** The bytes of a PNG file, with `zoom` pixels along each pixel of the SVG document. */
export async function renderPng(svg: string, zoom: number): Promise<Uint8Array> {
  const { resvg, fontBuffers } = await (loading ??= load());
  const font = { fontBuffers, defaultFontFamily: FAMILY, sansSerifFamily: FAMILY };
  let renderer: InstanceType<typeof Resvg.Resvg>;
  try {
    renderer = new resvg.Resvg(svg, {
      font,
      imageRendering: SHARP_PIXELS,
      fitTo: { mode: "zoom", value: zoom },
    });
  } catch (cause) {
    throw new InputError(`The plot is not valid SVG. ${String(cause)}`, { cause });
  }
  try {
    const [width, height] = [renderer.width, renderer.height].map((n) => Math.round(zoom * n));
    if (width * height > MOST_PIXELS || width * height === 0) {
      throw new InputError(
        `The PNG would have ${withCommas(width)} × ${withCommas(height)} pixels, but can have from 1 to ${withCommas(MOST_PIXELS)}. Change "zoom".`,
      );
    }
    const image = renderer.render();
    const bytes = image.asPng();
    image.free();
    return bytes;
  } finally {
    renderer.free();
  }
}
