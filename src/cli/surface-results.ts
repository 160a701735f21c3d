import { effectiveAperture, momentsTable, simulateDrainage } from "../surfaces/index.js";
import { surfaceStatistics } from "../surfaces/index.js";
import type { Drainage, EffectiveAperture, SurfaceStatistics } from "../surfaces/index.js";
import type { Stopwatch } from "../support/index.js";
import type { SurfaceFlags } from "./surface-flags.js";
import type { ByField, SurfaceInput } from "./surface-input.js";

/** All that `fissura surface` computes. */
export interface SurfaceReport {
  readonly statistics: ByField<SurfaceStatistics>;
  readonly effective?: EffectiveAperture;
  readonly drainage?: Drainage;
}

/** In N/m. */
export const WATER_AND_AIR = 0.072;
/** By this much an estimate of the exponent may miss on a self-affine field. */
const HURST_ERROR = 0.05;
/** A fall in saturation between two points that leaves the curves poorly drawn. */
const WIDE_JUMP = 0.2;

export async function analyse(
  { fields }: SurfaceInput,
  flags: SurfaceFlags,
  watch: Stopwatch,
): Promise<SurfaceReport> {
  const { bins, abscissa, samples, lags, maxLag, models, nugget, seed } = flags;
  const [minScale, maxScale] = flags.hurstScales ?? [];
  const [min, max] = flags.pdfRange ?? [];
  const options = {
    pdf: { bins, abscissa },
    autocorrelation: { lags: flags.correlationLags },
    variogram: { samples, lags, maxLag, models, nugget, seed },
    hurst: { minScale, maxScale },
  };
  const pdf = { ...options.pdf, min, max, scale: flags.pdfScale, edges: flags.pdfEdges };
  const { aperture, top, bottom } = fields;
  const statistics = watch.time("statistics", () => ({
    aperture: surfaceStatistics(aperture, { ...options, pdf }),
    ...(top && { top: surfaceStatistics(top, options) }),
    ...(bottom && { bottom: surfaceStatistics(bottom, options) }),
  }));
  const { surfaceTension = WATER_AND_AIR, contactAngle, inlet, trapping, resolveBursts } = flags;
  const fluids = {
    surfaceTension,
    contactAngle,
    inlet,
    trapping,
    resolveBursts,
    points: flags.drainagePoints,
  };
  return {
    statistics,
    drainage: flags.drainage
      ? await watch.timeAsync("drainage", () => simulateDrainage(aperture, fluids))
      : undefined,
    effective: flags.effectiveAperture
      ? await watch.timeAsync("flow", () => effectiveAperture(aperture))
      : undefined,
  };
}

/** The single numbers, for summary.json. What does not exist is null. */
export function totalsOf({ statistics, effective, drainage }: SurfaceReport) {
  const fields = Object.entries(statistics).map(([name, own]) => {
    const { autocorrelation, hurst } = own;
    const { x, y } = autocorrelation;
    const totals = {
      ...own.moments,
      correlationLength: { x: x.correlationLength, y: y.correlationLength },
      eFoldingLength: { x: x.eFoldingLength, y: y.eFoldingLength },
      anisotropy: autocorrelation.anisotropy,
      hurst: { x: hurst.x.exponent, y: hurst.y.exponent, mean: hurst.exponent },
      variogram: own.variogram.fits.at(0) ?? null,
    };
    return [name, totals] as const;
  });
  return {
    ...Object.fromEntries(fields),
    effectiveAperture: effective,
    drainage: drainage && {
      entryPressure: drainage.capillaryPressure[0],
      breakthrough: drainage.breakthrough,
      residualSaturation: drainage.residualSaturation,
    },
  };
}

/** What the command prints. */
export function describe(input: SurfaceInput, report: SurfaceReport, flags: SurfaceFlags): string {
  const { nx, ny, dx, dy } = input.fields.aperture;
  const { statistics, effective, drainage } = report;
  const { autocorrelation, hurst } = statistics.aperture;
  const shown = (value: number | null, unit = "") =>
    value === null ? "none" : `${Number(value.toPrecision(4))}${unit}`;
  const both = (x: number | null, y: number | null, unit?: string) =>
    `${shown(x, unit)} along x, ${shown(y, unit)} along y`;
  const { x, y } = autocorrelation;
  const of = input.isHeights ? "" : " of the aperture";
  const metres = input.hasUnit ? " m" : "";
  const isSelfAffine = [hurst.x, hurst.y].every(
    ({ exponent }) => exponent === null || Math.abs(exponent - 0.5) <= 0.5 + HURST_ERROR,
  );
  const lacksZero = [x, y].some((own) => own.correlationLength === null && own.lag.length > 0);
  const lines = [
    `Grid: ${nx} × ${ny} samples, ${[...new Set([shown(dx), shown(dy)])].join(" by ")}${metres} apart.`,
    momentsTable(statistics, input.hasUnit),
    `Correlation length${of}: ${both(x.correlationLength, y.correlationLength, metres)}.` +
      (lacksZero ? " More --correlation-lags may reach a zero." : ""),
    `Hurst exponent${of}: ${both(hurst.x.exponent, hurst.y.exponent)}.` +
      (isSelfAffine ? "" : " Outside 0 to 1, the field is not self-affine at these scales."),
  ];
  if (input.correlation !== undefined) {
    lines.push(`Correlation between the walls: ${shown(input.correlation)}.`);
  }
  if (effective) lines.push(`Effective aperture: ${both(effective.x, effective.y, metres)}.`);
  if (drainage) {
    const { saturation, capillaryPressure } = drainage.breakthrough;
    lines.push(
      `Drainage breaks through at ${shown(capillaryPressure, " Pa")} and a saturation of ${shown(saturation)}.`,
    );
    const { saturation: all } = drainage;
    const jump = all.reduce((most, own, k) => Math.max(most, k > 0 ? all[k - 1] - own : 0), 0);
    if (jump > WIDE_JUMP && !flags.resolveBursts) {
      lines.push(
        `The saturation falls by ${shown(jump)} between two points. --resolve-bursts puts some within such jumps.`,
      );
    }
  }
  return lines.join("\n");
}
