// The four cases of Berre et al. (2021), "Verification benchmarks for single-phase flow in
// three-dimensional fractured porous media".
import { Domain, PlaneFracture, readFractures, type Meshing, type Point } from "fissura";
import { BenchmarkModel, within, type Patch } from "./benchmark-model.js";
import { casePath } from "./published-data.js";

/** Case 1: an inclined fracture through two layers. */
export class SingleFracture extends BenchmarkModel {
  readonly inlets: Patch[] = [
    [
      [0, 0, 90],
      [0, 100, 100],
    ],
  ];
  readonly outlets: Patch[] = [
    [
      [0, 0, 0],
      [100, 0, 10],
    ],
  ];

  constructor(mesh: Meshing) {
    super(mesh, 1e9, {
      solid: {
        permeability: ([, , z]) => (z < 10 ? 1e-5 : 1e-6),
        porosity: ([, , z]) => (z < 10 ? 0.25 : 0.2),
      },
      fracture: { aperture: 0.01, permeability: 0.1, porosity: 0.4 },
    });
  }
  override domain() {
    return Domain.box([0, 0, 0], [100, 100, 100]);
  }
  override fractures() {
    return [
      new PlaneFracture([
        [0, 0, 80],
        [100, 0, 20],
        [100, 100, 20],
        [0, 100, 80],
      ]),
    ];
  }
  override constraints() {
    return [
      new PlaneFracture([
        [0, 0, 10],
        [100, 0, 10],
        [100, 100, 10],
        [0, 100, 10],
      ]),
    ];
  }
  override flowBoundary() {
    return {
      inlet: { where: within(...this.inlets), pressure: 4 },
      outlet: { where: within(...this.outlets), pressure: 1 },
    };
  }
  override tracerBoundary() {
    return { inlet: { where: within(...this.inlets), concentration: 0.01 } };
  }
  protected observer() {
    const rock = this.cellsOf(3);
    const inLowerLayer = this.tracerMass(rock).mul(
      this.property(rock, ([, , z]) => Number(z < 10)),
    );
    const inFracture = this.tracerMass(this.cellsOf(2));
    return () => [this.total(inLowerLayer), this.total(inFracture), this.tracerOutflow().outlet];
  }
}

const LOW_CONDUCTIVITY: Patch[] = [
  [
    [0.5, 0, 0],
    [1, 0.5, 1],
  ],
  [
    [0.75, 0.5, 0.5],
    [1, 0.75, 1],
  ],
  [
    [0.625, 0.5, 0.5],
    [0.75, 0.625, 0.75],
  ],
];

/** The three faces of the cube between a corner of the domain and a point on its diagonal. */
function cornerPatches(corner: number, inner: number): Patch[] {
  const [min, max] = [Math.min, Math.max].map((pick) => Array<number>(3).fill(pick(corner, inner)));
  return [0, 1, 2].map((axis) => [min.with(axis, corner), max.with(axis, corner)]);
}

/** The published number of each of the 22 blocks between the fractures of case 2. */
function regionOf(point: Point): number {
  const octant = (middle: number) =>
    point.reduce((sum, v, a) => sum + (v > middle ? 1 << a : 0), 0);
  if (octant(0.5) < 7) return octant(0.5);
  return octant(0.75) > 0 ? 7 + [7, 5, 6, 4, 3, 1, 2].indexOf(octant(0.75)) : 14 + octant(0.625);
}

/** Case 2: nine fractures at right angles, which conduct or block. */
export class RegularNetwork extends BenchmarkModel {
  readonly inlets = cornerPatches(0, 0.25);
  readonly outlets = cornerPatches(1, 0.875);

  constructor(mesh: Meshing, conducts: boolean) {
    const isTight = within(...LOW_CONDUCTIVITY);
    super(mesh, 0.25, {
      solid: { permeability: (point) => (isTight(point) ? 0.1 : 1), porosity: 0.1 },
      fracture: {
        aperture: 1e-4,
        permeability: conducts ? 1e4 : 1e-4,
        porosity: conducts ? 0.9 : 0.01,
      },
    });
  }
  override domain() {
    return Domain.box([0, 0, 0], [1, 1, 1]);
  }
  override fractures() {
    return readFractures(casePath(2, "fracture_network.csv"));
  }
  override flowBoundary() {
    return {
      inlet: { where: within(...this.inlets), flux: -1 },
      outlet: { where: within(...this.outlets), pressure: 1 },
    };
  }
  protected observer() {
    return this.meansBy(3, regionOf);
  }
}

/** Cases 3 and 4 differ only in their geometry and duration. */
abstract class ConductiveNetwork extends BenchmarkModel {
  constructor(mesh: Meshing, end: number) {
    super(mesh, end, {
      solid: { permeability: 1, porosity: 0.2 },
      fracture: { aperture: 0.01, permeability: 1e4, porosity: 0.2 },
    });
  }
  override flowBoundary() {
    return {
      inlet: { where: within(...this.inlets), flux: -1 },
      firstOutlet: { where: within(this.outlets[0]), pressure: 0 },
      secondOutlet: { where: within(this.outlets[1]), pressure: 0 },
    };
  }
  protected observer() {
    return this.meansBy(2, (_, fracture) => fracture);
  }
}

/** Case 3: eight fractures with narrow gaps, sharp angles and short intersections. */
export class SmallFeatures extends ConductiveNetwork {
  readonly inlets: Patch[] = [
    [
      [0, 0, 1 / 3],
      [1, 0, 2 / 3],
    ],
  ];
  readonly outlets: Patch[] = [
    [
      [0, 2.25, 2 / 3],
      [1, 2.25, 1],
    ],
    [
      [0, 2.25, 0],
      [1, 2.25, 1 / 3],
    ],
  ];

  constructor(mesh: Meshing) {
    super(mesh, 1);
  }
  override domain() {
    return Domain.box([0, 0, 0], [1, 2.25, 1]);
  }
  override fractures() {
    return readFractures(casePath(3, "fracture_network.csv"));
  }
}

/** Case 4: 52 fractures from an outcrop. */
export class FieldNetwork extends ConductiveNetwork {
  readonly inlets: Patch[] = [
    [
      [-500, 1500, 300],
      [-200, 1500, 500],
    ],
    [
      [-500, 1200, 300],
      [-500, 1500, 500],
    ],
  ];
  readonly outlets: Patch[] = [
    [
      [-500, 100, -100],
      [-500, 400, 100],
    ],
    [
      [350, 100, -100],
      [350, 400, 100],
    ],
  ];

  constructor(mesh: Meshing) {
    super(mesh, 5000);
  }
  override domain() {
    return Domain.box([-500, 100, -100], [350, 1500, 500]);
  }
  override fractures() {
    return readFractures(casePath(4, "fracture_network.csv"));
  }
}
