import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { createFractureNetwork, createMdg, readFractures } from "../../src/index.js";
import { succeed } from "../cli/harness.js";
import { faultsOf } from "../fracs/map-checks.js";
import { caseOfMap, OUTCROP_MAPS } from "./outcrop-maps.js";

describe.each(OUTCROP_MAPS)("$file", ({ file, traces, cellSize, accuracy }) => {
  const settings = caseOfMap(file, cellSize);

  async function checkedGrid(tolerance?: number) {
    const fractures = await readFractures(settings.fractures, { dim: 2 });
    expect(fractures).toHaveLength(traces);
    const network = createFractureNetwork(fractures, undefined, { tolerance });
    const mdg = await createMdg(network, { type: "simplex", cellSize });
    expect(faultsOf(fractures, network, mdg)).toEqual([]);
    return mdg;
  }

  test("runs as it is, to a valid grid and a solution that conserves mass", async () => {
    const { summary, out } = await succeed("run", JSON.stringify(settings));
    const mdg = await checkedGrid();
    expect(summary.cells).toEqual(
      Object.fromEntries(mdg.grids.map((grid) => [grid.dim, grid.cellCount])),
    );

    const { west, east } = summary.boundaryFlux;
    expect(east).toBeGreaterThan(0);
    expect(Math.abs(west + east)).toBeLessThan(1e-9 * east);
    const [header, ...rows] = readFileSync(join(out, "cells.csv"), "utf8").trimEnd().split("\n");
    const column = header.split(",").indexOf("pressure");
    const pressures = rows.map((row) => Number(row.split(",")[column]));
    expect(pressures.filter((pressure) => !(pressure > -1 && pressure < 1e5 + 1))).toEqual([]);

    const table = join(out, "repairs.csv");
    const listed = existsSync(table)
      ? readFileSync(table, "utf8").trimEnd().split("\n").slice(1)
      : [];
    expect(listed).toHaveLength(mdg.repairs.length);
    expect(summary.notices.length).toBeLessThan(10);
  });

  test("meshes with a tolerance as large as its accuracy", async () => {
    const { repairs } = await checkedGrid(accuracy);
    expect(repairs.length).toBeGreaterThan(0);
    expect(repairs.filter(({ distance }) => distance > 5 * accuracy)).toEqual([]);
  });
});
