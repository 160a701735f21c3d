import { cross, moved, type Point } from "../geometry/index.js";
import { checked, FROM_ZERO, InputError, rejectUnknownKeys, shown } from "../support/index.js";
import { angles } from "./angles.js";
import { strictly, type Distribution } from "./drawing.js";

/** How a fracture lies, in radians, with x east, y north and z up. */
export interface Orientation<Angle = number> {
  /** The direction of a level line, clockwise from north. In 3D the plane dips to its right. */
  readonly strike: Angle;
  /** In 3D only: the angle below the horizontal, from 0 to π/2. */
  readonly dip?: Angle;
}

const FULL_TURN = 2 * Math.PI;

/** The ranges of given angles, and the wider ones of draws, which scatter about those. */
const DIP = /* @__PURE__ */ angles(0, 0.5, "0 to π/2");
const DRAWN_DIP = /* @__PURE__ */ angles(-1, 1, "-π to π");
const TURN = /* @__PURE__ */ angles(-2, 2, "-2π to 2π");
const DRAWN_TURN = /* @__PURE__ */ angles(-4, 4, "-4π to 4π");

/**
 * Planes whose poles have a density proportional to exp(`kappa` cos θ), where θ is the angle from
 * the pole of the plane with this `dip` and `strike`. The typical θ is √(2 / `kappa`).
 */
export function fisher(options: {
  dip: number;
  strike: number;
  kappa: number;
}): Distribution<Required<Orientation>> {
  rejectUnknownKeys(options, ["dip", "strike", "kappa"], "a Fisher distribution");
  const [along, up] = axesOf({
    dip: checked(options.dip, DIP, '"dip"'),
    strike: checked(options.strike, TURN, '"strike"'),
  });
  const kappa = checked(options.kappa, FROM_ZERO, '"kappa"');
  const pole = cross(along, up);
  const share = Math.expm1(-2 * kappa);
  return (random) => {
    // This is 1 − cos θ, which keeps its digits however small θ is.
    const drop = kappa > 0 ? -Math.log1p(share * random.uniform()) / kappa : 2 * random.uniform();
    const sine = Math.sqrt(Math.max(drop * (2 - drop), 0));
    const turn = FULL_TURN * random.uniform();
    const aside = moved(moved([0, 0, 0], along, Math.cos(turn)), up, Math.sin(turn));
    const [x, y, z] = moved(moved([0, 0, 0], pole, 1 - drop), aside, sine);
    return folded(Math.atan2(-y, x), Math.atan2(Math.hypot(x, y), z));
  };
}

/**
 * Strikes with a density proportional to exp(`kappa` cos θ), where θ is the angle from `strike`,
 * not doubled. The typical θ is √(1 / `kappa`). It is for 2D, or with a fixed `dip` for 3D.
 */
export function vonMises(options: {
  strike: number;
  kappa: number;
  dip?: number;
}): Distribution<Orientation> {
  rejectUnknownKeys(options, ["strike", "kappa", "dip"], "a von Mises distribution");
  const strike = checked(options.strike, TURN, '"strike"');
  const deviation = vonMisesAboutZero(checked(options.kappa, FROM_ZERO, '"kappa"'));
  const dip = options.dip === undefined ? {} : { dip: checked(options.dip, DIP, '"dip"') };
  return (random) => ({ strike: wrapped(strike + deviation(random)), ...dip });
}

/** No direction is preferred, among planes in 3D or lines in 2D. */
export function uniformOrientation(dim: 2 | 3 = 3): Distribution<Orientation> {
  if (dim === 2) return vonMises({ strike: 0, kappa: 0 });
  if (dim === 3) return fisher({ dip: 0, strike: 0, kappa: 0 });
  throw new InputError(`The dimension must be 2 or 3, not ${shown(dim)}.`);
}

/** Rejection from a wrapped Cauchy distribution, after Best and Fisher. */
function vonMisesAboutZero(kappa: number): Distribution {
  // Beyond these bounds the method runs out of digits, and its limits are exact to a millionth.
  if (kappa < 1e-6) return (random) => FULL_TURN * random.uniform();
  if (kappa > 1e6) return (random) => random.normal() / Math.sqrt(kappa);
  const r = 0.5 / kappa + Math.hypot(1, 0.5 / kappa);
  return (random) => {
    for (;;) {
      const z = Math.cos(Math.PI * random.uniform());
      const cosine = Math.max(-1, Math.min((1 + r * z) / (r + z), 1));
      const c = kappa * (r - cosine);
      if (random.uniform() > c * Math.exp(1 - c)) continue;
      return random.uniform() < 0.5 ? Math.acos(cosine) : -Math.acos(cosine);
    }
  };
}

/** An angle about an axis, given as a number or a distribution, and brought into one full turn. */
export function turnsOf(given: number | Distribution, what: string): Distribution {
  const draw = strictly(given, typeof given === "function" ? DRAWN_TURN : TURN, what);
  return (random) => wrapped(draw(random));
}

/** A family's orientations, checked and in their usual ranges. In 2D the dip is 0. */
export function orientationsOf(
  given: Orientation<number | Distribution> | Distribution<Orientation>,
  dim: 2 | 3,
  what: string,
): Distribution<Required<Orientation>> {
  const checkDip = (dip: unknown) => {
    if ((dip !== undefined) === (dim === 3)) return;
    throw new InputError(
      dim === 3
        ? `${what} gives no dip, which 3D fractures need. Add one, or use a Fisher distribution.`
        : `${what} gives a dip, which 2D fractures lack. Give only a strike, or use a von Mises distribution.`,
    );
  };
  if (typeof given === "function") {
    const [strikeKey, dipKey] = ["strike", "dip"].map((key) => `The ${key} drawn by ${what}`);
    return (random) => {
      const drawn = given(random);
      const strike = checked(drawn?.strike, DRAWN_TURN, strikeKey);
      checkDip(drawn.dip);
      return folded(strike, checked(drawn.dip ?? 0, DRAWN_DIP, dipKey));
    };
  }
  rejectUnknownKeys(given, ["strike", "dip"], what);
  checkDip(given.dip);
  const strike = turnsOf(given.strike, `${what}.strike`);
  const dipRange = typeof given.dip === "function" ? DRAWN_DIP : DIP;
  const dip = strictly(given.dip ?? 0, dipRange, `${what}.dip`);
  return (random) => folded(strike(random), dip(random));
}

/** The unit vectors along the strike and up the dip. */
export function axesOf({ strike, dip }: Required<Orientation>): [Point, Point] {
  const [[north, east], [cosDip, sinDip]] = [cosAndSin(strike), cosAndSin(dip)];
  return [
    [east, north, 0],
    [-north * cosDip, east * cosDip, sinDip],
  ];
}

/** Exact at right angles, so that upright and level fractures are just that. */
export function cosAndSin(angle: number): [number, number] {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [Math.abs(cos) < 1e-15 ? 0 : cos, Math.abs(sin) < 1e-15 ? 0 : sin];
}

/** The same plane with a dip from 0 to π/2: one tilted past level or upright dips the other way. */
function folded(strike: number, dip: number): Required<Orientation> {
  const least = dip - Math.PI * Math.ceil(dip / Math.PI - 0.5);
  return { strike: wrapped(least < 0 ? strike + Math.PI : strike), dip: Math.abs(least) };
}

function wrapped(angle: number): number {
  return angle - FULL_TURN * Math.floor(angle / FULL_TURN);
}
