import { rounded } from "../../support/index.js";
import type { SurfaceField } from "../surface-field.js";
import { meanOf, removeMeanPlane } from "./mean-plane.js";
import { type Notify, percent } from "./scan.js";

/** A way to lay the top wall on the bottom one. The shift is in samples. */
interface Pose {
  readonly mirror: string;
  readonly shift: readonly [number, number];
  readonly correlation: number;
}

/** Each also stands for itself with z reversed, which only changes the correlation's sign. */
const MIRRORS = ["", "x", "y", "xy"];
const SAMPLES_PER_SIDE = 96;
/** Smaller walls correlate by chance. */
const LEAST_SIDE = 16;
/** The correlation of walls that were once one rock, and below which they hardly resemble. */
const [MATED, UNLIKE] = [0.9, 0.5];

/**
 * Gives the correlation of two walls about their mean planes, and tells if they seem not to be in
 * one frame. It is undefined if a wall is flat.
 */
export function checkFrames(
  top: SurfaceField,
  bottom: SurfaceField,
  notify: Notify,
): number | undefined {
  const [upper, lower] = [top, bottom].map(removeMeanPlane);
  if (isFlat(upper, top) || isFlat(lower, bottom)) return undefined;
  const correlation = correlate(upper, lower, "", [0, 0], Infinity);
  if (Math.min(top.nx, top.ny) < LEAST_SIDE) return correlation;
  const best = MIRRORS.map((mirror) => bestShift(upper, lower, mirror)).reduce((a, b) =>
    Math.abs(b.correlation) > Math.abs(a.correlation) + 1e-9 ? b : a,
  );
  const fit = Math.abs(best.correlation);
  const mirror = best.mirror + (best.correlation < 0 ? "z" : "");
  const [x, y] = [best.shift[0] * top.dx, best.shift[1] * top.dy];
  const changes = [
    ...(mirror ? [`mirrored in ${mirror}`] : []),
    ...(x || y ? [`shifted by ${rounded(x)},${rounded(y)}`] : []),
  ];
  if (changes.length > 0 && fit > MATED && 1 - fit < (1 - correlation) / 2) {
    notify(
      `The walls may not be in one frame: their correlation is ${rounded(correlation)}, but ${rounded(fit)} with the top ${changes.join(" and ")}. Unless the fracture is really so, the aperture means nothing without that mirror or shift.`,
    );
  } else if (correlation < UNLIKE) {
    notify(
      `The walls hardly resemble each other: their correlation is ${rounded(correlation)}. The aperture means something only if both were measured in one frame.`,
    );
  }
  return correlation;
}

/** Tells if the distance between the walls seems to come from how they were scanned. */
export function checkSeparation(top: SurfaceField, bottom: SurfaceField, notify: Notify): void {
  const gap = top.map((height, i, j) => height - bottom.values[i + top.nx * j]);
  const overlap =
    gap.values.reduce((count, width) => count + Number(width < 0), 0) / gap.values.length;
  const [mean, relief] = [meanOf(gap.values), Math.max(deviation(top), deviation(bottom))];
  const fix = "If they were scanned apart, close them to contact or to a mean aperture.";
  if (overlap > 0.5) {
    notify(
      `The top wall is below the bottom one over ${percent(overlap)} of the area, so the aperture means little. The top comes first. ${fix}`,
    );
  } else if (overlap > 0) {
    notify(`The walls overlap over ${percent(overlap)} of the area, where the aperture is 0.`);
  } else if (relief > 0 && mean > 20 * relief) {
    notify(
      `The walls are ${rounded(mean)} apart, ${rounded(mean / relief)} times their roughness. ${fix}`,
    );
  }
}

/** Tells if the aperture is mostly a wedge. */
export function checkTilt(top: SurfaceField, bottom: SurfaceField, notify: Notify): void {
  const gap = top.map((height, i, j) => height - bottom.values[i + top.nx * j]);
  const share = 1 - (deviation(removeMeanPlane(gap)) / deviation(gap)) ** 2;
  if (!(share > 0.75) || deviation(gap) < 1e-6 * deviation(top)) return;
  notify(
    `A tilt between the walls makes ${percent(share)} of the variance of their distance. If it comes from the scanner, level them.`,
  );
}

function deviation({ values }: SurfaceField): number {
  const mean = meanOf(values);
  return Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length);
}

function isFlat(relief: SurfaceField, wall: SurfaceField): boolean {
  return deviation(relief) <= 1e-12 * (deviation(wall) + Math.abs(wall.values[0]));
}

/** Climbs in ever smaller steps, up to a quarter of the wall away. */
function bestShift(top: SurfaceField, bottom: SurfaceField, mirror: string): Pose {
  const pose = (i: number, j: number): Pose => {
    const correlation = correlate(top, bottom, mirror, [i, j], SAMPLES_PER_SIDE);
    return { mirror, shift: [i, j], correlation };
  };
  let best = pose(0, 0);
  for (let step = Math.max(top.nx, top.ny) >> 3; step >= 1;) {
    const from = best;
    for (const i of [-1, 0, 1].map((way) => from.shift[0] + way * step)) {
      for (const j of [-1, 0, 1].map((way) => from.shift[1] + way * step)) {
        if (4 * Math.abs(i) > top.nx || 4 * Math.abs(j) > top.ny) continue;
        const next = pose(i, j);
        if (Math.abs(next.correlation) > Math.abs(best.correlation) + 1e-9) best = next;
      }
    }
    if (best === from) step >>= 1;
  }
  return best;
}

/** Pearson's coefficient where the walls overlap, from about `perSide` samples each way. */
function correlate(
  top: SurfaceField,
  bottom: SurfaceField,
  mirror: string,
  [byI, byJ]: readonly [number, number],
  perSide: number,
): number {
  const { nx, ny } = top;
  const [inX, inY] = [mirror.includes("x"), mirror.includes("y")];
  const [strideI, strideJ] = [nx, ny].map((n) => Math.max(1, Math.floor(n / perSide)));
  let [n, a, b, aa, bb, ab] = [0, 0, 0, 0, 0, 0];
  for (let j = Math.max(0, byJ); j < Math.min(ny, ny + byJ); j += strideJ) {
    const row = nx * (inY ? ny - 1 - (j - byJ) : j - byJ);
    for (let i = Math.max(0, byI); i < Math.min(nx, nx + byI); i += strideI) {
      const upper = top.values[row + (inX ? nx - 1 - (i - byI) : i - byI)];
      const lower = bottom.values[i + nx * j];
      n++;
      a += upper;
      b += lower;
      aa += upper * upper;
      bb += lower * lower;
      ab += upper * lower;
    }
  }
  const spread = Math.sqrt(n * aa - a * a) * Math.sqrt(n * bb - b * b);
  return spread > 0 ? (n * ab - a * b) / spread : 0;
}
