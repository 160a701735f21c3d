import { referencePath } from "./reference-data.js";

/** The published maps, each with a cell size near a hundredth of it and an accuracy to repair to. */
export const OUTCROP_MAPS = [
  { file: "fractopo_KB7_traces.geojson", traces: 240, cellSize: 0.5, accuracy: 0.05 },
  { file: "porepy_Algeroyna_1to10000.csv", traces: 170, cellSize: 30, accuracy: 5 },
  { file: "fracpaq_69.txt", traces: 698, cellSize: 10, accuracy: 2 },
  { file: "fracpaq_leftsideFaults.txt", traces: 544, cellSize: 35, accuracy: 5 },
  { file: "fracpaq_Souter_All.txt", traces: 2792, cellSize: 70, accuracy: 7 },
];

/** A case that chooses nothing but the cell size, the materials and a drop in pressure. */
export function caseOfMap(file: string, cellSize: number) {
  return {
    fractures: referencePath("data", "traces", file),
    mesh: { type: "simplex", cellSize },
    fluid: { density: 1000, viscosity: 1e-3 },
    solid: { permeability: 1e-15 },
    fracture: { aperture: 1e-4 },
    boundary: { west: { pressure: 1e5 }, east: { pressure: 0 } },
  };
}
