import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { createFractureNetwork, createMdg } from "../../src/fracs/index.js";
import { Domain } from "../../src/geometry/index.js";
import { readFractureFile, readFractures } from "../../src/io/node/index.js";
import { expectFaithful } from "../fracs/polygons.js";
import { referencePath } from "./reference-data.js";

describe("published 3D networks", () => {
  it("the regular one has 27 points, on a Cartesian grid as in its geometry", async () => {
    const path = referencePath("cases/geometry/regular-3d.csv");
    const { fractures, domain } = await readFractureFile(path, { dim: 3 });
    const network = createFractureNetwork(fractures, domain);
    const mdg = await createMdg(network, { type: "cartesian", cellSize: 0.125 });
    expect(mdg.grids.map(({ cellCount }) => cellCount)).toEqual([512, 252, 90, 27]);
    expectFaithful(mdg, network);
  });

  it("the field network's 52 polygons need no repair", async () => {
    const fractures = await readFractures(referencePath("data/bench3d/case4/fracture_network.csv"));
    const network = createFractureNetwork(
      fractures,
      Domain.box([-500, 100, -100], [350, 1500, 500]),
    );
    expect([network.fractures.length, network.notices]).toEqual([52, []]);
  });

  it("the polygons of dfnWorks meet in the pairs that it lists", async () => {
    const fractures = await readFractures(referencePath("data/dfnworks/tpl19/polygons.dat"), {
      dim: 3,
    });
    const { intersections } = createFractureNetwork(fractures, Domain.box([-5, -5, -5], [5, 5, 5]));
    const listed = readFileSync(referencePath("data/dfnworks/tpl19/intersection_list.dat"), "utf8")
      .split("\n")
      .map((line) => line.split(" ").map(Number))
      .filter(([, second]) => second > 0)
      .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    expect(intersections.map((line) => line.fractures)).toEqual(
      listed.map(([a, b]) => [a - 1, b - 1]),
    );
    // Four lines are listed up to 10% shorter than their polygons make them.
    const ratios = listed.map((row, i) => row[5] / intersections[i].length);
    expect(ratios.filter((ratio) => Math.abs(ratio - 1) < 1e-6)).toHaveLength(15);
    expect(ratios.filter((ratio) => ratio > 0.9 && ratio < 0.98)).toHaveLength(4);
  });
});
