export { Domain } from "./domain.js";
export {
  boundingBox,
  checkedPoint,
  distance,
  formatPoint,
  withoutRepeats,
  type Point,
} from "./point.js";
export { polygonEncloses, polygonSides } from "./polygon.js";
export { inCircle, orientation } from "./predicates.js";
export {
  crossingPoint,
  distanceToSegment,
  nearestFraction,
  pointAlong,
  SegmentIndex,
  type Segment,
} from "./segments.js";
