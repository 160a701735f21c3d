import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { scratchFolder } from "../io/scratch.js";

/** All that a shell, Slurm, a table or a picture could take for more than text. */
export const AWKWARD = `a b,'c' "d" $(touch e) %j <f>`;

export const CASE = {
  mesh: { type: "simplex", cellSize: 0.25 },
  fluid: { density: 1, viscosity: 1 },
  solid: { permeability: 1 },
  fracture: { aperture: 0.01, permeability: 1000 },
  boundary: { west: { pressure: 1 }, east: { pressure: 0 } },
};

export const NETWORK = {
  domain: { min: [0, 0], max: [1, 1] },
  families: [{ shape: "segment", size: { uniform: { min: 0.3, max: 0.7 } }, count: 6 }],
  rules: { minDistance: 0.03, minAngle: 0.3 },
};

/** Writes files, objects as JSON, in a folder with an awkward name. Gives the path of any name there. */
export function project(files: Record<string, object | string>): (...name: string[]) => string {
  const folder = join(scratchFolder(), AWKWARD);
  mkdirSync(folder);
  for (const [name, content] of Object.entries(files))
    writeFileSync(
      join(folder, name),
      typeof content === "string" ? content : JSON.stringify(content),
    );
  return (...name) => join(folder, ...name);
}

export function readTable(path: string): Record<string, string>[] {
  const options = { header: true, skipEmptyLines: true };
  return Papa.parse<Record<string, string>>(readFileSync(path, "utf8"), options).data;
}

/** The files that must not depend on where or in how many sittings an ensemble ran. */
export function outcomeIn(folder: string): string[] {
  const names = ["members.csv", "quantiles.csv", "ensemble.svg"];
  return names.map((name) => readFileSync(join(folder, name), "utf8"));
}
