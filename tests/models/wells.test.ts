import { describe, expect, test } from "vitest";
import {
  ad,
  Domain,
  runStationaryModel,
  runTimeDependentModel,
  type ModelParameters,
  type Operator,
  type Point,
  type Tensor,
  type Well,
  type WellControl,
} from "fissura";
import { maxDifference, sum, unitGrid, type UnitMesh } from "../grids/meshes.js";
import { centresOf, flowIn, water, type SetUp } from "./set-up.js";

const SIZE = 100;
const RADIUS = 0.1;
const K = 1e-14;
const rock = { fluid: water, solid: { permeability: K } };

/** A block 100 m wide, with fractures given in the unit cube. */
const block = (mesh: Partial<UnitMesh>) =>
  unitGrid({ dim: 3, cellsPerAxis: 12, warp: (point) => point.map((x) => SIZE * x), ...mesh });
const level: [Point, Point] = [
  [0, 0, 0.5],
  [1, 1, 0.5],
];
const upright = (x: number, y: number, top = SIZE) => [
  [x, y, top],
  [x, y, 0],
];
const around = (pressure: number | ((point: Point) => number)) => ({
  west: { pressure },
  east: { pressure },
  south: { pressure },
  north: { pressure },
});

function withWells(
  setUp: SetUp,
  wells: Record<string, Partial<Well>>,
  controls: Record<string, WellControl> | ((time: number) => Record<string, WellControl>),
) {
  return class extends flowIn(setUp) {
    override wells() {
      const entries = Object.entries(wells);
      return Object.fromEntries(
        entries.map(([name, well]) => [name, { path: [], radius: RADIUS, ...well }]),
      );
    }
    override wellControls(time: number) {
      return typeof controls === "function" ? controls(time) : controls;
    }
  };
}

/** Thiem's pressure for 1 kg/s into a layer with this permeability times thickness. */
const thiem = (transmissivity: number) => (r: number) =>
  (water.viscosity / water.density / (2 * Math.PI * transmissivity)) * Math.log(SIZE / r);

/** The relative error in the pressure of a well at 1 kg/s, with the exact pressure held around it. */
async function radialError(
  setUp: SetUp,
  well: Partial<Well>,
  exact: { far: (point: Point) => number; atWell: number },
  parameters: ModelParameters = rock,
) {
  const Model = withWells(
    { boundary: around(exact.far), ...setUp },
    { well },
    { well: { rate: 1 } },
  );
  const results = await runStationaryModel(new Model(parameters));
  expect(sum(Object.values(results.boundaryFlux))).toBeCloseTo(1, 8);
  return Math.abs(results.wells.well.pressure / exact.atWell - 1);
}

