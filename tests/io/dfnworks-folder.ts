import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { scratchFolder } from "./scratch.js";

/** Two fractures in series from left to right, each 4 m wide, and a third on its own at the top. */
export const DFNWORKS_FILES = {
  "params.txt": "3\n0.1\n0\n100\n10\n4\n6\n",
  "dfnGen_output/intersection_list.dat":
    "f1 f2 x y z length\n1 2 -1 0 0 4\n1 -3 -5 0 0 4\n2 -5 5.0e+00 0 2.5 4\n3 -1 -3.5 0 3 1\n",
  "dfnGen_output/fracture_info.dat":
    "num_connections perm aperture\n2 1e-9 1e-4\n1 2e-9 2e-4\n1 1e-9 1e-4\n",
  "dfnGen_output/connectivity.dat": "2\n1\n\n",
  "dfnGen_output/left.dat": "1\n",
  "dfnGen_output/right.dat": "2\n",
  "dfnGen_output/polygons.dat": `nPolygons: 3
4 {-5, -2, 0} {-1, -2, 0} {-1, 2, 0} {-5, 2, 0}
4 {-1, -2, 0} {5, -2, 2.5} {5, 2, 2.5} {-1, 2, 0}
3 {-4, 0, 3} {-3, 0, 3} {-3, 0, 2}
`,
};

/** Their flow rate times the viscosity over the pressure drop, with these permeabilities. */
export function conductance(first = 1e-9, second = 2e-9): number {
  return 4 / (4 / (first * 1e-4) + 6.5 / (second * 2e-4));
}

export const ZEROS = { "dfnGen_output/fracture_info.dat": "a b c\n2 0 0\n1 0 0\n1 0 0\n" };

/** Writes the folder with some files changed, or left out if undefined. */
export function writeDfnWorks(changes: Record<string, string | undefined> = {}): string {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries({ ...DFNWORKS_FILES, ...changes })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    if (text !== undefined) writeFileSync(join(folder, name), text);
  }
  return folder;
}
