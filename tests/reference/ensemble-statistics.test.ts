import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { summarize } from "../../src/ensemble/statistics.js";
import { Random } from "../../src/support/index.js";

const NUMPY = `
import json, sys, numpy as np
samples, p = json.load(sys.stdin)
print(json.dumps([[np.mean(s), np.std(s, ddof=1), *np.quantile(s, p)] for s in samples]))`;

test("the mean, the deviation and the quantiles are NumPy's", () => {
  const random = new Random(3);
  const probabilities = [0, 0.05, 1 / 3, 0.5, 0.95, 1];
  const samples = [2, 3, 20, 101].map((length) =>
    Array.from({ length }, () => Math.exp(3 * random.normal())),
  );
  const input = JSON.stringify([samples, probabilities]);
  const printed = execFileSync("/usr/bin/python3", ["-c", NUMPY], { input, encoding: "utf8" });
  const member = { name: "", seed: 1, parameters: {} };
  for (const [i, expected] of (JSON.parse(printed) as number[][]).entries()) {
    const done = samples[i].map((rate) => ({
      ...member,
      status: "done" as const,
      measures: { rate },
    }));
    const failed = { ...member, status: "failed" as const, measures: {} };
    const [group] = summarize([[failed, ...done]], probabilities).statistics;
    const { count, mean, deviation, quantiles } = group.measures.rate;
    expect([count, group.failed]).toEqual([done.length, 1]);
    [mean, deviation, ...quantiles].forEach((value, k) =>
      expect(value / expected[k]).toBeCloseTo(1, 13),
    );
  }
});
