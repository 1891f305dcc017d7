// Rows of one date that were reported at different times: what they come to, and how they came to it.
import type { TriangleForm } from "../options.ts";
import type { Reading } from "../reading.ts";
import type { Count, Harvest } from "./counts.ts";
import type { Part } from "./gather.ts";

/** A number, NaN for a blank, or `WITHHELD`. */
export type ValueOf = (part: Part, row: number) => number;

/** A count that is marked as unknown, which no reading of blanks may turn into 0. It carries through a sum. */
export const WITHHELD = Infinity;

/** A change in one time's count, and the day on which it was reported. `time` is an index, as in a part. */
export interface Revision {
  time: number;
  day: number;
  change: number;
}

/** A part's rows, with those of one time and several report dates made into one. */
export interface Entries {
  times: number[];
  lines: number[];
  valueAt(row: number): number;
  revisions?: Revision[];
}

type At = (number | undefined)[];

/** The rows of each time, in the order of their reports. One without a date of report comes first. */
export function histories({ times, reports }: Part, at: At): number[][] {
  const byTime = new Map<number | undefined, number[]>();
  for (const [row, id] of times.entries()) if (!byTime.get(at[id])?.push(row)) byTime.set(at[id], [row]);
  const order = (row: number): number => (Number.isNaN(reports[row]) ? -Number.MAX_VALUE : reports[row]);
  return [...byTime.values()].map((rows) => rows.sort((a, b) => order(a) - order(b)));
}

/** How the rows of one date combine. */
export interface Revising {
  form: TriangleForm;
  /** Whether each copy repeats what has not changed, so that a row which the latest lacks was withdrawn. */
  repeatsAll: boolean;
  /** Whether any date has several reports. */
  isRevised: boolean;
}

/** What each time's rows come to. Rows that share their report date too are added up if `addsUp`, and else kept apart. */
function revisedEntries(
  part: Part,
  valueOf: ValueOf,
  at: At,
  { form, repeatsAll }: Revising,
  addsUp: boolean,
): Entries {
  const { reports } = part;
  const [times, lines, values, revisions]: [number[], number[], number[], Revision[]] = [[], [], [], []];
  const enter = (row: number, value: number): void => {
    times.push(part.times[row]);
    lines.push(part.lines[row]);
    values.push(value);
  };
  const latest = reports.reduce((last, day) => (day > last ? day : last), -Infinity);
  const reach = part.times.reduce(
    (first, id, row) => (reports[row] === latest ? Math.min(first, at[id] ?? 0) : first),
    Infinity,
  );
  for (const rows of histories(part, at)) {
    const last = rows[rows.length - 1];
    const twin = addsUp
      ? undefined
      : rows.find((row, index) => index > 0 && Object.is(reports[row], reports[rows[index - 1]]));
    if (twin !== undefined) {
      for (const row of [rows[rows.indexOf(twin) - 1], twin]) enter(row, NaN);
      continue;
    }
    let [value, told] = [NaN, 0];
    for (const [index, row] of rows.entries()) {
      const own = valueOf(part, row);
      const adds = form === "increments" || (index > 0 && Object.is(reports[row], reports[rows[index - 1]]));
      value = Number.isNaN(own) && (adds || !repeatsAll) ? value : adds ? (value || 0) + own : own;
      const isLastOfDay = !Object.is(reports[row], reports[rows[index + 1]]);
      if (!isLastOfDay || !Number.isFinite(value) || (Number.isNaN(reports[row]) && form === "totals")) continue;
      if (value !== told || index === 0)
        revisions.push({ time: part.times[row], day: reports[row], change: value - told });
      told = value;
    }
    const isWithdrawn = repeatsAll && reports[last] < latest && (at[part.times[last]] ?? 0) >= reach;
    if (isWithdrawn) revisions.push({ time: part.times[last], day: latest, change: -told });
    else enter(last, value);
  }
  return { times, lines, valueAt: (row) => values[row], revisions };
}

/** Reads a part's rows, combining those of one time where they are reports of it. */
export function entriesReader(
  valueOf: ValueOf,
  revising: Revising | undefined,
  { layout, times }: Harvest,
  { options }: Reading,
): Count["entriesOf"] {
  if (!revising) return (part) => ({ times: part.times, lines: part.lines, valueAt: (row) => valueOf(part, row) });
  const known = new Map<Part, Entries>();
  const addsUp = options.sum === true || layout.shape === "line list";
  return (part) => {
    const entries = known.get(part) ?? revisedEntries(part, valueOf, times.at, revising, addsUp);
    known.set(part, entries);
    return entries;
  };
}
