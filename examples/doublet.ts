// A tracer test between two wells that a chain of three fractures connects. It needs Gmsh.
import {
  compose, Domain, EllipticFracture, runTimeDependentModel, SinglePhaseFlow, TracerTransport,
  type TimeStep,
} from "fissura";

const DEGREE = Math.PI / 180;
const HOUR = 3600;

class TracerTest extends compose(SinglePhaseFlow, TracerTransport) {
  /** The tracer that has been produced, in kg. */
  recovered = 0;

  override domain() {
    return Domain.box([0, 0, -100], [200, 120, 0]);
  }
  override fractures() {
    return [
      { centre: [60, 60, -50], semiMajor: 48, dip: 25 * DEGREE, strike: 0 },
      { centre: [100, 60, -50], semiMajor: 60, semiMinor: 35, dip: 80 * DEGREE, strike: 75 * DEGREE },
      { centre: [145, 60, -45], semiMajor: 42, dip: 35 * DEGREE, strike: 200 * DEGREE },
    ].map((ellipse) => new EllipticFracture(ellipse));
  }
  override meshing() {
    return { type: "simplex", cellSize: 25, fractureCellSize: 8 } as const;
  }
  override wells() {
    return {
      injector: { path: [[40, 75, 0], [40, 75, -70]], radius: 0.1, open: [[25, 70]] },
      producer: { path: [[180, 50, 0], [160, 45, -70]], radius: 0.1 },
    };
  }
  override wellControls() {
    return { injector: { rate: 0.5 }, producer: { pressure: 0 } }; // kg/s and Pa
  }
  override wellConcentrations(time: number) {
    return { injector: time <= HOUR ? 1e-3 : 0 }; // 1.8 kg in all
  }
  override async afterTimeStep(step: TimeStep) {
    await super.afterTimeStep(step);
    const { rate, concentration = 0 } = this.wellHeads().producer;
    this.recovered -= rate * concentration * step.size;
  }
}

export const model = new TracerTest({
  fluid: { density: 1000, viscosity: 1e-3 },
  solid: { permeability: 1e-17, porosity: 0.01 },
  fracture: { aperture: 3e-4, porosity: 1 },
  time: { end: 12 * HOUR, step: HOUR / 4 },
});
export const results = await runTimeDependentModel(model, { output: "results/doublet" });
console.log(results.wells, `${model.recovered.toFixed(2)} kg of tracer recovered`);
