import type { Point } from "../../geometry/index.js";
import { checkCount } from "../limits.js";
import { fileError } from "../text.js";
import { viewOf } from "../bytes.js";

const HEADER_BYTES = 100;
const [NULL_SHAPE, POLYLINE, POLYLINE_Z, POLYLINE_M] = [0, 3, 13, 23];

/** Whether bytes start with the file code of a .shp file. */
export function isShapefile(bytes: Uint8Array): boolean {
  return bytes.length >= 4 && new DataView(bytes.buffer, bytes.byteOffset).getInt32(0) === 9994;
}

/**
 * The parts of each record of a .shp file, as in ESRI's Shapefile Technical Description. The index
 * of the .shx file, if there is one, passes over what editing in place has left behind.
 */
export function readShp(
  bytes: Uint8Array,
  index: Uint8Array | undefined,
  fileName: string,
): Point[][][] {
  const view = viewOf(bytes);
  const damaged = (cause: string) =>
    fileError(fileName, undefined, `The shapefile is damaged: ${cause}. Export it again.`);
  if (bytes.length < HEADER_BYTES || !isShapefile(bytes)) throw damaged("it has no header");
  // Lengths and offsets count words of two bytes, and are big-endian unlike the shapes.
  const end = 2 * view.getUint32(24);
  if (end > bytes.length) throw damaged("it is cut short");
  const type = view.getInt32(32, true);
  if (![POLYLINE, POLYLINE_Z, POLYLINE_M].includes(type)) {
    const found = type % 10 === 5 ? "polygons" : "points or other shapes";
    const message = `This shapefile holds ${found}, not lines. Give the layer of the traces.`;
    throw fileError(fileName, undefined, message);
  }
  const offsets = index && offsetsIn(index);
  const records: Point[][][] = [];
  let [next, total, vertices] = [HEADER_BYTES, 0, 0];
  while (offsets ? records.length < offsets.length : next < end) {
    const at = offsets?.[records.length] ?? next;
    const size = at >= HEADER_BYTES && at + 8 <= end ? 2 * view.getUint32(at + 4) : 0;
    next = at + 8 + size;
    total += size;
    const fits = size >= 4 && next <= end && total <= end;
    const parts = fits ? partsOf(viewOf(bytes.subarray(at + 8, next)), type) : undefined;
    if (!parts) throw damaged(`record ${records.length + 1} is not a whole line`);
    for (const { length } of parts) checkCount((vertices += length), "vertices", fileName);
    records.push(parts);
  }
  return records;
}

function offsetsIn(index: Uint8Array): number[] {
  const view = viewOf(index);
  const count = Math.max(0, Math.floor((index.length - HEADER_BYTES) / 8));
  return Array.from({ length: count }, (_, i) => 2 * view.getUint32(HEADER_BYTES + 8 * i));
}

/** A record is its type, a box, two counts, the parts' starts, x and y, and then z and measures. */
function partsOf(record: DataView, type: number): Point[][] | undefined {
  const integer = (at: number) => record.getUint32(at, true);
  const real = (at: number) => record.getFloat64(at, true);
  if (integer(0) === NULL_SHAPE) return [];
  if (integer(0) !== type || record.byteLength < 44) return undefined;
  const [partCount, pointCount] = [integer(36), integer(40)];
  const pointsAt = 44 + 4 * partCount;
  const pointsEnd = pointsAt + 16 * pointCount;
  if (pointsEnd > record.byteLength) return undefined;
  const hasZ = type === POLYLINE_Z && pointsEnd + 16 + 8 * pointCount <= record.byteLength;
  const points = Array.from({ length: pointCount }, (_, i) => {
    const [x, y] = [real(pointsAt + 16 * i), real(pointsAt + 16 * i + 8)];
    return hasZ ? [x, y, real(pointsEnd + 16 + 8 * i)] : [x, y];
  });
  const starts = Array.from({ length: partCount }, (_, i) => integer(44 + 4 * i));
  starts.push(pointCount);
  if (starts[0] !== 0 || starts.some((start, i) => start < starts[i - 1])) return undefined;
  return starts.slice(1).map((stop, i) => points.slice(starts[i], stop));
}