describe("a single well matches the radial solution", () => {
  const square = Domain.box([0, 0], [SIZE, SIZE]);
  const radial = (transmissivity: number, [x0, y0]: Point, radius = RADIUS) => ({
    far: ([x, y]: Point) => thiem(transmissivity)(Math.hypot(x - x0, y - y0)),
    atWell: thiem(transmissivity)(radius),
  });

  test.each([0, 3, -1.5])("on squares, with a skin of %d", async (skin) => {
    const meshing = { type: "cartesian", cellSize: SIZE / 21 } as const;
    const exact = radial(K, [50, 50], RADIUS * Math.exp(-skin));
    const error = await radialError({ domain: square, meshing }, { path: [[50, 50]], skin }, exact);
    expect(error).toBeLessThan(2e-3);
  });

  test.each([
    [50, 50],
    [41.3, 57.9],
  ])("on triangles, at (%d, %d)", async (...at) => {
    const meshing = { type: "simplex", cellSize: 4 } as const;
    const error = await radialError({ domain: square, meshing }, { path: [at] }, radial(K, at));
    expect(error).toBeLessThan(5e-3);
  });

  test("on long rectangles in anisotropic rock", async () => {
    const lines = (count: number) =>
      Array.from({ length: count + 1 }, (_, i) => (SIZE * i) / count);
    const meshing = { type: "tensor", x: lines(21), y: lines(41) } as const;
    const permeability: Tensor = [
      [K, 0],
      [0, 4 * K],
    ];
    // With y halved the rock is isotropic, and the hole an ellipse with semi-axes r and r / 2.
    const exact = {
      far: ([x, y]: Point) => thiem(2 * K)(Math.hypot(x - 50, (y - 50) / 2)),
      atWell: thiem(2 * K)(0.75 * RADIUS),
    };
    const parameters = { ...rock, solid: { permeability } };
    const setUp = { domain: square, meshing };
    expect(await radialError(setUp, { path: [[50, 50]] }, exact, parameters)).toBeLessThan(3e-3);
  });

  test.each([
    ["cubes, through their centres", false, [54.1666667, 45.8333333], 2e-3],
    ["cubes, along their edges", false, [50, 50], 5e-3],
    ["tetrahedra", true, [52.3, 46.1], 0.03],
  ])("on %s", async (_, simplex, [x, y], limit) => {
    const well = { path: upright(x, y) };
    const error = await radialError(
      { grid: block({ simplex, cellsPerAxis: simplex ? 8 : 12 }) },
      well,
      radial(K * SIZE, [x, y]),
    );
    expect(error).toBeLessThan(limit);
  });

  test.each([
    [false, 3e-3],
    [true, 0.01],
  ])("in a fracture through tight rock (simplex: %s)", async (simplex, limit) => {
    const at = [54.1666667, 45.8333333];
    const grid = block({ simplex, cellsPerAxis: simplex ? 8 : 12, fractures: [level] });
    const parameters = { ...rock, solid: { permeability: 1e-22 }, fracture: { aperture: 3e-4 } };
    const exact = radial(3e-4 ** 3 / 12, at);
    const well = { path: upright(at[0], at[1]) };
    expect(await radialError({ grid }, well, exact, parameters)).toBeLessThan(limit);
  });

  test.each([
    ["a corner", [0, 0], 4],
    ["a side", [0, 52.5], 2],
  ])("in %s of the domain, it feeds its share of the turn", async (_, at, images) => {
    const { far, atWell } = radial(K / images, at);
    const held = { pressure: far };
    const boundary = { east: held, north: held, south: images === 2 ? held : {} };
    const setUp = {
      domain: square,
      meshing: { type: "cartesian", cellSize: 5 } as const,
      boundary,
    };
    expect(await radialError(setUp, { path: [at] }, { far, atWell })).toBeLessThan(5e-3);
  });

  test.each([1, -1])("between sand and shale, it feeds half a turn of each (%d)", async (side) => {
    const permeability = ([, y]: Point) => (side * (y - 50) > 0 ? K : 1e-6 * K);
    const setUp = { domain: square, meshing: { type: "cartesian", cellSize: 5 } as const };
    const parameters = { ...rock, solid: { permeability } };
    const error = await radialError(
      setUp,
      { path: [[50, 50]] },
      radial(K / 2, [50, 50]),
      parameters,
    );
    expect(error).toBeLessThan(5e-3);
  });

  test.each([
    ["triangles", { dim: 2, simplex: true, cellsPerAxis: 20 }],
    ["tetrahedra", { simplex: true, cellsPerAxis: 8 }],
  ] as const)("on a node of %s", async (_, mesh) => {
    const grid = block(mesh);
    const path = grid.dim === 2 ? [[50, 50]] : upright(50, 50);
    const exact = radial(grid.dim === 2 ? K : K * SIZE, [50, 50]);
    expect(await radialError({ grid }, { path }, exact)).toBeLessThan(grid.dim === 2 ? 0.03 : 0.05);
  });

  test.each([6, 10])("as a short slit in a fracture, on %d cells a side", async (cellsPerAxis) => {
    const x = 50 + 50 / cellsPerAxis;
    const path = [
      [x - 1, x, 50],
      [x + 1, x, 50],
    ];
    const grid = block({ cellsPerAxis, fractures: [level] });
    const parameters = { ...rock, solid: { permeability: 1e-22 }, fracture: { aperture: 3e-4 } };
    // A slit acts as a circle whose radius is a quarter of its length.
    const exact = radial(3e-4 ** 3 / 12, [x, x], 0.5 + RADIUS);
    expect(await radialError({ grid }, { path }, exact, parameters)).toBeLessThan(0.01);
  });

  test("under pressure control it takes the rate that gives that pressure", async () => {
    const setUp = { grid: block({}), boundary: around(1e7) };
    const wells = { w: { path: upright(40, 60) } };
    const run = (w: WellControl) => runStationaryModel(new (withWells(setUp, wells, { w }))(rock));
    const { pressure } = (await run({ rate: -2 })).wells.w;
    expect(pressure).toBeLessThan(1e7);
    expect((await run({ pressure })).wells.w.rate).toBeCloseTo(-2, 7);
  });

  test("in time it follows Theis, and recovers when shut", async () => {
    const parameters = {
      fluid: { ...water, compressibility: 1e-9 },
      solid: { permeability: K, porosity: 0.1 },
      time: { end: 2000, step: 20 },
    };
    const rate = 1e-3;
    const Model = withWells(
      { domain: square, meshing: { type: "cartesian", cellSize: SIZE / 31 }, boundary: {} },
      { w: { path: [[50, 50]] } },
      (time): Record<string, WellControl> => (time <= 1000 ? { w: { rate } } : {}),
    );
    const pressures = new Map<number, number>();
    class Gauged extends Model {
      override afterTimeStep() {
        pressures.set(this.equationSystem.step.time, this.wellHeads().w.pressure);
      }
    }
    await runTimeDependentModel(new Gauged(parameters));
    const diffusivity = K / (0.1 * 1e-9 * water.viscosity);
    const slope = (rate * water.viscosity) / water.density / (4 * Math.PI * K);
    const theis = (t: number) =>
      slope * (Math.log((4 * diffusivity * t) / RADIUS ** 2) - 0.5772157);
    expect(Number(pressures.get(1000)) / theis(1000)).toBeCloseTo(1, 2);
    expect(Number(pressures.get(2000)) / (theis(2000) - theis(1000))).toBeCloseTo(1, 1);
  });
});

