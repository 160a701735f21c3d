import { Domain, LineFracture, type Results, runStationaryModel, SinglePhaseFlow } from "fissura";
import { type Answer, DRIVING_PRESSURE, HEIGHT, type Problem, type Solution } from "./problem.js";
import { type Spot, WATER, WIDTH } from "./problem.js";

/** In m. */
const ARROW_SPACING = 5;

async function solve({ traces, aperture, permeability, cellSize }: Problem): Promise<Solution> {
  class Sketch extends SinglePhaseFlow {
    override domain() {
      return Domain.box([0, 0], [WIDTH, HEIGHT]);
    }
    override fractures() {
      return traces.map((ends) => new LineFracture(ends));
    }
    override meshing() {
      return { type: "simplex", cellSize } as const;
    }
    override flowBoundary() {
      return { west: { pressure: DRIVING_PRESSURE }, east: { pressure: 0 } };
    }
  }
  const model = new Sketch({ fluid: WATER, solid: { permeability }, fracture: { aperture } });
  const notices: string[] = [];
  const results = await runStationaryModel(model, { onNotice: (notice) => notices.push(notice) });
  const { mdg, boundaryFlux, summary } = results;
  const mobility = WATER.density / WATER.viscosity;
  return {
    outflow: boundaryFlux.east,
    inflow: -boundaryFlux.west,
    intactOutflow: (mobility * permeability * HEIGHT * DRIVING_PRESSURE) / WIDTH,
    nodes: mdg.rock.nodes.slice(),
    triangles: mdg.rock.cellNodes.items.slice(),
    pressures: results.field("pressure", 2),
    arrows: arrowsOf(results),
    channels: channelsOf(results, (WATER.density * aperture) / boundaryFlux.east),
    notices,
    seconds: summary.seconds.total,
  };
}

function arrowsOf(results: Results): Solution["arrows"] {
  const [count, rows] = [WIDTH / ARROW_SPACING, HEIGHT / ARROW_SPACING];
  return Array.from({ length: rows }, (_, row) => {
    const [margin, y] = [ARROW_SPACING / 2, (row + 0.5) * ARROW_SPACING];
    const [along, across] = [0, 1].map((component) =>
      results.alongLine("darcyVelocity", [margin, y], [WIDTH - margin, y], { component, count }),
    );
    return along.map(({ point: [x], value }, k) => ({
      at: [x, y] as const,
      velocity: [value, across[k].value] as const,
    }));
  }).flat();
}

function channelsOf(results: Results, sharePerSpeed: number): Solution["channels"] {
  const grid = results.mdg.fractures;
  if (!grid) return [];
  const velocities = results.field("darcyVelocity", 1);
  return Array.from({ length: grid.cellCount }, (_, cell) => {
    const [a, b] = Array.from(grid.cellNodes.at(cell), (node): Spot => [
      grid.nodes[3 * node],
      grid.nodes[3 * node + 1],
    ]);
    const [u, v] = velocities.subarray(3 * cell);
    const isForward = u * (b[0] - a[0]) + v * (b[1] - a[1]) > 0;
    return { ends: isForward ? [a, b] : [b, a], share: sharePerSpeed * Math.hypot(u, v) };
  });
}

addEventListener("message", ({ data }: MessageEvent<Problem>) => {
  const answer = (content: Answer) => postMessage(content);
  solve(data).then(
    (solution) => answer({ solution }),
    (error: unknown) => answer({ error: error instanceof Error ? error.message : String(error) }),
  );
});
