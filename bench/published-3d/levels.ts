import type { Meshing, Point } from "fissura";
import type { BenchmarkModel } from "./benchmark-model.js";
import { FieldNetwork, RegularNetwork, SingleFracture, SmallFeatures } from "./models.js";

/** A field along a line, and the published files that hold it after `<method>_`. */
export interface Line {
  readonly name: string;
  readonly from: Point;
  readonly to: Point;
  readonly file: string;
  /** The column of the arc length, which that of the values follows. Default: 0. */
  readonly column?: number;
  /** The dimension of the cells. Default: 3. */
  readonly dim?: number;
}

/** One case on one mesh, and what has been published about it. */
export interface Level {
  readonly name: string;
  readonly caseNumber: number;
  /** Whether it is quick enough for the reference tests. */
  readonly isCoarse: boolean;
  readonly model: () => BenchmarkModel;
  /** The file and row of UiB-MPFA's cell counts. */
  readonly counts: readonly [file: string, row: number];
  /** The lines of the head, each with the file of the fine reference, if there is one. */
  readonly heads: readonly (Line & { readonly reference?: string })[];
  /** The lines of the final concentration. */
  readonly concentrations: readonly Line[];
  /** The file of the quantities over time, and the columns, from 0, that are compared together. */
  readonly history?: { readonly file: string; readonly quantities: Record<string, number[]> };
  readonly methods: readonly string[];
}

const MPFA = ["UiB-MPFA", "USTUTT-MPFA"];

const upTo = (count: number) => Array.from({ length: count }, (_, i) => i);
const each = (noun: string, columns: number[]) =>
  Object.fromEntries(columns.map((column) => [`${noun} ${column}`, [column]]));
const tetrahedra = (cellSize: number, fractureCellSize = cellSize): Meshing => ({
  type: "simplex",
  cellSize,
  fractureCellSize,
});

function singleFracture(level: number, mesh: Meshing): Level {
  const diagonal = { from: [0, 100, 100], to: [100, 0, 0], file: `dol_refinement_${level}` };
  return {
    name: `1/${level}`,
    caseNumber: 1,
    isCoarse: level < 2,
    model: () => new SingleFracture(mesh),
    counts: ["results", level],
    heads: [{ ...diagonal, name: "diagonal", reference: "dol_refinement_5" }],
    concentrations: [
      { ...diagonal, name: "final, in the rock", column: 2 },
      {
        ...diagonal,
        name: "final, in the fracture",
        from: [0, 100, 80],
        to: [100, 0, 20],
        column: 4,
        dim: 2,
      },
    ],
    history: {
      file: `dot_refinement_${level}`,
      quantities: { "mass in the lower layer": [0], "mass in the fracture": [1], outflow: [2] },
    },
    methods: MPFA,
  };
}

function regularNetwork(conducts: boolean, level: number, mesh: Meshing): Level {
  const variant = `cond_${conducts ? 0 : 1}`;
  const [file, reference] = [level, 4].map((n) => `dol_${variant}_refinement_${n}`);
  const quantities = { ...each("region", [1, 10, 11]), "all 22 regions": upTo(22) };
  return {
    name: `2/${level} ${conducts ? "conducting" : "blocking"}${mesh.type === "cartesian" ? ", cubes" : ""}`,
    caseNumber: 2,
    isCoarse: level < 2,
    model: () => new RegularNetwork(mesh, conducts),
    counts: ["results_cond_0", level],
    heads: [{ name: "diagonal", from: [0, 0, 0], to: [1, 1, 1], file, reference }],
    concentrations: [],
    history: level === 1 ? { file: `dot_${variant}`, quantities } : undefined,
    methods: MPFA,
  };
}

function smallFeatures(level: number, mesh: Meshing): Level {
  const lines = [
    { from: [0.5, 1.1, 0], to: [0.5, 1.1, 1] },
    { from: [0, 2.15, 0.5], to: [1, 2.15, 0.5] },
  ];
  return {
    name: `3/${level}`,
    caseNumber: 3,
    isCoarse: level === 0,
    model: () => new SmallFeatures(mesh),
    counts: ["results", level],
    heads: lines.map((line, i) => {
      const [file, reference] = [level, 5].map((n) => `dol_line_${i}_refinement_${n}`);
      return { ...line, name: `line ${i}`, file, reference };
    }),
    concentrations: [],
    history: { file: `dot_refinement_${level}`, quantities: each("fracture", upTo(8)) },
    methods: MPFA,
  };
}

function fieldNetwork(mesh: Meshing): Level {
  const quantities = { ...each("fracture", [15, 45, 48]), "all 52 fractures": upTo(52) };
  return {
    name: "4/0",
    caseNumber: 4,
    isCoarse: false,
    model: () => new FieldNetwork(mesh),
    counts: ["results", 0],
    heads: [
      { name: "line 0", from: [350, 100, -100], to: [-500, 1500, 500], file: "dol_line_0" },
      { name: "line 1", from: [-500, 100, -100], to: [350, 1500, 500], file: "dol_line_1" },
    ],
    concentrations: [],
    history: { file: "dot", quantities },
    methods: [...MPFA, "LANL-MFD", "UNICE_UNIGE-HFV_Disc"],
  };
}

/** Every level with published curves. The sizes give about UiB-MPFA's cells in rock and fractures. */
export const LEVELS: readonly Level[] = [
  singleFracture(0, tetrahedra(25, 17)),
  singleFracture(1, tetrahedra(9, 6.3)),
  singleFracture(2, tetrahedra(3.85, 2.45)),
  ...[true, false].flatMap((conducts) => [
    regularNetwork(conducts, 1, tetrahedra(0.125)),
    regularNetwork(conducts, 2, tetrahedra(0.056)),
    regularNetwork(conducts, 1, { type: "cartesian", cellSize: 1 / 16 }),
    regularNetwork(conducts, 2, { type: "cartesian", cellSize: 1 / 32 }),
  ]),
  smallFeatures(0, tetrahedra(0.095, 0.052)),
  smallFeatures(1, tetrahedra(0.052, 0.029)),
  fieldNetwork(tetrahedra(45, 18)),
];
