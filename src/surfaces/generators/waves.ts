import { Random } from "../../support/index.js";
import { transformGrid } from "./fourier.js";

/** A property of the wave with `i` periods along x and `j` along y, whatever their signs. */
type OfWave<T> = (i: number, j: number) => T;

/**
 * Two periodic surfaces, each a sum of waves with the given amplitudes and random phases. They share
 * the phase of each wave that is matched. A seed gives the same phases whatever the amplitudes.
 * If all are matched there is only one surface, lest rounding tell them apart.
 */
export function sumOfWaves(
  [nx, ny]: readonly [number, number],
  seed: number,
  amplitude: OfWave<number>,
  isMatched: OfWave<boolean>,
): Float64Array[] {
  const random = new Random(seed);
  // Both surfaces are real, so one transform gives them as its real and imaginary parts.
  const data = new Float64Array(2 * nx * ny);
  let areMated = true;
  for (let k = 1; k < nx * ny; k++) {
    const i = k % nx;
    const j = (k - i) / nx;
    const opposite = ((nx - i) % nx) + nx * ((ny - j) % ny);
    if (opposite < k) continue;
    // A wave that is its own opposite alternates from sample to sample, and has only a sign.
    const first = Math.PI * (opposite === k ? Math.round(random.uniform()) : 2 * random.uniform());
    const own = Math.PI * (opposite === k ? Math.round(random.uniform()) : 2 * random.uniform());
    const height = amplitude(Math.min(i, nx - i), Math.min(j, ny - j));
    const second = isMatched(Math.min(i, nx - i), Math.min(j, ny - j)) ? first : own;
    if (height > 0 && second !== first) areMated = false;
    const firstCos = height * Math.cos(first);
    const firstSin = height * Math.sin(first);
    const secondCos = height * Math.cos(second);
    const secondSin = height * Math.sin(second);
    data[2 * k] = firstCos - secondSin;
    data[2 * k + 1] = secondCos + firstSin;
    data[2 * opposite] = firstCos + secondSin;
    data[2 * opposite + 1] = secondCos - firstSin;
  }
  transformGrid(data, nx, ny);
  return (areMated ? [0] : [0, 1]).map((part) => {
    const surface = new Float64Array(nx * ny);
    for (let k = 0; k < surface.length; k++) surface[k] = data[2 * k + part];
    return surface;
  });
}
