import { describe, expect, it } from "vitest";
import { semivarianceAt, surfaceVariogram, type VariogramFit } from "fissura";
import { fitVariogram } from "../../../src/surfaces/statistics/variogram-fit.js";
import { fromRows, gap, mean, noise } from "./fields.js";

describe("the empirical variogram", () => {
  it.each([undefined, 1.93, 100, "mean", "median"] as const)(
    "is that of all pairs up to %s",
    (maxLag) => {
      const field = noise(7, 9);
      const pairs = [...field.values].flatMap((z, a) =>
        [...field.values.subarray(0, a)].map((other, b) => ({
          distance: Math.hypot(
            0.5 * ((a % 7) - (b % 7)),
            0.25 * (Math.floor(a / 7) - Math.floor(b / 7)),
          ),
          half: (z - other) ** 2 / 2,
        })),
      );
      const distances = pairs.map(({ distance }) => distance).sort((a, b) => a - b);
      const named = { mean: mean(distances), median: distances[(pairs.length - 1) / 2] };
      const end =
        typeof maxLag === "string" ? named[maxLag] : Math.min(maxLag ?? 9, Math.hypot(3, 2));
      const bins = [0, 1, 2].map((k) =>
        pairs.filter(
          ({ distance: d }) => d <= end && Math.min(Math.floor((3 * d) / end + 1e-9), 2) === k,
        ),
      );
      const found = surfaceVariogram(
        field.map((z) => z + 1e6),
        { lags: 3, maxLag, models: [] },
      );
      expect(found.pairCount).toEqual(bins.map(({ length }) => length));
      expect(gap(found.upperEdge, [end / 3, end / 1.5, end])).toBeLessThan(1e-12);
      expect(
        gap(
          found.lag,
          bins.map((bin) => mean(bin.map((p) => p.distance))),
        ),
      ).toBeLessThan(1e-12);
      expect(
        gap(
          found.semivariance,
          bins.map((bin) => mean(bin.map((p) => p.half))),
        ),
      ).toBeLessThan(1e-17);
    },
  );

  it("draws as many different cells as asked, by its seed", () => {
    const draw = (seed: number) =>
      surfaceVariogram(noise(20, 20), { samples: 300, seed, models: [] });
    expect(draw(1).pairCount.reduce((sum, each) => sum + each)).toBe((300 * 299) / 2);
    expect(draw(1)).toEqual(draw(1));
    expect(draw(1)).not.toEqual(draw(2));
  });

  it("leaves out empty bins, and models with too many parameters", () => {
    const { lag, semivariance, fits } = surfaceVariogram(fromRows([0, 1, 2]));
    expect([lag, semivariance]).toEqual([
      [1, 2],
      [0.5, 2],
    ]);
    expect(fits.map(({ levelsOff }) => levelsOff)).toEqual([false, false, false, false]);
  });

  it("refuses bad options", () => {
    const field = noise(5, 5);
    expect(() => surfaceVariogram(field, { maxLag: 0.1 })).toThrow(/Raise "maxLag"/);
    expect(() => surfaceVariogram(field, { samples: 1e6 })).toThrow(/2 to 50,000/);
    expect(() => surfaceVariogram(field, { models: ["matérn" as never] })).toThrow(/"matern"/);
  });
});

const FIT = { range: 6e-3, sill: 2e-8, nugget: 0, misfit: 0, levelsOff: true };

it("has Matérn's closed forms at half-integer smoothness", () => {
  const forms = [() => 1, (x: number) => 1 + x, (x: number) => 1 + x + (x * x) / 3];
  forms.forEach((form, k) => {
    const fit = { ...FIT, model: "matern", shape: k + 0.5, range: 1, sill: 1 } as const;
    for (const lag of [0, 1e-6, 0.1, 1, 30]) {
      const x = 4 * Math.sqrt(fit.shape) * lag;
      expect(semivarianceAt(fit, lag)).toBeCloseTo(1 - form(x) * Math.exp(-x), 12);
    }
  });
});

it.each<Pick<VariogramFit, "model" | "shape">>([
  { model: "spherical" },
  { model: "exponential" },
  { model: "gaussian" },
  { model: "cubic" },
  { model: "stable", shape: 1.4 },
  { model: "matern", shape: 1.2 },
])("recovers the parameters of a $model model", (kind) => {
  for (const nugget of [0, 5e-9]) {
    const lag = Array.from({ length: 12 }, (_, k) => (k + 1) * 1e-3);
    // The last lag is far out, so that the greatest semivariance does not bound the sill.
    lag.push(0.1);
    const semivariance = lag.map((each) => semivarianceAt({ ...FIT, ...kind, nugget }, each));
    const fit = fitVariogram(kind.model, { lag, semivariance, weights: lag }, 0.1, nugget > 0);
    const found = fit
      ? [fit.range / FIT.range, fit.sill / FIT.sill, fit.nugget / FIT.sill, fit.shape ?? 0]
      : [];
    expect(gap(found, [1, 1, nugget / FIT.sill, kind.shape ?? 0])).toBeLessThan(1e-4);
  }
});