describe("along a well", () => {
  const bent = [
    [20, 30, 140],
    [20, 30, 75],
    [62, 71, 20],
    [130, 71, 20],
  ];
  const fractured = { ...rock, fracture: { aperture: 1e-4 } };

  test.each([false, true])("fluid at rest stays at rest (simplex: %s)", async (simplex) => {
    const hydrostatic = ([, , z]: Point) => 1e6 + 1000 * 9.80665 * (140 - z);
    const grid = block({ cellsPerAxis: 4, simplex, fractures: [level] });
    const setUp = { grid, boundary: { top: { pressure: hydrostatic } } };
    class AtRest extends withWells(setUp, { w: { path: bent } }, {}) {
      override interfaceGravity() {
        return ad.constant(0, this.operators.interfaces);
      }
    }
    const results = await runStationaryModel(new AtRest({ ...fractured, gravity: true }));
    expect(results.wells.w.pressure).toBeCloseTo(1e6, 3);
    for (const { point, value } of results.alongWell("wellPressure", "w"))
      expect(value).toBeCloseTo(hydrostatic(point), 3);
    expect(maxDifference(results.field("pressure"), centresOf(grid).map(hydrostatic))).toBeLessThan(
      1e-3,
    );
  });

  test("a cased stretch loses Poiseuille's pressure and no fluid", async () => {
    const well = { path: upright(40, 60, 1100), radius: 0.01, open: [[1060, 1080]] };
    const setUp = { grid: block({ cellsPerAxis: 4 }), boundary: around(0) };
    const Model = withWells(setUp, { well }, { well: { rate: 0.05 } });
    const results = await runStationaryModel(new Model(rock));
    const gradient = (8 * 1e-6 * 0.05) / (Math.PI * 0.01 ** 4);
    const cased = results.alongWell("wellPressure", "well").filter((at) => at.distance < 1060);
    expect(cased.length).toBeGreaterThan(190);
    for (const { distance, value } of cased)
      expect(results.wells.well.pressure - value).toBeCloseTo(gradient * distance, 4);
    const rates = results.alongWell("wellRate", "well").map(({ value }) => value);
    expect(
      maxDifference(
        rates.slice(0, cased.length),
        cased.map(() => 0.05),
      ),
    ).toBeLessThan(1e-12);
    expect(rates.at(-1)).toBeCloseTo(0, 12);
  });

  test("a deep column of compressible fluid has its exact weight", async () => {
    const setUp = { grid: block({ cellsPerAxis: 1 }), boundary: around(3e7) };
    const Model = withWells(setUp, { w: { path: upright(50, 50, 3000) } }, {});
    const fluid = { ...water, compressibility: 4.5e-10 };
    const results = await runStationaryModel(new Model({ ...rock, fluid, gravity: true }));
    const toe = results.alongWell("wellPressure", "w").findLast(({ point }) => point[2] > SIZE);
    // dp/dz = -ρ₀ g exp(c p) makes exp(-c p) linear in depth.
    const [head, foot] = [results.wells.w.pressure, Number(toe?.value)].map((p) =>
      Math.exp(-4.5e-10 * p),
    );
    expect((head - foot) / (4.5e-10 * 1000 * 9.80665)).toBeCloseTo(Number(toe?.distance), 3);
  });

  test("turbulent flow under the laminar law brings a notice", async () => {
    const well = { path: upright(40, 60, 3100), radius: 0.08 };
    const setUp = { grid: block({ cellsPerAxis: 2 }), boundary: around(0) };
    const Model = withWells(setUp, { well }, { well: { rate: 50 } });
    const { summary } = await runStationaryModel(new Model(rock), { onNotice: () => {} });
    // 2.5 m/s at a Reynolds number of 4e5, where Moody's chart has a factor of 0.013.
    expect(summary.notices).toEqual([expect.stringMatching(/turbulent.* about 7\d0 kPa/)]);
  });

  test("a law of friction of one's own is followed", async () => {
    const well = { path: upright(40, 60, 1100), open: [[1090, 1100]] };
    const setUp = { grid: block({ cellsPerAxis: 4 }), boundary: around(0) };
    class Turbulent extends withWells(setUp, { well }, { well: { rate: 20 } }) {
      override wellFriction(rate: Operator) {
        return rate.mul(ad.abs(rate)).mul(0.5);
      }
    }
    const results = await runStationaryModel(new Turbulent(rock));
    const [{ distance, value }] = results.alongWell("wellPressure", "well");
    expect((results.wells.well.pressure - value) / distance).toBeCloseTo(200, 5);
  });

  test.each([1e-13, 1e-21])("a doublet in closed rock of %d m² returns its rate", async (k) => {
    const wells = { in: { path: bent }, out: { path: upright(80, 20) } };
    const setUp = { grid: block({ cellsPerAxis: 6, simplex: true }), boundary: {} };
    const rate = 1e13 * k;
    const Model = withWells(setUp, wells, { in: { rate }, out: { pressure: 3e7 } });
    const results = await runStationaryModel(new Model({ ...rock, solid: { permeability: k } }));
    expect(results.wells.out.rate / rate).toBeCloseTo(-1, 7);
    expect(results.wells.out.pressure).toBeCloseTo(3e7, 3);
  });

  test("a well that lies in a fracture drives linear flow in it", async () => {
    const well = {
      path: [
        [37.5, 0, 50],
        [37.5, 100, 50],
      ],
    };
    const grid = block({ cellsPerAxis: 4, fractures: [level] });
    const boundary = { west: { pressure: 0 }, east: { pressure: 0 } };
    const Model = withWells({ grid, boundary }, { well }, { well: { pressure: 1e6 } });
    const results = await runStationaryModel(
      new Model({ ...fractured, solid: { permeability: 1e-22 } }),
    );
    const exact = (1e-4 ** 3 / 12) * 1e6 * 1e6 * SIZE * (1 / 37.5 + 1 / 62.5);
    expect(results.wells.well.rate / exact).toBeCloseTo(1, 2);
  });

  test("a closed tank keeps what a well injects, the hole's share included", async () => {
    const setUp = { grid: block({ cellsPerAxis: 3 }), boundary: {} };
    const Model = withWells(setUp, { w: { path: upright(50, 50), radius: 2 } }, { w: { rate: 5 } });
    const results = await runTimeDependentModel(
      new Model({
        ...rock,
        fluid: { ...water, compressibility: 1e-8 },
        time: { end: 1e4, step: 2500 },
      }),
    );
    const gain = (pressures: Float64Array) =>
      sum(pressures.map((p) => 1000 * Math.expm1(1e-8 * p)));
    const inRock = ((0.1 * SIZE ** 3) / 27) * gain(results.field("pressure"));
    const inHole = ((Math.PI * 4 * SIZE) / 3) * gain(results.field("wellPressure"));
    expect((inRock + inHole) / 5e4).toBeCloseTo(1, 8);
  });
});

