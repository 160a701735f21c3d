import { labelledResults, type SurfaceResults } from "./labelled.js";
import type { SurfaceMoments } from "./moments.js";

const HEADINGS = ["", "Mean (m)", "Variance (m²)", "Skewness", "Excess kurtosis"];

/** A table of moments for printing, with a row for each field. What a constant field lacks is "-". */
export function formatSurfaceMoments(results: SurfaceResults<SurfaceMoments>): string {
  const rows = labelledResults(results, "moments").map(([label, moments]) => {
    const { mean, variance, skewness, kurtosis } = moments;
    // Beside a large offset the mean needs more digits, to resolve the roughness.
    const spare = variance > 0 ? Math.log10(Math.abs(mean) / Math.sqrt(variance)) : 0;
    const digits = Math.min(Math.max(6, Math.ceil(spare) + 3), 16);
    const shape = [skewness, kurtosis].map((value) => value?.toFixed(4) ?? "-");
    return [label, shown(mean, digits), shown(variance, 6), ...shape];
  });
  const table = [HEADINGS, ...rows];
  const widths = HEADINGS.map((_, c) => Math.max(...table.map((row) => row[c].length)));
  const aligned = (cell: string, c: number) =>
    c === 0 ? cell.padEnd(widths[c]) : cell.padStart(widths[c] + 2);
  return table.map((row) => row.map(aligned).join("")).join("\n");
}

function shown(value: number, digits: number): string {
  if (value === 0) return "0";
  return Math.abs(value) < 0.01 ? value.toExponential(digits - 1) : value.toPrecision(digits);
}
