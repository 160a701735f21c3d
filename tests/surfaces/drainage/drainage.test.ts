import { Random, simulateDrainage, type PoreNetwork, type Throat } from "fissura";
import { expect, test } from "vitest";
import {
  apertureByElimination,
  conductanceByElimination,
  expectRelative,
  fieldOf,
  noise,
  sum,
  type Link,
} from "../flow/fields.js";

const fluids = { surfaceTension: 0.072, contactAngle: 0.5 };
const tension = 0.072 * Math.cos(0.5);
const ends = { inlet: [0], outlet: [1] };
const sizes = [3e-5, 1e-4, 2e-6, 5e-5, 3e-5, 8e-5];
const bundle = (shape: (size: number) => Partial<Throat>): PoreNetwork => ({
  pores: [{ volume: 1 }, {}],
  throats: sizes.map((size) => ({ pores: [0, 1], length: 0.1, ...shape(size) })),
});
const strips = fieldOf(sizes.flatMap((b) => [b, b, b]).map((b) => [b, b, b, b, b]));

test.each([
  ["a bundle of tubes", bundle((radius) => ({ radius })), ends, 2],
  ["a bundle of slits", bundle((aperture) => ({ aperture, width: 0.01 })), ends, 1],
  ["strips of a field", strips, {}, 1],
  ["strips drained from the east", strips, { inlet: "east" as const }, 1],
])("drainage is exact for %s", async (_, medium, sides, power) => {
  const steps = [Infinity, ...new Set(sizes)].sort((a, b) => b - a);
  const share = (chosen: number[], exponent: number) =>
    sum(chosen.map((r) => r ** exponent)) / sum(sizes.map((r) => r ** exponent));
  for (const trapping of [false, true]) {
    const found = await simulateDrainage(medium, { ...fluids, ...sides, trapping });
    expect(found.saturation).toHaveLength(steps.length);
    steps.forEach((least, k) => {
      const [wet, dry] = [sizes.filter((r) => r < least), sizes.filter((r) => r >= least)];
      expectRelative(found.capillaryPressure[k], (2 * tension) / Math.min(least, 1e-4));
      expectRelative(found.saturation[k], share(wet, power));
      expectRelative(found.relativePermeability.wetting[k], share(wet, power + 2));
      expectRelative(found.relativePermeability.nonWetting[k], share(dry, power + 2));
    });
    expect(found.residualSaturation).toBe(0);
    expectRelative(found.breakthrough.capillaryPressure, (2 * tension) / 1e-4);
  }
});

/** Pore 0 is the inlet and pore 1 the outlet. One chain joins them; other throats are at random. */
function randomNetwork(seed: number) {
  const random = new Random(seed);
  const size = () => 1e-5 * 10 ** (2 * random.uniform());
  const pores = Array.from({ length: 25 }, () => ({ radius: 3 * size(), volume: size() ** 3 }));
  const pairs: [number, number][] = [
    [0, 2],
    [2, 3],
    [3, 1],
  ];
  while (pairs.length < 45) {
    const [a, b] = [0, 1].map(() => Math.floor(25 * random.uniform()));
    if (a !== b) pairs.push([a, b]);
  }
  const throats = pairs.map((pair) => ({
    pores: pair,
    radius: size(),
    length: size(),
    volume: size() ** 3,
  }));
  return { pores, throats };
}

/** Searches the whole front, and every way to the outlet, at each step. */
function invadeByHand(
  sizeOf: number[],
  pairs: number[][],
  [inlet, outlet]: number[],
  trapping: boolean,
) {
  const around = sizeOf.map((_, site) =>
    pairs.filter((pair) => pair.includes(site)).map(([a, b]) => a + b - site),
  );
  const filled = [inlet];
  for (;;) {
    const free = new Set([outlet]);
    for (const site of free)
      for (const next of around[site]) if (!filled.includes(next)) free.add(next);
    const front = filled
      .flatMap((site) => around[site])
      .filter((site) => site !== outlet && !filled.includes(site) && (!trapping || free.has(site)));
    if (front.length === 0) return filled.slice(1);
    filled.push(front.reduce((best, site) => (sizeOf[site] > sizeOf[best] ? site : best)));
  }
}

test.each([false, true])(
  "random networks agree with brute force; trapping: %s",
  async (trapping) => {
    for (let seed = 0; seed < 12; seed++) {
      const network = randomNetwork(seed);
      const sites = [...network.pores, ...network.throats];
      const pairs = network.throats.flatMap(({ pores }, k) => pores.map((pore) => [pore, 25 + k]));
      const order = invadeByHand(
        sites.map(({ radius }) => radius),
        pairs,
        [0, 1],
        trapping,
      );
      const found = await simulateDrainage(network, {
        ...fluids,
        ...ends,
        trapping,
        points: Infinity,
      });
      const { pores, throats } = found.invasionOrder;
      expect([...pores, ...throats]).toEqual(sites.map((_, site) => order.indexOf(site)));

      const volume = (holds: (site: number) => boolean) =>
        sum(sites.map((each, site) => (site > 1 && holds(site) ? each.volume : 0)));
      const conductance = (holds: (site: number) => boolean) => {
        const links = network.throats.flatMap(({ pores: [a, b], radius, length }, k): Link[] =>
          [a, b, 25 + k].every((site) => site < 2 || holds(site))
            ? [[24 - a, 24 - b, radius ** 4 / length]]
            : [],
        );
        return conductanceByElimination(25, links);
      };
      found.capillaryPressure.forEach((pressure, k) => {
        const stop = order.findIndex(
          (site) => (2 * tension) / sites[site].radius > pressure * (1 + 1e-12),
        );
        const dry = order.slice(0, k === 0 ? 0 : stop < 0 ? undefined : stop);
        const [isDry, isWet] = [
          (site: number) => dry.includes(site),
          (site: number) => !dry.includes(site),
        ];
        expectRelative(found.saturation[k], volume(isWet) / volume(() => true));
        const whole = conductance(() => true);
        expectRelative(found.relativePermeability.wetting[k], conductance(isWet) / whole, 1e-10);
        expectRelative(found.relativePermeability.nonWetting[k], conductance(isDry) / whole, 1e-10);
      });
    }
  },
);

