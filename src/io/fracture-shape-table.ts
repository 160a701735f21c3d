import {
  EllipticFracture,
  LineFracture,
  PlaneFracture,
  type FractureOptions,
} from "../fracs/index.js";
import { Domain } from "../geometry/index.js";
import { InputError } from "../support/index.js";
import { APERTURE_COLUMN, nameIn } from "./fracture-names.js";
import { otherColumns } from "./fracture-other-columns.js";
import { asPoints, checkWidth, numbersIn, rowName, type FractureRows } from "./fracture-rows.js";
import {
  ANGLE_KEYS,
  angleUnit,
  shapeColumns,
  type ShapeColumns,
} from "./fracture-shape-columns.js";
import type { TableRow } from "./table.js";
import { blamingLine, fileError, quote } from "./text.js";

/** What a row describes, and the columns of its numbers in the order in which they are read. */
interface RowLayout {
  readonly shape: string;
  readonly tags: readonly number[];
  readonly ellipse: readonly (readonly [key: string, column: number])[];
  readonly coordinates: readonly number[];
}

/** Reads a table with a header and a line, polygon, ellipse or domain per row. */
export function readShapeTable(table: FractureRows, header: TableRow, isWrittenByUs: boolean) {
  const { rows, units, fileName, scale } = table;
  const columns = shapeColumns(header, units, fileName, scale);
  const dim = columns.vertices[0].length;
  const layouts = new Map(rows.map((row) => [row, layoutOf(row, columns, header, fileName)]));
  const apertureAt = isWrittenByUs ? header.cells.indexOf(APERTURE_COLUMN) : -1;
  const values = numbersIn(table, (row) => {
    const { tags = [], ellipse = [], coordinates = [] } = layouts.get(row) ?? {};
    const optional = [...tags, apertureAt].filter(isFilledIn(row));
    return [...optional, ...ellipse.map(([, at]) => at), ...coordinates];
  });
  const factors = new Map(
    Array.from(columns.ellipse, ([key, column]) => {
      const isUsed = ANGLE_KEYS.includes(key) && [...layouts.values()].some(isEllipse);
      return [key, isUsed ? angleUnit(header, units, column, fileName) : 1];
    }),
  );
  const shaping = [columns.shape, ...columns.vertices.flat(), ...columns.ellipse.values()];
  const columnsIn = otherColumns(
    table,
    [...shaping, columns.name, ...columns.tags, apertureAt],
    isWrittenByUs,
  );
  const [lines, polygons, domains]: [LineFracture[], PlaneFracture[], Domain[]] = [[], [], []];
  [...layouts].forEach(([row, layout], i) => {
    const take = () => values[i].shift() ?? NaN;
    const tags = layout.tags.map((column) => (isFilledIn(row)(column) ? take() : -1));
    const aperture = isFilledIn(row)(apertureAt) ? take() : undefined;
    const sizes = layout.ellipse.map(([key]) => [key, take() * (factors.get(key) ?? 1)] as const);
    const points = asPoints(values[i], dim);
    const name =
      columns.name < 0
        ? rowName(row.cells[columns.id], row.line)
        : nameIn(row.cells[columns.name] ?? "");
    const options = { tags, name, columns: columnsIn([row]), aperture };
    blamingLine(fileName, row.line, () => {
      if (layout.shape === "line") return lines.push(new LineFracture(points, options));
      if (layout.shape === "polygon") return polygons.push(new PlaneFracture(points, options));
      if (layout.shape === "ellipse") return polygons.push(ellipseOf(points, sizes, options));
      if (domains.length > 0) throw new InputError("A table may have one box or domain.");
      return domains.push(domainOf(layout.shape, points));
    });
  });
  return { fractures: dim === 2 ? lines : polygons, domain: domains.at(0) };
}

function domainOf(shape: string, points: readonly number[][]): Domain {
  if (shape === "domain")
    return points[0].length === 2 ? Domain.polygon(points) : Domain.polyhedron(points);
  if (points.length === 2) return Domain.box(points[0], points[1]);
  throw new InputError("A table may have one box, with its lowest and its highest corner.");
}

function isEllipse({ shape }: RowLayout): boolean {
  return shape === "ellipse";
}

function isFilledIn({ cells }: TableRow): (column: number) => boolean {
  return (column) => Boolean(cells[column]);
}

function layoutOf(
  row: TableRow,
  columns: ShapeColumns,
  header: TableRow,
  fileName: string,
): RowLayout {
  const isFilled = isFilledIn(row);
  const dim = columns.vertices[0].length;
  const hasAxes = isFilled(columns.ellipse.get("semiMajor") ?? -1);
  const implied = hasAxes ? "ellipse" : dim === 2 ? "line" : "polygon";
  const shape = columns.shape < 0 ? implied : (row.cells[columns.shape] ?? "").toLowerCase();
  const known = dim === 2 ? ["line", "box", "domain"] : ["polygon", "ellipse", "box", "domain"];
  if (columns.shape < 0 && (hasAxes ? dim === 2 : columns.vertices.length === 1)) {
    throw fileError(
      fileName,
      row.line,
      'An ellipse needs values under "x", "y", "z", "semiMajor", "dip [deg]" and "strike [deg]", with z upwards.',
    );
  }
  if (!known.includes(shape)) {
    throw fileError(
      fileName,
      row.line,
      `The shape is ${quote(shape)}, but a table ${dim === 2 ? "without" : "with"} z columns holds ${known.map(quote).join(" or ")}.`,
    );
  }
  const vertices = [...columns.vertices];
  // A header that ends with coordinates need not name as many vertices as the longest row has.
  const width = header.cells.length;
  const isOpenEnded =
    vertices.length > 2 && vertices.at(-1)?.every((at, a) => at === width - dim + a);
  if (!isOpenEnded) checkWidth(row, width, fileName);
  for (let at = width; at < row.cells.length; at += dim) {
    vertices.push(Array.from({ length: dim }, (_, axis) => at + axis));
  }
  const count = vertices.findLastIndex((vertex) => vertex.some(isFilled)) + 1;
  return {
    shape,
    tags: columns.tags.slice(0, columns.tags.findLastIndex(isFilled) + 1),
    ellipse: shape === "ellipse" ? [...columns.ellipse].filter(([, at]) => isFilled(at)) : [],
    coordinates: vertices.slice(0, Math.max(count, 1)).flat(),
  };
}

function ellipseOf(
  points: readonly number[][],
  sizes: readonly (readonly [string, number])[],
  options: FractureOptions,
): EllipticFracture {
  const given = new Map(sizes);
  const [semiMajor, dip, strike] = ["semiMajor", "dip", "strike"].map((key) => given.get(key));
  if (points.length !== 1 || semiMajor === undefined || dip === undefined || strike === undefined) {
    throw new InputError(
      "An ellipse needs one point as its centre, and semiMajor, dip and strike.",
    );
  }
  const ellipse = { ...Object.fromEntries(sizes), centre: points[0], semiMajor, dip, strike };
  return new EllipticFracture(ellipse, options);
}
