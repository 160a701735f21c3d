import { counted, rounded } from "../../support/index.js";
import { type Cloud, type Lattice, type Notify, type Raster } from "./scan.js";

/** One point for each x and y, at the mean height of those that share them. */
export function withoutRepeats(cloud: Cloud, notify: Notify): Cloud {
  const { x, y, z } = cloud;
  const order = new Uint32Array(x.length).map((_, k) => k);
  order.sort((a, b) => x[a] - x[b] || y[a] - y[b]);
  const places = new Uint32Array(x.length);
  let count = 0;
  order.forEach((k, rank) => {
    const before = order[rank - 1];
    if (x[k] !== x[before] || y[k] !== y[before]) count++;
    places[k] = count - 1;
  });
  if (count === x.length) return cloud;
  const [keptX, keptY] = [new Float64Array(count), new Float64Array(count)];
  places.forEach((place, k) => ([keptX[place], keptY[place]] = [x[k], y[k]]));
  return { x: keptX, y: keptY, z: meansByPlace(z, places, count, notify) };
}

/** Puts points on the nodes of the lattice that they lie on. */
export function placeOnLattice({ x, y, z }: Cloud, grid: Lattice, notify: Notify): Raster {
  const { shape, spacing, origin } = grid;
  const places = new Uint32Array(x.length).map(
    (_, k) =>
      Math.round((x[k] - origin[0]) / spacing[0]) +
      shape[0] * Math.round((y[k] - origin[1]) / spacing[1]),
  );
  return { values: meansByPlace(z, places, shape[0] * shape[1], notify), grid };
}

/** NaN at a place that has no point. */
function meansByPlace(z: Float64Array, places: Uint32Array, count: number, notify: Notify) {
  const [means, counts] = [new Float64Array(count).fill(NaN), new Uint32Array(count)];
  places.forEach((place, k) => {
    const isFirst = ++counts[place] === 1;
    means[place] = isFirst ? z[k] : means[place] + (z[k] - means[place]) / counts[place];
  });
  const merged = counts.reduce((sum, here) => sum + Math.max(here - 1, 0), 0);
  if (merged > 0) {
    const moved = z.reduce((most, own, k) => Math.max(most, Math.abs(own - means[places[k]])), 0);
    notify(
      `Merged ${counted(merged, "point")} with others at the same x and y. Their mean height is used, which is up to ${rounded(moved)} from their own.`,
    );
  }
  return means;
}
