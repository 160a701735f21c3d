import { words, type FractureColumns } from "./fracture-columns.js";
import type { FractureRows } from "./fracture-rows.js";
import type { TableRow } from "./table.js";
import { fileError, quote } from "./text.js";

/** Names of columns that number the parts of a line, its vertices, and anything at all. */
const PART = /^(?:vertex)?part(?:id|no|nr|num|number)?$/;
const ORDER = /^(?:order|seq|sequence|(?:vertex|point|pt)(?:index|order|no|nr|num|number)|vertex)$/;
const NUMBERING = /(?:id|no|nr|num|number)$/;

/** The rows of one fracture. */
export interface VertexRows {
  readonly id: string;
  readonly start: number;
  readonly rows: readonly TableRow[];
}

/** Groups a table with a vertex per row into fractures: consecutive rows of one id and one part. */
export function groupVertexRows(table: FractureRows, { ids }: FractureColumns): VertexRows[] {
  const { rows, header, fileName } = table;
  const named = (pattern: RegExp) =>
    (header?.cells ?? []).flatMap((name, at) => (pattern.test(words(name).join("")) ? at : []));
  const id = idColumn(table, ids);
  const keys = [id, ...named(PART)];
  const groups = runsOf(rows, keys).map((run) => ({ ...run, id: run.rows[0].cells[id] ?? "" }));
  const firstLines = new Map<string, number>();
  // A few single vertices are stray clicks. Without a header, or if many, they show other columns.
  const singles = groups.filter((group) => group.rows.length === 1);
  const mayBeSingle = header !== undefined && 2 * singles.length <= groups.length;
  for (const group of groups) {
    const [{ line, cells }] = group.rows;
    const key = keys.map((at) => cells[at]).join("\n");
    const refuse = (message: string) => fileError(fileName, line, message);
    if (group.id === "") throw refuse("The id is empty. Repeat it on every row of a fracture.");
    if (firstLines.has(key)) {
      throw refuse(
        `Fracture ${group.id} began on line ${firstLines.get(key)} and other rows came between. ` +
          "Keep the rows of a fracture together, and give each fracture its own id.",
      );
    }
    if (group.rows.length === 1 && !mayBeSingle) {
      throw refuse(
        `Fracture ${group.id} has only one vertex. Rows are read as id, x, y, and a fracture needs ` +
          "two or more in a row with the same id.",
      );
    }
    firstLines.set(key, line);
  }
  for (const column of named(NUMBERING)) rejectFinerId(table, groups, id, column);
  for (const column of named(ORDER)) rejectUnsorted(table, groups, column);
  return groups;
}

/** The stretches of rows that agree in some columns. */
function runsOf(rows: readonly TableRow[], columns: readonly number[]) {
  const starts = rows.flatMap(({ cells }, i) =>
    i > 0 && columns.every((at) => cells[at] === rows[i - 1].cells[at]) ? [] : i,
  );
  return starts.map((start, i) => ({ start, rows: rows.slice(start, starts[i + 1]) }));
}

function idColumn(table: FractureRows, ids: readonly number[]): number {
  const { rows, fileName } = table;
  const groupings = ids.map((column) => ({
    column,
    starts: runsOf(rows, [column]).map(({ start }) => start),
  }));
  // A column that differs on every row numbers the vertices, not the fractures.
  const repeating = groupings.filter(({ starts }) => starts.length < rows.length);
  // A new layer of a GIS comes with an id that is left empty, or at 0.
  const filled = repeating.filter(({ column }) =>
    rows.some(({ cells }) => !/^0?$/.test(cells[column] ?? "")),
  );
  const rivals = filled.length > 0 ? filled : repeating;
  const chosen = rivals.at(0) ?? groupings.at(0);
  if (!chosen) {
    const message =
      'No column is the id that says which fracture a vertex belongs to. Name it "id".';
    throw fileError(fileName, undefined, message);
  }
  const other = rivals.find(({ starts }) => starts.join() !== chosen.starts.join());
  if (other) throw twoIds(table, chosen.column, other.column);
  return chosen.column;
}

/** Refuses a column such as "JointID" that would cut the fractures into several lines each. */
function rejectFinerId(
  table: FractureRows,
  groups: readonly VertexRows[],
  id: number,
  column: number,
): void {
  const runs = groups.flatMap(({ rows }) => runsOf(rows, [column]));
  const lines = runs.filter(({ rows }) => rows.length > 1);
  if (runs.length > groups.length && 2 * lines.length > runs.length)
    throw twoIds(table, id, column);
}

function twoIds({ header, fileName }: FractureRows, ...columns: number[]): Error {
  const names = columns.map((at) => quote(header?.cells[at] ?? "")).join(" and ");
  return fileError(
    fileName,
    undefined,
    `Several columns could be the id that says which fracture a vertex belongs to: ${names}. Keep one, named "id".`,
  );
}

/** Sorting a sheet by another column leaves the vertices of a fracture in any order. */
function rejectUnsorted(
  { header, fileName }: FractureRows,
  groups: readonly VertexRows[],
  column: number,
): void {
  for (const { id, rows } of groups) {
    const steps = rows
      .slice(1)
      .map(({ cells }, i) => Number(cells[column]) - Number(rows[i].cells[column]));
    // A ring ends with its first vertex.
    if (rows.at(-1)?.cells[column] === rows[0].cells[column]) steps.pop();
    if (!(steps.some((step) => step > 0) && steps.some((step) => step < 0))) continue;
    throw fileError(
      fileName,
      rows[0].line,
      `The rows of fracture ${id} are not in the order of ${quote(header?.cells[column] ?? "")}. Sort them by id and then by that, or remove that column.`,
    );
  }
}
