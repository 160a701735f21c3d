import { labelledResults, type SurfaceResults } from "./labelled.js";
import type { SurfaceMoments } from "./moments.js";

/** A table of moments for printing, with a row for each field. What a constant field lacks is "-". */
export function formatSurfaceMoments(results: SurfaceResults<SurfaceMoments>): string {
  return momentsTable(results, true);
}

/** The same table, for values that may be in an unknown unit. */
export function momentsTable(results: SurfaceResults<SurfaceMoments>, isInMetres: boolean): string {
  const sized = isInMetres ? ["Mean (m)", "Variance (m²)"] : ["Mean", "Variance"];
  const headings = ["", ...sized, "Skewness", "Excess kurtosis"];
  const rows = labelledResults(results, "moments").map(([label, moments]) => {
    const { mean, variance, skewness, kurtosis } = moments;
    // Beside a large offset the mean needs more digits, to resolve the roughness.
    const spare = variance > 0 ? Math.log10(Math.abs(mean) / Math.sqrt(variance)) : 0;
    const digits = Math.min(Math.max(6, Math.ceil(spare) + 3), 16);
    const shape = [skewness, kurtosis].map((value) => value?.toFixed(4) ?? "-");
    return [label, shown(mean, digits), shown(variance, 6), ...shape];
  });
  const table = [headings, ...rows];
  const widths = headings.map((_, c) => Math.max(...table.map((row) => row[c].length)));
  const aligned = (cell: string, c: number) =>
    c === 0 ? cell.padEnd(widths[c]) : cell.padStart(widths[c] + 2);
  return table.map((row) => row.map(aligned).join("")).join("\n");
}

function shown(value: number, digits: number): string {
  if (value === 0) return "0";
  return Math.abs(value) < 0.01 ? value.toExponential(digits - 1) : value.toPrecision(digits);
}
