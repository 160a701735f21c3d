import type { FractureNetwork2d, LineFracture } from "../../src/fracs/index.js";
import { crossingPoint, distanceToSegment, SegmentIndex } from "../../src/geometry/index.js";
import { validateGrid, type MixedDimensionalGrid } from "../../src/grids/index.js";
import { runStationaryModel, SinglePhaseFlow } from "../../src/index.js";

/**
 * The fractures whose length in the grid is not what was given less what the repairs removed.
 * Moving a vertex changes a length by twice the distance at most.
 */
export function unbalancedLengths(
  given: readonly LineFracture[],
  mdg: MixedDimensionalGrid,
): number[] {
  const missing = given.map(({ length }) => length);
  const noise = 1e-13 * Math.max(...[...mdg.min, ...mdg.max].map(Math.abs));
  const slack = given.map(() => noise);
  mdg.fractures?.cellVolumes.forEach((length, cell) => {
    missing[mdg.grids[1].fractureIndex[cell]] -= length;
  });
  for (const { fractures, removed, distance } of mdg.repairs) {
    if (fractures.length === 0) continue;
    missing[fractures[0]] -= removed;
    slack[fractures[0]] += 2 * distance;
  }
  return [...given.keys()].filter((i) => !(Math.abs(missing[i]) <= slack[i]));
}

/** The pairs of fractures that crossed or came within the tolerance, but are not connected. */
export function openContacts(
  given: readonly LineFracture[],
  network: FractureNetwork2d,
): number[][] {
  const parents = [...given.keys()];
  const root = (i: number): number => (parents[i] === i ? i : (parents[i] = root(parents[i])));
  for (const { fractures } of [...network.intersections, ...network.notices])
    for (const other of fractures) parents[root(other)] = root(fractures[0]);
  // What is removed at the boundary, or as a whole, takes its contacts with it.
  const cut = network.notices.filter(({ kind }) => kind === "clipped" || kind === "dropped");
  const exempt = new Set(cut.map(({ fractures }) => fractures[0]));
  const links = given.flatMap((shape, owner) =>
    exempt.has(owner) ? [] : Array.from(shape.segments(), (segment) => ({ segment, owner })),
  );
  const index = new SegmentIndex(links.map(({ segment }) => segment));
  return links.flatMap(({ segment, owner }) =>
    index.near(...segment, network.tolerance).flatMap((i) => {
      const other = links[i];
      if (root(owner) === root(other.owner)) return [];
      const isNear = segment.some(
        (end) => distanceToSegment(other.segment, end) < 0.999 * network.tolerance,
      );
      return isNear || crossingPoint(segment, other.segment) ? [[owner, other.owner]] : [];
    }),
  );
}

/** Steady flow from west to east through tight rock, under a unit drop in pressure. */
export async function flowAcross(mdg: MixedDimensionalGrid) {
  class Across extends SinglePhaseFlow {
    override async createGrid() {
      return mdg;
    }
    override flowBoundary() {
      return { west: { pressure: 1 }, east: { pressure: 0 } };
    }
  }
  const model = new Across({
    fluid: { density: 1000, viscosity: 1e-3 },
    solid: { permeability: 1e-15 / (mdg.max[0] - mdg.min[0]) },
    fracture: { aperture: 1e-4 },
  });
  const results = await runStationaryModel(model, { onNotice: () => {} });
  const { west, east } = results.boundaryFlux;
  return {
    rate: east,
    imbalance: Math.abs((west + east) / east),
    /** How far any pressure is outside the boundary's range. */
    overshoot: results.field("pressure").reduce((most, p) => Math.max(most, -p, p - 1), 0),
  };
}

/** What is wrong with the grid of a map, in words. */
export function faultsOf(
  given: readonly LineFracture[],
  network: FractureNetwork2d,
  mdg: MixedDimensionalGrid,
): string[] {
  return [
    ...validateGrid(mdg),
    ...unbalancedLengths(given, mdg).map((i) => `The length of fracture ${i} changed unreported.`),
    ...openContacts(given, network).map((pair) => `Fractures ${pair.join(" and ")} should meet.`),
  ];
}
