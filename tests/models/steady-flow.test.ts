import { ad, Domain, runStationaryModel, Space, Tpfa, type Meshing, type Point } from "fissura";
import { describe, expect, test } from "vitest";
import { maxDifference, range, shake, sum, unitGrid } from "../grids/meshes.js";
import { centresOf, crossing, flowIn, pressureError, unit, water, type SetUp } from "./set-up.js";

const cartesian: Meshing = { type: "cartesian", cellSize: 0.125 };
const along = [
  [
    [0, 0.5],
    [1, 0.5],
  ],
];
const across = [
  [
    [0.5, 0],
    [0.5, 1],
  ],
];

describe("exact solutions", () => {
  test("a fracture along the flow leaves p = 1 + x, exchanges nothing and adds its own flow", async () => {
    const model = new (flowIn({ fractures: along }))(unit);
    const results = await runStationaryModel(model);
    expect(pressureError(results, ([x]) => 1 + x)).toBeLessThan(1e-13);
    expect(Math.max(...model.equationSystem.evaluate(ad.abs(model.interfaceFlux())))).toBeLessThan(
      1e-13,
    );
    expect(results.boundaryFlux.west).toBeCloseTo(1 + 0.01 * 100, 11);
    expect(results.valueAt("darcyVelocity", [0.3, 0.5], { dim: 1, component: 0 })).toBeCloseTo(
      -100,
      9,
    );
    expect(results.summary.newtonIterations).toBe(1);
  });

  test("a barrier adds aperture over normal permeability to the resistance", async () => {
    const fracture = { aperture: 0.01, permeability: 7, normalPermeability: 0.005 };
    const results = await runStationaryModel(
      new (flowIn({ fractures: across }))({ ...unit, fracture }),
    );
    expect(results.boundaryFlux.west).toBeCloseTo(1 / 3, 12);
    expect(pressureError(results, ([x]) => 1 + (x + 1 + Math.sign(x - 0.5)) / 3)).toBeLessThan(
      1e-12,
    );
  });

  test("a given flux also enters the fracture, and leaks out against a Robin condition", async () => {
    const boundary = { west: { flux: -3 }, east: { pressure: 5, leakage: 4 } };
    const model = new (flowIn({ fractures: along, boundary }))({
      ...unit,
      fluid: { density: 7, viscosity: 2 },
      fracture: { aperture: 0.01, permeability: 1 },
    });
    const results = await runStationaryModel(model);
    expect(pressureError(results, ([x]) => 5 + 6 / 4 + 6 * (1 - x))).toBeLessThan(1e-11);
    expect(results.boundaryFlux.east).toBeCloseTo(7 * 3 * 1.01, 10);
  });

  test("a full tensor turns the flow", async () => {
    const exact = ([x, y]: Point) => x - 2 * y;
    const Model = flowIn({ boundary: { all: { where: () => true, pressure: exact } } });
    const results = await runStationaryModel(
      new Model({
        ...unit,
        solid: {
          permeability: [
            [3, 1],
            [1, 2],
          ],
        },
      }),
    );
    expect(pressureError(results, exact)).toBeLessThan(1e-13);
    expect(maxDifference(results.field("darcyVelocity").slice(0, 3), [-1, 3, 0])).toBeLessThan(
      1e-12,
    );
  });

  test("strong anisotropy on triangles stays exact for linear pressure, and stable", async () => {
    const parameters = {
      ...unit,
      solid: {
        permeability: [
          [1, 0],
          [0, 1 / 300],
        ],
      },
    };
    const exact = ([x, y]: Point) => x - 2 * y;
    const quiet = { onNotice: () => {} };
    const Linear = flowIn({
      boundary: {
        all: { where: () => true, pressure: exact },
        open: { where: ([, y]) => y === 1, flux: 2 / 300 },
      },
    });
    expect(
      pressureError(await runStationaryModel(new Linear(parameters), quiet), exact),
    ).toBeLessThan(1e-11);

    const Fractured = flowIn({
      fractures: [
        [
          [0.2, 0.25],
          [0.75, 0.7],
        ],
        [
          [0.25, 0.75],
          [0.8, 0.3],
        ],
      ],
      meshing: { type: "simplex", cellSize: 0.05 },
    });
    const results = await runStationaryModel(new Fractured(parameters), quiet);
    expect(pressureError(results, () => 1.5)).toBeLessThan(0.53);
    expect(results.summary.notices).toEqual([
      expect.stringMatching(/factor of 300/),
      expect.stringMatching(/leaves the range .* by 2%/),
    ]);
  });

  test("flat tetrahedra beside the boundary stay exact for linear pressure, and stable", async () => {
    // The first layer of cells is squeezed into the gap between the west side and a fracture.
    const jiggle = shake(2, 0.03);
    const warp = (point: Point) => {
      const [x, y, z] = jiggle(point);
      return [point[0] === 0.2 ? 1e-3 : x, y, z];
    };
    const mesh = { dim: 3, cellsPerAxis: 5, simplex: true, warp } as const;
    const fractures: [Point, Point][] = [
      [
        [0.2, 0.2, 0.2],
        [0.2, 0.8, 0.8],
      ],
    ];
    const grid = unitGrid({ ...mesh, fractures });
    const exact = ([, y, z]: Point) => y - 2 * z;
    const Linear = flowIn({ grid, boundary: { all: { where: () => true, pressure: exact } } });
    const transparent = { aperture: 1e-3, permeability: 1e-9, normalPermeability: 1 };
    const linear = await runStationaryModel(new Linear({ ...unit, fracture: transparent }));
    expect(pressureError(linear, exact)).toBeLessThan(1e-9);

    const blocking = { ...unit, fracture: { aperture: 1e-3, permeability: 1e-4 } };
    const results = await runStationaryModel(new (flowIn({ grid }))(blocking));
    // Stable is not monotone: the slivers overshoot by a fifth of the range.
    expect(pressureError(results, () => 1.5)).toBeLessThan(0.75);
  });

  test("a 100 m column is hydrostatic in rock, kinked fractures and their crossing", async () => {
    const fractures = [
      [
        [20, 10],
        [40, 60],
        [90, 70],
      ],
      [
        [10, 90],
        [80, 20],
      ],
    ];
    const Model = flowIn({
      domain: Domain.box([0, 0], [100, 100]),
      fractures,
      meshing: { type: "simplex", cellSize: 12 },
      boundary: { north: { pressure: 0 } },
    });
    const solid = {
      permeability: ([x]: Point) => [
        [2e-15 + 1e-16 * x, 1e-15],
        [1e-15, 3e-15],
      ],
    };
    class Hydrostatic extends Model {
      override interfaceGravity() {
        return ad.constant(0);
      }
    }
    const parameters = { fluid: water, solid, fracture: { aperture: 1e-4 }, gravity: true };
    const model = new Hydrostatic(parameters);
    const exact = ([, y]: Point) => 9806.65 * (100 - y);
    expect(pressureError(await runStationaryModel(model), exact)).toBeLessThan(1e-6);
    expect(Math.max(...model.equationSystem.evaluate(model.pressureTrace()))).toBeCloseTo(
      980665,
      5,
    );
    // By default each fracture adds the weight of its own aperture.
    expect(pressureError(await runStationaryModel(new Model(parameters)), exact)).toBeLessThan(
      2 * 9806.65 * 1e-4,
    );
  });

  test("a level fracture adds its weight to the column, with a notice when it is wide", async () => {
    const Model = flowIn({ fractures: along, boundary: { north: { pressure: 0 } } });
    const results = await runStationaryModel(new Model({ ...unit, gravity: true }), {
      onNotice: () => {},
    });
    expect(
      pressureError(results, ([, y]) => 9.80665 * (1 - y + 0.005 * (1 - Math.sign(y - 0.5)))),
    ).toBeLessThan(1e-11);
    expect(results.summary.notices).toEqual([
      expect.stringMatching(/head shifts by up to 0.010 m/),
    ]);
  });

  test("a kinked fracture in tight rock conducts by its length", async () => {
    const Model = flowIn({
      fractures: [
        [
          [0, 0.2],
          [0.4, 0.5],
          [0.4, 0.9],
          [1, 0.9],
        ],
      ],
    });
    const results = await runStationaryModel(
      new Model({ ...unit, solid: { permeability: 1e-12 } }),
    );
    expect(results.boundaryFlux.west).toBeCloseTo(1 / 1.5, 9);
  });

  test("a cluster eleven orders more conductive than its rock takes the middle pressure", async () => {
    const fractures = [
      [
        [0.25, 0.5],
        [0.75, 0.5],
      ],
      [
        [0.5, 0.25],
        [0.5, 0.75],
      ],
    ];
    const Model = flowIn({ fractures, meshing: { type: "cartesian", cellSize: 0.025 } });
    const model = new Model({
      fluid: water,
      solid: { permeability: 1e-21 },
      fracture: { aperture: 1e-3 },
    });
    const results = await runStationaryModel(model);
    expect(results.field("pressure", 0)[0]).toBeCloseTo(1.5, 8);
    expect(results.boundaryFlux.west / results.boundaryFlux.east).toBeCloseTo(-1, 7);
  });

  test("steady compressible flow has exp(c p) linear in x", async () => {
    const Model = flowIn({
      meshing: { type: "tensor", x: range(201).map((i) => i / 200), y: [0, 1] },
    });
    const results = await runStationaryModel(
      new Model({ ...unit, fluid: { ...unit.fluid, compressibility: 1 } }),
    );
    expect(
      pressureError(results, ([x]) => Math.log(Math.E + x * (Math.E ** 2 - Math.E))),
    ).toBeLessThan(2e-3);
    expect(results.summary.newtonIterations).toBeLessThan(10);
  });

  test.each([false, true])(
    "three planes in a cube leave a linear pressure (simplex: %s)",
    async (simplex) => {
      const planes = range(3).map((a): [Point, Point] => [
        [0, 0, 0].with(a, 0.5),
        [1, 1, 1].with(a, 0.5),
      ]);
      const grid = unitGrid({
        dim: 3,
        cellsPerAxis: 4,
        simplex,
        fractures: planes,
        warp: simplex ? shake(1, 0.04) : undefined,
      });
      const results = await runStationaryModel(
        new (flowIn({ grid }))({ ...unit, fracture: { aperture: 0.01, permeability: 1 } }),
      );
      // Crossing the middle plane adds its aperture to the path.
      expect(
        pressureError(
          results,
          ([x]) => 1 + (x + 0.005 * (1 + Math.sign(Math.round(1e9 * (x - 0.5))))) / 1.01,
        ),
      ).toBeLessThan(1e-11);
      expect(results.boundaryFlux.west).toBeCloseTo(1.01, 10);
    },
  );
});

