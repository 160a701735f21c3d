import { InputError } from "../support/index.js";
import { extentOf, roundOff } from "./extent.js";
import { SurfaceField } from "./surface-field.js";

/** The two walls of a fracture and the gap between them, on one grid. */
export class RoughFracture {
  private constructor(
    /** The height of the upper wall. */
    readonly top: SurfaceField,
    /** The height of the lower wall. */
    readonly bottom: SurfaceField,
    /** Top less bottom, and 0 where the walls touch or overlap. */
    readonly aperture: SurfaceField,
  ) {}

  /** From the heights of both walls. Walls that are parallel but for rounding get a constant gap. */
  static fromWalls(top: SurfaceField, bottom: SurfaceField): RoughFracture {
    checkIsField(top, "The top");
    checkIsField(bottom, "The bottom");
    checkSameGrid(top, bottom, "The walls");
    const gaps = top.values.map((height, k) => Math.max(height - bottom.values[k], 0));
    const [least, greatest] = extentOf(gaps);
    const noise = Math.max(...[top, bottom].map(({ values }) => roundOff(...extentOf(values))));
    if (greatest - least <= noise) gaps.fill(least > 0 ? shortestWithin(least, greatest) : 0);
    return new RoughFracture(top, bottom, new SurfaceField(gaps, top.grid));
  }

  /** From the gap alone. The walls then mirror each other in z = 0. */
  static fromAperture(aperture: SurfaceField): RoughFracture {
    checkIsField(aperture, "The aperture");
    const negative = aperture.values.find((gap) => gap < 0);
    if (negative !== undefined) {
      throw new InputError(`An aperture is ${negative}. Where the walls touch it must be 0.`);
    }
    const [top, bottom] = [0.5, -0.5].map((share) => aperture.map((gap) => share * gap));
    return new RoughFracture(top, bottom, aperture);
  }
}

/** Refuses fields whose samples lie apart by more than a millionth of a spacing. */
export function checkSameGrid(first: SurfaceField, second: SurfaceField, what: string): void {
  const ends = ({ nx, ny, dx, dy, origin: [x, y] }: SurfaceField) => [
    x,
    y,
    x + nx * dx,
    y + ny * dy,
  ];
  const [own, other] = [ends(first), ends(second)];
  const tolerance = 1e-6 * Math.min(first.dx, first.dy);
  const isNear = own.every((end, k) => Math.abs(end - other[k]) <= tolerance);
  if (first.nx === second.nx && first.ny === second.ny && isNear) return;
  const [a, b] = [first, second].map(({ grid }) => JSON.stringify(grid));
  throw new InputError(`${what} must share one grid, but have ${a} and ${b}.`);
}

function checkIsField(field: unknown, what: string): void {
  if (field instanceof SurfaceField) return;
  throw new InputError(`${what} must be a SurfaceField: new SurfaceField(values, grid).`);
}

/** A number with few digits between two others, as the one that they were rounded from would be. */
function shortestWithin(least: number, greatest: number): number {
  const middle = (least + greatest) / 2;
  const roundings = Array.from({ length: 17 }, (_, k) => Number(middle.toPrecision(k + 1)));
  return roundings.find((value) => value >= least && value <= greatest) ?? middle;
}
