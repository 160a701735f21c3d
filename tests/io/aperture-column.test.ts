import { EllipticFracture, formatFractures, LineFracture, parseFractures } from "fissura";
import { expect, test } from "vitest";

const aperturesIn = (text: string) => parseFractures(text).map(({ aperture }) => aperture);
const table = (name: string, value: string) =>
  `x0,y0,z0,x1,y1,z1,x2,y2,z2,${name}\n0,0,0,1,0,0,0,1,0,${value}\n`;

test("apertures are written and read back exactly, also where only some are known", () => {
  const ends = [
    [0, 0],
    [1, 2],
  ];
  const lines = [new LineFracture(ends, { aperture: 1e-4 / 3, tags: [2] }), new LineFracture(ends)];
  expect(aperturesIn(formatFractures(lines))).toEqual([1e-4 / 3, undefined]);
  const disc = new EllipticFracture(
    { centre: [0, 0, 0], semiMajor: 2, dip: 1, strike: 0 },
    { aperture: 2e-5 },
  );
  const [read] = parseFractures<3>(formatFractures([disc]));
  expect([read.aperture, read.points]).toEqual([2e-5, disc.points]);
});

test.each([
  ["aperture", "0.0005"],
  ["Aperture (mm)", "0.5"],
  ["aperture_mm", "0.5"],
  ["aperture [cm]", "0.05"],
  ["APERTURE [\u00b5m]", "500"],
  ["aperture [\u03bcm]", "500"],
])("a column %s with %s is half a millimetre", (name, value) => {
  expect(aperturesIn(table(name, value))).toEqual([5e-4]);
});

test("an unknown unit, or an aperture that is not positive, is refused with its line", () => {
  expect(() => aperturesIn(table("aperture [in]", "1"))).toThrow(/line 1.*Apertures are in "in"/);
  expect(() => aperturesIn(table("aperture", "0"))).toThrow(/line 2.*must be a positive number/);
});

test("two columns of apertures are refused", () => {
  const text =
    "# fissura-fractures 1\nshape,x0,y0,x1,y1,aperture,aperture (mm)\nline,0,0,1,1,0.001,2\n";
  expect(() => parseFractures(text)).toThrow('"aperture" and "aperture (mm)" each give');
});