describe("fractures that meet on the boundary", () => {
  const fractures = [
    [
      [0, 0.5],
      [1, 0.1],
    ],
    [
      [0, 0.5],
      [1, 0.9],
    ],
  ];
  const tight = { ...unit, solid: { permeability: 1e-12 } };
  const length = Math.hypot(1, 0.4);

  test("a polyline that only touches it takes its pressure there", async () => {
    const bent = [
      [
        [1, 0.1],
        [0, 0.5],
        [1, 0.9],
      ],
    ];
    const { boundaryFlux } = await runStationaryModel(new (flowIn({ fractures: bent }))(tight));
    expect(boundaryFlux.west).toBeCloseTo(2 / length, 9);
  });

  test("both take its pressure", async () => {
    const { boundaryFlux } = await runStationaryModel(new (flowIn({ fractures }))(tight));
    expect(boundaryFlux.west).toBeCloseTo(2 / length, 9);
  });

  test.each([{}, { west: { pressure: 1.5, leakage: 1e-6 } }])(
    "they stay connected where it is closed or leaky",
    async (west) => {
      const end = (sign: number, pressure: number) => ({
        where: ([x, y]: Point) => x === 1 && sign * (y - 0.5) > 0,
        pressure,
      });
      const { boundaryFlux } = await runStationaryModel(
        new (flowIn({ fractures, boundary: { ...west, inlet: end(1, 2), outlet: end(-1, 1) } }))(
          tight,
        ),
      );
      expect(boundaryFlux.outlet).toBeCloseTo(1 / (2 * length + 0.01), 7);
    },
  );
});

