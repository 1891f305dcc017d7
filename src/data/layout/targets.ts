import { InputError } from "../../errors/input-error.ts";
import { suggestName } from "../../errors/nearest-name.ts";
import { option } from "../../errors/option.ts";
import { indexOfName, listSome, quote, wordsOf } from "../names.ts";
import type { ColumnRequest } from "../options.ts";
import { ChoiceError } from "../reading.ts";
import { findColumn, type Frame } from "../table/frame.ts";
import { cellText } from "../table/rows.ts";
import { kindInName, matchRequest } from "./choose-column.ts";
import type { Layout } from "./layout.ts";
import { type ImportedColumn, localOfPair } from "./origins.ts";
import { sampleNumbers } from "./sample-numbers.ts";
import * as words from "./vocabulary.ts";

const MOST_OFFERED = 40;

/** Where the numbers of one requested series stand. */
export interface Target {
  request: ColumnRequest;
  name: string;
  /** Absent when time runs across, or when rows are counted. */
  column?: number;
  /** The label, by its place among the layout's, whose values say what each row counts. */
  indicator?: number;
  /** Where the name holds a region too, the part that says what is counted. */
  counted?: string;
  /** Columns that count the same thing for other regions. */
  siblings?: number[];
  /** A column that is named as this one's running total. */
  total?: number;
  imported?: ImportedColumn;
}

/** The label column in which several indicators are stacked, if there is one: by its name, or else by its values. */
export function findIndicator({ sample }: Frame, { labels }: Layout): number | undefined {
  const scores = labels.map(({ column, name, level }) => {
    if (level !== undefined || (words.saysSubject(name) && !words.saysIndicator(name))) return 0;
    const values = [...new Set(sample.map(({ cells }) => cellText(cells[column])))];
    const named = values.length > 60 ? 0 : values.filter((value) => value.length < 60 && words.measureOf(value)).length;
    const holdsMeasures = 2 * named >= values.length && !values.includes("");
    const score = 2 * Number(words.saysIndicator(name)) + 2 * Number(holdsMeasures);
    return score && score + Number(values.length > 1);
  });
  const best = Math.max(0, ...scores);
  return best > 0 ? scores.indexOf(best) : undefined;
}

export function refuseChoice(request: ColumnRequest, matches: string[], names: string[], what = "column"): never {
  const message =
    matches.length > 1
      ? `Several ${what}s could be meant: ${listSome(matches.map(quote), MOST_OFFERED)}. Choose one with ${option("column")}.`
      : `There is no ${what} ${quote(request.column ?? "cases")} for ${option("column")}. ${suggestName(request.column ?? "cases", names)}`;
  throw new ChoiceError("column", message);
}

/** The names of the columns of counts. Those that start blank are left out if any others are there. */
export function countNames({ header, types }: Frame, { counts }: Layout, request: ColumnRequest): string[] {
  const started = counts.filter((column) => types[column] !== "blank" || words.measureOf(header[column]) !== undefined);
  return (started.length > 0 && request.column === undefined ? started : counts).map((column) => header[column]);
}

function targetAcross(request: ColumnRequest, subject: string, indicator: number | undefined): Target {
  const measure = words.measureOf(subject);
  const name =
    measure === "cases" && /confirmed/i.test(subject) ? "confirmed" : measure === "other" ? undefined : measure;
  const asked = words.askedMeasure(request.column);
  if (indicator === undefined && request.column !== undefined && asked !== (measure ?? "cases"))
    throw new ChoiceError(
      "column",
      `${option("column")} ${quote(request.column)} does not apply: this table has dates across, and holds ${name ?? "one count"} alone. ` +
        `Choose a row with ${option("region")}, or give the file or folder that has that count.`,
    );
  return { request, name: name ?? "count", indicator };
}

function findRunningTotal(column: number, { header }: Frame, { counts }: Layout): number | undefined {
  const name = header[column];
  if (kindInName(name) === "cumulative") return undefined;
  const isTotal = (other: string): boolean =>
    kindInName(other) === "cumulative" &&
    (words.measureOf(other) ?? words.measureOf(name)) === words.measureOf(name) &&
    ![words.saysRate, words.saysAverage, words.saysWindow].some((test) => test(other));
  const totals = counts.filter((other) => isTotal(header[other]));
  const own = wordsOf(name).split(" ");
  const strangeness = (other: number): number =>
    wordsOf(header[other])
      .split(" ")
      .reduce((count, word) => count + (own.includes(word) ? -1 : 1), 0);
  return totals.sort((a, b) => strangeness(a) - strangeness(b))[0];
}

/** Finds the numbers that a request asks for. `subject` is the file's or sheet's name, for a table with dates across. */
export function findTarget(request: ColumnRequest, frame: Frame, layout: Layout, subject: string): Target {
  const { header } = frame;
  if (layout.shape === "line list") {
    if (
      request.column !== undefined &&
      words.askedMeasure(request.column) !== "cases" &&
      findColumn(frame, request.column) !== layout.time?.columns[0]
    )
      throw new ChoiceError(
        "column",
        `Each row is counted as one case, so ${option("column")} does not apply. Use ${option("dateColumn")} or ${option("where")}.`,
      );
    return { request, name: "cases" };
  }
  const indicator = findIndicator(frame, layout);
  if (layout.shape === "across") return targetAcross(request, subject, indicator);
  const at = (column: number): Target => {
    if (layout.time?.columns.includes(column))
      throw new InputError(
        `Column ${quote(header[column])} holds the time. Name a column of counts with ${option("column")}.`,
      );
    const isStacked = indicator !== undefined && words.measureOf(header[column]) === undefined;
    return {
      request: isStacked ? { ...request, column: undefined } : request,
      name: header[column],
      column,
      indicator: isStacked ? indicator : undefined,
      total: findRunningTotal(column, frame, layout),
    };
  };
  const only = (name: string): Target => {
    const places = [...header.keys()].filter((column) => header[column] === name);
    if (places.length === 1) return at(places[0]);
    throw new ChoiceError(
      "column",
      `Several columns are named ${quote(name)}. Choose by number: ${option("column")} ${places.map((place) => place + 1).join(" or ")}.`,
    );
  };
  const exact = request.column === undefined ? -1 : indexOfName(header, request.column);
  if (exact >= 0) return only(header[exact]);
  if (/^\d+$/.test(request.column ?? "")) return at(findColumn(frame, request.column ?? ""));
  const names = countNames(frame, layout, request);
  const evidence = { named: layout.named, numbersOf: sampleNumbers(frame, layout) };
  const matches = matchRequest(names, request, evidence);
  if (new Set(matches).size === 1) return only(matches[0]);
  const local = localOfPair(matches);
  if (local !== undefined) return only(local);
  const isTitled =
    indicator === undefined && words.askedMeasure(request.column) === (words.measureOf(subject) ?? "none");
  if (isTitled && names.length === 1 && words.isBareCount(names[0])) return only(names[0]);
  if (matches.length > 0 || indicator === undefined) refuseChoice(request, matches, names);
  const values = matchRequest(names, {}, evidence);
  if (values.length !== 1) refuseChoice(request, [], names);
  return { request, name: values[0], column: header.indexOf(values[0]), indicator };
}
