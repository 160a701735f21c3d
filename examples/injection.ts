import { Domain, LineFracture, plotField, runStationaryModel, SinglePhaseFlow, writePlot } from "fissura";

class Injection extends SinglePhaseFlow {
  override domain() {
    return Domain.box([0, 0], [160, 80]);
  }
  override fractures() {
    return [
      [[20, 20], [60, 40], [95, 45]], [[45, 70], [80, 15]], [[85, 65], [100, 30]],
      [[112, 18], [150, 35]], [[110, 55], [140, 62]],
    ].map((points) => new LineFracture(points));
  }
  override meshing() {
    return { type: "simplex", cellSize: 3, fractureCellSize: 1.5 } as const;
  }
  override flowBoundary() {
    return { west: { pressure: 0 }, east: { pressure: 0 } };
  }
  override fluidSources() {
    return [{ at: [60, 40], rate: 0.005 }]; // kg/s per metre of depth
  }
}

const model = new Injection({
  fluid: { density: 1000, viscosity: 1e-3 },
  solid: { permeability: 1e-15 },
  fracture: { aperture: 2e-4 },
});
export const results = await runStationaryModel(model, { output: "results/injection" });
console.log(results.boundaryFlux, results.valueAt("pressure", [60, 40], { dim: 1 }));
const plot = plotField(results, "pressure", { edges: true, marks: { injection: [60, 40] } });
await writePlot("results/injection/pressure.png", plot);
