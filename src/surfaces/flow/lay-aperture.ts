import type { Fracture } from "../../fracs/index.js";
import { checkedPoint, formatPoint, type Point } from "../../geometry/index.js";
import { InputError, withCommas } from "../../support/index.js";
import { SurfaceField } from "../surface-field.js";
import { upscalePlane, upscaleProfile } from "./block-upscaling.js";
import { checkApertures } from "./checks.js";
import { frameOf, gapTo } from "./fracture-frame.js";
import { checkLayingOptions, checkPosition, type LayApertureOptions } from "./laying-options.js";
import type { BlockRow } from "./spans.js";

/** Lengths that differ by this share are the same but for round-off. */
const SAME = 1e-6;
const MOST_BLOCKS = 4e6;

/** An aperture field on a fracture of a model. */
export interface LaidAperture {
  /** The value for a model's `fracture.aperture`, in m. */
  readonly aperture: (point: Point, fractureIndex: number) => number;
  /** The hydraulic aperture of each block of the rectangle around the fracture, from its lowest corner. */
  readonly blocks: SurfaceField;
  /** Along each of the field's axes, the flow through the blocks as a share of that through the samples. */
  readonly flowRatio: { readonly x: number; readonly y: number };
  /** The share of the field's samples, or the profile's, that were raised to `minAperture`. */
  readonly raisedShare: number;
}

/**
 * Lays an aperture field on a plane fracture, or a profile on a line. The fracture is divided into
 * blocks of the size of the model's cells, whose apertures keep the field's flow by the local cubic law.
 * @throws InputError if cells of that size cannot stand for the field.
 */
export async function layAperture(
  field: SurfaceField,
  options: LayApertureOptions,
): Promise<LaidAperture> {
  checkApertures(field);
  const settings = checkLayingOptions({ ...options });
  const { fractures, index, cellSizes, scale, origin, minAperture = 0 } = settings;
  const frame = frameOf(fractures[index], settings.xAxis);
  const { size, locate } = frame;
  const { ambientDim } = fractures[index];
  const isLine = ambientDim === 2;
  const samples = isLine ? profileOf(field, settings) : wholeOf(field, settings);
  if (minAperture === 0 && samples.values.includes(0)) {
    throw new InputError(
      'The walls touch, and a model cannot take an aperture of 0. Set "minAperture" to what contact should count as, such as a thousandth of the mean.',
    );
  }

  const corner = origin ? locate(checkedPoint(origin, [ambientDim], '"origin"')) : [0, 0];
  const rows = [0, 1].map((axis): BlockRow => {
    const [sampleCount, own] = axis === 0 ? [samples.nx, samples.dx] : [samples.ny, samples.dy];
    if (isLine && axis === 1) return { blockCount: 1, sampleCount, spacing: own, from: 0, to: 1 };
    const spacing = scale === "fitted" ? size[axis] / sampleCount : own;
    const blockCount = Math.max(1, Math.round(size[axis] / cellSizes[axis]));
    const [from, to] = [0, size[axis]].map((at) => (at - corner[axis]) / spacing);
    const row = { blockCount, sampleCount, spacing, from, to };
    return scale === "tiled" ? row : withinField(row, "xy"[axis], index);
  });
  const [nx, ny] = rows.map(({ blockCount }) => blockCount);
  if (nx * ny > MOST_BLOCKS) {
    throw new InputError(
      `"cellSize" divides fracture ${index} into more than ${withCommas(MOST_BLOCKS)} blocks. Give that of the model, in metres.`,
    );
  }
  const raised = samples.map((value) => Math.max(value, minAperture));
  const { values, flowRatios } = await (isLine
    ? upscaleProfile(raised, rows[0])
    : upscalePlane(raised, rows, settings.axis));
  const [dx, dy] = [size[0] / nx, isLine ? samples.dy : size[1] / ny];

  // Snapping to grid lines may move a fracture by half a cell.
  const reach = Math.max(...cellSizes);
  const blockAt = (at: number, count: number) => Math.min(Math.max(Math.floor(at), 0), count - 1);
  const aperture = (point: Point, fractureIndex: number) => {
    const gap = point.length === ambientDim ? gapTo(frame, point) : Infinity;
    if (fractureIndex === index && gap <= reach) {
      const [x, y] = locate(point);
      return values[blockAt(x / dx, nx) + nx * blockAt(y / dy, ny)];
    }
    const isOnField = gap <= SAME * reach;
    if (
      fractureIndex !== index &&
      (!isOnField || isNear(fractures.at(fractureIndex), point, reach))
    ) {
      return otherAperture(settings, point, fractureIndex);
    }
    const place = isOnField
      ? `where the field of fracture ${index}`
      : "away from where its aperture field";
    throw new InputError(
      `Fracture ${fractureIndex} has a cell at ${formatPoint(point)}, ${place} was laid. Give layAperture the model's own list of fractures.`,
    );
  };
  const raisedCount = samples.values.reduce((sum, value) => sum + Number(value < minAperture), 0);
  return {
    aperture,
    blocks: new SurfaceField(values, { shape: [nx, ny], spacing: [dx, dy] }),
    flowRatio: { x: flowRatios[0], y: flowRatios[1] },
    raisedShare: raisedCount / samples.values.length,
  };
}

function profileOf(field: SurfaceField, { row, direction }: LayApertureOptions): SurfaceField {
  if (direction === "y") {
    throw new InputError('Fluid can only flow along the x of a profile. Leave out "direction".');
  }
  const { nx, ny, dx, values } = field;
  const first = nx * checkPosition("row", row, ny, "field's rows as the profile");
  return new SurfaceField(values.subarray(first, first + nx), { shape: [nx, 1], spacing: dx });
}

function wholeOf(field: SurfaceField, { row }: LayApertureOptions): SurfaceField {
  if (row === undefined) return field;
  throw new InputError('A plane fracture takes the whole field. Leave out "row".');
}

function withinField(row: BlockRow, axis: string, index: number): BlockRow {
  const { sampleCount, spacing, from, to } = row;
  if (from >= -SAME * sampleCount && to <= (1 + SAME) * sampleCount) return row;
  const metres = (samples: number) => Number((samples * spacing).toPrecision(7));
  throw new InputError(
    `The field is ${metres(sampleCount)} m long in ${axis}, but fracture ${index} reaches from ${metres(from)} to ${metres(to)} m. Set "scale" to "tiled" or "fitted", or change "origin".`,
  );
}

function isNear(fracture: Fracture | undefined, point: Point, reach: number): boolean {
  return fracture !== undefined && gapTo(frameOf(fracture, undefined), point) <= reach;
}

function otherAperture({ fractures, others }: LayApertureOptions, point: Point, index: number) {
  if (typeof others === "function") return others(point, index);
  const aperture = others ?? fractures[index]?.aperture;
  if (aperture !== undefined) return aperture;
  throw new InputError(
    `Fracture ${index} has no aperture. Give it its own, or set "others" in layAperture.`,
  );
}
