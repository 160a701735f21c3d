// Ten fractures, two of them sealed, under flow in either direction: case 3 in Flemisch et al.
// (2018), "Benchmarks for single-phase flow in fractured porous media".
import { Domain, LineFracture, runStationaryModel, SinglePhaseFlow, type Side } from "fissura";

const segments = [
  [0.05, 0.416, 0.22, 0.0624], [0.05, 0.275, 0.25, 0.135], [0.15, 0.63, 0.45, 0.09],
  [0.15, 0.9167, 0.4, 0.5], [0.65, 0.8333, 0.849723, 0.167625], [0.7, 0.235, 0.849723, 0.167625],
  [0.6, 0.38, 0.85, 0.2675], [0.35, 0.9714, 0.8, 0.7143], [0.75, 0.9574, 0.95, 0.8155],
  [0.15, 0.8363, 0.4, 0.9727],
];
const sealed = [3, 4];

class Complex extends SinglePhaseFlow {
  constructor(
    readonly inlet: Side,
    readonly outlet: Side,
  ) {
    super({
      fluid: { density: 1, viscosity: 1 },
      solid: { permeability: 1 },
      fracture: {
        aperture: 1e-4,
        permeability: (_, index) => (sealed.includes(index) ? 1e-4 : 1e4),
      },
    });
  }
  override domain() {
    return Domain.box([0, 0], [1, 1]);
  }
  override fractures() {
    return segments.map((ends) => new LineFracture([ends.slice(0, 2), ends.slice(2)]));
  }
  override meshing() {
    return { type: "simplex", cellSize: 0.02, fractureCellSize: 0.01 } as const;
  }
  override flowBoundary() {
    return { [this.inlet]: { pressure: 4 }, [this.outlet]: { pressure: 1 } };
  }
}

const solve = (inlet: Side, outlet: Side) =>
  runStationaryModel(new Complex(inlet, outlet), { output: `results/complex-from-${inlet}` });
export const downwards = await solve("north", "south");
export const sideways = await solve("west", "east");
console.log(
  "Outflow:",
  downwards.boundaryFlux.south,
  "down,",
  sideways.boundaryFlux.east,
  "across",
);
