// The coarse levels of the benchmarks of Berre et al. (2021). docs/benchmarks-3d.md has all levels.
import { expect, it } from "vitest";
import { compare, distances, headErrors } from "../../bench/published-3d/comparison.js";
import { LEVELS, type Level } from "../../bench/published-3d/levels.js";
import { itWithGmsh } from "../gmsh.js";

/**
 * In case 3 the two published curves of fracture 1 are within 0.5% of each other, but each moves by
 * about 2% from one level to the next. So that case cannot be held to less on another mesh.
 */
const MESH_EFFECT_IN_CASE_3 = 0.025;

const coarse = LEVELS.filter(({ isCoarse }) => isCoarse);
const isOnCubes = (level: Level) => level.model().meshing().type === "cartesian";
const named = (levels: Level[]) => levels.map((level) => [level.name, level] as const);

itWithGmsh.each(named(coarse.filter((level) => !isOnCubes(level))))(
  "case %s is as close as the published methods",
  async (_, level) => {
    const { cells, heads, others } = await compare(level);
    expect(Math.abs(cells.ours[0] / cells.uib[0] - 1)).toBeLessThan(0.2);
    expect(Math.min(heads.length, others.length)).toBeGreaterThan(0);
    for (const head of heads) {
      const { ours, uib } = headErrors(head);
      expect(ours / uib, head.name).toBeLessThan(1.5);
    }
    const floor = level.caseNumber === 3 ? MESH_EFFECT_IN_CASE_3 : 0;
    for (const curves of others) {
      const { ours, between } = distances(curves);
      expect(Math.min(...ours), curves.name).toBeLessThan(Math.max(1.5 * between[0], floor));
    }
  },
);

it.each(named(coarse.filter(isOnCubes)))(
  "case %s gives UiB-MPFA's curves, as it has the same grid",
  async (_, level) => {
    const { cells, heads, others } = await compare(level);
    expect(cells.ours).toEqual(cells.uib);
    const { ours, uib } = headErrors(heads[0]);
    expect(ours / uib).toBeCloseTo(1, 2);
    expect(others).toHaveLength(4);
    for (const curves of others) expect(distances(curves).ours[0], curves.name).toBeLessThan(1e-7);
  },
);
