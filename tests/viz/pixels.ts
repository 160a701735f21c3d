import { inflateSync } from "node:zlib";
import { svgToPng, type Point } from "fissura";

/** The red, green and blue at each place of an RGBA PNG file. */
export function decodePng(png: Uint8Array) {
  const bytes = Buffer.from(png);
  const [width, height] = [16, 20].map((at) => bytes.readUInt32BE(at));
  const data: Buffer[] = [];
  for (let at = 8; at < bytes.length; at += 12 + bytes.readUInt32BE(at)) {
    if (bytes.toString("latin1", at + 4, at + 8) === "IDAT")
      data.push(bytes.subarray(at + 8, at + 8 + bytes.readUInt32BE(at)));
  }
  const rows = inflateSync(Buffer.concat(data));
  const stride = 4 * width + 1;
  for (let row = 0; row < height; row++) {
    const filter = rows[row * stride];
    for (let i = 1, at = row * stride + 1; i < stride && filter > 0; i++, at++) {
      const left = i > 4 ? rows[at - 4] : 0;
      const up = row > 0 ? rows[at - stride] : 0;
      const corner = i > 4 && row > 0 ? rows[at - stride - 4] : 0;
      if (filter < 4) rows[at] += filter === 1 ? left : filter === 2 ? up : (left + up) >> 1;
      else rows[at] += paeth(left, up, corner);
    }
  }
  const at = (x: number, y: number) => {
    const first = Math.floor(y) * stride + 1 + 4 * Math.floor(x);
    return [rows[first], rows[first + 1], rows[first + 2]];
  };
  return { width, height, at };
}

function paeth(left: number, up: number, corner: number): number {
  const a = Math.abs(up - corner);
  const b = Math.abs(left - corner);
  const c = Math.abs(left + up - 2 * corner);
  return a <= b && a <= c ? left : b <= c ? up : corner;
}

export async function pixelsOf(svg: string) {
  return decodePng(await svgToPng(svg, { zoom: 1 }));
}

/** Reads a plot as a person does: places by the ticks of its axes, and values by its colour bar. */
export async function readPlot(svg: string, warp = (value: number) => value) {
  const pixels = await pixelsOf(svg);
  const ticks = Array.from(
    svg.matchAll(/<line ([^>]*)\/>\n<text ([^>]*)>([-\d.e]+)</g),
    (match) => {
      const [x, y] = ["x1", "y1"].map((key) =>
        Number(new RegExp(`${key}="(.*?)"`).exec(match[1])?.[1]),
      );
      return { x, y, value: Number(match[3]), anchor: /anchor="(\w+)"/.exec(match[2])?.[1] };
    },
  );
  const through =
    ([[a, p], [b, q]]: number[][]) =>
    (t: number) =>
      p + ((t - a) * (q - p)) / (b - a);
  const anchored = (anchor?: string) => ticks.filter((tick) => tick.anchor === anchor);
  const place = ([x, y]: Point) => [
    through(anchored("middle").map((tick) => [tick.value, tick.x]))(x),
    through(anchored("end").map((tick) => [tick.value, tick.y]))(y),
  ];
  const valueAtPixel = ([x, y]: Point) => {
    const bar = anchored(undefined);
    const colour = pixels.at(x, y);
    const misfits = Array.from({ length: pixels.height }, (_, row) =>
      Math.hypot(...pixels.at(bar[0].x - 9, row).map((channel, c) => channel - colour[c])),
    );
    const least = Math.min(...misfits);
    if (least > 8 || Math.min(...colour) > 220) return NaN;
    return through(bar.map((tick) => [tick.y, warp(tick.value)]))(misfits.indexOf(least) + 0.5);
  };
  return { pixels, place, valueAtPixel, valueAt: (point: Point) => valueAtPixel(place(point)) };
}

/** The centres of the dots of marks and wells. */
export function marksOf(svg: string): Point[] {
  return Array.from(svg.matchAll(/<circle cx="(.*?)" cy="(.*?)"/g), ([, x, y]) => [+x, +y]);
}
