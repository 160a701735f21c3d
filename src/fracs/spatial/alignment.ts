import {
  boundingBox,
  distance,
  dot,
  heightAbove,
  liesIn,
  meanPoint,
  minus,
  moved,
  norm,
  projectOnto,
  unit,
  type Plane,
  type Point,
} from "../../geometry/index.js";
import { leastChange, type Equation } from "./least-change.js";
import { LEAST_SLOPE, SLANT_LIMIT, type Approach, type Precision, type Sheet } from "./sheet.js";

/** A plane that moves as one: that of some coplanar sheets, or a side of the domain if it has none. */
interface Carrier {
  plane: Plane;
  readonly sheets: readonly Sheet[];
}

/** A point that more planes nearly pass through than can be expected to meet there. */
interface Knot {
  readonly point: Point;
  readonly carriers: readonly Carrier[];
}

/** A weighted sum of the planes' heights at a point, which is zero if they all meet near it. */
interface Mismatch {
  readonly point: Point;
  readonly weights: ReadonlyMap<Carrier, number>;
  readonly value: number;
}

/** Who gives way, tried in turn: constraints, also planes oblique to the axes, and then all. */
const MAY_MOVE: readonly ((leader: Sheet) => boolean)[] = [
  ({ isFracture }) => !isFracture,
  ({ isFracture, plane }) => !isFracture || !plane.normal.some((value) => Math.abs(value) === 1),
  () => true,
];

/**
 * Closes the gaps that moving single vertices cannot. Where three planes nearly share a line, or four
 * a point, it shifts and tilts them as little as it takes to make that exact.
 *
 * @param groups - The sheets, in groups that share a plane.
 * @param sides - The planes of the domain's boundary, which stay.
 */
export function alignPlanes(
  groups: readonly (readonly Sheet[])[],
  approaches: readonly Approach[],
  sides: readonly Plane[],
  precision: Precision,
): void {
  const carriers = groups.map((sheets) => ({ plane: sheets[0].plane, sheets }));
  const knots = knotsOf(carriers, approaches, sides, precision.tolerance);
  const knotted = [...new Set(knots.flatMap((knot) => knot.carriers))].filter(
    ({ sheets }) => sheets.length > 0,
  );
  for (const mayMove of MAY_MOVE) {
    for (const carrier of knotted) carrier.plane = carrier.sheets[0].plane;
    if (
      settle(
        knots,
        knotted.filter(({ sheets }) => mayMove(sheets[0])),
        precision,
      )
    )
      break;
  }
  for (const { plane, sheets } of knotted) {
    const reach = SLANT_LIMIT * precision.tolerance;
    if (plane === sheets[0].plane || !sheets.every((s) => liesIn(plane, s.points, reach))) continue;
    for (const sheet of sheets) sheet.layIn(plane);
  }
}

/** Looks for knots at the vertices of sheets and at the ends of the lines along which they meet. */
function knotsOf(
  carriers: readonly Carrier[],
  approaches: readonly Approach[],
  sides: readonly Plane[],
  tolerance: number,
): Knot[] {
  const fixed = sides.map((plane) => ({ plane, sheets: [] }));
  const surroundings = new Map(
    carriers.flatMap((own) =>
      own.sheets.map((sheet) => {
        return [sheet, { own, near: new Set([...fixed, own]), points: [...sheet.points] }];
      }),
    ),
  );
  for (const { pair, contact } of approaches) {
    const [first, second] = pair.map((sheet) => surroundings.get(sheet));
    if (!first || !second) continue;
    first.near.add(second.own);
    second.near.add(first.own);
    for (const { points } of [first, second]) points.push(...contact.segments.flat());
  }
  return [...surroundings.values()].flatMap(({ near, points }) => {
    const candidates = [...near];
    return points
      .map((point) => ({
        point,
        carriers: candidates.filter(
          ({ plane }) => Math.abs(heightAbove(plane, point)) <= tolerance,
        ),
      }))
      .filter((knot) => knot.carriers.length > 2 && mismatchesAt(knot, tolerance).length > 0);
  });
}

/** Steps onto one plane after another. A plane that earlier ones leave no way to reach mismatches. */
function mismatchesAt({ point: start, carriers }: Knot, tolerance: number): Mismatch[] {
  const mismatches: Mismatch[] = [];
  /** Directions at right angles to each other, each a weighted sum of the planes' normals. */
  const taken: { way: Point; weights: Map<Carrier, number> }[] = [];
  let point = start;
  for (const carrier of carriers) {
    let way = carrier.plane.normal;
    const weights = new Map([[carrier, 1]]);
    for (const earlier of taken) {
      const share = dot(way, earlier.way) / dot(earlier.way, earlier.way);
      way = moved(way, earlier.way, -share);
      for (const [other, weight] of earlier.weights) {
        weights.set(other, (weights.get(other) ?? 0) - share * weight);
      }
    }
    const value = heightAbove(carrier.plane, point);
    if (norm(way) < LEAST_SLOPE) {
      mismatches.push({ point, weights, value });
    } else if (Math.abs(value) <= SLANT_LIMIT * tolerance * norm(way)) {
      point = moved(point, way, -value / dot(way, way));
      taken.push({ way, weights });
    }
  }
  return mismatches;
}

/** Newton's method on the planes that may move. Says whether all the knots were closed. */
function settle(
  knots: readonly Knot[],
  movable: readonly Carrier[],
  precision: Precision,
): boolean {
  const { tolerance, resolution, roundOff } = precision;
  // A plane's four unknowns are its rise at its middle, and its tilt as a vector times its size.
  const frames = new Map(
    movable.map((carrier, i) => {
      const { min, max } = boundingBox(carrier.sheets.flatMap(({ points }) => points));
      const middle = projectOnto(carrier.plane, meanPoint([min, max]));
      return [carrier, { first: 4 * i, middle, size: distance(min, max) / 4 }];
    }),
  );
  const equationOf = ({ point, weights, value }: Mismatch): Equation => {
    const [unknowns, factors]: number[][] = [[], []];
    for (const [carrier, weight] of weights) {
      const frame = frames.get(carrier);
      if (!frame) continue;
      unknowns.push(frame.first, frame.first + 1, frame.first + 2, frame.first + 3);
      factors.push(weight, ...minus(point, frame.middle).map((arm) => (weight * arm) / frame.size));
    }
    return { unknowns, factors, value };
  };
  for (let round = 0; ; round++) {
    const mismatches = knots.flatMap((knot) => mismatchesAt(knot, tolerance));
    if (mismatches.every(({ value }) => Math.abs(value) <= resolution / 8)) return true;
    if (round === 4 || movable.length === 0) return false;
    const accuracy = Math.max(roundOff, resolution / 1000);
    const change = leastChange(
      mismatches.map(equationOf),
      4 * movable.length,
      accuracy,
      2 * tolerance,
    );
    for (const [carrier, { first, middle, size }] of frames) {
      const [rise, ...tilt] = change.subarray(first, first + 4);
      if (Math.hypot(rise, ...tilt) <= roundOff / 8) continue;
      const { normal } = carrier.plane;
      carrier.plane = {
        origin: moved(projectOnto(carrier.plane, middle), normal, rise),
        normal: unit(moved(normal, tilt, -1 / size)),
      };
    }
  }
}
