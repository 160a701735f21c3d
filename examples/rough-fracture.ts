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

// The rough fracture is level. A smooth one crosses it, at right angles to the flow.
const half = side / 2;
const fractures = [
  new PlaneFracture([[0, 0, half], [side, 0, half], [side, side, half], [0, side, half]]),
  new PlaneFracture([[half, 0, 0], [half, side, 0], [half, side, side], [half, 0, side]], {
    aperture: 5e-5,
  }),
];
// Each cell stands for 8 × 8 samples, and gets their hydraulic aperture.
const laid = await layAperture(aperture, {
  fractures,
  index: 0,
  cellSize,
  direction: "x",
  minAperture: 1e-6,
});

class Block extends SinglePhaseFlow {
  override domain() {
    return Domain.box([0, 0, 0], [side, side, side]);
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
  fromHydraulicAperture: cubicLaw(effective.x),
  fromMeanAperture: cubicLaw(effective.arithmeticMean),
};
console.log(`The walls touch in ${(100 * effective.contactShare).toFixed(1)}% of the area.`);
console.table(flowRates);
