import { describe, expect, it } from "vitest";
import {
  createFractureNetwork,
  EllipticFracture,
  FractureNetwork,
  PlaneFracture,
} from "../../src/fracs/index.js";
import type { FractureNetwork3d } from "../../src/fracs/index.js";
import { Domain } from "../../src/geometry/index.js";
import { createMdg } from "../../src/models/core/host.js";
import { describeWithGmsh } from "../gmsh.js";
import {
  expectFaithful,
  inUnitCube,
  near,
  orderings,
  pointsIn,
  polygon,
  rectangle,
} from "./polygons.js";

const floor = rectangle([0.2, 0.2, 0.5], [0.8, 0.8, 0.5]);
const kinds = ({ notices }: FractureNetwork3d) => [...new Set(notices.map(({ kind }) => kind))];
const areas = ({ fractures }: FractureNetwork3d) => fractures.map(({ area }) => area);
const saying = (pattern: RegExp): unknown => expect.stringMatching(pattern);
const linesOf = ({ intersections }: FractureNetwork3d) =>
  intersections.map(({ ends, fractures }) => [fractures, ...ends]);
const line = (fractures: number[], text: string) => [
  fractures,
  ...pointsIn(text).map((p) => near(p, 12)),
];

/** A rectangle from y = 0.3 to 0.7 between two offsets along a direction from (0.5, y, 0.5). */
function blade(degrees: number, from: number, to: number, shift = 0): PlaneFracture {
  const [c, s] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const at = (r: number, y: number) => [0.5 + r * c + shift, y, 0.5 + r * s];
  return new PlaneFracture([at(from, 0.3), at(to, 0.3), at(to, 0.7), at(from, 0.7)]);
}

describe("junctions", () => {
  it.each([
    ["X", [0.5, 0.3, 0.1], [0.5, 0.9, 0.9], "0.5 0.3 0.5, 0.5 0.8 0.5"],
    ["T", [0.5, 0.3, 0.5], [0.5, 0.7, 0.9], "0.5 0.3 0.5, 0.5 0.7 0.5"],
    ["T with a long edge", [0.5, 0.1, 0.5], [0.5, 0.9, 0.9], "0.5 0.2 0.5, 0.5 0.8 0.5"],
    ["L", [0.8, 0.2, 0.5], [0.8, 0.8, 0.9], "0.8 0.2 0.5, 0.8 0.8 0.5"],
    ["neighbours in one plane", [0.8, 0.4, 0.5], [0.9, 0.9, 0.5], "0.8 0.4 0.5, 0.8 0.8 0.5"],
  ])("%s is one line", (_, low, high, ends) => {
    const network = inUnitCube([floor, rectangle(low, high)]);
    expect(linesOf(network)).toEqual([line([0, 1], ends)]);
    expect([network.notices, network.intersectionPoints, network.pointContacts]).toEqual([
      [],
      [],
      [],
    ]);
  });

  it("finds a square's line with a triangle however their vertices are listed", () => {
    const box = Domain.box([-2, -2, -2], [2, 2, 2]);
    for (const square of orderings(pointsIn("0 0 0, 1 0 0, 1 1 0, 0 1 0"))) {
      for (const triangle of orderings(pointsIn("0 0 1, 0 0 -1, 1 1 -1"))) {
        const shapes = [new PlaneFracture(square), new PlaneFracture(triangle)];
        for (const given of [shapes, shapes.toReversed()]) {
          expect(linesOf(createFractureNetwork(given, box))).toEqual([
            line([0, 1], "0 0 0, 0.5 0.5 0"),
          ]);
        }
      }
    }
  });

  it("makes one line of three polygons, and cuts it where one of them ends", () => {
    const network = inUnitCube([
      floor,
      blade(60, -0.2, 0.2),
      rectangle([0.5, 0.3, 0.1], [0.5, 0.6, 0.9]),
    ]);
    expect(linesOf(network)).toEqual([
      line([0, 1], "0.5 0.6 0.5, 0.5 0.7 0.5"),
      line([0, 1, 2], "0.5 0.3 0.5, 0.5 0.6 0.5"),
    ]);
    expect(network.intersectionPoints).toEqual([
      { point: near([0.5, 0.6, 0.5]), fractures: [0, 1, 2] },
    ]);
  });

  it("finds the point of three crossing polygons", () => {
    const walls = [rectangle([0.4, 0, 0], [0.4, 1, 1]), rectangle([0, 0.6, 0], [1, 0.6, 1])];
    const network = inUnitCube([floor, ...walls]);
    expect(network.intersections.map(({ length }) => length)).toEqual(near([0.6, 0.6, 1]));
    expect(network.intersectionPoints).toEqual([{ point: [0.4, 0.6, 0.5], fractures: [0, 1, 2] }]);
  });

  it("gives a line for each prong of a fork", () => {
    const fork = polygon(".5 .3 .2, .5 .7 .2, .5 .7 .8, .5 .6 .8, .5 .5 .3, .5 .4 .8, .5 .3 .8");
    expect(linesOf(inUnitCube([floor, fork]))).toEqual([
      line([0, 1], ".5 .3 .5, .5 .46 .5"),
      line([0, 1], ".5 .54 .5, .5 .7 .5"),
    ]);
  });

  it.each([
    [".4 .4 .5, .4 .3 .9, .4 .6 .9", [0.4, 0.4, 0.5]],
    [".8 .8 .5, .9 .8 .5, .8 .9 .5", [0.8, 0.8, 0.5]],
    [".5 .8 .4, .5 .8 .6, .5 .9 .5", [0.5, 0.8, 0.5]],
  ])("tells the point contact of %s from a line", (text, point) => {
    const network = inUnitCube([floor, polygon(text)]);
    expect(network.intersections).toEqual([]);
    expect(network.pointContacts).toEqual([{ point: near(point), fractures: [0, 1] }]);
  });

  it("makes no intersections of constraints, and lets them overlap", () => {
    const constraints = [
      rectangle([0.5, 0, 0], [0.5, 1, 2]),
      rectangle([0, 0, 0.5], [1, 0.5, 0.5]),
    ];
    const network = inUnitCube([floor], {
      constraints: [...constraints, rectangle([0, 0, 0], [1, 1, 0])],
    });
    expect(network.intersections).toEqual([]);
    expect(network.constraints.map(({ area }) => area)).toEqual([1, 0.5]);
    expect(network.notices).toMatchObject([
      { kind: "clipped", fractures: [], message: saying(/^Constraint 0/) },
    ]);
  });
});

