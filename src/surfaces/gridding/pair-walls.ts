import { InputError } from "../../support/index.js";
import { RoughFracture } from "../rough-fracture.js";
import { checkClosure, closeWalls } from "./close-walls.js";
import { type NamedScan, onCommonGrid } from "./common-grid.js";
import { removeMeanPlane } from "./mean-plane.js";
import { movedScan } from "./move-scan.js";
import type { Notify, Pair } from "./scan.js";
import { checkFrames, checkSeparation, checkTilt } from "./wall-fit.js";

/** How two scanned walls are laid on each other. The steps come in this order. */
export interface WallOptions {
  /** The coordinates of the top wall to reverse. One turned over for scanning needs xz or yz. */
  readonly mirror?: "x" | "y" | "z" | "xy" | "xz" | "yz" | "xyz";
  /** How far to move the top wall along x and y, in m. */
  readonly shift?: readonly [number, number];
  /** Removes the mean plane of each wall, and with it their distance, so `close` is needed too. */
  readonly level?: boolean;
  /** Moves the top wall up or down to first contact, or to this mean aperture in m. */
  readonly close?: "contact" | number;
}

export const WALL_KEYS = ["mirror", "shift", "level", "close"];
export const WALL_MIRRORS = ["x", "y", "z", "xy", "xz", "yz", "xyz"];

export function checkWallOptions({ mirror, shift, level, close }: WallOptions): void {
  if (mirror !== undefined && !WALL_MIRRORS.includes(mirror)) {
    throw new InputError(`The mirror is "${mirror}". Choose from: ${WALL_MIRRORS.join(", ")}.`);
  }
  if (shift !== undefined && !(shift?.length === 2 && shift.every(Number.isFinite))) {
    throw new InputError(`The shift must be two numbers, for x and y, but is ${String(shift)}.`);
  }
  if (close !== undefined) return checkClosure(close);
  if (level || mirror?.includes("z")) {
    throw new InputError(
      `${level ? "Levelling the walls" : "Mirroring z"} loses the distance between them. Also close them, to "contact" or to a mean aperture.`,
    );
  }
}

/** A fracture from the scans of its walls, and their correlation about their mean planes. */
export function pairWalls(
  [upper, lower]: readonly NamedScan[],
  spacing: Pair | undefined,
  { mirror, shift = [0, 0], level, close }: WallOptions,
  notify: Notify,
): { fracture: RoughFracture; correlation: number | undefined } {
  const moved = { ...upper, scan: movedScan(upper.scan, mirror ?? "", shift) };
  const walls = onCommonGrid([moved, lower], spacing, notify);
  const [top, bottom] = level ? walls.map(removeMeanPlane) : walls;
  const correlation = checkFrames(walls[0], walls[1], notify);
  if (!level) checkTilt(top, bottom, notify);
  const fracture = RoughFracture.fromWalls(top, bottom);
  if (close !== undefined) return { fracture: closeWalls(fracture, close), correlation };
  if (fracture.aperture.values.every((gap) => gap === 0)) {
    throw new InputError(
      `${upper.name} is nowhere above ${lower.name}. Give the top wall first, or close the walls to "contact" or to a mean aperture.`,
    );
  }
  checkSeparation(top, bottom, notify);
  return { fracture, correlation };
}
