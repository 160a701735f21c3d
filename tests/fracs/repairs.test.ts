import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import {
  confineFractures,
  createFractureNetwork,
  createMdg,
  PlaneFracture,
} from "../../src/fracs/index.js";
import type { LineFracture } from "../../src/fracs/index.js";
import { Domain } from "../../src/geometry/index.js";
import { nameIn } from "../../src/io/fracture-names.js";
import { encodeRepairsCsv } from "../../src/io/repairs-csv.js";
import { faithfulGrid, inUnitSquare, line, unitSquare } from "./helpers.js";
import { faultsOf, flowAcross } from "./map-checks.js";
import { messyMap } from "./messy-maps.js";

const near = (...values: number[]): unknown[] =>
  values.map((value): unknown => expect.closeTo(value, 9));
const host = line(0.1, 0.5, 0.9, 0.5);

describe("messy maps", () => {
  it.each([4, 7, 9, 31, 42])(
    "mesh, balance their lengths and conserve mass: seed %d",
    async (seed) => {
      const { fractures, tolerance, cellSize } = messyMap(seed, 150);
      const network = createFractureNetwork(fractures, undefined, { tolerance });
      const mdg = await createMdg(network, { type: "simplex", cellSize });
      expect(faultsOf(fractures, network, mdg)).toEqual([]);
      expect(mdg.notices[0]).toMatch(`needed ${mdg.repairs.length} repairs`);
      expect(mdg.notices.length).toBeLessThan(3);
      const { imbalance, overshoot } = await flowAcross(mdg);
      expect(imbalance).toBeLessThan(1e-8);
      // MPFA is not monotone, which shows in a few slivers at gaps that the cells do not resolve.
      expect(overshoot).toBeLessThan(0.02);
    },
  );

  it("lose a trace along their bounding box, and one without length, with an entry each", async () => {
    const given = [line(0, 0, 1, 1), line(0.2, 0, 0.8, 0), line(0.3, 0.6, 0.3, 0.6)];
    const { repairs } = await faithfulGrid(createFractureNetwork(given));
    expect(repairs).toMatchObject([
      { kind: "dropped", fractures: [1], place: near(0.5, 0), removed: near(0.6)[0] },
      { kind: "dropped", fractures: [2], place: [0.3, 0.6], removed: 0 },
    ]);
    expect(repairs[0].message).toMatch(/boundary.*larger domain/);
    expect(() => confineFractures(given, unitSquare)).not.toThrow();
  });

  it("need a domain if all traces are along their bounding box", () => {
    const parallel = [line(0, 0, 1, 0), line(0, 1, 1, 1)];
    expect(() => createFractureNetwork(parallel)).toThrow(/give a larger domain/);
  });

  it("are not stopped by a trace that the tolerance draws into a given boundary", () => {
    const { notices } = inUnitSquare([line(0.2, 0.005, 0.4, 0.002)], { tolerance: 0.01 });
    expect(notices).toMatchObject([{ kind: "dropped", fractures: [0] }]);
  });

  it("keep a contact whose tip is first drawn away from it", () => {
    // The tip is within the tolerance of the host, and of its own last bend, which is not.
    const tip = line(0.5, 0.1, 0.5, 0.484, 0.5, 0.492);
    expect(inUnitSquare([host, tip], { tolerance: 0.01 }).intersections).toHaveLength(1);
  });
});

describe("repairs", () => {
  it("say what was moved or removed, and where", async () => {
    const given = [
      host,
      line(0.3, 0.1, 0.3, 0.505),
      line(0.8, 0.5, 0.6, 0.5),
      line(0.8, 0.8, 1.4, 0.8),
    ];
    const { repairs } = await faithfulGrid(inUnitSquare(given, { tolerance: 0.01 }));
    expect(repairs.map(({ kind, fractures }) => [kind, ...fractures])).toEqual([
      ["snapped", 1],
      ["merged", 2, 0],
      ["clipped", 3],
    ]);
    expect(repairs.map(({ place, distance, removed }) => [...place, distance, removed])).toEqual([
      near(0.3, 0.5, 0.005, 0),
      near(0.7, 0.5, 0, 0.2),
      near(1.2, 0.8, 0, 0.4),
    ]);
  });

  it("include snapping to grid lines", async () => {
    const network = inUnitSquare([host, line(0.4, 0.2, 0.4, 0.48)]);
    const { repairs } = await createMdg(network, { type: "cartesian", cellSize: 0.1, snap: true });
    expect(repairs).toMatchObject([
      { kind: "snapped", fractures: [1], distance: near(0.02)[0] },
      { kind: "joined", fractures: [0, 1], place: near(0.4, 0.5) },
    ]);
  });

  it("give the area that is removed in 3D", () => {
    const sheet = new PlaneFracture([
      [0, 0, 0.5],
      [3, 0, 0.5],
      [3, 1, 0.5],
      [0, 1, 0.5],
    ]);
    const { notices } = createFractureNetwork([sheet], Domain.box([0, 0, 0], [1, 1, 1]));
    expect(notices).toMatchObject([{ kind: "clipped", removed: near(2)[0], place: { 0: 3 } }]);
  });

  it("make a table in which names stay text", () => {
    const names = ["=1+1", 'a,"b"\n@c;=d', "007", "F1"];
    const outside = names.map((name) => line(2, 0, 2, 1).copy({ name }));
    const text = encodeRepairsCsv(inUnitSquare(outside).notices);
    const { data } = Papa.parse<Record<string, string>>(text.trimEnd(), { header: true });
    expect(data.map(({ name }) => nameIn(name))).toEqual(names);
    expect(data[3]).toMatchObject({ kind: "dropped", fracture: "3", x: "2", z: "0", removed: "1" });
    expect(data.flatMap(Object.values).filter((cell) => /^[=@+]/.test(String(cell)))).toEqual([]);
    // Some spreadsheets split at these instead.
    expect(text).not.toMatch(/[;\t]/);
    expect(text.trimEnd().split("\n")).toHaveLength(5);
  });
});

describe("near misses", () => {
  const noticesOf = async (given: LineFracture[], tolerance?: number) =>
    (await faithfulGrid(inUnitSquare(given, { tolerance }))).notices;

  it("are left open, and counted in one notice whose tolerance closes them", async () => {
    const given = [
      line(0, 0.5, 0.5, 0.5),
      line(0.501, 0.1, 0.501, 0.9),
      line(0.501, 0.7, 0.997, 0.7),
      line(0.1, 0.2, 0.4, 0.2),
      line(0.1, 0.2001, 0.4, 0.1999),
    ];
    const open = await faithfulGrid(inUnitSquare(given));
    expect([open.repairs.length, open.notices.length]).toEqual([0, 1]);
    expect(open.notices[0]).toMatch(
      /2 tiny gaps .* 1 trace a hair beside .*"tolerance" to 0.0031 m/,
    );
    const closed = await faithfulGrid(inUnitSquare(given, { tolerance: 0.0031 }));
    expect(closed.notices.join()).not.toMatch(/tiny gap|a hair/);
    expect((await flowAcross(closed)).rate).toBeGreaterThan(5 * (await flowAcross(open)).rate);
  });

  it("do not include overshoots, or gaps that are wide against a cell or a trace", async () => {
    expect(await noticesOf([host, line(0.3, 0.1, 0.3, 0.501)])).toEqual([]);
    expect(await noticesOf([line(0.1, 0.9, 0.9, 0.9), line(0.3, 0.1, 0.3, 0.888)])).toEqual([]);
    expect(await noticesOf([host, line(0.3, 0.45, 0.3, 0.495)])).toEqual([]);
  });
});
