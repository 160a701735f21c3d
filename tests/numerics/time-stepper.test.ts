import { expect, test } from "vitest";
import { TimeStepper, type TimeStep } from "../../src/numerics/index.js";

function stepsOf(end: number, step: number, fails = (_: TimeStep) => false): TimeStep[] {
  const stepper = new TimeStepper({ end, step });
  const steps: TimeStep[] = [];
  while (!stepper.isFinished) {
    if (!fails(stepper.proposal)) {
      steps.push(stepper.proposal);
      stepper.accept();
    } else if (!stepper.cut()) break;
  }
  return steps;
}

test.each([
  [1, 0.1],
  [1e-14, 1e-15],
  [1e14, 1e13],
  [0.7, 0.07],
])("%f in steps of %f is ten equal steps", (end, step) => {
  const steps = stepsOf(end, step);
  expect(steps.map(({ size }) => size)).toEqual(Array(10).fill(step));
  expect(steps[9].time).toBe(end);
});

test("the last step is shortened to hit the end", () => {
  expect(stepsOf(10, 4).map(({ time, size }) => [time, size])).toEqual([
    [4, 4],
    [8, 4],
    [10, 2],
  ]);
  expect(stepsOf(1, 4)).toEqual([{ index: 1, time: 1, size: 1 }]);
});

test("a cut step grows back, and still hits every scheduled time", () => {
  const fails = ({ time, size }: TimeStep) => time - size === 4 && size > 1;
  expect(stepsOf(12, 4, fails).map(({ time }) => time)).toEqual([4, 5, 6, 8, 12]);
});

test("cutting ends", () => {
  expect(stepsOf(2, 1, ({ time }) => time > 1)).toHaveLength(1);
});
