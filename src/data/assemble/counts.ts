import { option } from "../../errors/option.ts";
import { countOf } from "../../errors/wording.ts";
import { matchRequest } from "../layout/choose-column.ts";
import type { Layout } from "../layout/layout.ts";
import { refuseChoice, type Target } from "../layout/targets.ts";
import { saysMonth, saysWeek } from "../layout/time-words.ts";
import * as words from "../layout/vocabulary.ts";
import { listSome, nameKey, quote } from "../names.ts";
import type { AbsentMeaning, DecimalMark } from "../options.ts";
import { ChoiceError, type Reading } from "../reading.ts";
import type { DataKind } from "../series.ts";
import { type Frame, numberCells } from "../table/frame.ts";
import { chooseDecimal, isMissing, isWithheld, parseNumber, readNumber } from "../table/numbers.ts";
import { type Cell, cellText } from "../table/rows.ts";
import type { Times } from "../time/resolve.ts";
import type { Part } from "./gather.ts";
import { decideKind, type KindDecision } from "./kind.ts";
import { findCover } from "./moving-sums.ts";
import type { ReportDates } from "./report-dates.ts";
import { entriesReader, type Entries, type Revising, type ValueOf, WITHHELD } from "./revisions.ts";
import { settleRevising } from "./triangle-form.ts";

const MOST_RUNS_MEASURED = 300;

/** A table after its one pass. */
export interface Harvest {
  frame: Frame;
  layout: Layout;
  /** The columns gathered, in the order of each part's cells. */
  columns: number[];
  parts: Part[];
  times: Times;
  reports?: ReportDates;
  /** In a line list read by region, the times to which each region's series runs. Without a first, it starts at its own. */
  extent?: { first?: number; last: number };
  /** The file's name, and its titles. */
  titles: string[];
}

/** One count, with everything settled that holds for it in every region. */
export interface Count {
  name: string;
  kind: DataKind;
  runningTotal: boolean;
  holds(part: Part): boolean;
  entriesOf(part: Part): Entries;
  /** What a blank means, where the user or the form of the table says. */
  absent?: AbsentMeaning;
  /** Whether its report dates say how its values grew. */
  isRevised: boolean;
  /** The days in each value of a moving sum that is read as new counts. */
  movingDays?: number;
  /** A column that seems to be its running total. */
  total?: Count;
}

const kindNames: Record<DataKind, string> = {
  incidence: "new counts in each interval",
  cumulative: "a running total",
  prevalence: "the number present at each time",
};

function chooseIndicator(
  { request, indicator }: Target,
  { parts, layout }: Harvest,
  reading: Reading,
): string | undefined {
  if (indicator === undefined) return undefined;
  const names = [...new Map(parts.map(({ labels }) => [nameKey(labels[indicator]), labels[indicator]])).values()];
  const matches = matchRequest(names, request);
  reading.choices.columns = names;
  if (matches.length !== 1) refuseChoice(request, matches, names, `${quote(layout.labels[indicator].name)} value`);
  if (names.length > 1)
    reading.decisions.push(
      `Kept the rows where ${quote(layout.labels[indicator].name)} is ${quote(matches[0])}; ${option("column")} chooses among ${listSome(names)}.`,
    );
  return matches[0];
}

/** Each part's numbers in order of time. Rows that share a time are added up. */
function runsOf(parts: Part[], readers: Count["entriesOf"][], { at }: Times): number[][] {
  const wantedFirst = parts.toSorted((a, b) => Number(b.isWanted) - Number(a.isWanted)).slice(0, MOST_RUNS_MEASURED);
  return wantedFirst.flatMap((part) =>
    readers.map((entriesOf) => {
      const { times, valueAt } = entriesOf(part);
      const byTime = new Map<number, number>();
      for (const [row, id] of times.entries()) {
        const [time, value] = [at[id] ?? 0, valueAt(row)];
        if (Number.isFinite(value)) byTime.set(time, (byTime.get(time) ?? 0) + value);
      }
      return [...byTime].sort(([a], [b]) => a - b).map(([, value]) => value);
    }),
  );
}

