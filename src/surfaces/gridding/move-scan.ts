import { extentOf } from "../extent.js";
import { type Pair, reversed, type Scan } from "./scan.js";

/** Reverses those of "xyz" that `mirror` names, x and y within the scan's extent, then shifts it. */
export function movedScan(scan: Scan, mirror: string, shift: Pair): Scan {
  if (mirror === "" && shift.every((by) => by === 0)) return scan;
  const [inX, inY, inZ] = [..."xyz"].map((axis) => mirror.includes(axis));
  const heights = (z: Float64Array) => (inZ ? z.map((value) => -value) : z);
  if ("values" in scan) {
    const { shape, origin } = scan.grid;
    return {
      values: heights(reversed(scan.values, shape, inX, inY)),
      grid: { ...scan.grid, origin: [origin[0] + shift[0], origin[1] + shift[1]] },
    };
  }
  const moved = (values: Float64Array, isMirrored: boolean, by: number) => {
    const [low, high] = extentOf(values);
    return values.map((value) => (isMirrored ? low + (high - value) : value) + by);
  };
  return { x: moved(scan.x, inX, shift[0]), y: moved(scan.y, inY, shift[1]), z: heights(scan.z) };
}
