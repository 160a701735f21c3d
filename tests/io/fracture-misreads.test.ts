import { describe, expect, test } from "vitest";
import { columnValues, createFractureNetwork, formatFractures, parseFractures } from "fissura";
import { valuesOfKind, type FractureFileOptions } from "../../src/io/index.js";
import { FAULT, feature, geoJson, read, wkt, zipped } from "./maps/samples.js";

const VERTICES = ["500000.5,6700000", "500001,6700001", "500005,6700001", "500006,6700003"];
const TWO_LINES = [
  [500000.5, 6700000, 500001, 6700001],
  [500005, 6700001, 500006, 6700003],
];

/** Those vertices, each after its other cells. */
const vertexRows = (header: string, cells: string) =>
  [header && `${header},X,Y`, ...cells.split(" ").map((own, i) => `${own},${VERTICES[i]}`)].join(
    "\n",
  );

test.each([
  [
    "QGIS's parts",
    "id,vertex_index,vertex_part,vertex_part_index",
    "7,0,0,0 7,1,0,1 7,2,1,0 7,3,1,1",
  ],
  ["QGIS's empty id", "fid,id", "1, 1, 2, 2,"],
  ["ArcGIS's id of 0", "FID,Id,ORIG_FID", "0,0,0 1,0,0 2,0,1 3,0,1"],
  ["ids of a set and of the points", "id,set_id,point_id", "1,1,1 1,1,2 2,1,3 2,1,4"],
])("vertices with %s make the right lines", (_, header, cells) => {
  expect(read(vertexRows(header, cells))).toMatchObject({ points: TWO_LINES, notices: [] });
});

test.each<[string, string, RegExp, FractureFileOptions?]>([
  ["a finer id", vertexRows("name,JointID", "NE,1 NE,1 NE,2 NE,2"), /"name" and "JointID"/],
  ["shuffled vertices", vertexRows("id,order", "1,1 1,3 1,2 1,4"), /not in the order of "order"/],
  ["a property for an id", vertexRows("aperture", "1 1 2 2"), /No column is the id/],
  ["id, vertex, x, y", vertexRows("", "1,1 1,2 2,1 2,2"), /could be x0, y0, x1, y1 or id/],
  ["x, y, length, azimuth", `${VERTICES[0]},12,45\n${VERTICES[1]},8,130`, /leaps from/],
  ["properties on some rows", `${TWO_LINES.join("\n")},0.001,2`, /line 2.* leaps from/],
  ["zeros under a header", "x1,y1,x2,y2,x3,y3,x4,y4\n1,2,3,4,0,0,0,0", /padded with zeros/],
  ["a gap between blanks", "x0 y0 x1 y1 width k\n0 0 1 1   5", /which is missing/],
  ["an id in a polyline", "id,x0,y0,x1,y1,w\n1,2,3,4,5,6", /column "id"/, { layout: "polylines" }],
  ["a polyline in feet", "x0 [ft],y0 [ft],x1,y1\n1,2,3,4", /is in "ft"/, { layout: "polylines" }],
  ["WKT", 'WKT,id\n"LINESTRING (0 0,1 1)",1', /well-known text/],
])("a table with %s is refused", (_, text, message, options) => {
  expect(() => read(text, options)).toThrow(message);
});

test.each<[string, string | Uint8Array, RegExp]>([
  ["labels that start with #", "id,x0,y0,x1,y1\n#1,0,0,1,1\nF2,0,0,1,2", /1 row .* first line 2/],
  ["one pair of zeros", `x1,y1,x2,y2,x3,y3\n${TWO_LINES.join("\n")},0,0`, /leaps .* to \(0, 0\)/],
  ["a region in degrees", "id,X,Y\n1,5.123456,60.12\n1,12.2,63.1", /longitude and latitude/],
  [
    "degrees labelled as UTM",
    geoJson([
      feature("LineString", [
        [5.1, 60.1],
        [5.2, 60.2],
      ]),
    ]),
    /assigned/,
  ],
])("a file with %s gets a notice", (_, content, message) => {
  expect(read(content).notices.join()).toMatch(message);
});

test.each([
  ["microns", 1e-6],
  ["nm", 1e-9],
  ["ftUS", 1200 / 3937],
  ["us-ft", 1200 / 3937],
  ["yards", 0.9144],
])("coordinates in %s are not taken for metres", (unit, metres) => {
  const text = `x0 (${unit}),y0 (${unit}),x1 (${unit}),y1 (${unit})\n0,0,1,0`;
  expect(() => read(text)).toThrow(/must be in metres/);
  expect(read(text, { unit }).points).toEqual([[0, 0, metres, 0]]);
});

test.each(["Mercator", "Mercator_1SP", "Equidistant_Cylindrical", "Plate_Carree"])(
  "the projection %s is refused under any name",
  (method) => {
    expect(() => read(zipped({ prj: wkt(undefined, method) }))).toThrow(/stretches lengths/);
  },
);

describe("a trace of one point", () => {
  const lines = [
    [
      [0, 0],
      [1, 1],
    ],
    [[9, 9]],
    [
      [0, 1],
      [0.5, 0.75],
      [1, 0],
    ],
  ];

  test.each([
    lines.map((points) => points.flat().join("\t")).join("\n"),
    ["id,x,y", ...lines.flatMap((points, id) => points.map((point) => [id, ...point].join()))].join(
      "\n",
    ),
    geoJson(lines.map((points) => feature("LineString", points))),
  ])("keeps its index, is a repair, and is written so as to be read: %j", (text) => {
    const { fractures, points } = read(text);
    const { notices, domain, fractures: kept } = createFractureNetwork(fractures);
    expect(notices).toMatchObject([{ kind: "dropped", fractures: [1], place: [9, 9] }]);
    expect([kept.map(({ index }) => index), domain.max]).toEqual([
      [0, 2],
      [1, 1],
    ]);
    expect(read(formatFractures(fractures)).points).toEqual(points);
  });
});

describe("values", () => {
  const mapOf = (properties: object, options?: FractureFileOptions) =>
    read(geoJson([feature("LineString", FAULT, properties)]), options).fractures;

  test("typed as text in a map are numbers, but labels stay", () => {
    const typed = { a: "0.5", b: "0,5", c: "007", d: "2E3" };
    expect(mapOf(typed)[0].columns).toEqual({ ...typed, a: 0.5 });
    expect(columnValues(mapOf(typed, { decimalMark: "comma" }), { column: "b" })).toEqual([0.5]);
  });

  test("under a name that a shapefile cut short are not taken for metres", () => {
    expect(mapOf({ aperture_m: 0.5 })[0].aperture).toBeUndefined();
    expect(mapOf({ aperture_m: 5e-4 })[0].aperture).toBe(5e-4);
  });

  test.each(["length", "permeability"] as const)("too large for a %s in SI need a unit", (kind) => {
    expect(() => valuesOfKind(mapOf({ v: 0.5 }), { column: "v" }, kind)).toThrow(/names no unit/);
    expect(valuesOfKind(mapOf({ v: 1e-9 }), { column: "v" }, kind)).toEqual([1e-9]);
  });
});

test("Rechtswert is x and Hochwert is y", () => {
  const [line] = parseFractures("Nr;Hochwert;Rechtswert\n1;5600000;350000\n1;5600020;350010\n");
  expect(line.points).toEqual([
    [350000, 5600000],
    [350010, 5600020],
  ]);
});
