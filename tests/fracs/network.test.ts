import { describe, expect, expectTypeOf, it } from "vitest";
import { createFractureNetwork, FractureNetwork2d } from "../../src/fracs/index.js";
import type {
  Fracture,
  FractureNetwork,
  LineFracture,
  NetworkOptions,
} from "../../src/fracs/index.js";
import { Domain } from "../../src/geometry/index.js";
import { about, faithfulGrid, inUnitSquare, lengthsIn, line, unitSquare } from "./helpers.js";
import { notched } from "./random-networks.js";

const changes = (network: FractureNetwork) =>
  network.notices.map(({ kind, fractures }) => [kind, ...fractures]);
const near = (x: number, y: number): unknown => [expect.closeTo(x, 12), expect.closeTo(y, 12)];

describe("createFractureNetwork", () => {
  it("returns the precise type", () => {
    const network = createFractureNetwork([line(0, 0, 1, 1)]);
    expect(network).toBeInstanceOf(FractureNetwork2d);
    expectTypeOf(network).toEqualTypeOf<FractureNetwork2d>();
    expectTypeOf(
      createFractureNetwork([] as Fracture[], unitSquare),
    ).toEqualTypeOf<FractureNetwork>();
  });

  it("takes the bounding box when there is no domain, and needs no fractures when there is", async () => {
    const { domain } = createFractureNetwork([line(-1, 2, 3, 3), line(0, 5, 1, 4)]);
    expect(domain).toMatchObject({ min: [-1, 2], max: [3, 5] });
    expect((await faithfulGrid(inUnitSquare([]))).grids).toHaveLength(1);
  });

  it("numbers copies of the fractures, and leaves the caller's alone", () => {
    const given = [line(2, 2, 3, 3), line(0.5, 0.5, 2, 0.5).copy({ index: 7, tags: [3] })];
    const before = structuredClone(given);
    expect(inUnitSquare(given).fractures).toMatchObject([
      {
        index: 1,
        tags: [3],
        points: [
          [0.5, 0.5],
          [1, 0.5],
        ],
        originalPoints: given[1].points,
      },
    ]);
    expect(structuredClone(given)).toEqual(before);
  });

  it.each<[() => unknown, RegExp]>([
    [() => createFractureNetwork([]), /needs a domain/],
    [() => createFractureNetwork([line(0, 1, 2, 1)]), /flat. Give a domain/],
    [() => createFractureNetwork([line(0, 0, 1, 1)], Domain.box([0, 0, 0], [1, 1, 1])), /is 2D/],
    [() => createFractureNetwork([], { min: [0, 0] } as unknown as Domain), /Domain.box/],
    [
      () =>
        inUnitSquare([
          [
            [0, 0],
            [1, 1],
          ] as unknown as LineFracture,
        ]),
      /new LineFracture/,
    ],
    [() => inUnitSquare([line(0.5, 0.5, 3.4e38, 0)]), /of fracture 0 .* too far/],
    [() => inUnitSquare([], { tolerance: NaN }), /"tolerance" must be a positive number/],
    [() => inUnitSquare([], { tolerance: 0.5 }), /at most a tenth/],
    [() => inUnitSquare([], { tolerence: 1 } as NetworkOptions<LineFracture>), /mean "tolerance"/],
  ])("refuses bad input %#", (create, message) => {
    expect(create).toThrow(message);
  });
});

