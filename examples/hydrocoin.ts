// Groundwater under two valleys, drained by two fracture zones: the Hydrocoin problem, case 1 in
// Flemisch et al. (2018), "Benchmarks for single-phase flow in fractured porous media".
import { Domain, LineFracture, runStationaryModel, SinglePhaseFlow, type Point } from "fissura";

class Hydrocoin extends SinglePhaseFlow {
  override domain() {
    const surface = [[0, 150], [400, 100], [800, 150], [1200, 100], [1600, 150]];
    return Domain.polygon([...surface, [1600, -1000], [0, -1000]]);
  }
  override fractures() {
    return [
      new LineFracture([[400, 100], [1500, -1000]]),
      new LineFracture([[1200, 100], [1000, -1000]]),
    ];
  }
  override meshing() {
    return { type: "simplex", cellSize: 20 } as const;
  }
  override flowBoundary() {
    const onSurface = ([x, y]: Point) => x > 0 && x < 1600 && y > 99;
    return { waterTable: { where: onSurface, pressure: ([, y]: Point) => y } };
  }
}

// With unit density and viscosity, pressure stands for head (m) and permeability for
// hydraulic conductivity (m/s).
const model = new Hydrocoin({
  fluid: { density: 1, viscosity: 1 },
  solid: { permeability: 1e-8 },
  fracture: { aperture: { perFracture: [5 * Math.SQRT2, 33 / Math.sqrt(5)] }, permeability: 1e-6 },
});
export const results = await runStationaryModel(model, { output: "results/hydrocoin" });
console.log("Head under the central hill, in m:", results.valueAt("pressure", [800, -200]));
