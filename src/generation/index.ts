export type { ViolationCause } from "./breaches.js";
export * as distributions from "./distributions.js";
export type { Distribution } from "./drawing.js";
export type { FractureFamily } from "./family.js";
export type { FractureShape } from "./forms.js";
export {
  generateFractures,
  type GeneratedFractures,
  type GenerationOptions,
} from "./generate-fractures.js";
export type { RuleOptions } from "./layout.js";
export type { Orientation } from "./orientations.js";
export { causesOf, type FamilyReport } from "./report.js";
export { findViolations, RuleChecker, type Violation } from "./rule-checker.js";
export type { PlacementLimits, PlacementRules } from "./rules.js";
export { fractureSampler, type FractureStatistics } from "./sampler.js";
export { measureOf } from "./territory.js";