/** Counts the rows of a line list, each as `weightOf` says. */
export function countRows(
  name: string,
  runningTotal: boolean,
  harvest: Harvest,
  reading: Reading,
  weightOf: ValueOf = () => 1,
): Count {
  const { reports } = harvest;
  const form = reports?.areCopies ? "totals" : "increments";
  const revising: Revising | undefined = reports && { form, repeatsAll: reports.areCopies, isRevised: true };
  const entriesOf = entriesReader(weightOf, revising, harvest, reading);
  reading.settings.kind = "incidence";
  return { name, kind: "incidence", runningTotal, holds: () => true, entriesOf, absent: "zero", isRevised: true };
}

function* cellsOf(parts: Part[], slot: number): Iterable<Cell> {
  for (const { cells } of parts) yield* cells[slot];
}

function warnOfMeaning(name: string, overlaps: boolean, parts: Part[], slot: number, { warnings }: Reading): void {
  if (words.saysRate(name))
    warnings.push(`${quote(name)} looks like a rate, not a count. Models and their noise expect counts.`);
  else if (words.saysAverage(name) || overlaps)
    warnings.push(
      `${quote(name)} looks like a moving average or sum. Its values overlap, so intervals from it will be too narrow.`,
    );
  else if (
    words.saysLevel(name) &&
    !words.saysCount(name) &&
    !parts.some(({ cells }) => cells[slot].some((cell) => Number(cell) > 20))
  )
    warnings.push(`${quote(name)} looks like a grade or a code, not a count. Models and their noise expect counts.`);
  const withheld = parts.flatMap(({ cells, lines, isWanted }) =>
    isWanted ? cells[slot].flatMap((cell, row) => (isWithheld(cell) ? { cell, line: lines[row] } : [])) : [],
  );
  if (withheld.length > 0)
    warnings.push(
      `${quote(name)} has ${countOf(withheld.length, "cell")} such as ${quote(withheld[0].cell)} on line ${withheld[0].line}, read as missing.`,
    );
}

/** A code such as -999 stands for missing, where it is the only negative number in its column. */
function missingCodes(cells: Iterable<Cell>, name: string, decimal: DecimalMark, { warnings }: Reading): string[] {
  const negatives = new Set<Cell>();
  for (const cell of cells) if ((parseNumber(cell, decimal) ?? 0) < 0) negatives.add(cell);
  const [code] = [...negatives].map(cellText);
  if (negatives.size !== 1 || !/^-9{3,}([.,]0+)?$/.test(code)) return [];
  warnings.push(`In ${quote(name)}, ${code} is read as missing, and not as a correction.`);
  return [code];
}

function settleKind(
  target: Target,
  { counted, overlaps }: { counted: string; overlaps: boolean },
  runs: (withPeers: boolean) => number[][],
  harvest: Harvest,
  reading: Reading,
): DataKind {
  const { frame, layout, titles } = harvest;
  const { request, column } = target;
  const timeName = layout.time?.name ?? "";
  const others = target.counted === undefined ? layout.counts.filter((other) => other !== column) : [];
  const { kind, reason, doubt }: KindDecision = request.kind
    ? { kind: request.kind, reason: `as ${option("kind")} says` }
    : decideKind(
        {
          name: counted,
          label: target.counted === undefined ? counted : target.name,
          others: others.map((other) => frame.header[other]),
          titles,
          named: layout.named,
          dated: harvest.times.dated,
          byPeriod: harvest.times.period !== undefined || saysWeek(timeName) || saysMonth(timeName),
          overlaps,
        },
        runs,
      );
  reading.decisions.push(
    `${layout.shape === "across" ? "The table" : `Column ${quote(target.name)}`} holds ${kindNames[kind]}, ${reason}.`,
  );
  if (doubt) reading.warnings.push(doubt);
  return (reading.settings.kind = kind);
}

