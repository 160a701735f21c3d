export type Vector = readonly number[];

const START = { azimuth: -0.55, elevation: 0.45 };
/** Beyond this, the rounding of coordinates would show. */
const [LEAST_ZOOM, MOST_ZOOM] = [0.2, 2e4];
const RADIANS_PER_PIXEL = 0.008;

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** A parallel projection of a box around the origin, onto pixels that count from the top left. */
export class Camera {
  width = 1;
  height = 1;
  /** What the middle of the view shows, along its right and up directions. */
  centre = [0, 0];
  #zoom = 1;
  #angles = START;

  /** @param half - Half the size of the box along each axis. */
  constructor(
    readonly half: Vector,
    readonly isFlat: boolean,
  ) {}

  /** The directions to the right, up, and towards the eye. */
  get basis(): Vector[] {
    return this.#basisAt(this.#angles);
  }

  /** The size is that which fits at the start, so that it does not pump as the box turns. */
  get pixelsPerUnit(): number {
    const margin = this.isFlat ? 10 : 100;
    const [right, up] = this.#basisAt(START);
    const fit = (pixels: number, direction: Vector) =>
      Math.max(pixels - margin, pixels / 2) / (2 * dot(direction.map(Math.abs), this.half));
    return this.#zoom * Math.min(fit(this.width, right), fit(this.height, up));
  }

  project(point: Vector): [number, number] {
    const [[right, up], scale] = [this.basis, this.pixelsPerUnit];
    return [
      this.width / 2 + scale * (dot(point, right) - this.centre[0]),
      this.height / 2 - scale * (dot(point, up) - this.centre[1]),
    ];
  }

  /** Where a pixel lies along the right and up directions. */
  placeOf(x: number, y: number): [number, number] {
    const scale = this.pixelsPerUnit;
    return [
      this.centre[0] + (x - this.width / 2) / scale,
      this.centre[1] - (y - this.height / 2) / scale,
    ];
  }

  pan(dx: number, dy: number): void {
    this.centre = this.placeOf(this.width / 2 - dx, this.height / 2 - dy);
  }

  turn(dx: number, dy: number): void {
    const { azimuth, elevation } = this.#angles;
    this.#angles = {
      azimuth: azimuth - dx * RADIANS_PER_PIXEL,
      elevation: Math.min(Math.max(elevation + dy * RADIANS_PER_PIXEL, -Math.PI / 2), Math.PI / 2),
    };
  }

  /** What is under that pixel stays there. */
  zoom(factor: number, x: number, y: number): void {
    const before = this.placeOf(x, y);
    this.#zoom = Math.min(Math.max(this.#zoom * factor, LEAST_ZOOM), MOST_ZOOM);
    const after = this.placeOf(x, y);
    this.centre = this.centre.map((at, k) => at + before[k] - after[k]);
  }

  reset(): void {
    [this.centre, this.#zoom, this.#angles] = [[0, 0], 1, START];
  }

  #basisAt(angles: typeof START): Vector[] {
    const { azimuth, elevation } = this.isFlat ? { azimuth: 0, elevation: Math.PI / 2 } : angles;
    const [sin, cos] = [Math.sin(azimuth), Math.cos(azimuth)];
    const [rise, run] = [Math.sin(elevation), this.isFlat ? 0 : Math.cos(elevation)];
    return [
      [cos, sin, 0],
      [-sin * rise, cos * rise, run],
      [sin * run, -cos * run, rise],
    ];
  }
}
