import { PlaneFracture } from "../fracs/index.js";
import { distance, Domain, type Point } from "../geometry/index.js";
import { InputError } from "../support/index.js";
import { HEADER_ADVICE, SAY_POLYLINES } from "./fracture-columns.js";
import { asPoints, numbersIn, rowName, type FractureRows } from "./fracture-rows.js";
import { blamingLine, fileError } from "./text.js";

const SAY_3D =
  'If they are polygons, say so with a 3D domain, { dim: 3 } or a header "x0,y0,z0,x1,y1,z1,x2,y2,z2".';

/**
 * Reads a table without a header: a polygon per row as x, y, z triples, after an optional row with
 * the lowest and highest corner of a box. Rows that could mean something else are refused, unless
 * the caller knows them to be 3D.
 */
export function readPolygonRows(table: FractureRows, isKnown3d: boolean) {
  const { fileName } = table;
  const hasBox = table.rows.length > 1 && table.rows[0].cells.length === 6;
  const rows = table.rows.slice(hasBox ? 1 : 0);
  const values = numbersIn(table, ({ cells }) => [...cells.keys()]);
  const box = hasBox ? asPoints(values.splice(0, 1)[0], 3) : undefined;
  const odd = rows.find(({ cells }) => cells.length < 9 || cells.length % 3 !== 0);
  if (odd) {
    throw fileError(
      fileName,
      odd.line,
      `This row has ${odd.cells.length} values, which are not the x, y and z of 3 or more vertices. ` +
        `Only the first row may be a box, with 6. ${isKnown3d ? "" : `${SAY_POLYLINES} `}${HEADER_ADVICE}`,
    );
  }
  const doubt = doubtAbout(values, isKnown3d, hasBox);
  if (doubt) throw fileError(fileName, rows[0].line, doubt);
  return {
    domain: box && blamingLine(fileName, table.rows[0].line, () => Domain.box(box[0], box[1])),
    fractures: rows.map(({ line }, i) => {
      try {
        return polygonOn(line, values[i], fileName);
      } catch (error) {
        const arePairs = !isKnown3d && values.every(({ length }) => length % 2 === 0);
        if (error instanceof InputError && arePairs) error.message += ` ${SAY_POLYLINES}`;
        throw error;
      }
    }),
  };
}

/** Whether text starts as the file polygons.dat of dfnWorks does. */
export function isBracedList(text: string): boolean {
  return /^\s*nPolygons\s*:/.test(text);
}

/** Reads `nPolygons: N`, then per line the number of vertices and `{x, y, z}` for each. */
export function readBracedList(text: string, fileName: string): PlaneFracture[] {
  const [title, ...rows] = text
    .split("\n")
    .map((content, i) => ({
      cells: content.split(/[\s{},:]+/).filter((cell) => cell !== ""),
      line: i + 1,
      isComment: false,
    }))
    .filter(({ cells }) => cells.length > 0);
  if (title.cells[1] !== String(rows.length)) {
    const cause = `The count here is not that of the ${rows.length} polygons that follow.`;
    throw fileError(fileName, title.line, `${cause} Check that the file is complete.`);
  }
  const table = { fileName, separator: " ", header: undefined, units: [], rows };
  return numbersIn(table, ({ cells }) => [...cells.keys()]).map(([count, ...values], i) => {
    if (values.length === 3 * count) return polygonOn(rows[i].line, values, fileName);
    const cause = `${count} vertices need ${3 * count} coordinates, but ${values.length} follow.`;
    throw fileError(fileName, rows[i].line, `${cause} Check that the line is complete.`);
  });
}

function polygonOn(line: number, values: readonly number[], fileName: string): PlaneFracture {
  const name = rowName(undefined, line);
  return blamingLine(fileName, line, () => new PlaneFracture(asPoints(values, 3), { name }));
}

/** Most rows that are no polygons fail to be flat. These are the kinds that might not. */
function doubtAbout(
  rows: readonly (readonly number[])[],
  isKnown3d: boolean,
  hasBox: boolean,
): string | undefined {
  if (rows.every(couldBeEllipse)) {
    return (
      "These rows could be triangles or ellipses. Name the columns in a header: " +
      '"x0,y0,z0,x1,y1,z1,x2,y2,z2" for triangles, or ' +
      '"x,y,z,semiMajor,semiMinor,dip [rad],strike [rad],rotation [rad],vertexCount" in their order.'
    );
  }
  if (isKnown3d) return undefined;
  if (!hasBox && rows.every((row) => row.length === 9)) {
    return `Any 9 numbers make a triangle, so these rows could also be 2D segments with properties. ${SAY_3D}`;
  }
  const length = (dim: number) =>
    rows.reduce((sum, row) => sum + pathLength(asPoints(row, dim)), 0);
  // Read in threes, map coordinates jump between eastings and northings.
  return rows.every((row) => row.length % 2 === 0) && length(2) < length(3) / 2
    ? `These rows look like the x and y of 2D polylines. ${SAY_POLYLINES} ${SAY_3D}`
    : undefined;
}

/** Whether a row could be a centre, two axes, three angles and a number of vertices. */
function couldBeEllipse(row: readonly number[]): boolean {
  const [major, minor, count] = [row[3], row[4], row[8]];
  const areAngles = row.slice(5, 8).every((value) => Math.abs(value) <= 2 * Math.PI);
  const isCount = Number.isInteger(count) && count >= 6;
  return row.length === 9 && major >= minor && minor > 0 && areAngles && isCount;
}

function pathLength(points: readonly Point[]): number {
  return points.slice(1).reduce((sum, point, i) => sum + distance(point, points[i]), 0);
}
