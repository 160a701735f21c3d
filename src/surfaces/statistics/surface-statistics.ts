import { InputError, rejectUnknownKeys } from "../../support/index.js";
import { RoughFracture } from "../rough-fracture.js";
import { SurfaceField } from "../surface-field.js";
import {
  surfaceAutocorrelation,
  type SurfaceAutocorrelation,
  type SurfaceAutocorrelationOptions,
} from "./autocorrelation.js";
import { surfaceCdf, type SurfaceCdf, type SurfaceCdfOptions } from "./cdf.js";
import { surfaceHurst, type SurfaceHurst, type SurfaceHurstOptions } from "./hurst.js";
import { surfaceMoments, type SurfaceMoments } from "./moments.js";
import { surfacePdf, type SurfacePdf, type SurfacePdfOptions } from "./pdf.js";
import {
  surfaceVariogram,
  type SurfaceVariogram,
  type SurfaceVariogramOptions,
} from "./variogram.js";

/** The options of each statistic. */
export interface SurfaceStatisticsOptions {
  /** As for {@link surfacePdf}. */
  readonly pdf?: SurfacePdfOptions;
  /** As for {@link surfaceCdf}, but by default 1,000 points are kept. */
  readonly cdf?: SurfaceCdfOptions;
  /** As for {@link surfaceAutocorrelation}. */
  readonly autocorrelation?: SurfaceAutocorrelationOptions;
  /** As for {@link surfaceVariogram}. */
  readonly variogram?: SurfaceVariogramOptions;
  /** As for {@link surfaceHurst}. */
  readonly hurst?: SurfaceHurstOptions;
}

/** All statistics of one field, as plain data that JSON keeps. What does not exist is `null` or empty. */
export interface SurfaceStatistics {
  /** From {@link surfaceMoments}. */
  readonly moments: SurfaceMoments;
  /** From {@link surfacePdf}. */
  readonly pdf: SurfacePdf;
  /** From {@link surfaceCdf}. */
  readonly cdf: SurfaceCdf;
  /** From {@link surfaceAutocorrelation}. */
  readonly autocorrelation: SurfaceAutocorrelation;
  /** From {@link surfaceVariogram}. */
  readonly variogram: SurfaceVariogram;
  /** From {@link surfaceHurst}. */
  readonly hurst: SurfaceHurst;
}

/** All statistics of the three fields of a fracture. */
export type RoughFractureStatistics = Readonly<
  Record<"top" | "bottom" | "aperture", SurfaceStatistics>
>;

const KEYS = ["pdf", "cdf", "autocorrelation", "variogram", "hurst"];

/** All statistics of a field. */
export function surfaceStatistics(
  field: SurfaceField,
  options?: SurfaceStatisticsOptions,
): SurfaceStatistics;
/** All statistics of the top, the bottom and the aperture of a fracture. */
export function surfaceStatistics(
  fracture: RoughFracture,
  options?: SurfaceStatisticsOptions,
): RoughFractureStatistics;
export function surfaceStatistics(
  surface: SurfaceField | RoughFracture,
  options: SurfaceStatisticsOptions = {},
): SurfaceStatistics | RoughFractureStatistics {
  rejectUnknownKeys(options, KEYS, "the options of surface statistics");
  if (surface instanceof SurfaceField) return ofField(surface, options);
  if (!(surface instanceof RoughFracture)) {
    throw new InputError("Give a SurfaceField or a RoughFracture for statistics.");
  }
  return {
    top: ofField(surface.top, options),
    bottom: ofField(surface.bottom, options),
    aperture: ofField(surface.aperture, options),
  };
}

function ofField(field: SurfaceField, options: SurfaceStatisticsOptions): SurfaceStatistics {
  const { cdf = {} } = options;
  rejectUnknownKeys(cdf, ["points"], "the options of a CDF");
  return {
    moments: surfaceMoments(field),
    pdf: surfacePdf(field, options.pdf),
    cdf: surfaceCdf(field, { points: cdf.points ?? 1000 }),
    autocorrelation: surfaceAutocorrelation(field, options.autocorrelation),
    variogram: surfaceVariogram(field, options.variogram),
    hurst: surfaceHurst(field, options.hurst),
  };
}
