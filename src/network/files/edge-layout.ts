import { quote } from "../../data/names.ts";
import { isMissing, isNumber } from "../../data/table/numbers.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { isMoment } from "./contact-times.ts";
import { checkRoles, rolesByContent, rolesByName, type ColumnRole } from "./edge-columns.ts";
import { findRelations, type AfterTarget } from "./relations.ts";

/** The header is looked for among this many opening rows. */
const MOST_TITLES = 12;

export interface EdgeLayout {
  roles: ColumnRole[];
  header?: string[];
  /** Rows before the first edge. */
  skipped: number;
  /** The most cells that a row may have. */
  width: number;
  /** Set if each row names a relation after its source. The roles are then those of `edgesOfRelation`. */
  relations?: AfterTarget;
}

function usualWidth(rows: string[][]): number {
  const counts = new Map<number, number>();
  for (const { length } of rows) if (length > 1) counts.set(length, (counts.get(length) ?? 0) + 1);
  return [...counts].reduce((best, entry) => (entry[1] >= best[1] ? entry : best), [2, 0])[0];
}

/** A row that names the ends, unless the names turn out to be nodes: "u v" may be a header, or an edge. */
function findNamedHeader(rows: string[][]): number {
  return rows.slice(0, MOST_TITLES).findIndex((row, index) => {
    const roles = rolesByName(row);
    if (!roles) return false;
    const ends = row.filter((_, column) => roles[column] === "source" || roles[column] === "target");
    const others = rows.filter((other, place) => place !== index && String(other) !== String(row)).flat();
    const stem = ends[0].slice(0, -1);
    const numbered =
      /\d$/.test(ends[0]) && others.some((cell) => cell.startsWith(stem) && /^\d+$/.test(cell.slice(stem.length)));
    const outranked = rows
      .slice(0, index)
      .some(
        (above) =>
          above.some((cell) => rows.slice(index + 1).some((below) => below.includes(cell))) &&
          above.length === row.length,
      );
    return !numbered && !outranked && !others.some((cell) => ends.includes(cell));
  });
}

const isFigure = (cell = ""): boolean => isNumber(cell) || isMoment(cell);

/** Opening rows that have words in a column where all the rest have numbers or dates. */
function countWordRows(rows: string[][]): number {
  const pairs = rows.filter((row) => row.length > 1);
  const lower = pairs.slice(Math.min(MOST_TITLES, Math.ceil(pairs.length / 2)));
  const isNumeric = (column: number): boolean =>
    lower.filter((row) => isFigure(row[column])).length > 0.7 * lower.length;
  const numeric = Array.from({ length: Math.min(usualWidth(rows), 5) }, (_, column) => column).filter(isNumeric);
  const isWordy = (row: string[]): boolean =>
    row.length === 1
      ? numeric.includes(0) && !isFigure(row[0])
      : numeric.some((column) => !isFigure(row[column]) && !isMissing(row[column]));
  const count = rows.findIndex((row) => !isWordy(row));
  if (count < 1 || count > MOST_TITLES) return 0;
  // A full row with words in only some of those columns is a damaged edge, not a header.
  const last = rows[count - 1];
  return last.length === usualWidth(rows) && numeric.some((column) => isFigure(last[column])) ? count - 1 : count;
}

function refuseMatrix(rows: string[][], width: number): void {
  const inner = rows.flatMap((row) => row.slice(1));
  const zeros = inner.filter((cell) => isNumber(cell) && Number(cell) === 0).length;
  if (
    width < 4 ||
    (Math.abs(rows.length - width) > 1 && width < 20) ||
    zeros < rows.length - 1 ||
    !inner.every(isNumber)
  )
    return;
  throw new InputError(
    `The graph file looks like an adjacency matrix. List one edge on each line, or save it as Matrix Market. If it is a list, give ${option("columnRoles")}.`,
  );
}

/** Finds an edge list's header and the meaning of its columns, from its opening rows. */
export function findEdgeLayout(rows: string[][], options: { columnRoles?: string[]; header?: boolean }): EdgeLayout {
  const named = options.header === false ? -1 : findNamedHeader(rows);
  const wordRows = options.header === false ? 0 : Math.max(countWordRows(rows), options.header ? 1 : 0);
  const skipped = named >= 0 ? named + 1 : wordRows;
  const body = rows.slice(skipped);
  const header = skipped > 0 ? rows[skipped - 1] : undefined;
  const width = usualWidth(body);
  const byName = header && (named >= 0 || options.header) ? rolesByName(header) : undefined;
  if (!options.columnRoles && (!byName || byName.includes("skip"))) refuseMatrix(body, width);
  const relations = options.columnRoles || byName ? undefined : findRelations(body);
  if (relations) return { roles: ["source", "target", "weight"], header, skipped, width: 3, relations };
  // R writes row numbers without a name above them.
  if (
    byName &&
    body.length > 1 &&
    body.every((row, index) => row.length === byName.length + 1 && row[0] === String(index + 1))
  )
    byName.unshift("skip");
  const roles = options.columnRoles ? checkRoles(options.columnRoles) : (byName ?? rolesByContent(body));
  if (options.columnRoles && body.length > 0 && body.every((row) => row.length < roles.length)) {
    throw new InputError(
      `${option("columnRoles")} names ${roles.length} columns, but the graph file's rows, such as ${quote(body[0].join(" "))}, have fewer.`,
    );
  }
  // A stray word in a few rows is more likely half of a name than a column of its own.
  const spare = !options.columnRoles && !byName && roles.at(-1) === "skip" ? 1 : 0;
  const widest = options.columnRoles ? Infinity : Math.max(width, roles.length - spare, header?.length ?? 0);
  return { roles, header, skipped, width: widest };
}
