import { Domain, LineFracture, runStationaryModel, SinglePhaseFlow, type Space } from "fissura";

class RoughChannel extends SinglePhaseFlow {
  override domain() {
    return Domain.box([0, 0], [1, 1]);
  }
  override fractures() {
    return [
      new LineFracture([
        [0, 0.5],
        [1, 0.5],
      ]),
    ];
  }
  override meshing() {
    return { type: "simplex", cellSize: 0.1 } as const;
  }
  override flowBoundary() {
    return { west: { pressure: 1 }, east: { pressure: 0 } };
  }
  override fracturePermeability(cells: Space) {
    return super.fracturePermeability(cells).mul(0.5);
  }
}

const model = new RoughChannel({
  fluid: { density: 1, viscosity: 1 },
  solid: { permeability: 1 },
  fracture: { aperture: 0.6 },
});
console.log((await runStationaryModel(model)).boundaryFlux.east);
