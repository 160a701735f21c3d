import { expect, test } from "vitest";
import { fuzz } from "../../fuzz.js";
import { FAULT, feature, geoJson, read } from "./samples.js";

const NEAR = [
  [5, 60],
  [5.5, 60],
];
const line = (points: number[][], crs?: string | null) =>
  geoJson([feature("LineString", points)], crs);
const MIXED = geoJson([
  { ...feature("LineString", FAULT, { set: "NE", width: 0.5, note: null, open: true }), id: 7 },
  feature("Point", [1, 2]),
  feature("MultiLineString", [FAULT, NEAR], { width: 2 }),
  { type: "Feature", geometry: null },
]);

test("lines and their parts keep their coordinates and properties; what is left out is told", () => {
  const { fractures, points, columns, notices } = read(MIXED);
  expect(points).toEqual([FAULT.flat(), FAULT.flat(), NEAR.flat()]);
  expect(columns).toEqual([{ set: "NE", width: 0.5, open: "true" }, { width: 2 }, { width: 2 }]);
  expect(fractures.map(({ name }) => name)).toEqual([
    "id 7, feature 1",
    "feature 3, part 1",
    "feature 3, part 2",
  ]);
  expect(notices.join("\n")).toMatch(/1 trace .* feature 4\.\n.*1 shape .* feature 2\.$/);
});

test.each([
  [line(NEAR, null), /could be longitude and latitude.*"unit": "m"/],
  [line(NEAR, "urn:ogc:def:crs:OGC:1.3:CRS84"), /are longitude and latitude/],
  [line(NEAR, "urn:ogc:def:crs:EPSG::4326"), /are longitude and latitude/],
  [line(FAULT, "EPSG:3857"), /stretches lengths/],
  [line(FAULT, "EPSG:6539"), /unit of "EPSG:6539" is not known/],
  [geoJson([feature("Polygon", [FAULT])]), /There are no lines/],
  [geoJson([feature("LineString", [[0, "1"]])]), /In feature 1, \[0,"1"\] is not a point/],
  [MIXED.slice(0, -9), /not valid JSON/],
])("map %# is refused", (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test("units are converted or assumed with a notice, and the user's word holds", () => {
  const feet = read(
    line(
      [
        [0, 0],
        [3937, 0],
      ],
      "urn:ogc:def:crs:EPSG::2263",
    ),
  );
  expect(feet.fractures[0].points[1][0]).toBeCloseTo(1200, 9);
  expect(feet.notices[0]).toMatch(/now in metres/);
  expect(read(line(FAULT, null)).notices[0]).toMatch(/taken as metres/);
  expect(read(line(NEAR, null), { unit: "km" })).toMatchObject({
    points: [[5e3, 6e4, 5.5e3, 6e4]],
    notices: [],
  });
  expect(read(line(NEAR, "EPSG:4326"), { unit: "m" }).notices[0]).toMatch(/says otherwise/);
});

test("elevations are left out, with a notice if they vary", () => {
  const { points, notices } = read(line(FAULT.map((point, i) => [...point, i])));
  expect([points, notices.length]).toEqual([[FAULT.flat()], 1]);
});

test("damaged GeoJSON gives fractures or an InputError", () =>
  fuzz([MIXED], (bytes) => read(bytes)));
