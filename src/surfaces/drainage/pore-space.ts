import { InputError } from "../../support/index.js";
import { checkApertures, chosen } from "../flow/checks.js";
import type { Conductors } from "../flow/conductors.js";
import { CubicLawGrid, EDGES } from "../flow/cubic-law-grid.js";
import type { SurfaceField } from "../surface-field.js";

/** Linked sites, each of which holds one fluid at a time. */
export interface PoreSpace extends Conductors {
  /** In any one unit. */
  readonly volumes: Float64Array;
  /** For each site, that of a meniscus that just enters it at a contact angle of 0, in 1/m. */
  readonly curvatures: Float64Array;
  /** The sites from this one on are throats. */
  readonly poreCount: number;
}

/** Each sample is a pore between flat plates, linked to its four neighbours by the cubic law. */
export function spaceOfField(field: SurfaceField, inlet: unknown, outlet: unknown): PoreSpace {
  checkApertures(field);
  const edges = EDGES.flat();
  const opposite = (edge: unknown, key: string) => edges[chosen(key, edge, edges) ^ 1];
  const from = chosen("inlet", inlet ?? opposite(outlet ?? "east", "outlet"), edges);
  const to = chosen("outlet", outlet ?? opposite(edges[from], "inlet"), edges);
  if (from === to) {
    throw new InputError(`The ${edges[to]} edge is both inlet and outlet. Choose two edges.`);
  }
  return {
    ...CubicLawGrid.of(field).between(edges[from], edges[to]),
    volumes: field.values,
    curvatures: field.values.map((aperture) => (aperture > 0 ? 2 / aperture : Infinity)),
    poreCount: field.values.length,
  };
}
