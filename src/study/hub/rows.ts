// A submission's rows, in the hub's columns.
import { listSome } from "../../data/names.ts";
import { toIsoDate } from "../../data/time-axis.ts";
import { InputError } from "../../errors/input-error.ts";
import { END_COLUMNS, type DatedRound } from "./calendar.ts";
import type { Outlook } from "./outlook.ts";
import { pathScores } from "./paths.ts";
import type { HubWeek, Omission, Part } from "./plan.ts";
import type { OutputType, Value } from "./tasks.ts";
import { entriesOf, PATHS, sampleCount } from "./values.ts";

export type Row = (Value | null)[];

/** A region that the hub takes. */
export interface Entrant {
  label: string;
  values: ReadonlyMap<string, Value>;
  population?: number;
  outlook: Outlook;
  /** The same, run on to the season's end. */
  seasonOutlook?: Outlook;
}

export interface Written {
  target: string;
  outputType: string;
  locations: number;
  horizons: number[];
  rows: number;
}

export interface Filled {
  columns: string[];
  rows: Row[];
  written: Written[];
  leftOut: Omission[];
  /** Values that the hub requires in a column, and that no row has. */
  missing: Map<string, Set<Value>>;
}

const TIME_COLUMNS = ["horizon", ...END_COLUMNS];
/** Text ids that must be shorter than this use letters too. */
const ROOMY_ID = 7;

/** A row's value in a task's column: null where that does not apply, and undefined where the task has none for the region. */
function cellOf(
  column: string,
  { task, target }: Part,
  own: Entrant,
  { round, day }: DatedRound,
  week?: HubWeek,
): Value | null | undefined {
  const allowed = task.columns.get(column)?.all ?? [];
  if (allowed.length === 0) return null;
  if (column === round.dateColumn) return toIsoDate(day);
  if (TIME_COLUMNS.includes(column))
    return week ? (column === "horizon" ? week.horizon : toIsoDate(week.end)) : allowed[0];
  const value = target.keys.get(column) ?? own.values.get(column) ?? (allowed.length === 1 ? allowed[0] : undefined);
  return value !== undefined && allowed.includes(value) ? value : undefined;
}

/** Numbers the samples so that rows share an id only if they agree in the columns that define a sample. */
function sampleNamer(columns: readonly string[]): (output: OutputType, cells: Row, sample: number) => Value {
  const starts = new Map<string, number>();
  let next = 1;
  return (output, cells, sample) => {
    if (!output.sampling) return output.ids.all[sample];
    const { isText, longestId, sharedColumns } = output.sampling;
    const key = JSON.stringify(
      cells.filter((_, at) => sharedColumns?.includes(columns[at]) ?? !TIME_COLUMNS.includes(columns[at])),
    );
    const start = starts.get(key) ?? next;
    if (start === next) next += sampleCount(output);
    starts.set(key, start);
    const id = isText ? (start + sample).toString(longestId < ROOMY_ID ? 36 : 10) : start + sample;
    if (isText && String(id).length > longestId)
      throw new InputError(
        `The hub's sample ids are too short (max_length ${longestId}) for so many regions. Give fewer.`,
      );
    return id;
  };
}

function noteMissing(
  { task, target }: Part,
  columns: string[],
  rows: Row[],
  dated: DatedRound,
  missing: Filled["missing"],
): void {
  for (const [column, { required }] of task.columns) {
    if (target.keys.has(column) || column === dated.round.dateColumn || END_COLUMNS.includes(column)) continue;
    const held = new Set(rows.map((row) => String(row[columns.indexOf(column)])));
    const lacking = required.filter((value) => !held.has(String(value)));
    if (lacking.length > 0) missing.set(column, new Set([...(missing.get(column) ?? []), ...lacking]));
  }
}

/** `reach` is the most weeks that any outlook runs on. `regionColumn` tells the entrants apart. */
export function fillRows(
  parts: readonly Part[],
  entrants: readonly Entrant[],
  dated: DatedRound,
  reach: number,
  regionColumn?: string,
): Filled {
  const columns = [...new Set(dated.round.tasks.flatMap((task) => [...task.columns.keys()]))];
  const filled: Filled = {
    columns: [...columns, "output_type", "output_type_id", "value"],
    rows: [],
    written: [],
    leftOut: [],
    missing: new Map(),
  };
  const [scores, nameSample] = [pathScores(PATHS, reach), sampleNamer(columns)];
  const seen = new Set<string>();
  for (const part of parts) {
    const { target, output, weeks, season } = part;
    const isJoint = regionColumn !== undefined && output.sampling?.sharedColumns?.includes(regionColumn) === false;
    const refused = new Map<string, string[]>();
    const groups = entrants.map((own): Row[] => {
      const cellsAt = (week?: HubWeek): Row => columns.map((column) => cellOf(column, part, own, dated, week) ?? null);
      if (columns.some((column) => cellOf(column, part, own, dated) === undefined)) return [];
      // Two tasks may both allow a row.
      const keyOf = (week?: HubWeek): string => JSON.stringify([output.name, cellsAt(week)]);
      const fresh = weeks.filter((week) => !seen.has(keyOf(week)));
      if (season.length > 0 ? seen.has(keyOf()) : fresh.length === 0) return [];
      for (const week of season.length > 0 ? [undefined] : fresh) seen.add(keyOf(week));
      const outlook = season.length > 0 ? own.seasonOutlook : own.outlook;
      const subject = outlook && {
        name: [...own.values.values()].join(),
        outlook,
        population: own.population,
        isJoint,
        scores,
      };
      const entries = subject
        ? entriesOf({ ...part, weeks: fresh }, subject, dated)
        : "no forecast reaches the season's end";
      if (typeof entries === "string") {
        refused.set(entries, [...(refused.get(entries) ?? []), own.label]);
        return [];
      }
      const cellsByWeek = new Map([undefined, ...fresh].map((week) => [week, cellsAt(week)]));
      return entries.map(({ week, id, value }) => {
        const cells = cellsByWeek.get(week) ?? [];
        return [...cells, output.name, output.name === "sample" ? nameSample(output, cells, Number(id)) : id, value];
      });
    });
    const [rows, names] = [groups.flat(), { target: target.id, outputType: output.name }];
    for (const [reason, labels] of refused) {
      const where = labels.length < entrants.length ? `in ${listSome(labels, 4)}, ` : "";
      filled.leftOut.push({
        ...names,
        reason: where + reason,
        isRequired: output.isRequired && part.role === "weekly",
      });
    }
    if (rows.length === 0) continue;
    const locations = groups.filter((group) => group.length > 0).length;
    filled.written.push({ ...names, locations, horizons: weeks.map(({ horizon }) => horizon), rows: rows.length });
    filled.rows = filled.rows.concat(rows);
    noteMissing(part, columns, rows, dated, filled.missing);
  }
  return filled;
}
