// Six fractures at right angles, first conducting and then blocking: case 2 in Flemisch et al.
// (2018), "Benchmarks for single-phase flow in fractured porous media".
import { Domain, LineFracture, runStationaryModel, SinglePhaseFlow } from "fissura";

class Regular extends SinglePhaseFlow {
  override domain() {
    return Domain.box([0, 0], [1, 1]);
  }
  override fractures() {
    const crosses = [[0, 1], [0.5, 1], [0.5, 0.75]];
    return crosses.flatMap(([from, to]) => {
      const middle = (from + to) / 2;
      return [new LineFracture([[from, middle], [to, middle]]), new LineFracture([[middle, from], [middle, to]])];
    });
  }
  override meshing() {
    return { type: "simplex", cellSize: 0.02 } as const;
  }
  override flowBoundary() {
    return { west: { flux: -1 }, east: { pressure: 1 } };
  }
}

async function solve(name: string, permeability: number) {
  const model = new Regular({
    fluid: { density: 1, viscosity: 1 },
    solid: { permeability: 1 },
    fracture: { aperture: 1e-4, permeability },
  });
  const results = await runStationaryModel(model, { output: `results/regular-${name}` });
  console.log(`Inlet pressure with ${name} fractures:`, results.valueAt("pressure", [0, 0.7]));
  return results;
}

export const conductive = await solve("conductive", 1e4);
export const blocking = await solve("blocking", 1e-4);