describe.each([3e-7, -3e-7])("a gap or overshoot of %d", (gap) => {
  it.each<[string, PlaneFracture, string]>([
    ["at a T", rectangle([0.5, 0.3, 0.5 + gap], [0.5, 0.7, 0.9]), ".5 .3 .5, .5 .7 .5"],
    ["under a long edge", rectangle([0.5, 0.1, 0.5 + gap], [0.5, 0.9, 0.9]), ".5 .2 .5, .5 .8 .5"],
    ["at a slant", blade(20, gap, 0.3), ".5 .3 .5, .5 .7 .5"],
    ["at an L", rectangle([0.8, 0.2 + gap, 0.5 + gap], [0.8, 0.8, 0.9]), ".8 .2 .5, .8 .8 .5"],
    [
      "between the edges of an X",
      rectangle([0.5, 0.3, 0.1], [0.5, 0.8 + gap, 0.9]),
      ".5 .3 .5, .5 .8 .5",
    ],
    [
      "between neighbours",
      rectangle([0.8 + gap, 0.4, 0.5 + gap], [0.9, 0.9, 0.5 + gap]),
      ".8 .4 .5, .8 .8 .5",
    ],
  ])("%s is closed and reported", (_, other, ends) => {
    const network = inUnitCube([floor, other]);
    expect(linesOf(network)).toEqual([line([0, 1], ends)]);
    expect(kinds(network)).toEqual(["snapped"]);
    expect(network.fractures[0].points).toEqual(floor.points);
    // The polygons now meet without the help of any tolerance.
    const again = inUnitCube([...network.fractures], { tolerance: 0 });
    expect([linesOf(again), again.notices]).toEqual([[line([0, 1], ends)], []]);
  });

  it.each([-0.2, 0])("between three planes through a line is closed, from %d", (from) => {
    const blades = [blade(10, from, 0.4), blade(130, from, 0.3), blade(250, from, 0.2, gap)];
    const network = inUnitCube(blades);
    const again = inUnitCube([...network.fractures], { tolerance: 0 });
    expect(kinds(network)).toEqual(["snapped"]);
    expect(linesOf(again)).toEqual([
      [[0, 1, 2], near([0.5, 0.3, 0.5], 6), near([0.5, 0.7, 0.5], 6)],
    ]);
  });

  it("at the boundary is closed, with the vertices that moved", () => {
    const network = inUnitCube([rectangle([gap, 0.2, 0.5], [0.8, 0.8, 0.5])]);
    expect(network.fractures[0].points.map(([x]) => x)).toEqual([0, 0.8, 0.8, 0]);
    expect(network.notices).toMatchObject([
      { kind: "snapped", fractures: [0], from: [gap, 0.2, 0.5], to: [0, 0.2, 0.5], distance: 3e-7 },
      { to: [0, 0.8, 0.5] },
    ]);
  });
});

