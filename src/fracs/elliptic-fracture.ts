import { checkedPoint, moved, type Point } from "../geometry/index.js";
import { InputError, rejectUnknownKeys, shown } from "../support/index.js";
import type { FractureOptions } from "./fracture.js";
import { checkPositive } from "./meshing.js";
import { PlaneFracture } from "./plane-fracture.js";

/** An ellipse in 3D, with x east, y north and z up. Lengths are in metres and angles in radians. */
export interface Ellipse {
  /** Its centre. */
  readonly centre: Point;
  /** Half its length. */
  readonly semiMajor: number;
  /** Half its width, at most `semiMajor`. Default: `semiMajor`, which makes a disc. */
  readonly semiMinor?: number;
  /** The angle below the horizontal, from 0 to π/2. */
  readonly dip: number;
  /** The direction of a level line, clockwise from north, such that the plane dips to the right. */
  readonly strike: number;
  /** From the strike to the major axis, counterclockwise seen from above the plane. Default: 0. */
  readonly rotation?: number;
  /** The number of vertices of the polygon that stands for it, from 3 to 1000. Default: 16. */
  readonly vertexCount?: number;
}

const KEYS = ["centre", "semiMajor", "semiMinor", "dip", "strike", "rotation", "vertexCount"];

/** A fracture in the shape of an ellipse, as a polygon with its vertices on that ellipse. */
export class EllipticFracture extends PlaneFracture {
  /** The ellipse as given, with the defaults filled in. */
  readonly ellipse: Required<Ellipse>;

  /** The first vertex is at the end of the major axis, and `normal` points upwards. */
  constructor(ellipse: Ellipse, options: FractureOptions = {}) {
    const checked = checkedEllipse(ellipse);
    super(verticesOf(checked), options);
    this.ellipse = checked;
  }

  /** The centre of the ellipse. */
  override get centre(): Point {
    return this.ellipse.centre;
  }

  /** The dip as given. */
  override get dip(): number {
    return this.ellipse.dip;
  }

  /** The strike as given, turned by a full circle if that brings it from 0 to below 2π. */
  override get strike(): number {
    const { strike } = this.ellipse;
    return (strike < 0 ? strike + 2 * Math.PI : strike) % (2 * Math.PI);
  }

  /** A copy, with any of the options replaced. With other vertices it is a plain polygon. */
  override copy(
    changes: FractureOptions & { readonly points?: readonly Point[] } = {},
  ): PlaneFracture {
    const { points, ...options } = changes;
    if (points) return super.copy(changes);
    return new EllipticFracture(this.ellipse, { ...this.options, ...options });
  }
}

function checkedEllipse(ellipse: Ellipse): Required<Ellipse> {
  if (typeof ellipse !== "object" || ellipse === null || Array.isArray(ellipse)) {
    throw new InputError(
      "An ellipse must be an object such as { centre: [0, 0, 0], semiMajor: 1, dip: 0, strike: 0 }.",
    );
  }
  rejectUnknownKeys(ellipse, KEYS, "an ellipse");
  const { semiMajor, semiMinor = semiMajor, dip, strike, rotation = 0, vertexCount = 16 } = ellipse;
  const centre = checkedPoint(ellipse.centre, [3], "The centre of an ellipse");
  checkPositive(semiMajor, "semiMajor");
  checkPositive(semiMinor, "semiMinor");
  if (semiMinor > semiMajor) {
    throw new InputError(
      `"semiMinor" (${semiMinor}) must not exceed "semiMajor" (${semiMajor}). Swap them, and add π/2 to "rotation".`,
    );
  }
  checkAngle(dip, "dip", [0, Math.PI / 2], "0 to π/2");
  checkAngle(strike, "strike", [-2 * Math.PI, 2 * Math.PI], "-2π to 2π");
  checkAngle(rotation, "rotation", [-2 * Math.PI, 2 * Math.PI], "-2π to 2π");
  if (!(Number.isInteger(vertexCount) && vertexCount >= 3 && vertexCount <= 1000)) {
    throw new InputError(
      `"vertexCount" must be an integer from 3 to 1000, not ${shown(vertexCount)}.`,
    );
  }
  return Object.freeze({ centre, semiMajor, semiMinor, dip, strike, rotation, vertexCount });
}

function checkAngle(angle: number, key: string, [least, most]: number[], range: string): void {
  // A right angle written with a few digits, such as 1.5708, may be rounded up.
  if (Number.isFinite(angle) && angle >= least * 1.0001 && angle <= most * 1.0001) return;
  const advice =
    angle > most || angle < -most
      ? ' If it is in degrees, multiply it by π/180, or in a case file write "60 deg".'
      : "";
  throw new InputError(`"${key}" must be from ${range} radians, not ${shown(angle)}.${advice}`);
}

/** The cosine and sine, exact at right angles so that upright and level fractures are just that. */
function turn(angle: number): number[] {
  return [Math.cos(angle), Math.sin(angle)].map((value) => (Math.abs(value) < 1e-15 ? 0 : value));
}

function verticesOf(ellipse: Required<Ellipse>): Point[] {
  const { centre, semiMajor, semiMinor, vertexCount } = ellipse;
  const [[north, east], [cosDip, sinDip]] = [turn(ellipse.strike), turn(ellipse.dip)];
  const [cos, sin] = turn(ellipse.rotation);
  const alongStrike = [east, north, 0];
  const upDip = [-north * cosDip, east * cosDip, sinDip];
  return Array.from({ length: vertexCount }, (_, i) => {
    const [c, s] = turn((2 * Math.PI * i) / vertexCount);
    const [long, wide] = [semiMajor * c, semiMinor * s];
    return moved(
      moved(centre, alongStrike, long * cos - wide * sin),
      upDip,
      long * sin + wide * cos,
    );
  });
}
