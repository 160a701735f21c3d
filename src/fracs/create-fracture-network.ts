import { boundingBox, ClosedSurface, Domain, formatPoint } from "../geometry/index.js";
import { InputError, rejectUnknownKeys } from "../support/index.js";
import type { Fracture } from "./fracture.js";
import { checkedFractures } from "./fracture-list.js";
import type { FractureNetwork } from "./fracture-network.js";
import { FractureNetwork2d } from "./fracture-network-2d.js";
import { FractureNetwork3d } from "./fracture-network-3d.js";
import { LineFracture } from "./line-fracture.js";
import { checkFlag, checkPositive } from "./meshing.js";
import { PlaneFracture } from "./plane-fracture.js";
import { resolution, usualTolerance, widthOf } from "./resolution.js";
import { metres } from "./wording.js";

/** How a network is put together. */
export interface NetworkOptions<Shape extends Fracture = Fracture> {
  /** Shapes that the mesh must follow, such as layer boundaries, without being fractures. */
  readonly constraints?: readonly Shape[];
  /** Features closer than this many metres are joined. Default: 1e-6 of the domain's diagonal. */
  readonly tolerance?: number;
  /** Leaves out fractures that meet neither another fracture nor the boundary. Default: false. */
  readonly dropIsolated?: boolean;
}

/**
 * Clips fractures to a domain (by default their bounding box), joins those that nearly touch and
 * finds where they meet. Every change is listed in the network's `notices`; the input is untouched.
 */
export function createFractureNetwork(
  fractures: readonly LineFracture[],
  domain?: Domain,
  options?: NetworkOptions<LineFracture>,
): FractureNetwork2d;
/** The same for polygons in 3D. */
export function createFractureNetwork(
  fractures: readonly PlaneFracture[],
  domain?: Domain,
  options?: NetworkOptions<PlaneFracture>,
): FractureNetwork3d;
/** The same for fractures whose dimension is known only when the program runs. */
export function createFractureNetwork(
  fractures: readonly Fracture[],
  domain?: Domain,
  options?: NetworkOptions,
): FractureNetwork;
export function createFractureNetwork(
  fractures: readonly Fracture[],
  domain?: Domain,
  options: NetworkOptions = {},
): FractureNetwork {
  rejectUnknownKeys(options, ["constraints", "tolerance", "dropIsolated"], "the network's options");
  checkFlag(options.dropIsolated, "dropIsolated");
  const numberedFractures = numbered(fractures, "fracture");
  const constraints = numbered(options.constraints ?? [], "constraint");
  const shapes = [...numberedFractures, ...constraints];
  const region = domain ?? enclosingBox(shapes);
  if (region instanceof ClosedSurface) {
    throw new InputError(
      "A closed surface cannot be the domain of a network. Cut the fractures to it with confineFractures, and give a box around it.",
    );
  }
  if (!(region instanceof Domain)) {
    throw new InputError(
      "The domain must be made by Domain.box, Domain.polygon, Domain.polyhedron or Domain.cylinder.",
    );
  }
  const misfit = shapes.find((shape) => shape.ambientDim !== region.dim);
  if (misfit) {
    throw new InputError(
      `The domain is ${region.dim}D, but ${misfit.toString()} is ${misfit.ambientDim}D. Give both the same number of coordinates.`,
    );
  }
  const tolerance = toleranceIn(region, options.tolerance);
  for (const shape of shapes) checkWithinReach(shape, tolerance);
  const settings = {
    tolerance,
    dropIsolated: options.dropIsolated ?? false,
    isDomainGiven: domain !== undefined,
    leftOut: new Map(),
  };
  return region.dim === 2
    ? new FractureNetwork2d(numberedFractures.map(asLine), region, {
        ...settings,
        constraints: constraints.map(asLine),
      })
    : new FractureNetwork3d(numberedFractures.map(asPolygon), region, {
        ...settings,
        constraints: constraints.map(asPolygon),
      });
}

function numbered(shapes: readonly Fracture[], noun: string): Fracture[] {
  return checkedFractures(shapes, noun).map((shape, index) => shape.copy({ index }));
}

function asLine(shape: Fracture): LineFracture {
  if (shape instanceof LineFracture) return shape;
  throw new InputError(`In a 2D network, ${shape.toString()} must be a LineFracture.`);
}

function asPolygon(shape: Fracture): PlaneFracture {
  if (shape instanceof PlaneFracture) return shape;
  throw new InputError(`In a 3D network, ${shape.toString()} must be a PlaneFracture.`);
}

function checkWithinReach(shape: Fracture, tolerance: number): void {
  const remote = shape.points.find((point) =>
    point.some((value) => Math.abs(value) * Number.EPSILON > tolerance),
  );
  if (!remote) return;
  throw new InputError(
    `The vertex ${formatPoint(remote)} of ${shape.toString()} is too far from the domain to be clipped accurately. Check its coordinates.`,
  );
}

function enclosingBox(shapes: readonly Fracture[]): Domain {
  if (shapes.length === 0) throw new InputError("A network without fractures needs a domain.");
  // A stray click is dropped, and so must not stretch the box.
  const lines = shapes.filter(({ points }) => points.length > 1);
  const { min, max } = boundingBox(
    (lines.length > 0 ? lines : shapes).flatMap(({ points }) => points),
  );
  if (min.some((value, axis) => value === max[axis])) {
    throw new InputError("The bounding box of the fractures is flat. Give a domain around them.");
  }
  return Domain.box(min, max);
}

function toleranceIn(domain: Domain, requested: number | undefined): number {
  if (requested !== undefined && requested !== 0) checkPositive(requested, "tolerance");
  const width = widthOf(domain);
  const tolerance = Math.max(requested ?? usualTolerance(domain), resolution(domain));
  if (tolerance <= width / 10) return tolerance;
  throw new InputError(
    tolerance === requested
      ? `The tolerance, ${metres(tolerance)}, must be at most a tenth of the domain's width, ${metres(width)}.`
      : `The domain is ${metres(width)} wide, too little to resolve at coordinates of its size. Move it nearer the origin or widen it.`,
  );
}