describeWithGmsh("tetrahedra", () => {
  it("are connected across the gaps that were closed", async () => {
    const blades = [blade(40, -0.2, 0.3), blade(110, 0, 0.3, 2e-4)];
    const neighbour = rectangle([0.8003, 0.4, 0.5002], [0.9996, 0.9, 0.5002]);
    const network = inUnitCube([floor, ...blades, neighbour], { tolerance: 1e-3 });
    expect(network.intersections.map(({ fractures }) => fractures)).toEqual([
      [0, 1, 2],
      [0, 3],
    ]);
    expectFaithful(await createMdg(network, { type: "simplex", cellSize: 0.4 }), network);
  });
});

describe("gaps and overlaps", () => {
  it("leaves a gap wider than the tolerance open", () => {
    const shapes = [floor, rectangle([0.5, 0.3, 0.501], [0.5, 0.7, 0.9])];
    expect(inUnitCube(shapes).intersections).toEqual([]);
    expect(inUnitCube(shapes, { tolerance: 0.002 }).intersections).toHaveLength(1);
  });

  it("flattens a warped polygon with one notice, and keeps it on the boundary", () => {
    const network = inUnitCube([polygon("0 0 .2, 1 0 .8, 1 1 .8004, 0 1 .2")]);
    expect(network.notices[0].message).toMatch(
      /was flattened by up to 0.0000\d+ m.*more than "tolerance"/,
    );
    const [flat] = network.fractures;
    expect(flat.points.map(([x, y]) => [x, y])).toEqual(pointsIn("0 0, 1 0, 1 1, 0 1"));
    expect(inUnitCube([flat], { tolerance: 0 }).notices).toEqual([]);
  });

  it("refuses overlapping coplanar squares, naming both", () => {
    for (const other of [
      rectangle([0.5, 0.5, 0.5], [0.9, 0.9, 0.5]),
      rectangle([0.1, 0.4, 0.5], [0.9, 0.6, 0.5]),
    ]) {
      expect(() => inUnitCube([floor, other])).toThrow(/Fracture 0 .* and fracture 1 .* overlap/);
    }
  });

  it("merges a copy, or a polygon within another, with a notice", () => {
    const copy = new PlaneFracture(
      floor.points.toReversed().map(([x, y, z]) => [x + 1e-7, y, z + 1e-7]),
    );
    const network = inUnitCube([rectangle([0.2, 0.3, 0.5], [0.4, 0.4, 0.5]), floor, copy]);
    expect(network.fractures.map(({ index }) => index)).toEqual([1]);
    expect(network.notices).toMatchObject([
      { kind: "merged", fractures: [0, 1] },
      { kind: "merged", fractures: [2, 1] },
    ]);
  });

  it("drops isolated fractures, and the others keep their indices and tags", () => {
    const shapes = [
      rectangle([0, 0.1, 0.1], [0.3, 0.3, 0.1]),
      polygon(".4 .4 .5, .4 .3 .9, .4 .6 .9"),
      floor.copy({ tags: [7] }),
      rectangle([0.7, 0.3, 0.4], [0.7, 0.7, 0.6]),
    ];
    const network = inUnitCube(shapes, { dropIsolated: true });
    expect(network.fractures.map((shape) => [shape.index, shape.tag()])).toEqual([
      [0, -1],
      [2, 7],
      [3, -1],
    ]);
    expect(network.notices).toMatchObject([{ kind: "dropped", fractures: [1] }]);
    expect(network.pointContacts).toEqual([]);
  });
});