describe("bad wells", () => {
  const grid = block({ cellsPerAxis: 2 });
  const path = upright(30, 30);
  const run = (well: object, controls: object, boundary: SetUp["boundary"] = around(0)) =>
    runStationaryModel(
      new (withWells({ grid, boundary }, { well }, controls as Record<string, WellControl>))(rock),
      { onNotice: () => {} },
    );

  test.each([
    [{ path: upright(300, 30) }, {}, /No open part of well "well"/],
    [{ path: upright(30, 30, 200), open: [[0, 50]] }, {}, /No open part/],
    [{ path, open: [[150, 200]] }, {}, /open must list pairs.*100 m long/],
    [{ path, open: [10, 20] }, {}, /open must list pairs/],
    [{ path: [path[0], path[0]] }, {}, /two or more different points/],
    [{ path, radius: 0 }, {}, /wells.well.radius must be/],
    [{ path, skn: 1 }, {}, /skin/],
    [{ path }, { wel: { rate: 1 } }, /"wel", which is not a well.*"well"/],
    [{ path }, { well: { rate: 1, pressure: 2 } }, /either a rate or a pressure/],
    [{ path }, { well: { rate: NaN } }, /wellControls.well.rate must be a finite/],
  ])("%j with %j is refused", async (well, controls, message) => {
    await expect(run(well, controls)).rejects.toThrow(message);
  });

  test("a rate into closed, incompressible rock is refused with the reason", async () => {
    await expect(run({ path }, { well: { rate: 2 } }, {})).rejects.toThrow(/net inflow of 2.00 kg/);
  });

  test("a polyline in 2D is refused, and so is a control without wells", async () => {
    const line = [
      [0.1, 0.1],
      [0.5, 0.5],
    ];
    await expect(
      runStationaryModel(new (withWells({}, { w: { path: line } }, {}))(rock)),
    ).rejects.toThrow(/one point/);
    await expect(
      runStationaryModel(new (withWells({}, {}, { w: { rate: 1 } }))(rock)),
    ).rejects.toThrow(/Override wells\(\)/);
  });

  test("a well too wide for its cells brings a notice", async () => {
    const { summary } = await run({ path, radius: 12 }, { well: { rate: 1 } });
    expect(summary.notices).toEqual([expect.stringMatching(/too wide .* in 2 of its cells/)]);
  });
});
