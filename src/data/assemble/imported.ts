// Cases infected elsewhere: read as the other cases are, and kept apart from them.
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { countOf } from "../../errors/wording.ts";
import type { ImportedColumn } from "../layout/origins.ts";
import * as words from "../layout/vocabulary.ts";
import { oneOf } from "../layout/word-tests.ts";
import { quote } from "../names.ts";
import { branchReading, ChoiceError, type Reading } from "../reading.ts";
import type { Series } from "../series.ts";
import { isMissing } from "../table/numbers.ts";
import { type Cell, cellText } from "../table/rows.ts";
import { tidy } from "../time/grid.ts";
import { buildSeries, type Built } from "./build-series.ts";
import { type Count, countRows, type Harvest, settleCount } from "./counts.ts";
import type { Region } from "./regions.ts";
import { subtractTriangle } from "./triangle.ts";
import { cutToWindow } from "./window.ts";

/** A count of imported cases, and how it stands to the count that is read beside it. */
export interface Imports {
  count: Count;
  isAsked: boolean;
  /** Whether the other count includes them. */
  areIncluded: boolean;
}

const isYes = oneOf("yes y true t 1 ja oui si sim");
const isNo = oneOf("no n false f 0 nein non nao nee");
const isUnknown = oneOf("unknown unk undetermined pending under_investigation unbekannt inconnu desconocido");

/** Whether a line list's cell marks its case as imported. Undefined if it does not say, and null if it is no mark. */
function readMark(cell: Cell, column: string): boolean | undefined | null {
  const text = cellText(cell).replace(/^([01])\.0+$/, "$1");
  if (!text.startsWith("-") && (isYes(text) || isNo(text))) return isYes(text) !== words.saysLocal(column);
  if (words.saysImported(text) || words.saysLocal(text)) return words.saysImported(text);
  return isMissing(cell) || isUnknown(text) ? undefined : null;
}

function countMarked({ column, name }: ImportedColumn, cases: Count, harvest: Harvest, reading: Reading): Count {
  const slot = harvest.columns.indexOf(column);
  const marks = new Map<Cell, boolean | undefined | null>();
  let unknown = 0;
  for (const { cells, lines } of harvest.parts.filter(({ isWanted }) => isWanted))
    for (const [row, cell] of cells[slot].entries()) {
      if (!marks.has(cell)) marks.set(cell, readMark(cell, name));
      if (marks.get(cell) === undefined) unknown++;
      if (marks.get(cell) === null)
        throw new InputError(
          `Line ${lines[row]}: ${quote(cell)} in column ${quote(name)} does not say whether the case was imported. Write yes or no, true or false, 1 or 0, or imported or local.`,
          { line: lines[row] },
        );
    }
  reading.decisions.push(`Column ${quote(name)} marks the imported cases, which are kept apart from the local ones.`);
  if (unknown > 0)
    reading.warnings.push(`${quote(name)} gives no origin for ${countOf(unknown, "case")}, counted as local.`);
  return countRows(name, cases.runningTotal, harvest, reading, ({ cells }, row) =>
    Number(marks.get(cells[slot][row]) === true),
  );
}

/** Whether a column of cases includes the imported ones, with the reason. "Total" in a running total does not say. */
function includesImported(
  cases: Count,
  { name }: ImportedColumn,
  { frame, layout }: Harvest,
  { options }: Reading,
): [boolean, string] {
  if (options.casesAre !== undefined) return [options.casesAre === "total", `as ${option("casesAre")} says`];
  if (words.saysLocal(cases.name)) return [false, "going by its name"];
  const isWhole = words.saysTotal(cases.name) && cases.kind !== "cumulative" && !words.saysTotal(name);
  if (isWhole || words.saysAll(cases.name)) return [true, "going by its name"];
  const local = layout.counts.map((column) => frame.header[column]).find(words.saysLocal);
  if (local !== undefined) return [true, `as the local ones are in ${quote(local)}`];
  throw new ChoiceError(
    "casesAre",
    `The name ${quote(cases.name)} does not say whether it includes the imported cases in ${quote(name)}. Give ${option("casesAre", "total")} if it does, or ${option("casesAre", "local")} if not.`,
  );
}

/** A column that nobody asked for is passed over where it cannot be read. */
function passOver(error: unknown, name: string, isAsked: boolean, { warnings }: Reading): undefined {
  if (isAsked || !(error instanceof InputError)) throw error;
  warnings.push(`The imported cases in ${quote(name)} were not read. ${error.text}`);
  return undefined;
}

