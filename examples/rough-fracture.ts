// Generates a rough fracture, shears it, lays it in a block of rock, and compares the simulated flow
// with what the fracture's hydraulic aperture predicts.
import {
  Domain,
  effectiveAperture,
  generateRoughFracture,
  layAperture,
  PlaneFracture,
  runStationaryModel,
  shearRoughFracture,
  SinglePhaseFlow,
} from "fissura";

const [side, cellSize] = [0.2, 0.0125];
const [pressureDrop, viscosity, density] = [100, 1e-3, 1000];

const mated = generateRoughFracture({
  method: "spectral",
  shape: [128, 128],
  spacing: side / 128,
  hurst: 0.8,
  roughness: 5e-4,
  meanAperture: 4e-4,
  seed: 1,
});
const { aperture } = shearRoughFracture(mated, { distance: (2 * side) / 128 });
export const effective = await effectiveAperture(aperture);

// A smooth fracture lies above the rough one, and keeps its own aperture.
const smooth = 2e-4;
const square = (z: number) => [[0, 0, z], [side, 0, z], [side, side, z], [0, side, z]];
const fractures = [
  new PlaneFracture(square(0.025)),
  new PlaneFracture(square(0.075), { aperture: smooth }),
];
// Each cell stands for 8 × 8 samples, and gets an aperture that keeps their flow along x.
const laid = await layAperture(aperture, {
  fractures,
  index: 0,
  cellSize,
  direction: "x",
  minAperture: 1e-6,
});

class Block extends SinglePhaseFlow {
  override domain() {
    return Domain.box([0, 0, 0], [side, side, 0.1]);
  }
  override fractures() {
    return fractures;
  }
  override meshing() {
    return { type: "cartesian", cellSize } as const;
  }
  override flowBoundary() {
    return { west: { pressure: pressureDrop }, east: { pressure: 0 } };
  }
}

const model = new Block({
  fluid: { density, viscosity },
  solid: { permeability: 1e-18 },
  fracture: { aperture: laid.aperture },
});
const { boundaryFlux } = await runStationaryModel(model, { output: "results/rough-fracture" });

/** Between flat plates as wide as they are long, in m³/s. */
const cubicLaw = (gap: number) => (gap ** 3 * pressureDrop) / (12 * viscosity);
export const flowRates = {
  simulated: boundaryFlux.east / density,
  fromHydraulicAperture: cubicLaw(effective.x) + cubicLaw(smooth),
  fromMeanAperture: cubicLaw(effective.arithmeticMean) + cubicLaw(smooth),
};
console.log(`The walls touch in ${(100 * effective.contactShare).toFixed(1)}% of the area.`);
console.table(flowRates);
