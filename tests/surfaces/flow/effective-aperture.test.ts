import { effectiveAperture, InputError, solveApertureFlow, SurfaceField } from "fissura";
import { expect, test } from "vitest";
import { apertureByElimination, expectRelative, fieldOf, noise, sum } from "./fields.js";

const meanPower = (values: number[], power: number) =>
  (sum(values.map((b) => b ** power)) / values.length) ** (1 / power);

test.each([
  [[1e-4]],
  [[1e-4, 3e-4, 2e-4, 5e-5]],
  [[1e-3, 1e-12, 1e-3, 1e-3, 1e-20, 1e-6, 1e-3]],
  [[1e-4, 0, 3e-4, 0]],
])("strips of %j are exact along and across the flow", async (strips) => {
  const [along, across] = [meanPower(strips, 3), meanPower(strips, -3)];
  const columns = await effectiveAperture(fieldOf([strips, strips, strips], [1e-3, 7e-3]));
  const rows = await effectiveAperture(fieldOf(strips.map((b) => [b, b, b, b, b])));
  for (const found of [columns.y, rows.x]) expectRelative(found, along);
  for (const found of [columns.x, rows.y]) expectRelative(found, across);
  expectRelative(rows.permeability.x, along ** 2 / 12);
  expectRelative(rows.permeability.y, across ** 2 / 12);
});

test("the means are those of the aperture, and contact counts in them", async () => {
  const open = await effectiveAperture(fieldOf([[1, 2, 4]]));
  expectRelative(open.arithmeticMean, 7 / 3);
  expectRelative(open.geometricMean, 2);
  expectRelative(open.harmonicMean, 12 / 7);
  expect(await effectiveAperture(fieldOf([[0, -0, 4, 4]]))).toMatchObject({
    arithmeticMean: 2,
    geometricMean: 0,
    harmonicMean: 0,
    contactShare: 0.5,
  });
  expect(await effectiveAperture(fieldOf([[0, 0]]))).toMatchObject({ x: 0, y: 0, contactShare: 1 });
});

test.each([1, 4, 10, 30])("apertures over %i orders agree with elimination", async (orders) => {
  for (let seed = 0; seed < 15; seed++) {
    const field = noise([12, 10], seed, orders, (seed % 3) * 0.2);
    const { hydraulicAperture } = await solveApertureFlow(field, { pressureDrop: 1 });
    expectRelative(hydraulicAperture, apertureByElimination(field), 1e-11);
  }
});

test("Keller and Dykhne's duality is approached as the samples are divided", async () => {
  const coarse = noise([6, 6], 3, 0.5);
  const errors = [];
  for (const parts of [2, 4, 8]) {
    const fine = SurfaceField.from((x, y) => coarse.values[Math.floor(x) + 6 * Math.floor(y)], {
      shape: [6 * parts, 6 * parts],
      spacing: 1 / parts,
    });
    const [own, dual] = [fine, fine.map((b) => 1 / b)].map(effectiveAperture);
    errors.push(Math.abs((await own).x * (await dual).y - 1));
  }
  expect(errors[1]).toBeLessThan(errors[0] / 2);
  expect(errors[2]).toBeLessThan(Math.min(errors[1] / 2, 0.01));
});

test("a smooth field that is its own dual has its geometric mean", async () => {
  const wave = (at: number) => Math.cos(2 * Math.PI * at);
  const grid = { shape: [64, 64], spacing: 0.5 / 64 } as const;
  const field = SurfaceField.from((x, y) => 1e-4 * Math.exp(0.5 * wave(x) * wave(y)), grid);
  const { x, y } = await effectiveAperture(field);
  for (const found of [x, y]) expectRelative(found, 1e-4, 1e-4);
});

test("pockets have no pressure, and dead ends no flux", async () => {
  const b = 1e-4;
  const field = fieldOf(
    [
      [b, b, b, b, b],
      [0, b, 0, 0, 0],
      [b, 0, 0, b, 0],
    ],
    [0.01, 0.02],
  );
  const flow = await solveApertureFlow(field, { pressureDrop: 10, viscosity: 2e-3 });
  const flux = (b ** 3 / (12 * 2e-3)) * (10 / 0.05);
  expectRelative(flow.flowRate, flux * 0.02);
  const rounded = (values: Float64Array, unit: number) =>
    Array.from(values, (value) => Math.round((1e9 * value) / unit) / 1e9 + 0);
  const none = NaN;
  expect(rounded(flow.pressure, 1)).toEqual(
    [
      [9, 7, 5, 3, 1],
      [none, 7, none, none, none],
      [10, none, none, none, none],
    ].flat(),
  );
  expect(rounded(flow.flux.x.values, flux)).toEqual([1, 1, 1, 1, 1, ...Array<number>(10).fill(0)]);
  expect(rounded(flow.flux.y.values, flux)).toEqual(Array(15).fill(0));
  const barred = await solveApertureFlow(field, { pressureDrop: 10, direction: "y" });
  expect(barred).toMatchObject({ flowRate: 0, hydraulicAperture: 0 });
  expect([barred.pressure[6], barred.pressure[13]]).toEqual([10, 0]);
});

test.each([1, 12])("every section carries the whole flow, over %i orders", async (orders) => {
  const field = noise([40, 30], 5, orders, 0.2);
  const { flux, flowRate, pressure } = await solveApertureFlow(field, {
    pressureDrop: 1,
    direction: "y",
  });
  expect(flowRate).toBeGreaterThan(0);
  for (let j = 0; j < 30; j++) {
    expectRelative(sum(flux.y.values.subarray(40 * j, 40 * j + 40)) * field.dx, flowRate, 1e-8);
  }
  expect(pressure.some((p) => p < -1e-9 || p > 1 + 1e-9)).toBe(false);
});

test("bad input is refused", async () => {
  const field = fieldOf([[1, 2]]);
  await expect(effectiveAperture(fieldOf([[1, -2]]))).rejects.toThrow("sample (1, 0) is -2");
  await expect(effectiveAperture({ aperture: field } as never)).rejects.toThrow("SurfaceField");
  for (const options of [undefined, { pressureDrop: NaN }, { pressureDrop: 1, direction: "z" }]) {
    await expect(solveApertureFlow(field, options as never)).rejects.toThrow(InputError);
  }
  await expect(solveApertureFlow(field, { pressuredrop: 1 } as never)).rejects.toThrow("you mean");
});