describe("junctions", () => {
  const host = line(0.2, 0.5, 0.8, 0.5);

  it.each([
    ["an L", [line(0.2, 0.1, 0.2, 0.5)], 0.2],
    ["a T", [line(0.4, 0.1, 0.4, 0.5)], 0.4],
    ["an X", [line(0.3, 0.1, 0.5, 0.9)], 0.4],
    ["two in a row", [line(0.8, 0.5, 0.9, 0.5)], 0.8],
    ["three through a point", [line(0.3, 0.1, 0.5, 0.9), line(0.1, 0.6, 0.7, 0.4)], 0.4],
  ])("gives %s one point grid, and keeps lengths and indices", async (_, others, x) => {
    const given = [host, ...others];
    const network = inUnitSquare(given);
    expect(network.intersections).toEqual([{ point: near(x, 0.5), fractures: [...given.keys()] }]);
    expect(network.notices).toEqual([]);
    expect(network.fractures.map(({ points }) => points)).toEqual(
      given.map(({ points }) => points),
    );
    expect(lengthsIn(await faithfulGrid(network))).toEqual(
      about(given.map(({ length }) => length)),
    );
  });

  it.each([1e-7, -1e-7, 1e-12, -1e-12])(
    "snaps a tip that is off by %d, and says so",
    async (miss) => {
      for (const x of [0.2, 0.4]) {
        const network = inUnitSquare([host, line(x, 0.1, x, 0.5 + miss)]);
        const distance: unknown = expect.closeTo(Math.abs(miss), 15);
        expect(network.notices).toMatchObject([
          { kind: "snapped", fractures: [1], from: [x, 0.5 + miss], to: near(x, 0.5), distance },
        ]);
        const mdg = await faithfulGrid(network);
        expect(lengthsIn(mdg)).toEqual(about([0.6, 0.4]));
        expect(mdg.subdomains(0)).toHaveLength(1);
        expect(mdg.notices).toEqual([network.notices[0].message]);
      }
    },
  );

  it("leaves a gap wider than the tolerance open", async () => {
    const fractures = [host, line(0.4, 0.1, 0.4, 0.4999)];
    expect((await faithfulGrid(inUnitSquare(fractures))).subdomains(0)).toHaveLength(0);
    expect(inUnitSquare(fractures, { tolerance: 1e-3 }).intersections).toHaveLength(1);
  });

  it("joins three lines that nearly share a point", async () => {
    const network = inUnitSquare([host, line(0.3, 0.1, 0.5, 0.9), line(0.1, 0.6, 0.7, 0.4 + 1e-7)]);
    expect(changes(network)).toEqual([["snapped", 2]]);
    expect((await faithfulGrid(network)).subdomains(0)).toHaveLength(1);
  });

  it("finds where a polyline crosses itself, but not its bends or the start of a loop", async () => {
    const crossing = inUnitSquare([line(0.2, 0.2, 0.8, 0.8, 0.8, 0.2, 0.2, 0.8)]);
    expect(crossing.intersections).toEqual([{ point: near(0.5, 0.5), fractures: [0] }]);
    expect((await faithfulGrid(crossing)).subdomains(1)).toHaveLength(1);
    const loop = inUnitSquare([line(0.2, 0.2, 0.8, 0.2, 0.5, 0.8, 0.2, 0.2)]);
    expect((await faithfulGrid(loop)).subdomains(0)).toHaveLength(0);
  });
});

describe("overlaps", () => {
  const [long, short] = [line(0.2, 0.2, 0.9, 0.9), line(0.6, 0.6, 0.3, 0.3)];

  it.each([
    [0, 1],
    [1, 0],
  ])("merges a fracture into a longer one listed at %d, naming both", async (kept, lost) => {
    const network = inUnitSquare(kept === 0 ? [long, short] : [short, long]);
    expect(changes(network)).toEqual([["merged", lost, kept]]);
    expect(network.notices[0].message).toMatch(/\(0.6, 0.6\).*\(0.2, 0.2\).*nothing else is left/);
    expect(lengthsIn(await faithfulGrid(network))).toEqual(about({ [kept]: long.length }));
  });

  it("keeps what sticks out, joined to the other", async () => {
    const network = inUnitSquare([line(0.1, 0.5, 0.6, 0.5), line(0.4, 0.5, 0.9, 0.5)]);
    expect(changes(network)).toEqual([["merged", 1, 0]]);
    expect(network.intersections).toEqual([{ point: [0.6, 0.5], fractures: [0, 1] }]);
    expect(lengthsIn(await faithfulGrid(network))).toEqual(about([0.5, 0.3]));
  });

  it("counts a polyline that doubles back once", async () => {
    const network = inUnitSquare([line(0.1, 0.5, 0.9, 0.5, 0.4, 0.5)]);
    expect(changes(network)).toEqual([["merged", 0]]);
    expect(lengthsIn(await faithfulGrid(network))).toEqual(about([0.8]));
  });
});