describe("the boundary", () => {
  it("keeps what touches it, as it was given", () => {
    const disc = new EllipticFracture({
      centre: [0.5, 0.5, 0.5],
      semiMajor: 0.5,
      dip: 0,
      strike: 0,
    });
    const network = inUnitCube([disc, rectangle([0.5, 0, 0], [0.5, 1, 1])]);
    expect(network.notices).toEqual([]);
    expect(network.fractures[0]).toBeInstanceOf(EllipticFracture);
  });

  it("clips what crosses it", () => {
    const slope = polygon("3 -1.5 0, 0 3 -1.5, -1.5 0 3");
    const network = inUnitCube([slope]);
    expect(network.fractures[0].points).toHaveLength(6);
    expect(areas(network)).toEqual(near([(3 * Math.sqrt(3)) / 4]));
    expect(network.fractures[0].originalPoints).toEqual(slope.points);
    expect(kinds(network)).toEqual(["clipped"]);
  });

  it.each([
    [
      "beyond it",
      ".5 .2 .5, .5 .2 2, .5 .8 2, .5 .8 .5, .5 .6 .5, .5 .6 1.5, .5 .4 1.5, .5 .4 .5",
      0.1,
    ],
    ["in it", ".5 .2 .5, .5 .2 2, .5 .8 2, .5 .8 .5, .5 .6 .5, .5 .6 1, .5 .4 1, .5 .4 .5", 0.1],
    ["touching it", ".5 .2 .5, .5 .2 2, .5 .8 2, .5 .8 .5, .5 .5 1", 0.075],
  ])("parts a polygon with a notch %s", (_, text, area) => {
    for (const points of orderings(pointsIn(text))) {
      const network = inUnitCube([new PlaneFracture(points)]);
      expect(areas(network)).toEqual(near([area, area]));
      expect(network.notices).toMatchObject([{ message: saying(/leaving 2 pieces/) }]);
    }
  });

  it("refuses what lies in it", () => {
    for (const z of [1, 1 + 1e-7, 1e-7]) {
      expect(() => inUnitCube([rectangle([-1, 0.2, z], [0.5, 0.8, z])])).toThrow(
        /Fracture 0 .* lies in the domain's boundary/,
      );
    }
  });

  it("drops what is outside it or has no width", () => {
    const network = inUnitCube([
      rectangle([1, 0.2, 0.5], [2, 0.8, 0.5]),
      rectangle([1, 0, 1], [2, 1, 1]),
      polygon("0.5 2 0.5, 2 0.5 0.5, 2 2 0.5"),
      rectangle([0.2, 0.5, 0.5], [0.8, 0.5000001, 0.5]),
    ]);
    expect(network.fractures).toEqual([]);
    expect(network.notices.map(({ message }) => /outside|no wider/.exec(message)?.[0])).toEqual([
      "outside",
      "outside",
      "outside",
      "no wider",
    ]);
  });

  it("may be a convex polyhedron", () => {
    const corner = Domain.polyhedron(pointsIn("0 0 0, 1 0 0, 0 1 0, 0 0 1"));
    const planes = [rectangle([-1, -1, 0.25], [2, 2, 0.25]), rectangle([0.5, -1, -1], [0.5, 2, 2])];
    const network = createFractureNetwork(planes, corner);
    expect(areas(network)).toEqual(near([0.75 ** 2 / 2, 0.125]));
    expect(linesOf(network)).toEqual([line([0, 1], ".5 0 .25, .5 .25 .25")]);
    expect(() => createFractureNetwork([polygon("1 0 0, 0 1 0, 0 0 1")], corner)).toThrow(
      /boundary/,
    );
  });
});

it("the abstract network cannot be made in plain JavaScript", () => {
  expect(() => Reflect.construct(FractureNetwork, [[]]) as unknown).toThrow(
    /createFractureNetwork/,
  );
});
