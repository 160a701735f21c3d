import { LineFracture } from "../../src/fracs/index.js";
import { distance, pointAlong, type Point } from "../../src/geometry/index.js";
import { Random } from "../../src/support/index.js";

/** Traces with the faults of digitized maps. Their bounding box is a square. */
export interface MessyMap {
  readonly fractures: LineFracture[];
  /** The side of the square, in m. */
  readonly side: number;
  /** Undefined for the default; otherwise up to a twelfth of a typical trace. */
  readonly tolerance: number | undefined;
  /** From a quarter to a fiftieth of the side. */
  readonly cellSize: number;
}

type Trace = Point[];

/** Draws in the unit square. Misses range from round-off to a hundredth of it. */
class Digitizer {
  readonly traces: Trace[] = [];

  constructor(
    private readonly random: Random,
    private readonly typicalLength: number,
  ) {}

  between(low: number, high: number): number {
    return low + (high - low) * this.random.uniform();
  }

  pick<T>(choices: readonly T[]): T {
    return choices[Math.floor(this.between(0, choices.length))];
  }

  miss(): number {
    return this.pick([-1, 1]) * 10 ** this.between(-12, -2);
  }

  /** Half of the misses are near the default tolerance, where joining has most to decide. */
  nudged(point: Point, size = this.pick([this.miss(), 10 ** this.between(-6.5, -5)])): Point {
    return point.map((value) => value + size * this.between(-1, 1));
  }

  pointOn(trace: Trace): Point {
    const i = Math.floor(this.between(1, trace.length));
    return pointAlong(
      [trace[i - 1], trace[i]],
      this.pick([0, 1, this.between(0, 1), this.between(0, 1)]),
    );
  }

  /** A wavy polyline. */
  walk(start: Point, heading = this.pick([0.3, 1.7, 4.4]) + 0.3 * this.random.normal()): Trace {
    const steps = Math.ceil(this.between(0, 6));
    const step = (this.typicalLength * Math.exp(0.7 * this.random.normal())) / steps;
    const trace = [start];
    for (let i = 0; i < steps; i++, heading += 0.15 * this.random.normal())
      trace.push([trace[i][0] + step * Math.cos(heading), trace[i][1] + step * Math.sin(heading)]);
    return trace;
  }

  anywhere(): Point {
    return [this.between(0, 1), this.between(0, 1)];
  }
}

const FAULTS: Record<string, (pen: Digitizer, host: Trace) => Trace> = {
  nearMiss: (pen, host) => pen.walk(pen.nudged(pen.pointOn(host))),
  abutting: (pen, host) => pen.walk(pen.pointOn(host)).toReversed(),
  overshoot: (pen, host) => {
    const [start, next, ...rest] = pen.walk(pen.pointOn(host));
    return [
      pointAlong([start, next], -Math.abs(pen.miss()) / distance(start, next)),
      next,
      ...rest,
    ];
  },
  duplicate: (_, host) => host,
  reversed: (_, host) => host.toReversed(),
  partial: (pen, host) => [pointAlong([host[0], host[1]], pen.between(0, 1)), ...host.slice(1, 3)],
  digitizedTwice: (pen, host) => {
    const hair = pen.miss();
    const middles = host.slice(1).map((to, i) => pointAlong([host[i], to], pen.between(0, 1)));
    const points = host.flatMap((point, i) => [point, ...middles.slice(i, i + 1)]);
    return pen.pick([host, points]).map((point) => pen.nudged(point, hair));
  },
  sliver: (pen, [a, b]) => [a, pen.nudged(pointAlong([a, b], pen.between(0.3, 1.5)))],
  repeatedVertices: (pen) =>
    pen.walk(pen.anywhere()).flatMap((point) => [point, point, pen.nudged(point)]),
  stray: (pen, host) => {
    const point = pen.pick([pen.anywhere(), pen.pointOn(host)]);
    return [point, pen.pick([point, pen.nudged(point)])];
  },
  loop: (pen) => {
    const trace = pen.walk(pen.anywhere());
    return [...trace, pen.walk(trace[0])[1], pen.pick([trace[0], pen.nudged(trace[0])])];
  },
  doublingBack: (pen) => {
    const trace = pen.walk(pen.anywhere());
    const hair = pen.pick([0, pen.miss()]);
    return [
      ...trace,
      ...trace
        .toReversed()
        .slice(1, 3)
        .map((point) => pen.nudged(point, hair)),
    ];
  },
  alongTheBox: (pen) => {
    const [axis, side, hair] = [pen.pick([0, 1]), pen.pick([0, 1]), pen.pick([0, pen.miss()])];
    const flattened = pen.walk(pen.anywhere()).map((point) => point.with(axis, side));
    return flattened.map((point) => pen.nudged(point, hair));
  },
};

/** Half of the traces are sound. The seed also picks the scale, the origin, any rounding and the settings. */
export function messyMap(seed: number, traceCount: number): MessyMap {
  const pen = new Digitizer(new Random(seed), 1.2 / Math.sqrt(traceCount));
  const { traces } = pen;
  const faults = Object.values(FAULTS);
  // These two span the box, and what would leave it is pressed against its sides.
  traces.push(pen.walk([0, 0], 0.6), pen.walk([1, 1], 4));
  while (traces.length < traceCount) {
    const isSound = traces.length % 2 === 0;
    const trace = isSound ? pen.walk(pen.anywhere()) : pen.pick(faults)(pen, pen.pick(traces));
    if (trace.flat().every(Number.isFinite)) traces.push(trace);
  }
  const side = pen.pick([1, 50, 4000]);
  const origin = pen.pick([
    [0, 0],
    [466000, 6692000],
    [-53000, 6731000],
  ]);
  const digit = pen.pick([0, 0, 1e-5, 1e-3]);
  const place = (value: number, axis: number) => {
    const rounded = digit > 0 ? digit * Math.round(value / digit) : value;
    return origin[axis] + side * Math.min(Math.max(rounded, 0), 1);
  };
  const fractures = traces.map((trace) => new LineFracture(trace.map((point) => point.map(place))));
  const tolerance = [undefined, undefined, 1e-3 * side, (0.1 * side) / Math.sqrt(traceCount)][
    seed % 4
  ];
  return { fractures, side, tolerance, cellSize: side / [4, 20, 50][seed % 3] };
}
