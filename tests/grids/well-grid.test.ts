import { expect, test } from "vitest";
import { distance, type Point } from "../../src/geometry/index.js";
import { WellGrid, type Perforation } from "../../src/grids/index.js";
import { planeOfFlow, sectorOf } from "../../src/models/wells/radial-flow.js";
import { range, seeded, shake, sum, unitGrid } from "./meshes.js";

const planes = range(3).map((axis): [Point, Point] => [
  range(3).map((a) => (a === axis ? 0.5 : 0)),
  range(3).map((a) => (a === axis ? 0.5 : 1)),
]);

test.each([
  ["cubes", false],
  ["shaken tetrahedra", true],
])("on %s a well opens once to each metre of rock and each fracture it meets", (_, simplex) => {
  const warp = simplex ? shake(3, 0.04) : undefined;
  const mdg = unitGrid({ dim: 3, cellsPerAxis: 4, simplex, fractures: planes, warp });
  const random = seeded(11);
  for (let trial = 0; trial < 200; trial++) {
    // Half of the wells run between nodes, and so along faces and through edges.
    const coordinate = () => (trial % 2 ? random() : Math.ceil(3 * random()) / 4);
    const [head, toe] = range(2).map(() => range(3).map(coordinate));
    const length = distance(head, toe);
    if (length === 0) continue;
    const bend = head.map((x, a) => (x + toe[a]) / 2);
    const well = { name: "w", points: [head, bend, toe], radius: 1e-9, open: [[0, 9] as const] };
    const { grid, perforations } = new WellGrid(mdg, [well], 1e-8);
    expect(sum(grid.cellVolumes)).toBeCloseTo(length, 10);
    /** The length, or the number of piercings, with each cell counted by its share of the turn. */
    const total = (some: readonly Perforation[], weigh: (each: Perforation) => number) =>
      sum(
        some.map(
          (each) =>
            (weigh(each) * sectorOf(each, planeOfFlow(each), [1, 0, 1]).angle) / (2 * Math.PI),
        ),
      );
    const inRock = perforations.filter((each) => each.grid === mdg.rock);
    expect(total(inRock, (each) => each.length)).toBeCloseTo(length, 6);

    range(3).forEach((axis) => {
      const met = perforations.filter(({ grid, cell }) => grid.fractureIndex[cell] === axis);
      const sides = [head, toe].map((point) => Math.sign(point[axis] - 0.5));
      const isAlong = sides.every((side) => side === 0);
      const expected = isAlong ? length : Number(sides[0] !== sides[1]);
      expect(total(met, (each) => (isAlong ? each.length : 1))).toBeCloseTo(expected, 6);
    });
  }
});
