import { formatPoint, type Point } from "../../geometry/index.js";
import type { Repair } from "../../grids/index.js";
import { InputError } from "../../support/index.js";
import type { Fracture } from "../fracture.js";
import type { FractureNetwork, PointIntersection } from "../fracture-network.js";
import { sizeOf } from "../fracture-size.js";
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
  readonly repairs: Repair[] = [];
  private readonly shapes: ReadonlyMap<number, Fracture>;
  private readonly losses = new Set<string>();

  constructor(
    private readonly network: FractureNetwork,
    private readonly maySnap: boolean,
  ) {
    this.shapes = new Map(network.fractures.map((shape) => [shape.index, shape]));
  }

  /** Notes that part of the fracture being placed fell on another, or else in the boundary. */
  lose(rival?: number): void {
    this.losses.add(
      rival === undefined
        ? " What fell in the domain's boundary was left out."
        : ` What fell on ${this.shapes.get(rival)?.toString()} was merged into it.`,
    );
  }

  /** Ends the placing of a fracture. `resizing` says how its size changed, if any of it is left. */
  placed(fracture: Fracture, misfit: Misfit, resizing: string | undefined): void {
    const name = capitalized(fracture.toString());
    this.check(name, misfit);
    if (misfit.offset <= roundOff(this.network.domain) && this.losses.size === 0) return;
    const outcome = resizing ?? "nothing is left of it, so it was dropped";
    this.repairs.push({
      kind: resizing ? "snapped" : "dropped",
      message: `${name} was snapped to the grid lines by up to ${metres(misfit.offset)}; ${outcome}.${[...this.losses].join("")}`,
      fractures: [fracture.index],
      name: fracture.name,
      place: misfit.furthest,
      distance: misfit.offset,
      removed: resizing ? 0 : sizeOf(fracture),
    });
    this.losses.clear();
  }

  /** Notes how well the grid follows a constraint. */
  followed(constraint: Fracture, misfit: Misfit): void {
    const name = capitalized(constraintName(constraint));
    this.check(name, misfit);
    if (misfit.offset <= this.network.tolerance) return;
    this.repairs.push({
      kind: "snapped",
      message: `${name} is followed by the grid only to within ${metres(misfit.offset)}.`,
      fractures: [],
      name: constraint.name,
      place: misfit.furthest,
      distance: misfit.offset,
      removed: 0,
    });
  }

  /** Names the fractures that meet on the grid but not in the network, and the other way round. */
  compareContacts(
    inNetwork: readonly PointIntersection[],
    onGrid: readonly PointIntersection[],
  ): void {
    const [before, after] = [pairsIn(inNetwork), pairsIn(onGrid)];
    for (const [kind, pairs, others] of [
      ["joined", after, before],
      ["parted", before, after],
    ] as const) {
      for (const [key, { fractures, point: place }] of pairs) {
        if (others.has(key)) continue;
        const names = fractures.map((index) => this.shapes.get(index)?.toString()).join(" and ");
        const message = `Snapping to the grid lines ${kind} ${names}.`;
        const name = this.shapes.get(fractures[0])?.name;
        this.repairs.push({ kind, message, fractures, name, place, distance: 0, removed: 0 });
      }
    }
  }

  private check(name: string, { offset, furthest }: Misfit): void {
    if (this.maySnap || offset <= this.network.tolerance) return;
    throw new InputError(
      `${name} does not run along the grid lines from node to node: it misses ${formatPoint(furthest)} by ${metres(offset)}. Choose grid lines that fit it, set "snap" to true to move it there, or use the type "simplex".`,
    );
  }
}

/** One meeting for each pair of fractures that meet. */
function pairsIn(meetings: readonly PointIntersection[]): Map<string, PointIntersection> {
  return new Map(
    meetings.flatMap(({ fractures, point }) =>
      fractures.flatMap((a, i) =>
        fractures.slice(i + 1).map((b) => [`${a} ${b}`, { fractures: [a, b], point }] as const),
      ),
    ),
  );
}
