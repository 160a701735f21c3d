// Finds the faults of a mesh made elsewhere, repairs them, and solves for flow along its fracture.
// `fissura mesh clean` makes the same repairs.
import { fileURLToPath } from "node:url";
import { readMesh, runStationaryModel, SinglePhaseFlow, writeMesh } from "fissura";

export const mesh = await readMesh(fileURLToPath(new URL("broken-blocks.inp", import.meta.url)));
export const faults = mesh.verify();
console.log(mesh.describe());
for (const { message } of faults) console.log(message);

mesh.mergeNodes({ tolerance: 1e-6 });
mesh.removeFlatElements();
mesh.removeDuplicateElements();
mesh.reorientElements();
mesh.compress();
await writeMesh("results/repair-mesh/repaired.vtu", mesh);

class Blocks extends SinglePhaseFlow {
  override async createGrid() {
    return mesh.toGrid({ fractures: { materials: [10] } });
  }
  override flowBoundary() {
    return { west: { pressure: 1e5 }, east: { pressure: 0 } };
  }
}

const model = new Blocks({
  fluid: { density: 1000, viscosity: 1e-3 },
  solid: { permeability: 1e-14 },
  fracture: { aperture: 1e-4 },
});
export const results = await runStationaryModel(model, { output: "results/repair-mesh" });
console.log(`Outflow: ${results.boundaryFlux.east} kg/s`);
