import { runStationaryModel } from "fissura";
import { expect, test } from "vitest";
import { flowIn, unit } from "./set-up.js";

async function noticesWith(...names: string[]) {
  class Own extends flowIn() {}
  for (const name of names) Reflect.set(Own.prototype, name, () => []);
  return (await runStationaryModel(new Own(unit), { onNotice: () => undefined })).summary.notices;
}

test.each([
  ["fluidSource", "fluidSources"],
  ["fluidsources", "fluidSources"],
  ["aftreTimeStep", "afterTimeStep"],
])("%s() is taken for a slip", async (name, meant) => {
  expect(await noticesWith(name)).toEqual([
    `The model's method ${name}() overrides nothing, so Fissura never calls it. Did you mean ${meant}()?`,
  ]);
});

test("helpers, and names beside the override that they resemble, are not", async () => {
  expect(await noticesWith("totalRate", "fluidSource", "fluidSources", "fracture")).toEqual([]);
});
