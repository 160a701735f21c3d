export { Arrangement } from "./arrangement.js";
export type { Move } from "./chain-moves.js";
export { BoxIndex, visitNearPairs } from "./box-pairs.js";
export { clipPolygon } from "./clipping.js";
export { ClosedSurface, type SurfaceOptions } from "./closed-surface.js";
export type { Contact } from "./coplanar-contact.js";
export { Domain } from "./domain.js";
export {
  boundingBox,
  checkedPoint,
  distance,
  formatPoint,
  roundOffAt,
  withoutRepeats,
  type Point,
} from "./point.js";
export { polygonEncloses, polygonSides, selfContact } from "./polygon.js";
export { areCoplanar, isClearOf, liesIn, polygonContact } from "./polygon-contact.js";
export { PolygonCutter } from "./polygon-cutter.js";
export { inCircle, orientation } from "./predicates.js";
export { boundaryOf, clipToRegion, type Region } from "./region.js";
export {
  crossingPoint,
  distanceToSegment,
  nearestFraction,
  pointAlong,
  SegmentIndex,
  type Segment,
} from "./segments.js";
export {
  areaVector,
  breadthOf,
  distanceToPolygon,
  exactlyOn,
  heightAbove,
  inPlane,
  meanPoint,
  planeOf,
  projectOnto,
  wallOf,
  type FlatPolygon,
  type Plane,
} from "./plane.js";
export { distanceToSegment3d, meetingPoint, sharedLength } from "./segments-3d.js";
export { cross, dot, minus, moved, norm, pointAt, unit } from "./vectors.js";
export { SIDES, sidesHolding, type Side } from "./sides.js";
export { Wireframe } from "./wireframe.js";
export { KdTree } from "./kd-tree.js";