test.each([false, true])(
  "a field with contact agrees with brute force; trapping: %s",
  async (trapping) => {
    const field = noise([12, 9], 4, 1, 0.15);
    const { values } = field;
    const pairs = [...values.keys()].flatMap((k) => [
      k % 12 === 11 ? [k, 109] : [k, k + 1],
      ...(k % 12 === 0 ? [[k, 108]] : []),
      ...(k < 96 ? [[k, k + 12]] : []),
    ]);
    const sizeOf = [...values, 1, 1];
    const open = pairs.filter((pair) => pair.every((site) => sizeOf[site] > 0));
    const order = invadeByHand(sizeOf, open, [108, 109], trapping);
    const found = await simulateDrainage(field, { ...fluids, trapping, points: 5 });
    expect([...found.invasionOrder.pores]).toEqual([...values.keys()].map((k) => order.indexOf(k)));
    const leftAfter = (dry: number[]) => 1 - sum(dry.map((k) => values[k])) / sum(values);
    const untilOutlet = order.slice(0, order.findIndex((k) => k % 12 === 11) + 1);
    expectRelative(found.breakthrough.saturation, leftAfter(untilOutlet));
    expect(found.residualSaturation).toBeCloseTo(leftAfter(order), 12);
    expect(found.saturation).toHaveLength(5);
    expect(found.saturation.at(-1)).toBe(found.residualSaturation);
    const drained = field.map((b, i, j) => (order.includes(i + 12 * j) ? b : 0));
    const exact = (apertureByElimination(drained) / apertureByElimination(field)) ** 3;
    expectRelative(found.relativePermeability.nonWetting[4], exact, 1e-10);
  },
);

test("points are spread evenly over the saturation", async () => {
  const field = fieldOf(Array.from({ length: 200 }, (_, j) => [1e-4 * (1 + j / 50)]));
  const { saturation } = await simulateDrainage(field, { ...fluids, points: 5 });
  [1, 0.75, 0.5, 0.25, 0].forEach((exact, k) => expect(saturation[k]).toBeCloseTo(exact, 2));
});

test("resolved bursts fill the jump behind a neck, at the neck's pressure", async () => {
  const field = fieldOf(
    Array.from({ length: 40 }, (_, j) => [j === 0 ? 1e-4 : 1e-5, 1e-3 * (1 + j / 40)]),
  );
  const atRest = await simulateDrainage(field, { ...fluids, points: 6 });
  expect(atRest.saturation[1]).toBeLessThan(0.01);
  const found = await simulateDrainage(field, { ...fluids, points: 6, resolveBursts: true });
  for (const k of [1, 2, 3, 4]) {
    expect(found.saturation[k]).toBeCloseTo(1 - k / 5, 1);
    expectRelative(found.capillaryPressure[k], (2 * tension) / 1e-4);
    // The wide column fills from the south, up to the volume that has left.
    let room = (1 - found.saturation[k] + 1e-9) * sum(field.values) - 1e-4;
    const drained = field.map((b, i, j) => ((i === 0 ? j === 0 : (room -= b) >= 0) ? b : 0));
    const exact = (apertureByElimination(drained) / apertureByElimination(field)) ** 3;
    expectRelative(found.relativePermeability.nonWetting[k], exact, 1e-9);
  }
});

const tube = { pores: [0, 1], radius: 1e-4, length: 1 };
const pair = (throat: object) => ({ pores: [{}, {}], throats: [{ ...tube, ...throat }] });

test.each<[unknown, object, string]>([
  [fieldOf([[1, 0, 1]]), {}, "No open path"],
  [fieldOf([[1]]), { inlet: "north", outlet: "north" }, "both inlet and outlet"],
  [fieldOf([[1]]), { inlet: "left" }, "Choose from: west"],
  [fieldOf([[1]]), { contactAngle: 30 }, "in radians"],
  [fieldOf([[1]]), { surfaceTension: undefined }, '"surfaceTension" must be'],
  [fieldOf([[1]]), { points: 1 }, '"points" must be'],
  [fieldOf([[1]]), { traping: true }, 'Did you mean "trapping"'],
  [{ aperture: 1 }, {}, "or a SurfaceField"],
  [pair({}), {}, '"inlet" must list'],
  [pair({}), { inlet: [0], outlet: [2] }, "numbered from 0 to 1"],
  [pair({}), { inlet: [0], outlet: [1, 0] }, "Pore 0 is both"],
  [pair({ pores: [1, 2] }), ends, "The pores of throat 0"],
  [pair({ aperture: 1 }), ends, "either a radius"],
  [pair({ radius: -1 }), ends, "The radius of throat 0"],
  [pair({ volume: 0 }), ends, "no volume"],
])("bad input %# is refused", async (medium, options, message) => {
  await expect(simulateDrainage(medium as never, { ...fluids, ...options })).rejects.toThrow(
    message,
  );
});
