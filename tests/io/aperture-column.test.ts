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

test.each([
  ["an unknown unit", "aperture [px]", "1"],
  ["no unit, and a value that is likely to be in mm", "aperture", "0.5"],
  ["a value that is not positive", "aperture", "0"],
  ["a rival", "aperture,aperture (mm)", "0.001,2"],
])("a column with %s gives no aperture, but is kept", (_, name, value) => {
  const [{ aperture, columns }] = parseFractures(table(name, value));
  expect([aperture, Object.keys(columns).join()]).toEqual([undefined, name]);
});

test.each([
  "x0,y0,x1,y1,aperture\n0,0,1,1,0.0005",
  "id;x;y;Aperture\n;m;m;mm\n1;0;0;0,5\n1;1;1;0,5",
  "x1,y1,x2,y2,x3,y3,aperture_mm\n0,0,1,1,2,0,0.5",
])("the 2D table %j gives its aperture", (text) => {
  expect(aperturesIn(text)).toEqual([5e-4]);
});