/** A reading of the imported cases, whose decisions would only repeat those for the others. */
const aside = (reading: Reading): Reading => ({
  ...branchReading(reading),
  warnings: reading.warnings,
  settings: { ...reading.settings },
});

/** Settles how the imported cases beside a count are read. */
export function settleImports(
  imported: ImportedColumn,
  cases: Count,
  harvest: Harvest,
  reading: Reading,
): Imports | undefined {
  const { column, name, isAsked } = imported;
  if (harvest.layout.shape === "line list")
    return { count: countMarked(imported, cases, harvest, reading), isAsked, areIncluded: true };
  try {
    if (cases.kind === "prevalence")
      throw new ChoiceError(
        "imported",
        `Imported cases go with new cases or their running total, but ${quote(cases.name)} is the number present. Check ${option("column")} and ${option("kind")}.`,
      );
    const [areIncluded, reason] = includesImported(cases, imported, harvest, reading);
    const stated = words.statedKind(name);
    const kind = stated === undefined || stated === "prevalence" ? cases.kind : stated;
    const request = { kind: reading.options.kind ?? kind, runningTotal: cases.runningTotal };
    const count = settleCount({ request, name, column }, harvest, aside(reading));
    reading.decisions.push(
      `Column ${quote(name)} holds the imported cases, which are kept apart. ${quote(cases.name)} holds ` +
        (areIncluded ? `all cases, ${reason}, so the local ones are the difference.` : `the local ones, ${reason}.`),
    );
    return { count: { ...count, movingDays: cases.movingDays }, isAsked, areIncluded };
  } catch (error) {
    return passOver(error, name, isAsked, reading);
  }
}

/** The imported counts at the rows of a series. One that covers another length of time is no match. */
function alignedTo(series: Series, { time, values, spans }: Series): (number | null)[] {
  const rowOf = new Map(values.map((_, row) => [time[row], row]));
  return series.values.map((value, row) => {
    const own = rowOf.get(series.time[row]);
    return own === undefined || (value !== null && spans?.[own] !== series.spans?.[row]) ? null : values[own];
  });
}

/** Takes the imported cases out of a series of all cases. A total that is itself a correction may be below them. */
function localPart(series: Series, imported: (number | null)[], other: Series, { options }: Reading): Series {
  const values = series.values.map((all, row) => {
    const own = imported[row];
    return all === null || own === null ? null : tidy(all - own);
  });
  const kept = new Set<string | number>(cutToWindow(series, options).time);
  const bad = values.findIndex(
    (value, row) => (value ?? 0) < 0 && (series.values[row] ?? 0) >= 0 && kept.has(series.time[row]),
  );
  if (bad >= 0)
    throw new ChoiceError(
      "casesAre",
      `${quote(other.name ?? "")} is ${imported[bad]} at ${series.time[bad]}${series.region === undefined ? "" : ` in ${series.region}`}, more than the total of ${series.values[bad]} in ${quote(series.name ?? "")}. ` +
        `Correct it; or if those are the local cases alone, give ${option("casesAre", "local")}.`,
    );
  const known = new Set(values.flatMap((value, row) => (value === null ? [] : series.time[row])));
  const triangle = series.triangle && subtractTriangle(series.triangle, other.triangle, known);
  return { ...series, values, ...(triangle && { triangle }) };
}

/** A region's series of local cases, with the imported ones of the very same places and groups beside them. */
export function separateImports(
  { series, subdivisions }: Built,
  { count, isAsked, areIncluded }: Imports,
  region: Region,
  harvest: Harvest,
  reading: Reading,
): Series {
  try {
    const other = buildSeries({ ...region, subdivisions }, count, harvest, aside(reading)).series;
    const imported = alignedTo(series, other);
    const lacking = imported.filter((value, row) => value === null && series.values[row] !== null).length;
    if (lacking > 0)
      reading.warnings.push(
        `${quote(count.name)} is missing beside ${countOf(lacking, "count")}${areIncluded ? ", so the local cases are unknown there" : ""}. If a blank means none, give ${option("absent", "zero")}.`,
      );
    return { ...(areIncluded ? localPart(series, imported, other, reading) : series), imported };
  } catch (error) {
    return passOver(error, count.name, isAsked, reading) ?? series;
  }
}
