import { formatPoint, type Point } from "../../geometry/index.js";
import { InputError } from "../../support/index.js";
import type { Fracture } from "../fracture.js";
import type { FractureNetwork, Intersection } from "../fracture-network.js";
import { roundOff } from "../resolution.js";
import { capitalized, constraintName, metres } from "../wording.js";

/** How far the grid's image of a shape strays from it. */
export interface Misfit {
  /** The greatest distance between the two. */
  readonly offset: number;
  /** The place on the grid where it is reached. */
  readonly furthest: Point;
}

/** Refuses shapes that are off the grid lines or, if they may be snapped, says what that changes. */
export class SnapReport {
  readonly notices: string[] = [];
  private readonly names: ReadonlyMap<number, string>;
  private readonly losses = new Set<string>();

  constructor(
    private readonly network: FractureNetwork,
    private readonly maySnap: boolean,
  ) {
    this.names = new Map(network.fractures.map((shape) => [shape.index, shape.toString()]));
  }

  /** Notes that part of the fracture being placed fell on another, or else in the boundary. */
  lose(rival?: number): void {
    this.losses.add(
      rival === undefined
        ? " What fell in the domain's boundary was left out."
        : ` What fell on ${this.names.get(rival)} was merged into it.`,
    );
  }

  /** Ends the placing of a fracture. `resizing` says how its size changed, if any of it is left. */
  placed(fracture: Fracture, misfit: Misfit, resizing: string | undefined): void {
    const name = capitalized(fracture.toString());
    this.check(name, misfit);
    if (misfit.offset <= roundOff(this.network.domain) && this.losses.size === 0) return;
    const outcome = resizing ?? "nothing is left of it, so it was dropped";
    this.notices.push(
      `${name} was snapped to the grid lines by up to ${metres(misfit.offset)}; ${outcome}.${[...this.losses].join("")}`,
    );
    this.losses.clear();
  }

  /** Notes how well the grid follows a constraint. */
  followed(constraint: Fracture, misfit: Misfit): void {
    const name = capitalized(constraintName(constraint));
    this.check(name, misfit);
    if (misfit.offset <= this.network.tolerance) return;
    this.notices.push(`${name} is followed by the grid only to within ${metres(misfit.offset)}.`);
  }

  /** Names the fractures that meet on the grid but not in the network, and the other way round. */
  compareContacts(onGrid: readonly Intersection[]): void {
    const [before, after] = [this.pairs(this.network.intersections), this.pairs(onGrid)];
    for (const pair of after) {
      if (!before.has(pair)) this.notices.push(`Snapping to the grid lines joined ${pair}.`);
    }
    for (const pair of before) {
      if (!after.has(pair)) this.notices.push(`Snapping to the grid lines parted ${pair}.`);
    }
  }

  private check(name: string, { offset, furthest }: Misfit): void {
    if (this.maySnap || offset <= this.network.tolerance) return;
    throw new InputError(
      `${name} does not run along the grid lines from node to node: it misses ${formatPoint(furthest)} by ${metres(offset)}. Choose grid lines that fit it, set "snap" to true to move it there, or use the type "simplex".`,
    );
  }

  private pairs(meetings: readonly Intersection[]): Set<string> {
    return new Set(
      meetings.flatMap(({ fractures }) =>
        fractures.flatMap((a, i) =>
          fractures.slice(i + 1).map((b) => `${this.names.get(a)} and ${this.names.get(b)}`),
        ),
      ),
    );
  }
}