describe("invariance", () => {
  const solve = async (
    move: (point: Point) => Point,
    scale: number,
    { fractures = [], meshing }: SetUp,
  ) => {
    const Model = flowIn({
      domain: Domain.box(move([0, 0]), move([1, 1])),
      fractures: fractures.map((points) => points.map(move)),
      meshing: {
        type: meshing?.type === "cartesian" ? "cartesian" : "simplex",
        cellSize: 0.125 * scale,
      },
    });
    const fracture = { aperture: 0.01 * scale, permeability: 100 };
    return (await runStationaryModel(new Model({ ...unit, fracture }))).field("pressure");
  };

  test.each([
    { fractures: crossing },
    {
      fractures: [
        [
          [0.25, 0.5],
          [1, 0.5],
        ],
        [
          [0.5, 0.25],
          [0.5, 0.75],
        ],
      ],
      meshing: cartesian,
    },
  ])("moving or scaling a case leaves its solution", async (setUp) => {
    const original = await solve((point) => point, 1, setUp);
    expect(
      maxDifference(await solve(([x, y]) => [x + 500000, y + 6700000], 1, setUp), original),
    ).toBeLessThan(1e-7);
    for (const scale of [1e-6, 1e6]) {
      expect(
        maxDifference(await solve((point) => point.map((x) => x * scale), scale, setUp), original),
      ).toBeLessThan(1e-10);
    }
  });
});

