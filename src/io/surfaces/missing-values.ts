import { extentOf } from "../../surfaces/gridding/index.js";

/** What programs write where nothing was measured: runs of nines, and the limits of integers. */
const USUAL_MARK = /^(?:-?9{3,}(?:\.9+)?|-999\.25|-3276[78]|32767|65535|-214748364[78])$/;
/** Surfer's blank and the limits of floats are beyond this. */
const HUGE = 1e30;

/** Turns the marks of missing values into NaN, and gives those that occurred. */
export function blankMarks(values: Float64Array, stated: readonly number[]): number[] {
  const found: number[] = [];
  const blank = (mark: number) => {
    // A mark may have been through single precision.
    const single = Math.fround(mark);
    let isFound = false;
    for (let k = 0; k < values.length; k++) {
      if (values[k] === mark || values[k] === single) [values[k], isFound] = [NaN, true];
    }
    if (isFound) found.push(mark);
  };
  if (stated.length > 0) stated.forEach(blank);
  else for (let mark = guessMark(values); mark !== undefined; mark = guessMark(values)) blank(mark);
  return found;
}

/** An extreme value that looks like a mark, and is not just the end of a range that reaches it. */
function guessMark(values: Float64Array): number | undefined {
  return extentOf(values).find((extreme) => {
    if (!Number.isFinite(extreme)) return false;
    if (extreme === -9999) return true;
    const isHuge = Math.abs(extreme) >= HUGE;
    if (
      !isHuge &&
      !USUAL_MARK.test(String(Number(extreme.toPrecision(Number.isInteger(extreme) ? 15 : 7))))
    )
      return false;
    const [low, high] = extentOf(values.filter((value) => value !== extreme));
    return low <= high && Math.max(low - extreme, extreme - high) > high - low;
  });
}
