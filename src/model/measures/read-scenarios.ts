import type { Source } from "../../data/bytes/source.ts";
import { findColumn, numberColumn, readTable } from "../../data/table/read-table.ts";
import { isIsoDate } from "../../data/time-axis.ts";
import { InputError } from "../../errors/input-error.ts";
import { listWords } from "../../errors/wording.ts";
import type { Entry } from "../document-entry.ts";
import { readDocument } from "../read-document.ts";
import { type Moment } from "./clock.ts";
import type { TableSource } from "./measure.ts";
import { checkScenarios, type Scenarios } from "./scenarios.ts";

export interface ReadScenariosOptions {
  /** Gives the contents of a file that a table names. Its path is relative, and never leads out of its folder. */
  open?: (path: string) => Source | Promise<Source>;
}

type Columns = ReturnType<TableSource>;

function pathIn(file: Entry): string {
  const path = file.text();
  const leaves = /^[/\\]|:/.test(path) || path.split(/[/\\]/).includes("..");
  return leaves || path === "" ? file.expected("a file in the scenario file's folder, or in one below it") : path;
}

async function readColumns(source: Source, column: string | undefined): Promise<Columns> {
  const table = await readTable(source);
  const { header, rows, lines, types } = table;
  if (column === undefined && header.length !== 2)
    throw new InputError(
      `It has the columns ${listWords(header)}. Put the times first, and name the values under "column".`,
    );
  const filled = <Value>(value: Value | null, row: number, what: string): Value => {
    if (value === null) throw new InputError(`Line ${lines[row]} has no ${what}. Fill it in, or remove the line.`);
    return value;
  };
  const times: (Moment | null)[] =
    types[0] === "number" ? numberColumn(table, 0) : rows.map(([cell]) => (isIsoDate(cell) ? cell : null));
  return {
    times: times.map((time, row) =>
      filled(time, row, "time in its first column, as a number or a date such as 2025-03-01"),
    ),
    values: numberColumn(table, column === undefined ? 1 : findColumn(table, column)).map((value, row) =>
      filled(value, row, "value"),
    ),
  };
}

/**
 * Reads and checks a scenario file, in YAML or JSON, with any tables that it names. A fault is an `InputError` with its
 * line and column.
 *
 * @example await readScenarios("scenarios: { lockdown: [{ reduce: 0.6, from: 30, until: 90 }] }");
 */
export async function readScenarios(text: string, { open }: ReadScenariosOptions = {}): Promise<Scenarios> {
  if (!open) return readDocument(text, checkScenarios);
  // A first pass only learns which tables are wanted, so that the second can place any fault in them.
  const wanted = new Map<string, [path: string, column?: string]>();
  const keyOf = (file: Entry, column: Entry): string => {
    const request: [string, string?] = [pathIn(file), column.optional((entry) => entry.text())];
    wanted.set(JSON.stringify(request), request);
    return JSON.stringify(request);
  };
  const draft = readDocument(text, (root) =>
    checkScenarios(root, (file, column) => (keyOf(file, column), { times: [0], values: [0] })),
  );
  if (wanted.size === 0) return draft;
  const tables = new Map<string, Columns | InputError>();
  for (const [key, [path, column]] of wanted) {
    try {
      tables.set(key, await readColumns(await open(path), column));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      tables.set(key, error);
    }
  }
  const source: TableSource = (file, column) => {
    const table = tables.get(keyOf(file, column)) as Columns | InputError;
    return table instanceof InputError ? file.fail(table.message) : table;
  };
  return readDocument(text, (root) => checkScenarios(root, source));
}