describe("the boundary", () => {
  it("keeps a fracture that touches it, clips one that crosses and drops one outside", async () => {
    const network = inUnitSquare([
      line(0, 0.2, 0.5, 0.2),
      line(2, 0, 2, 1),
      line(-1, 0.5, 2, 0.8).copy({ name: "FID 12" }),
      line(1, 1, 2, 2),
    ]);
    expect(changes(network)).toEqual([
      ["dropped", 1],
      ["clipped", 2],
      ["dropped", 3],
    ]);
    expect(network.notices[1].message).toBe(
      "Fracture 2 [FID 12] was clipped by 2.01 m outside the domain.",
    );
    expect(lengthsIn(await faithfulGrid(network))).toEqual(
      about({ 0: 0.5, 2: Math.hypot(1, 0.1) }),
    );
  });

  it.each([line(0.2, 0, 0.8, 0), line(1, -1, 1, 2), line(0.2, 1e-8, 0.8, -1e-8)])(
    "refuses a fracture in it %#",
    (fracture) => {
      expect(() => inUnitSquare([fracture])).toThrow(/Fracture 0 .* lies in the domain's boundary/);
    },
  );

  it("clips the stretch of a polyline that runs in it", async () => {
    const network = inUnitSquare([line(0.2, 0, 0.5, 0, 0.5, 0.4)]);
    expect(network.notices[0].message).toMatch(/clipped by 0.3 m in the domain's boundary/);
    expect(lengthsIn(await faithfulGrid(network))).toEqual(about([0.4]));
  });

  it("draws in tips that nearly reach it", () => {
    const network = inUnitSquare([line(1e-8, 0.5, 1 + 1e-8, 0.5)]);
    expect(network.fractures[0].points).toEqual([
      [0, 0.5],
      [1, 0.5],
    ]);
    expect(changes(network)).toEqual([
      ["snapped", 0],
      ["snapped", 0],
    ]);
  });

  it("stays straight when a vertex near it is joined to one further in", async () => {
    const outline = notched;
    const fractures = [line(0.5, 1.1, 0.4, 0.2), line(0.1, 0.3, 0.6, 0.5)];
    const options = { constraints: [line(0.4, -0.1, 0.4, 0.4, 0.4, 0.8)], tolerance: 0.0167 };
    const mdg = await faithfulGrid(
      createFractureNetwork(fractures, Domain.polygon(outline), options),
    );
    expect(mdg.notices.filter((notice) => notice.startsWith("The domain"))).toEqual([]);
  });

  it("keeps a fracture that leaves and re-enters as one subdomain", async () => {
    const notched = Domain.polygon([
      [0, 0],
      [1, 0],
      [1, 1],
      [0.5, 0.5],
      [0, 1],
    ]);
    const network = createFractureNetwork([line(0.1, 0.75, 0.9, 0.75)], notched);
    expect(network.fractures.map(({ index }) => index)).toEqual([0, 0]);
    expect(network.notices[0].message).toMatch(/0.5 m outside the domain, leaving 2 pieces/);
    expect(lengthsIn(await faithfulGrid(network))).toEqual(about([0.3]));
  });
});

describe("dropping", () => {
  it("reports a fracture shorter than the tolerance", () => {
    const network = inUnitSquare([line(0.5, 0.5, 0.5, 0.5 + 1e-9)]);
    expect(network.fractures).toEqual([]);
    expect(changes(network)).toContainEqual(["dropped", 0]);
  });

  it("prunes isolated fractures, and the survivors keep their indices", async () => {
    const fractures = [
      line(0.1, 0.2, 0.5, 0.2),
      line(0.6, 0.6, 0.8, 0.6),
      line(0.3, 0.1, 0.3, 0.4),
      line(0, 0.9, 0.2, 0.9),
    ];
    const network = inUnitSquare(fractures, {
      dropIsolated: true,
      constraints: [line(0.7, 0, 0.7, 1)],
    });
    expect(changes(network)).toEqual([["dropped", 1]]);
    expect(lengthsIn(await faithfulGrid(network))).toEqual(about({ 0: 0.4, 2: 0.3, 3: 0.2 }));
  });
});

describe("constraints", () => {
  it("shape the mesh without making fractures or intersections", async () => {
    const constraints = [line(0, 0.37, 1, 0.37), line(0.61, -1, 0.61, 2)];
    const { grids, rock } = await faithfulGrid(inUnitSquare([], { constraints }));
    expect(grids).toHaveLength(1);
    const inCorner = rock.cellVolumes.filter((_, cell) => {
      const [x, y] = rock.cellCentre(cell);
      return x < 0.61 && y < 0.37;
    });
    expect(inCorner.reduce((a, b) => a + b)).toBeCloseTo(0.61 * 0.37, 12);
  });

  it("may cross or follow fractures and the boundary", async () => {
    const constraints = [line(0, 0.5, 1, 0.5), line(0.4, 0, 0.4, 1), line(0, 0, 1, 0)];
    const network = inUnitSquare([line(0.2, 0.5, 0.8, 0.5)], { constraints });
    expect(network).toMatchObject({ notices: [], intersections: [] });
    expect(lengthsIn(await faithfulGrid(network))).toEqual(about([0.6]));
  });

  it("give way to a fracture that they nearly touch", () => {
    const fracture = line(0.5, 0.25 + 1e-7, 0.5, 0.75);
    const network = inUnitSquare([fracture], { constraints: [line(0, 0.25, 1, 0.25)] });
    expect(network.fractures[0].points).toEqual(fracture.points);
    expect(network.notices).toMatchObject([
      { kind: "snapped", fractures: [], to: fracture.points[0] },
    ]);
    expect(network.notices[0].message).toMatch(/^Constraint 0/);
  });
});
