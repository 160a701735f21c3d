import { ad, type Operator } from "../../ad/index.js";
import { material } from "../core/material.js";
import { mixin, type Mixin } from "../core/mixin.js";
import { ModelGeometry } from "../core/model-geometry.js";

/**
 * A fracture closes under a compression $`\sigma`$ (Bandis, Lumsden and Barton 1983) by
 *
 * ```math
 * \frac{\sigma V}{K_n V + \sigma}
 * ```
 *
 * $`K_n`$ is `fracture.normalStiffness` and $`V`$ `fracture.maximumClosure`. Without them it is
 * rigid.
 */
export interface BartonBandisClosure extends ModelGeometry {
  /** A law to override: what is left to close in m, given the compression (0 or more) on all fracture cells. */
  elasticOpening(compression: Operator): Operator;
}

/** Supplies the methods of {@link BartonBandisClosure:interface | BartonBandisClosure}. */
export const BartonBandisClosure: Mixin<ModelGeometry, BartonBandisClosure> = mixin(
  "BartonBandisClosure",
  [ModelGeometry],
  (Base) =>
    class extends Base implements BartonBandisClosure {
      elasticOpening(compression: Operator) {
        const { normalStiffness, maximumClosure } = this.parameters.fracture ?? {};
        const cells = compression.space;
        if ((normalStiffness ?? maximumClosure) === undefined) return ad.constant(0, cells);
        const most = material("fracture.maximumClosure", maximumClosure, cells);
        const stiffness = material("fracture.normalStiffness", normalStiffness, cells);
        const halfClosing = ad.where(most, most.mul(stiffness), 1);
        return most.mul(halfClosing).div(halfClosing.add(compression));
      }
    },
);
