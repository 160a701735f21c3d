import {
  ANY,
  checkChoice,
  checked,
  InputError,
  rejectUnknownKeys,
  rounded,
} from "../../support/index.js";
import { RoughFracture } from "../rough-fracture.js";
import { blankField, type SurfaceField } from "../surface-field.js";

/** How to slide the top of a fracture over its bottom. */
export interface RoughFractureShearOptions {
  /** How far the top moves, in m, rounded to whole spacings. A negative distance moves it back. */
  readonly distance: number;
  /** "x" by default. */
  readonly along?: "x" | "y";
  /**
   * With "wrap", the default, what leaves at one edge enters at the other, which suits periodic walls.
   * "crop" keeps only where the walls still face each other, which leaves no seam in a scan.
   */
  readonly edges?: "wrap" | "crop";
}

/** A fracture with its top slid sideways, but not lifted: where the walls overlap, the aperture is 0. */
export function shearRoughFracture(
  fracture: RoughFracture,
  options: RoughFractureShearOptions,
): RoughFracture {
  if (!(fracture instanceof RoughFracture)) throw new InputError("Give a RoughFracture to shear.");
  rejectUnknownKeys(options, ["distance", "along", "edges"], "the options of a shear");
  const { distance, along = "x", edges = "wrap" } = options;
  checked(distance, ANY, "The distance of a shear");
  checkChoice("along", along, ["x", "y"]);
  checkChoice("edges", edges, ["wrap", "crop"]);
  const { top, bottom } = fracture;
  const { nx, ny, dx, dy, origin } = top;
  const [count, spacing] = along === "x" ? [nx, dx] : [ny, dy];
  const cells = Math.sign(distance) * Math.round(Math.abs(distance) / spacing);
  if ((cells === 0 && distance !== 0) || Math.abs(cells) >= count) {
    throw new InputError(
      `A shear moves whole cells within the surface, so give ${rounded(spacing)} to ${rounded((count - 1) * spacing)} m either way along ${along}, not ${distance}.`,
    );
  }
  const [right, up] = along === "x" ? [cells, 0] : [0, cells];
  const at = (wall: SurfaceField, i: number, j: number) =>
    wall.values[((i + nx) % nx) + nx * ((j + ny) % ny)];
  if (edges === "wrap") {
    const moved = top.map((_, i, j) => at(top, i - right, j - up));
    return RoughFracture.fromWalls(moved, bottom);
  }
  const [firstI, firstJ] = [Math.max(right, 0), Math.max(up, 0)];
  const facing = blankField({
    shape: [nx - Math.abs(right), ny - Math.abs(up)],
    spacing: [dx, dy],
    origin: [origin[0] + firstI * dx, origin[1] + firstJ * dy],
  });
  return RoughFracture.fromWalls(
    facing.map((_, i, j) => at(top, firstI + i - right, firstJ + j - up)),
    facing.map((_, i, j) => at(bottom, firstI + i, firstJ + j)),
  );
}
