import { readSurface, readWalls } from "../io/surfaces/index.js";
import { extentOf, removeMeanPlane } from "../surfaces/gridding/index.js";
import type { SurfaceField } from "../surfaces/index.js";
import { InputError } from "../support/index.js";
import type { SurfaceFlags } from "./surface-flags.js";

/** What is said of the aperture, and of the walls if there are two files. */
export type ByField<Value> = {
  readonly aperture: Value;
  readonly top?: Value;
  readonly bottom?: Value;
};

/** The fields that `fissura surface` reports on. */
export interface SurfaceInput {
  readonly fields: ByField<SurfaceField>;
  /** Whether the values under `aperture` cannot be apertures. */
  readonly isHeights: boolean;
  readonly hasUnit: boolean;
  readonly correlation?: number;
  readonly notices: readonly string[];
}

const NO_UNIT =
  "No unit is given, so lengths are in the file's own. Give --unit to have them in m.";
const NO_UNIT_FOR_DRAINAGE =
  "Capillary pressures are in Pa only if the file's apertures are in m. Give --unit.";

/** Reads one field, or two walls. */
export async function readSurfaceInput(
  paths: readonly string[],
  flags: SurfaceFlags,
): Promise<SurfaceInput> {
  const { layout, unit, heightUnit, spacing, firstRow, labels, decimalMark, columns, missing } =
    flags;
  const options = {
    layout,
    unit,
    heightUnit,
    spacing,
    firstRow,
    labels,
    decimalMark,
    columns,
    missing,
    noData: flags.blank,
  };
  const { mirror, shift, level, close } = flags;
  const noUnit = flags.drainage ? [NO_UNIT, NO_UNIT_FOR_DRAINAGE] : [NO_UNIT];
  if (paths.length === 2) {
    const walls = await readWalls(paths[0], paths[1], { ...options, mirror, shift, level, close });
    const { aperture, top, bottom } = walls.fracture;
    const notices = [...(walls.hasUnit ? [] : noUnit), ...walls.notices];
    return { ...walls, fields: { aperture, top, bottom }, isHeights: false, notices };
  }
  const file = await readSurface(paths[0], options);
  const aperture = level ? removeMeanPlane(file.field) : file.field;
  const notices = [...(file.hasUnit ? [] : noUnit), ...file.notices];
  const [least] = extentOf(aperture.values);
  if (least < 0) {
    const fault = `${paths[0]} has values down to ${Number(least.toPrecision(4))}${level ? " once levelled" : ""}, so they are heights and not apertures.`;
    if (flags.effectiveAperture || flags.drainage) {
      throw new InputError(`${fault} For flow, give an aperture map or the files of both walls.`);
    }
    notices.push(
      `${fault} They are reported under "aperture" all the same. For the aperture, give both walls.`,
    );
  }
  return { fields: { aperture }, isHeights: least < 0, hasUnit: file.hasUnit, notices };
}
