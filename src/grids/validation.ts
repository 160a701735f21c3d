import { formatPoint, type Point } from "../geometry/index.js";
import type { Grid } from "./grid.js";
import type { MixedDimensionalGrid } from "./mixed-dimensional-grid.js";
import type { MortarGrid } from "./mortar-grid.js";
import { findSeams } from "./seams.js";

/** Checks one invariant for each of `count` items. */
type Check = (
  fault: string,
  count: number,
  placeOf: (i: number) => Point,
  holds: (i: number) => boolean,
) => void;

/**
 * Checks the invariants that discretizations rely on. Returns a sentence for each one broken, with
 * a place; the list is empty for a valid grid.
 */
export function validateGrid(mdg: MixedDimensionalGrid): string[] {
  const problems = findSeams(mdg);
  const checkIn =
    (subject: string): Check =>
    (fault, count, placeOf, holds) => {
      let [failures, first] = [0, -1];
      for (let i = 0; i < count; i++) if (!holds(i) && failures++ === 0) first = i;
      if (failures === 0) return;
      problems.push(`${subject}: ${failures} ${fault}, first at ${formatPoint(placeOf(first))}.`);
    };
  const roundOff = 16 * Number.EPSILON * Math.max(...[...mdg.min, ...mdg.max].map(Math.abs));
  for (const grid of mdg.grids) {
    checkTopology(grid, checkIn(`Dimension ${grid.dim}`));
    if (grid.dim > 0) checkGeometry(grid, roundOff, checkIn(`Dimension ${grid.dim}`));
    const mortar = mdg.interfaces.find(({ higher }) => higher === grid);
    checkCoupling(grid, mortar, roundOff, checkIn(`Interfaces of dimension ${grid.dim - 1}`));
  }
  return problems;
}

function checkTopology(grid: Grid, check: Check): void {
  const { faceCells, cellFaces, cellNodes, faceNodes, faceCount, cellCount } = grid;
  const atFace = (face: number) => grid.faceCentre(face);
  const atCell = (cell: number) => grid.cellCentre(cell);
  const cellsOf = (face: number) =>
    faceCells.subarray(2 * face, 2 * face + 2).filter((c) => c >= 0);

  check("faces are not listed by their cells", faceCount, atFace, (face) => {
    const distinct = faceCells[2 * face] >= 0 && faceCells[2 * face] !== faceCells[2 * face + 1];
    return distinct && cellsOf(face).every((cell) => cellFaces.at(cell).includes(face));
  });
  check("cells are not listed by their faces", cellCount, atCell, (cell) =>
    cellFaces.at(cell).every((face) => cellsOf(face).includes(cell)),
  );
  check("faces have a node that their cell lacks", faceCount, atFace, (face) =>
    cellsOf(face).every((cell) => faceNodes.at(face).every((n) => cellNodes.at(cell).includes(n))),
  );
  check("faces join two fractures, or are not split", faceCount, atFace, (face) => {
    const [first, second] = cellsOf(face);
    if (faceCells[2 * face + 1] < 0) return true;
    const tagged = grid.isOnInterface(face) || grid.isOnDomainBoundary(face);
    return !tagged && grid.fractureIndex[first] === grid.fractureIndex[second];
  });
}

function checkGeometry(grid: Grid, roundOff: number, check: Check): void {
  const { cellFaces, faceCentres, cellCentres, cellVolumes, faceAreas, cellCount } = grid;
  const atCell = (cell: number) => grid.cellCentre(cell);
  const sumOverFaces = (cell: number, term: (face: number) => number) =>
    cellFaces.at(cell).reduce((sum, face) => sum + term(face), 0);
  const heightTimesArea = (cell: number, face: number) =>
    [0, 1, 2].reduce((sum, a) => {
      const offset = faceCentres[3 * face + a] - cellCentres[3 * cell + a];
      return sum + offset * grid.outwardNormal(cell, face, a);
    }, 0);

  check("cells have no volume", cellCount, atCell, (cell) => cellVolumes[cell] > 0);
  check("cells are folded over a neighbour, or not closed", cellCount, atCell, (cell) => {
    const surface = sumOverFaces(cell, (face) => faceAreas[face]);
    const gap = [0, 1, 2].map((a) => sumOverFaces(cell, (f) => grid.outwardNormal(cell, f, a)));
    return Math.hypot(...gap) <= 1e-6 * surface;
  });
  check("cells have a face whose normal points inwards", cellCount, atCell, (cell) =>
    cellFaces.at(cell).every((face) => heightTimesArea(cell, face) > -roundOff * faceAreas[face]),
  );
  check("cells have a volume that their faces do not enclose", cellCount, atCell, (cell) => {
    const enclosed = sumOverFaces(cell, (face) => heightTimesArea(cell, face)) / grid.dim;
    const slack = roundOff * sumOverFaces(cell, (face) => faceAreas[face]);
    return Math.abs(enclosed - cellVolumes[cell]) <= 1e-8 * cellVolumes[cell] + slack;
  });
}

function checkCoupling(
  higher: Grid,
  mortar: MortarGrid | undefined,
  roundOff: number,
  check: Check,
): void {
  const uses = new Int32Array(higher.faceCount);
  for (const face of mortar?.higherFaces ?? []) uses[face]++;
  const atFace = (face: number) => higher.faceCentre(face);
  check("faces lack their mortar cell, or have one too many", uses.length, atFace, (face) => {
    return uses[face] === (higher.isOnInterface(face) ? 1 : 0);
  });
  if (!mortar) return;

  const { lower, lowerCells, higherFaces } = mortar;
  const atMortar = (m: number) => lower.cellCentre(lowerCells[m]);
  check("mortar cells join a face and a cell that differ", mortar.cellCount, atMortar, (m) => {
    const centre = atFace(higherFaces[m]);
    const size = lower.cellVolumes[lowerCells[m]];
    const distance = Math.hypot(...atMortar(m).map((value, a) => value - centre[a]));
    return distance <= roundOff && Math.abs(higher.faceAreas[higherFaces[m]] - size) <= 1e-9 * size;
  });
  const walls = new Int32Array(lower.cellCount);
  for (const cell of lowerCells) walls[cell]++;
  const atCell = (cell: number) => lower.cellCentre(cell);
  check("cells have the wrong number of neighbours above", walls.length, atCell, (cell) =>
    higher.dim === higher.ambientDim ? walls[cell] === 2 : walls[cell] >= 2,
  );
}
