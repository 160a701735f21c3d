import { counted, InputError, rounded } from "../../support/index.js";
import { extentOf } from "../extent.js";
import { SurfaceField } from "../surface-field.js";
import { cropped, croppedGrid, largestWindow } from "./crop.js";
import { isSameLattice, latticeOf } from "./lattice.js";
import { placeOnLattice, withoutRepeats } from "./merge-points.js";
import { checkSampleCount, cloudOf, countMissing, percent } from "./scan.js";
import type { Lattice, Notify, Pair, Raster, Scan } from "./scan.js";
import { TriangulatedScan } from "./triangulated-scan.js";

/** A scan, with the name that messages about it start with, if any. */
export interface NamedScan {
  readonly scan: Scan;
  readonly name?: string;
}

/** A scan on the common grid, before cropping. */
interface Layer {
  readonly values: Float64Array;
  /** The width of the gap that each sample was interpolated over, or 0. */
  readonly gaps?: Float32Array;
}

/**
 * Puts scans on one grid, cropped to the largest rectangle that all of them cover. Scans that
 * already share a grid keep it and their values, unless another spacing is asked for.
 */
export function onCommonGrid(
  scans: readonly NamedScan[],
  spacing: Pair | undefined,
  notify: Notify,
): SurfaceField[] {
  const named = (k: number, message: string) =>
    scans[k].name === undefined ? message : `${scans[k].name}: ${message}`;
  const each = <Result>(action: (scan: Scan, tell: Notify, k: number) => Result) =>
    scans.map(({ scan }, k) => {
      try {
        return action(scan, (notice) => notify(named(k, notice)), k);
      } catch (error) {
        throw error instanceof InputError ? new InputError(named(k, error.message)) : error;
      }
    });

  let grid = sharedLattice(scans, spacing);
  let layers: Layer[];
  if (grid) {
    const own = grid;
    layers = each((scan, tell) =>
      withHolesFilled("values" in scan ? scan : placeOnLattice(scan, own, tell)),
    );
  } else {
    const meshes = each(
      (scan, tell) =>
        new TriangulatedScan("values" in scan ? cloudOf(scan) : withoutRepeats(scan, tell)),
    );
    const common = (grid = latticeOver(meshes, spacing, notify));
    layers = meshes.map((mesh) => {
      const values = new Float64Array(common.shape[0] * common.shape[1]).fill(NaN);
      const gaps = mesh.fill(values, common).map((span) => (span > mesh.gapLength ? span : 0));
      return { values, gaps };
    });
  }

  const [whole, [nx, ny]] = [grid, grid.shape];
  if (layers.every(({ gaps }) => !gaps)) {
    return layers.map(({ values }) => new SurfaceField(values, whole));
  }
  const window = largestWindow(
    layers.map(({ values }) => values),
    grid.shape,
  );
  const kept = window.shape[0] * window.shape[1];
  if (kept === 0) {
    throw new InputError(
      `No sample of the grid lies where ${scans.length > 1 ? "both scans have" : "the scan has"} data. Check the coordinates, or use a smaller spacing.`,
    );
  }
  if (kept < nx * ny) {
    notify(
      `Cropped the grid from ${nx} × ${ny} to ${window.shape.join(" × ")} samples, the largest rectangle within the data.`,
    );
  }
  return each((_, tell, k) => {
    const { values, gaps } = layers[k];
    const bridged = gaps && cropped(gaps, nx, window).filter((gap) => gap > 0);
    if (bridged?.length) {
      tell(
        `Interpolated ${counted(bridged.length, "sample")} (${percent(bridged.length / kept)}) over gaps in the data, up to ${rounded(extentOf(bridged)[1])} wide.`,
      );
    }
    return new SurfaceField(cropped(values, nx, window), croppedGrid(whole, window));
  });
}

function sharedLattice(scans: readonly NamedScan[], spacing?: Pair): Lattice | undefined {
  const grids = scans.map(({ scan }) => ("values" in scan ? scan.grid : latticeOf(scan)));
  const [first] = grids;
  if (!first || (spacing && !isSameLattice(first, { ...first, spacing }))) return undefined;
  return grids.every((grid) => grid && isSameLattice(first, grid)) ? first : undefined;
}

/** Only the samples around the holes are triangulated, so a large grid costs little. */
function withHolesFilled(raster: Raster): Layer {
  const { values, grid } = raster;
  if (countMissing(values) === 0) return { values };
  const [nx, ny] = grid.shape;
  const rim = cloudOf(raster, (i, j) => {
    if (i === 0 || j === 0 || i === nx - 1 || j === ny - 1) return true;
    let sum = 0;
    for (let k = i + nx * (j - 1); k <= i + nx * (j + 1); k += nx) {
      sum += values[k - 1] + values[k] + values[k + 1];
    }
    return Number.isNaN(sum);
  });
  const filled = values.slice();
  const mesh = new TriangulatedScan(rim, Math.hypot(...grid.spacing));
  return { values: filled, gaps: mesh.fill(filled, grid) };
}

/** Whole cells, centred in the box that all scans share. */
function latticeOver(
  meshes: readonly TriangulatedScan[],
  given: Pair | undefined,
  notify: Notify,
): Lattice {
  const coarsest = Math.max(...meshes.map(({ pointSpacing }) => pointSpacing));
  const usual = Number(coarsest.toPrecision(2));
  const spacing = given ?? [usual, usual];
  const [x, y] = [0, 1].map((axis) => {
    const ranges = meshes.map(({ bounds }) => bounds[axis]);
    const low = Math.max(...ranges.map(([least]) => least));
    const extent = Math.min(...ranges.map(([, greatest]) => greatest)) - low;
    if (!(extent > 0)) {
      throw new InputError(
        `The scans do not overlap: their ${"xy"[axis]} runs ${ranges.map((range) => `from ${range.join(" to ")}`).join(" and ")}. Shift the top wall onto the bottom one.`,
      );
    }
    const count = Math.max(1, Math.floor(extent / spacing[axis] + 1e-9));
    if (given && count < 2) {
      throw new InputError(
        `A spacing of ${spacing[axis]} leaves fewer than two samples on the ${rounded(extent)} that the data span in ${"xy"[axis]}. Use a smaller one, and check the unit.`,
      );
    }
    const share = Math.min(...ranges.map(([least, greatest]) => extent / (greatest - least)));
    if (share < 0.9) {
      notify(`The scans share only ${percent(share)} of the wider one's extent in ${"xy"[axis]}.`);
    }
    return { count, first: low + (extent - (count - 1) * spacing[axis]) / 2 };
  });
  const shape = [x.count, y.count] as const;
  checkSampleCount(shape, `Use a larger spacing: the points are about ${usual} apart.`);
  const isTooFine = Math.sqrt(spacing[0] * spacing[1]) < coarsest / 2;
  notify(
    `Interpolated linearly between points about ${usual} apart, at a spacing of ${[...new Set(spacing)].join(" by ")}.` +
      (isTooFine ? " So fine a grid shows the flat triangles between them." : ""),
  );
  return { shape, spacing, origin: [x.first, y.first] };
}
