import { crc32, inflateSync } from "node:zlib";
import { parseXml } from "@rgrove/parse-xml";
import { expect, it } from "vitest";
import { plotSurface, SurfaceField } from "fissura";

/** The first picture in a plot, decoded by Node's own zlib. */
function pictureOf(svg: string) {
  const [, width, height, data] =
    /<image .*? width="(.*?)" height="(.*?)".*?base64,(.*?)"/.exec(svg) ?? [];
  const bytes = Buffer.from(data, "base64");
  const chunks: Record<string, Buffer> = {};
  for (let at = 8; at < bytes.length; at += 12 + bytes.readUInt32BE(at)) {
    const body = bytes.subarray(at + 4, at + 8 + bytes.readUInt32BE(at));
    expect(bytes.readUInt32BE(at + 4 + body.length)).toBe(crc32(body));
    chunks[body.toString("latin1", 0, 4)] = body.subarray(4);
  }
  const shape = [0, 4].map((at) => chunks.IHDR.readUInt32BE(at));
  return { aspect: Number(width) / Number(height), shape, rows: [...inflateSync(chunks.IDAT)] };
}

const field = new SurfaceField([0, 1, 2, 3, 4, 8], { shape: [3, 2], spacing: [4, 1] });

it("draws north up, in true proportion", () => {
  const { aspect, shape, rows } = pictureOf(plotSurface(field));
  expect(aspect).toBeCloseTo(6, 2);
  expect([shape, rows]).toEqual([
    [3, 2],
    [0, 96, 128, 255, 0, 0, 32, 64],
  ]);
  expect(pictureOf(plotSurface(field, { range: [2, 4], unit: "mm" })).rows).toEqual([
    0, 128, 255, 255, 0, 0, 0, 0,
  ]);
});

it("averages a large field, and draws a constant one", () => {
  const stripes = SurfaceField.from((x) => Math.floor(x) % 2, { shape: [2048, 1], spacing: 1 });
  const { shape, rows } = pictureOf(plotSurface(stripes));
  expect([shape, new Set(rows.slice(1))]).toEqual([[1024, 1], new Set([128])]);
  expect(plotSurface(field.map(() => 0))).not.toMatch(/="[^"]{0,20}(NaN|Infinity)/);
});

it("keeps a user's text as text, and refuses bad options", () => {
  const svg = plotSurface(field, { title: "<a> & b", label: "</text>" });
  expect(parseXml(svg).root?.text).toMatch(/<a> & b.*<\/text> \(m\)/s);
  expect(() => plotSurface(field, { colours: "gray" as "grey" })).toThrow(/Did you mean "grey"/);
  expect(() => plotSurface(field, { range: [1, 1] })).toThrow(/two rising numbers/);
});
