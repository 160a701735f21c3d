/** What `fissura init` can start from. */
export interface Example {
  readonly summary: string;
  /** The arguments of `fissura` that run it. Without them it is a script of the example's name. */
  readonly command?: string;
  /** Its other files: for each name in the project, the path in the folder `examples`. */
  readonly files?: Readonly<Record<string, string>>;
  /** What to do once it has run. */
  readonly afterwards?: string;
}

const RUN_CASE = "run case.json --out results --report";
const OPEN_REPORT = "Open results/report.html in a browser.";

export const DEFAULT_EXAMPLE = "injection";

export const EXAMPLES: ReadonlyMap<string, Example> = new Map(
  Object.entries<Example>({
    map: {
      summary: "A case file: flow through a made-up map of traces, and a picture of it",
      command: RUN_CASE,
      files: { "case.json": "map/case.json", "traces.csv": "map/traces.csv" },
      afterwards: `${OPEN_REPORT} For a map of your own, change "fractures" and "cellSize" in case.json.`,
    },
    "crossing-fractures": {
      summary: "A case file that lists its six fractures",
      command: RUN_CASE,
      files: { "case.json": "crossing-fractures.json" },
      afterwards: OPEN_REPORT,
    },
    "random-network": {
      summary: "A settings file: a 3D network drawn from statistics",
      command: "generate network.json --out results",
      files: { "network.json": "random-network.json" },
      afterwards: 'results/fractures.csv can then be the "fractures" of a case.',
    },
    ensemble: {
      summary: "An ensemble: flow through 80 random networks, and its quantiles",
      command: "ensemble ensemble.json --out results",
      files: {
        "ensemble.json": "ensemble/ensemble.json",
        "case.json": "ensemble/case.json",
        "network.json": "ensemble/network.json",
      },
      afterwards: "Open results/ensemble.svg and results/quantiles.csv.",
    },
    injection: {
      summary: "Injection into five fractures",
      afterwards: "Open results/injection/results.pvd in ParaView.",
    },
    doublet: { summary: "A tracer test between two wells in 3D; needs Gmsh" },
    "cold-injection": { summary: "Cooling makes a fault slip in 3D" },
    backbone: { summary: "Flow on a random network, its backbone and their graphs; needs Gmsh" },
    "rough-fracture": { summary: "A sheared rough fracture in a block of rock" },
    "repair-mesh": {
      summary: "Repairs a mesh made elsewhere, and solves for flow on it",
      files: { "broken-blocks.inp": "broken-blocks.inp" },
    },
    hydrocoin: { summary: "Benchmark: groundwater under two valleys" },
    regular: { summary: "Benchmark: six fractures at right angles" },
    complex: { summary: "Benchmark: ten fractures, two of them sealed" },
    "first-flow": { summary: "Tutorial 1: a first flow model" },
    "constitutive-law": { summary: "Tutorial 2: writing a constitutive law" },
    equation: { summary: "Tutorial 3: writing an equation" },
    discretization: { summary: "Tutorial 4: writing a discretization" },
    poromechanics: { summary: "Tutorial 5: poromechanics" },
    verification: { summary: "Tutorial 6: verifying your own model" },
  }),
);
