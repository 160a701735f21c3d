import { LineFracture, PlaneFracture, type Fracture } from "../../fracs/index.js";
import {
  boundingBox,
  checkedPoint,
  cross,
  distanceToSegment,
  dot,
  formatPoint,
  minus,
  moved,
  nearestFraction,
  norm,
  unit,
  type Point,
} from "../../geometry/index.js";
import { InputError } from "../../support/index.js";

/** The sine of the least angle between a fracture's normal and an axis that is to be laid in it. */
const LEAST_SINE = 1e-3;

/** Coordinates along a fracture, in m from the low corner of the rectangle around it. */
export interface FractureFrame {
  /** The sides of that rectangle; for a line, its length and 0. */
  readonly size: readonly number[];
  /** The x and y of the nearest place on the fracture's plane or line, and the distance to it. */
  readonly locate: (point: Point) => readonly [x: number, y: number, off: number];
}

/** On a plane, x is `xAxis` or the first side, and y the normal times x. On a line, x follows it. */
export function frameOf(fracture: Fracture, xAxis: Point | undefined): FractureFrame {
  if (fracture instanceof PlaneFracture) return planeFrame(fracture, xAxis);
  if (!(fracture instanceof LineFracture)) {
    throw new InputError('"fractures" must list the fractures of the model, as it has them.');
  }
  if (xAxis === undefined) return lineFrame(fracture);
  throw new InputError(
    'A profile follows its line from the first vertex. Leave out "xAxis", and reverse the vertices to turn it.',
  );
}

/** The most by which a point lies off the rectangle, along any of its axes or its normal. */
export function gapTo({ size, locate }: FractureFrame, point: Point): number {
  const [x, y, off] = locate(point);
  return Math.max(off, -x, -y, x - size[0], y - size[1]);
}

function planeFrame({ points, normal }: PlaneFracture, xAxis: Point | undefined): FractureFrame {
  const given = checkedPoint(xAxis ?? minus(points[1], points[0]), [3], '"xAxis"');
  const within = moved(given, normal, -dot(given, normal));
  if (!(norm(within) > LEAST_SINE * norm(given))) {
    throw new InputError(
      `"xAxis" is ${formatPoint(given)}, which does not lead along the fracture. Give a direction in its plane.`,
    );
  }
  const x = unit(within);
  const y = cross(normal, x);
  const fromVertex = (point: Point) => [x, y, normal].map((a) => dot(minus(point, points[0]), a));
  const { min, max } = boundingBox(points.map(fromVertex));
  return {
    size: [max[0] - min[0], max[1] - min[1]],
    locate(point) {
      const [u, v, height] = fromVertex(point);
      return [u - min[0], v - min[1], Math.abs(height)];
    },
  };
}

function lineFrame(fracture: LineFracture): FractureFrame {
  const segments = [...fracture.segments()];
  const starts = fracture.localCoordinates().flat();
  return {
    size: [fracture.length, 0],
    locate(point) {
      const gaps = segments.map((segment) => distanceToSegment(segment, point));
      const k = gaps.reduce((best, gap, at) => (gap < gaps[best] ? at : best), 0);
      const along = nearestFraction(segments[k], point) * (starts[k + 1] - starts[k]);
      return [starts[k] + along, 0, gaps[k]];
    },
  };
}
