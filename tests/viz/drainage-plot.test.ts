import { plotDrainage, simulateDrainage, SurfaceField } from "fissura";
import { expect, test } from "vitest";

const slits = new SurfaceField([1e-4, 2e-4, 3e-6], { shape: [1, 3], spacing: 1 });
const drainage = await simulateDrainage(slits, { surfaceTension: 0.072 });
const curvesIn = (svg: string) =>
  [...svg.matchAll(/points="([^"]*)"/g)]
    .map(([, points]) => points.split(" ").map((point) => point.split(",").map(Number)))
    .filter((points) => points.length === 4);

test("capillary pressure rises towards the dry end, and the title stays text", () => {
  const svg = plotDrainage(drainage, { title: "<core> & co" });
  expect(svg).toContain("&#60;core&#62; &#38; co");
  const [[wet, , , dry], ...others] = curvesIn(svg);
  expect([dry[0] < wet[0], dry[1] < wet[1], others.length]).toEqual([true, true, 0]);
});

test("the relative permeabilities cross", () => {
  const [wetting, other] = curvesIn(plotDrainage(drainage, { show: "relativePermeability" }));
  expect([wetting[0][1], wetting[3][1]]).toEqual([other[3][1], other[0][1]]);
});

test("bad input is refused", () => {
  expect(() => plotDrainage(drainage, { show: "capilaryPressure" as never })).toThrow("you mean");
  expect(() => plotDrainage(slits as never)).toThrow("simulateDrainage");
});
