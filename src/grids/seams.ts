import { formatPoint } from "../geometry/index.js";
import type { MixedDimensionalGrid } from "./mixed-dimensional-grid.js";

/** A sentence for each sign that cells touch or overlap without sharing nodes, which acts as a wall. */
export function findSeams(mdg: MixedDimensionalGrid): string[] {
  const { rock } = mdg;
  const seams: string[] = [];
  const [slit, stray] = [findSlit(mdg), findDisconnectedCell(mdg)];
  if (slit >= 0)
    seams.push(`Boundary faces lie on one another at ${formatPoint(rock.faceCentre(slit))}.`);
  if (stray >= 0)
    seams.push(`The rock at ${formatPoint(rock.cellCentre(stray))} is not joined to the rest.`);
  return seams;
}

function findSlit({ rock }: MixedDimensionalGrid): number {
  const seen = new Set<string>();
  const placeOf = (node: number) => rock.nodes.subarray(3 * node, 3 * node + 3).join();
  for (let face = 0; face < rock.faceCount; face++) {
    if (!rock.isOnDomainBoundary(face)) continue;
    const key = Array.from(rock.faceNodes.at(face), placeOf).sort().join(" ");
    if (seen.has(key)) return face;
    seen.add(key);
  }
  return -1;
}

function findDisconnectedCell({ rock, interfaces }: MixedDimensionalGrid): number {
  const { faceCells, cellFaces } = rock;
  const walls = interfaces.at(0)?.higherFaces ?? new Int32Array(0);
  const across = new Map(Array.from(walls, (face, m) => [face, faceCells[2 * walls[m ^ 1]]]));
  const reached = new Uint8Array(rock.cellCount).fill(1, 0, 1);
  const pending = [0];
  for (let cell; (cell = pending.pop()) !== undefined;) {
    for (let k = cellFaces.start[cell]; k < cellFaces.start[cell + 1]; k++) {
      const face = cellFaces.items[k];
      let other = faceCells[2 * face] + faceCells[2 * face + 1] - cell;
      if (other < 0) other = across.get(face) ?? cell;
      if (!reached[other]) pending.push(other);
      reached[other] = 1;
    }
  }
  return reached.indexOf(0);
}
