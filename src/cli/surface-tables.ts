import Papa from "papaparse";
import type { Drainage, SurfaceStatistics } from "../surfaces/index.js";
import type { ByField } from "./surface-input.js";

type Cell = string | number | boolean | null | undefined;
type Columns = Readonly<Record<string, ArrayLike<Cell>>>;

const AXES = ["x", "y"] as const;

/** A CSV table of each statistic, by file name. The first column names the field. */
export function statisticsTables(statistics: ByField<SurfaceStatistics>): Record<string, string> {
  const table = (names: string[], rows: (own: SurfaceStatistics) => Cell[][]) =>
    csv(
      ["field", ...names],
      Object.entries(statistics).flatMap(([field, own]) => rows(own).map((row) => [field, ...row])),
    );
  const moments = ["mean", "variance", "skewness", "kurtosis", "min", "max"] as const;
  const fit = ["model", "range", "sill", "nugget", "shape", "misfit", "levelsOff"] as const;
  const variogram = ["lag", "upperEdge", "semivariance", "pairCount"] as const;
  return {
    "moments.csv": table([...moments], (own) => [moments.map((name) => own.moments[name])]),
    "pdf.csv": table(["value", "density", "count", "lowerEdge", "upperEdge"], ({ pdf }) =>
      rowsOf([pdf.value, pdf.density, pdf.count, pdf.edges, pdf.edges.slice(1)]),
    ),
    "cdf.csv": table(["value", "probability"], ({ cdf }) => rowsOf([cdf.value, cdf.probability])),
    "autocorrelation.csv": table(["axis", "lag", "correlation"], ({ autocorrelation: both }) =>
      AXES.flatMap((axis) => rowsOf([both[axis].lag, both[axis].correlation], axis)),
    ),
    "variogram.csv": table([...variogram], (own) =>
      rowsOf(variogram.map((name) => own.variogram[name])),
    ),
    "variogram-fits.csv": table([...fit], (own) =>
      own.variogram.fits.map((each) => fit.map((name) => each[name])),
    ),
    "hurst.csv": table(["axis", "scale", "fluctuation"], ({ hurst }) =>
      AXES.flatMap((axis) => rowsOf([hurst[axis].scale, hurst[axis].fluctuation], axis)),
    ),
  };
}

export function drainageTable(drainage: Drainage): string {
  const columns: Columns = {
    saturation: drainage.saturation,
    capillaryPressure: drainage.capillaryPressure,
    wettingPermeability: drainage.relativePermeability.wetting,
    nonWettingPermeability: drainage.relativePermeability.nonWetting,
  };
  return csv(Object.keys(columns), rowsOf(Object.values(columns)));
}

/** As many rows as the first column has, each after the labels. */
function rowsOf(columns: readonly ArrayLike<Cell>[], ...labels: string[]): Cell[][] {
  return Array.from(columns[0], (_, k) => [...labels, ...columns.map((column) => column[k])]);
}

function csv(header: string[], rows: Cell[][]): string {
  return `${Papa.unparse([header, ...rows], { newline: "\n" })}\n`;
}
