import { findColumn, numberColumn, type DataTable } from "../../data/table/read-table.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { countOf, listWords } from "../../errors/wording.ts";
import { checkDuration, type Duration } from "./observations.ts";

const ENDED = /^(1(\.0+)?|true|t|yes|y|event|ended|observed)$/i;
const CENSORED = /^(0(\.0+)?|false|f|no|n|censored|ongoing)$/i;
const UNKNOWN = /^(|na|nan|n\/a|null|\.)$/i;
const ENDLESS = /^\+?(inf|infinity|∞)$/i;
const NAMES_CENSORING = /event|status|censor|observed/i;

/** Which columns hold the durations: `column`, with or without `event`, or else `lower` and `upper`. */
export interface DurationColumns {
  column?: string;
  /** 1 where the duration ended, and 0 where it was still going on. */
  event?: string;
  /** Missing means 0. */
  lower?: string;
  /** Missing means that the duration had not ended. */
  upper?: string;
}

function findTimes(table: DataTable, name: string, key: string): number {
  const index = findColumn(table, name, "column", option(key));
  if (table.types[index] !== "date") return index;
  throw new InputError(
    `${option(key)} "${name}" holds dates, but lengths of time are needed. For the time between two dates, name their columns with ${option("start")} and ${option("end")}.`,
  );
}

function boundedDurations(table: DataTable, lower: string, upper: string): (Duration | null)[] {
  const index = findTimes(table, upper, "upper");
  const rows = table.rows.map((row) => (ENDLESS.test(String(row[index])) ? row.with(index, "") : row));
  const uppers = numberColumn({ ...table, rows }, index);
  return numberColumn(table, findTimes(table, lower, "lower")).map((from, row) =>
    from === null && uppers[row] === null ? null : { lower: from ?? 0, upper: uppers[row] },
  );
}

/** Whether each row's duration ended; null where that is missing. */
function readEvents(table: DataTable, event: string): (boolean | null)[] {
  const index = findColumn(table, event, "column", option("event"));
  return table.rows.map((row, at) => {
    const text = String(row[index]);
    if (ENDED.test(text) || CENSORED.test(text)) return ENDED.test(text);
    if (UNKNOWN.test(text)) return null;
    const line = table.lines[at];
    throw new InputError(
      `Line ${line}: ${option("event")} is "${text}", but must be 1 (ended) or 0 (censored). Recode the column${text === "2" ? ": where it is 1 and 2, as in R's survival package, 2 usually means ended" : ""}.`,
      { line },
    );
  });
}

function onlyNumericColumn({ header, types }: DataTable): number {
  const numeric = header.filter((_, column) => types[column] === "number");
  if (numeric.length === 1) return types.indexOf("number");
  const found =
    numeric.length > 0 ? `The numeric columns are ${listWords(numeric.slice(0, 12))}` : "No column is plainly numeric";
  throw new InputError(
    `${found}. Name the times with ${option("column")} (and ${option("event")} if some are censored), or with ${option("lower")} and ${option("upper")}; or name two columns of dates or numbered days with ${option("start")} and ${option("end")}.`,
  );
}

function timedDurations(table: DataTable, { column, event }: DurationColumns, warnings: string[]): (Duration | null)[] {
  const index = column === undefined ? onlyNumericColumn(table) : findTimes(table, column, "column");
  const events = event === undefined ? undefined : readEvents(table, event);
  const unused = table.header.find((name, other) => other !== index && NAMES_CENSORING.test(name));
  if (event === undefined && unused)
    warnings.push(`Every time is taken as exact. If "${unused}" marks censoring, name it with ${option("event")}.`);
  if (event !== undefined && /cens/i.test(event)) {
    warnings.push(
      `In "${event}", 1 is read as ended and 0 as censored. If it is the other way round, recode the column.`,
    );
  }
  return numberColumn(table, index).map((time, row) => {
    const ended = events ? events[row] : true;
    return time === null || ended === null ? null : { lower: time, upper: ended ? time : null };
  });
}

/** The durations in a table, checked line by line. Rows with nothing to use are counted in a warning. */
export function durationsInTable(
  table: DataTable,
  columns: DurationColumns & { resolution?: number },
): { observed: Duration[]; warnings: string[] } {
  const { column, event, lower, upper, resolution } = columns;
  const bounded = lower !== undefined && upper !== undefined;
  if (bounded ? (column ?? event) !== undefined : (lower ?? upper) !== undefined) {
    throw new InputError(
      `Give either ${option("lower")} with ${option("upper")}, or ${option("column")} with or without ${option("event")}.`,
    );
  }
  const warnings = [...table.warnings];
  const rows = bounded ? boundedDurations(table, lower, upper) : timedDurations(table, columns, warnings);
  rows.forEach((duration, row) => duration && checkDuration(duration, `Line ${table.lines[row]}`, resolution));
  const observed = rows.filter((duration) => duration !== null);
  if (observed.length < rows.length) {
    warnings.push(
      `Left out ${countOf(rows.length - observed.length, "row")} with a missing value, first on line ${table.lines[rows.indexOf(null)]}.`,
    );
  }
  return { observed, warnings };
}