describe("properties and sources", () => {
  test("per fracture, per cell and by position say the same", async () => {
    const Model = flowIn({ fractures: crossing });
    const solve = (parameters: object) => runStationaryModel(new Model({ ...unit, ...parameters }));
    const rock = ([x, y]: Point) => 1 + x * y;
    const first = await solve({
      solid: { permeability: rock },
      fracture: { aperture: { perFracture: [0.1, 0.5] } },
    });
    const { mdg } = first;
    const second = await solve({
      solid: { permeability: { perCell: centresOf(mdg).slice(0, mdg.rock.cellCount).map(rock) } },
      fracture: { aperture: (_: Point, index: number) => 0.1 + 0.4 * index },
    });
    expect(second.field("pressure")).toEqual(first.field("pressure"));
    expect((await solve({})).field("pressure")).not.toEqual(first.field("pressure"));
  });

  test("fractures keep their apertures when one before them is dropped", async () => {
    const fractures = [0.25, 5, 0.75].map((y) => [
      [0, y],
      [1, y],
    ]);
    const notices: string[] = [];
    const model = new (flowIn({ fractures }))({
      ...unit,
      fracture: { aperture: { perFracture: [0.1, 0.2, 0.4] } },
    });
    const { boundaryFlux } = await runStationaryModel(model, {
      onNotice: (notice) => notices.push(notice),
    });
    expect(boundaryFlux.west).toBeCloseTo(1 + (0.1 ** 3 + 0.4 ** 3) / 12, 12);
    expect(notices).toEqual([expect.stringMatching(/outside/)]);
  });

  test("all that is injected leaves, and a point on a fracture feeds the fracture", async () => {
    class Injected extends flowIn({ fractures: along, meshing: cartesian }) {
      override fluidSources() {
        return [
          { at: [0.3, 0.5], rate: 2 },
          { perVolume: ([x]: Point) => 6 * x, dim: 2 },
          { perVolume: 100, dim: 1 },
        ];
      }
    }
    const model = new Injected(unit);
    const { boundaryFlux, mdg } = await runStationaryModel(model);
    expect(sum(Object.values(boundaryFlux))).toBeCloseTo(2 + 3 + 1, 11);
    expect(
      sum(model.equationSystem.evaluate(model.massSource(Space.cells(mdg, mdg.subdomains(1))))),
    ).toBeCloseTo(3, 12);
  });

  test("a named part wins over its side, and has its own flux", async () => {
    const boundary = {
      well: { where: ([x, y]: Point) => x === 0 && y < 0.25, flux: -4 },
      west: { flux: -1 },
      east: { pressure: 0 },
    };
    const { boundaryFlux } = await runStationaryModel(
      new (flowIn({ meshing: cartesian, boundary }))(unit),
    );
    expect(
      maxDifference([boundaryFlux.well, boundaryFlux.west, boundaryFlux.east], [-1, -0.75, 1.75]),
    ).toBeLessThan(1e-12);
  });
});

test("results are sampled along a line, in the rock or in a fracture", async () => {
  const results = await runStationaryModel(
    new (flowIn({ fractures: along, meshing: cartesian }))(unit),
  );
  for (const dim of [1, 2]) {
    const samples = results.alongLine("pressure", [0.0625, 0.5], [1.0625, 0.5], { count: 9, dim });
    for (const { distance, value } of samples.slice(0, 8))
      expect(value).toBeCloseTo(1.0625 + distance, 12);
    expect(samples[8].value).toBeNaN();
  }
  expect(() => results.field("presure")).toThrow(/Did you mean "pressure"/);
  expect(() => results.valueAt("darcyVelocity", [0.1, 0.1])).toThrow(/Choose a component/);
});

