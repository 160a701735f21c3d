import type { SurfaceStatistics } from "../surfaces/index.js";
import { plotSurface, plotSurfaceAutocorrelation, plotSurfaceCdf } from "../viz/index.js";
import { plotSurfaceHurst, plotSurfaceMoments, plotSurfacePdf } from "../viz/index.js";
import { plotSurfaceVariogram } from "../viz/index.js";
import type { SurfaceFlags } from "./surface-flags.js";
import type { ByField, SurfaceInput } from "./surface-input.js";

/** A picture of each field and a plot of each statistic, by file name. */
export function surfacePlots(
  { fields, hasUnit, isHeights }: SurfaceInput,
  statistics: ByField<SurfaceStatistics>,
  { pdfScale }: SurfaceFlags,
): Record<string, string> {
  const { aperture, top, bottom } = statistics;
  const { nx, dx } = fields.aperture;
  const size = Math.max(nx * dx, aperture.moments.max - aperture.moments.min);
  const unit = !hasUnit ? "none" : size >= 10 ? "m" : size >= 1e-3 ? "mm" : "µm";
  const name = isHeights ? "Height" : "Aperture";
  const plots: Record<string, string> = {
    "aperture.svg": plotSurface(fields.aperture, { title: name, label: name, unit }),
    "moments.svg": plotSurfaceMoments(top ? statistics : { [name]: aperture }, { unit }),
    "pdf.svg": plotSurfacePdf(aperture, {
      unit,
      scale: aperture.pdf.edges[0] > 0 ? pdfScale : undefined,
    }),
    "cdf.svg": plotSurfaceCdf(aperture, { unit }),
    "autocorrelation.svg": plotSurfaceAutocorrelation(aperture, { unit }),
    "variogram.svg": plotSurfaceVariogram(aperture, { unit }),
    "hurst.svg": plotSurfaceHurst(aperture, { unit }),
  };
  if (!(top && bottom && fields.top && fields.bottom)) return plots;
  // The walls' heights are far from the apertures, and would squeeze them in a shared plot.
  const walls = { top, bottom };
  return {
    ...plots,
    "top.svg": plotSurface(fields.top, { title: "Top wall", unit }),
    "bottom.svg": plotSurface(fields.bottom, { title: "Bottom wall", unit }),
    "walls-pdf.svg": plotSurfacePdf(walls, { unit }),
    "walls-cdf.svg": plotSurfaceCdf(walls, { unit }),
    "walls-autocorrelation.svg": plotSurfaceAutocorrelation(walls, { unit }),
    "walls-variogram.svg": plotSurfaceVariogram(walls, { unit }),
    "walls-hurst.svg": plotSurfaceHurst(walls, { unit }),
  };
}
