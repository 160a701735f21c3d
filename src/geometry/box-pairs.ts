import Flatbush from "flatbush";
import { boundingBox, type Point } from "./point.js";

/**
 * Visits each pair `i < j` of 3D shapes, given by their vertices, whose bounding boxes are within
 * `margin` of each other. The pairs come in ascending order.
 */
export function visitNearPairs(
  shapes: readonly (readonly Point[])[],
  margin: number,
  visit: (i: number, j: number) => void,
): void {
  if (shapes.length < 2) return;
  const boxes = shapes.map(boundingBox);
  // The index is 2D, so it leaves out the axis along which the shapes are the least spread out.
  const whole = boundingBox(boxes.flatMap(({ min, max }) => [min, max]));
  const crowding = (axis: number) =>
    boxes.reduce((sum, { min, max }) => sum + max[axis] - min[axis] + margin, 0) /
    (whole.max[axis] - whole.min[axis] + margin);
  const [u, v, w] = [0, 1, 2].sort((a, b) => crowding(a) - crowding(b));
  const low = Float64Array.from(boxes, ({ min }) => min[w]);
  const high = Float64Array.from(boxes, ({ max }) => max[w] + margin);
  const index = new Flatbush(boxes.length);
  for (const { min, max } of boxes) index.add(min[u], min[v], max[u] + margin, max[v] + margin);
  index.finish();
  boxes.forEach(({ min, max }, i) => {
    const isNear = (j: number) => j > i && low[j] <= high[i] && low[i] <= high[j];
    const near = index.search(min[u], min[v], max[u] + margin, max[v] + margin, isNear);
    for (const j of near.sort((a, b) => a - b)) visit(i, j);
  });
}