test("another discretization plugs in through one method", async () => {
  class Doubled extends Tpfa {
    override discretize(...[grid, parameters]: Parameters<Tpfa["discretize"]>) {
      return super.discretize(grid, {
        ...parameters,
        conductivity: parameters.conductivity.map((k) => 2 * k),
      });
    }
  }
  class Custom extends flowIn({ fractures: along, meshing: cartesian }) {
    override darcyDiscretization() {
      return new Doubled("flow");
    }
  }
  expect((await runStationaryModel(new Custom(unit))).boundaryFlux.west).toBeCloseTo(4, 11);
});

describe("overriding a law for all cells reaches everything that depends on it", () => {
  const tight = { ...unit, solid: { permeability: 1e-20 }, fracture: { aperture: 0.5 } };

  test("aperture", async () => {
    class Wider extends flowIn({ fractures: along }) {
      override aperture(cells: Space) {
        return super.aperture(cells).mul(2);
      }
    }
    expect((await runStationaryModel(new Wider(tight))).boundaryFlux.west).toBeCloseTo(1 / 12, 12);
  });

  test("permeability, where the fractures' law reads the rock's", async () => {
    class Scaled extends flowIn({ fractures: across }) {
      override permeability(cells: Space) {
        return super.permeability(cells).mul(10);
      }
      override fracturePermeability() {
        const rock = this.permeability(Space.cells(this.mdg, [this.mdg.rock]));
        return this.operators.adjoiningMean(this.mdg.interfaces[0]).apply(rock).div(1000);
      }
    }
    expect((await runStationaryModel(new Scaled(unit))).boundaryFlux.west).toBeCloseTo(5, 11);
  });
});

test("a small drop on a high background keeps its digits where a fracture meets the boundary", async () => {
  const run = (pressure: number) => {
    const boundary = { west: { pressure: pressure + 1e4 }, east: { pressure } };
    const Tight = flowIn({
      fractures: crossing.map((line) => line.map(([x, y]) => [1 - x, y])),
      boundary,
    });
    const materials = {
      fluid: water,
      solid: { permeability: 1e-21 },
      fracture: { aperture: 1e-3 },
    };
    return runStationaryModel(new Tight({ ...materials, initial: { pressure } }));
  };
  const [deep, shallow] = [await run(3e7), await run(0)];
  expect(deep.boundaryFlux.east / deep.boundaryFlux.west).toBeCloseTo(-1, 9);
  expect(deep.boundaryFlux.east / shallow.boundaryFlux.east).toBeCloseTo(1, 9);
});

test("anisotropy that tetrahedra do not follow brings a notice, however it is turned", async () => {
  const permeability = [0, 1, 2].map((i) => [0, 1, 2].map((j) => Number(i === j) - 0.98 / 3));
  const Cube = flowIn({ grid: unitGrid({ dim: 3, cellsPerAxis: 2, simplex: true }) });
  const model = new Cube({ ...unit, solid: { permeability } });
  const { summary } = await runStationaryModel(model, { onNotice: () => {} });
  expect(summary.notices[0]).toMatch(/a factor of 50 with direction/);
});

test("pressures that overshoot in flat cells bring a notice", async () => {
  const jiggle = shake(1, 0.04);
  const warp = (point: Point) => jiggle(point).map((x, axis) => (axis === 2 ? x / 100 : x));
  const grid = unitGrid({ dim: 3, cellsPerAxis: 4, simplex: true, warp });
  const boundary = { top: { pressure: ([x]: Point) => Number(x < 0.5) }, bottom: { pressure: 0 } };
  const results = await runStationaryModel(new (flowIn({ grid, boundary }))(unit), {
    onNotice: () => {},
  });
  const share = Math.round(100 * (pressureError(results, () => 0.5) - 0.5));
  expect(results.summary.notices).toEqual([expect.stringContaining(`boundary's by ${share}%`)]);
});

test("a side with one corner a little low brings a notice", async () => {
  const domain = Domain.polygon([
    [0, 0],
    [1, 0],
    [1, 1],
    [0.5, 1],
    [0, 1 - 1e-4],
  ]);
  const { summary } = await runStationaryModel(new (flowIn({ domain }))(unit), {
    onNotice: () => {},
  });
  expect(summary.notices).toEqual([expect.stringMatching(/"north" leaves out 50%/)]);
});
