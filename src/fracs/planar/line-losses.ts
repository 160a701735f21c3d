import { distance, pointAlong, type Point, type Segment } from "../../geometry/index.js";

/** The stretches that a line lost for one reason. */
export class Loss {
  /** Their total length. */
  length = 0;
  /** The middle of the longest. */
  place: Point = [];
  #longest = -1;

  add(segment: Segment): void {
    const length = distance(...segment);
    this.length += length;
    if (length > this.#longest) [this.#longest, this.place] = [length, pointAlong(segment, 0.5)];
  }
}