/** Settles a target's indicator, decimal mark, reports and kind. */
export function settleCount(target: Target, harvest: Harvest, reading: Reading): Count {
  const { frame, layout, columns, times } = harvest;
  const { request, column, indicator, siblings } = target;
  const runningTotal = request.runningTotal ?? false;
  if (layout.shape === "line list") return countRows(target.name, runningTotal, harvest, reading);
  const value = chooseIndicator(target, harvest, reading);
  const holds = (part: Part): boolean =>
    indicator === undefined || nameKey(part.labels[indicator]) === nameKey(value ?? "");
  const parts = harvest.parts.filter(holds);
  const name = value ?? target.name;
  if ((value ?? column) !== undefined) reading.settings.column = name;
  // With dates across, only the sheet's name or a short title can say what is counted.
  const title = layout.across ? frame.titles.slice(0, 1).filter((text) => text.length < 40) : [];
  const counted = [value, target.counted ?? target.name, ...title].filter(Boolean).join(" ") || "count";

  const slot = column === undefined ? 0 : columns.indexOf(column);
  const isRate = words.saysRate(counted) || words.saysAverage(counted);
  const isCount = !isRate && (words.measureOf(counted) !== undefined || words.saysCount(counted));
  const context = { name: target.name, neighbours: () => numberCells(frame), separator: frame.separator, isCount };
  const decimal = chooseDecimal(cellsOf(parts, slot), context, reading);
  // Cells that cannot be read are passed over in judging a column, and refused when it is read.
  const judged =
    (place: number): ValueOf =>
    (part, row) =>
      parseNumber(part.cells[place][row], decimal) ?? NaN;
  const revising = settleRevising(name, parts, judged(slot), harvest, reading);
  const readerOf = (other: number): Count["entriesOf"] => entriesReader(judged(other), revising, harvest, reading);
  const slots = siblings?.map((other) => columns.indexOf(other)) ?? [slot];
  const runs = (withPeers: boolean): number[][] =>
    runsOf(
      parts.filter(({ isWanted }) => isWanted || withPeers),
      slots.map(readerOf),
      times,
    );
  const cover = findCover(counted, () => readerOf(slot)(parts.find(({ isWanted }) => isWanted) ?? parts[0]), times);
  const overlaps = cover?.overlaps ?? false;
  const kind = settleKind(target, { counted, overlaps }, runs, harvest, reading);
  const movingDays = overlaps && kind === "incidence" && times.dated ? cover?.days : undefined;
  warnOfMeaning(counted, overlaps && !movingDays, parts, slot, reading);
  if (cover?.step === 1 && !overlaps && kind === "incidence" && !request.kind)
    reading.warnings.push(
      `${quote(name)} is named as weekly, but has a value for each day. It was read as that day's count.`,
    );
  const missing = reading.options.missing ?? missingCodes(cellsOf(parts, slot), name, decimal, reading);
  const format = { name: target.name, decimal, missing: missing.length > 0 ? missing : undefined };
  const valueOf: ValueOf = ({ cells, lines }, row) => {
    const cell = cells[slot][row];
    return readNumber(cell, lines[row], format) ?? (isWithheld(cell) || !isMissing(cell) ? WITHHELD : NaN);
  };
  const omitsZeros = revising?.isRevised && revising.form === "increments" && !layout.reports?.across;
  const absent = reading.options.absent ?? layout.named?.absent ?? (omitsZeros ? "zero" : undefined);
  if (absent === "later" && kind === "prevalence")
    throw new ChoiceError(
      "absent",
      `${option("absent", "later")} is for new counts, but ${quote(name)} is the number present. Leave it out.`,
    );
  const isRevised = revising?.isRevised === true || layout.named?.triangle !== undefined;
  const count = {
    name,
    kind,
    runningTotal,
    holds,
    absent,
    isRevised,
    movingDays: movingDays ?? (kind === "incidence" && cover?.step === cover?.days ? cover?.days : undefined),
  };
  const total =
    target.total === undefined || kind !== "incidence"
      ? undefined
      : {
          ...count,
          name: frame.header[target.total],
          kind: "cumulative" as const,
          entriesOf: readerOf(columns.indexOf(target.total)),
        };
  return { ...count, entriesOf: entriesReader(valueOf, revising, harvest, reading), total };
}
