import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { indexOfName, quote } from "../names.ts";
import type { Reading } from "../reading.ts";
import type { Frame } from "../table/frame.ts";
import { type Cell, cellText } from "../table/rows.ts";
import { findNamedLayout, type NamedLayout } from "./named-layouts.ts";
import { askedImported } from "./origins.ts";
import { findCodes, findReportColumn, findReportsAcross, keyBy, type ReportColumns } from "./repeats.ts";
import { askedSplit, findGroups } from "./split.ts";
import { findTimeColumns, findTimesAcross, type TimeColumns } from "./time-columns.ts";
import * as timeWords from "./time-words.ts";
import * as words from "./vocabulary.ts";

/** A column whose values tell rows of one date apart. */
export interface LabelColumn {
  column: number;
  name: string;
  /** For a column of places, how narrow they are. */
  level?: number;
  /** Whether each name is written once, above blank cells that mean the same. */
  fillsDown?: boolean;
  holdsDates?: boolean;
  /** Whether its values are the regions, whatever other places the file has. */
  splits?: boolean;
}

/** The part that each column plays. */
export interface Layout {
  shape: "long" | "across" | "line list";
  /** Absent when time runs across, or when the rows are simply numbered. */
  time?: TimeColumns;
  /** Each column that is headed by a time, with that time. */
  across?: Map<number, Cell>;
  reports?: ReportColumns;
  labels: LabelColumn[];
  /** The column of a label whose groups stand in for regions, if those that are asked for are no places. */
  groups?: number;
  /** The columns that could be read as counts. */
  counts: number[];
  population?: number;
  named?: NamedLayout;
}

const textsOf = ({ sample }: Frame, column: number): string[] => sample.map(({ cells }) => cellText(cells[column]));
const hasRepeats = (values: unknown[]): boolean => new Set(values).size < values.length;

/** Numbers are labels only where they name a place or a group: codes, which stay put or share their dates. */
function isLabel(frame: Frame, column: number, sharesTimes: boolean): boolean {
  const name = frame.header[column];
  const isPlace = words.placeLevel(name) !== undefined && words.measureOf(name) === undefined && !words.saysRate(name);
  if (frame.types[column] === "text") {
    const counted = words.measureOf(name) !== undefined || words.saysCount(name);
    return !counted || isPlace || !textsOf(frame, column).some((text) => /^\W?\d/.test(text));
  }
  if (frame.types[column] === "blank") return isPlace;
  if (words.isStratumName(name) || words.isBareCode(name)) return true;
  if (!isPlace || frame.types[column] === "date" || words.isPopulation(name) || /pop/i.test(name)) return false;
  const texts = textsOf(frame, column);
  const changes = texts.filter((text, row) => row > 0 && text !== texts[row - 1]).length;
  return sharesTimes || words.saysCode(name) || (changes === 0 && texts[0] !== "0");
}

/** One row for each case: nothing is named as a count, and the rows describe people or share their dates. */
function isLineList(frame: Frame, counts: number[], sharesTimes: boolean, { options }: Reading): boolean {
  const asked = options.column === undefined ? -1 : indexOfName(frame.header, options.column);
  if (asked >= 0) return frame.types[asked] === "date";
  const isNumbered = frame.header.some(
    (name, column) => words.isCaseNumber(name) && !hasRepeats(textsOf(frame, column)),
  );
  const hasIdentifier =
    isNumbered ||
    frame.header.some((name) => words.isPersonName(name) || (words.saysIdentifier(name) && !words.placeLevel(name)));
  const isPersonal = frame.header.some((name) => words.saysPersonal(name) && !words.isPersonName(name));
  const isFlag = (column: number): boolean => textsOf(frame, column).every((text) => !/[2-9]|\d\d/.test(text));
  const isCount = (column: number): boolean => {
    const name = frame.header[column];
    const measure = words.measureOf(name);
    if (measure === "cases" && !isNumbered) return true;
    if (measure === undefined) return (words.saysCount(name) || words.statedKind(name) !== undefined) && !isNumbered;
    return !(hasIdentifier && (isFlag(column) || (isNumbered && measure !== "cases"))) && !words.isCaseNumber(name);
  };
  if (counts.some(isCount)) return false;
  if (counts.every((column) => frame.types[column] === "blank")) return sharesTimes || hasIdentifier || isPersonal;
  return isNumbered || (hasIdentifier && isPersonal);
}

/** Whether a table that is to be counted by period has counts of its own, and one row for each place and date. */
function holdsCounts(
  frame: Frame,
  time: TimeColumns,
  { counts, labels }: Pick<Layout, "counts" | "labels">,
  { options }: Reading,
): boolean {
  const isCount = (column: number): boolean => {
    const name = frame.header[column];
    const isNamed = (words.measureOf(name) ?? "other") !== "other" || words.statedKind(name) !== undefined;
    const isMeant = options.column !== undefined || isNamed || words.isBareCount(name) || words.saysLocal(name);
    return (
      isMeant && frame.types[column] === "number" && textsOf(frame, column).some((text) => /[2-9]|\d\d/.test(text))
    );
  };
  const keyOf = keyBy(
    time,
    labels.flatMap(({ column, level }) => (level === undefined ? [] : column)),
  );
  return (
    counts.some(isCount) && (options.countBy !== "day" || !hasRepeats(frame.sample.map(({ cells }) => keyOf(cells))))
  );
}

/** A bare "code" belongs to the places beside it; and the widest place may be written once for a block of rows. */
function describePlace(label: LabelColumn, places: LabelColumn[], frame: Frame): LabelColumn {
  const beside = places.find(({ column }) => Math.abs(column - label.column) === 1) ?? places[0];
  if (words.isBareCode(label.name)) return { ...label, level: beside.level };
  const { level } = label;
  if (level === undefined || places.some((place) => (place.level ?? 0) < level)) return label;
  const texts = textsOf(frame, label.column);
  const names = texts.filter(Boolean);
  return { ...label, fillsDown: texts[0] !== "" && 2 * names.length <= texts.length && !hasRepeats(names) };
}

function findLabels(frame: Frame, free: number[], sharesTimes: boolean, wantsPlaces: boolean): LabelColumn[] {
  const labels = free
    .filter((column) => isLabel(frame, column, sharesTimes))
    .map((column): LabelColumn => ({
      column,
      name: frame.header[column],
      level: words.placeLevel(frame.header[column]),
    }));
  const places = labels.filter(({ level }) => level !== undefined);
  if (places.length > 0) return labels.map((label) => describePlace(label, places, frame));
  if (!wantsPlaces) return labels;
  const couldBePlace = ({ column, name }: LabelColumn): boolean =>
    !words.saysStratum(name) &&
    !words.saysIndicator(name) &&
    !textsOf(frame, column).slice(0, 50).some(words.measureOf);
  return labels.map((label) => (couldBePlace(label) ? { ...label, level: words.placeLevels.province } : label));
}

/** A line list keeps its places and its groups. Beside groups, what describes a case is not taken for a place. */
function listLabels(frame: Frame, labels: LabelColumn[], wantsRegions: boolean): Pick<Layout, "labels" | "groups"> {
  const groups = wantsRegions ? findGroups(frame, labels, true) : undefined;
  const describesCase = (name: string): boolean =>
    words.placeLevel(name) === undefined &&
    [words.saysIdentifier, words.saysPersonal, words.isCaseNumber, words.saysImported].some((test) => test(name));
  const isPlace = ({ name, level }: LabelColumn): boolean => level !== undefined && !(groups && describesCase(name));
  return { labels: labels.filter((label) => isPlace(label) || label === groups), groups: groups?.column };
}

/** Recognises a table's shape and columns from its header and opening rows. */
export function findLayout(frame: Frame, reading: Reading): Layout {
  const { header, types, sample } = frame;
  const named = findNamedLayout(header);
  const { options } = reading;
  const triangle = findReportsAcross(frame);
  const across = options.dateColumn === undefined && !triangle ? findTimesAcross(frame) : undefined;
  const time = across ? undefined : findTimeColumns(frame, reading);
  const found = header.findIndex((name, column) => words.isPopulation(name) && types[column] !== "text");
  const taken = [...(time?.columns ?? []), found, askedImported(frame, reading)];
  const free = [...header.keys()].filter(
    (column) => !(across ?? triangle?.across)?.has(column) && !taken.includes(column),
  );
  const sharesTimes = !time || hasRepeats(sample.map(({ cells }) => time.cellOf(cells)).filter((cell) => cell !== ""));
  const split = askedSplit(frame, free, reading);
  const wantsRegions = options.region !== undefined && options.by === undefined;
  const unsplit = free.filter((column) => column !== split?.column);
  const labels = findLabels(frame, unsplit, sharesTimes, across !== undefined || wantsRegions).concat(split ?? []);
  const isAside = (name: string): boolean =>
    words.saysCoordinate(name) ||
    (words.measureOf(name) === undefined &&
      [words.saysIdentifier, timeWords.saysTime, timeWords.saysWeek, timeWords.saysMonth, timeWords.saysYear].some(
        (test) => test(name),
      ) &&
      !words.saysCount(name) &&
      !words.isBareCount(name) &&
      words.statedKind(name) !== "cumulative");
  const others = free.filter((column) => types[column] !== "date" && !labels.some((label) => label.column === column));
  const isRowNumber = (column: number): boolean =>
    /^column \d+$/.test(header[column]) &&
    frame.hasHeader &&
    textsOf(frame, column).every((text, row, [first]) => Number(text) === Number(first) + row);
  const isTimeCode = (column: number): boolean =>
    reading.choices.dateColumns.includes(header[column]) &&
    textsOf(frame, column).every((text) => /^((19|20)\d{4,6})?$/.test(text));
  const counts = others.filter((column) => !isAside(header[column]) && !isRowNumber(column) && !isTimeCode(column));
  const layout = { time, across, labels, counts, population: found < 0 ? undefined : found, named };
  const groups = wantsRegions ? findGroups(frame, labels, false)?.column : undefined;
  if (triangle) return { ...layout, shape: "across", counts: [], reports: triangle, groups };
  const isList =
    time !== undefined &&
    (isLineList(frame, counts, sharesTimes, reading) ||
      (options.countBy !== undefined && !holdsCounts(frame, time, layout, reading)));
  const addsUp = options.sum === true;
  const labelled = labels.map(({ column }) => column);
  const reports = findReportColumn(frame, time, labelled, isList, free, reading);
  if (across) return { ...layout, shape: "across", counts: [], reports, groups };
  if (isList) return { ...layout, shape: "line list", counts: [], reports, ...listLabels(frame, labels, wantsRegions) };
  if (counts.length === 0 && options.column === undefined)
    throw new InputError(
      `No column beside ${quote(time?.name ?? header[0])} holds counts. Name one with ${option("column")}; or if each row is one case, add ${option("countBy", "day")}.`,
    );
  const asked = indexOfName(header, options.column ?? "\0");
  const known = [...labelled, ...(reports?.column === undefined ? [] : [reports.column])];
  const spare = free.filter((column) => !known.includes(column) && column !== asked && types[column] !== "blank");
  const codes = time ? findCodes(frame, time, known, spare, { addsUp, hasCopies: reports?.areCopies === true }) : [];
  return {
    ...layout,
    shape: "long",
    groups,
    reports,
    labels: [
      ...labels,
      ...codes.map((column) => ({ column, name: header[column], holdsDates: types[column] === "date" })),
    ],
    counts: counts.filter((column) => !codes.includes(column) && column !== reports?.column),
  };
}

/** How well a sheet suits as a case file: best with a column named as cases, then with any series at all. */
export function seriesSuitability(frame: Frame, reading: Reading): number {
  const { counts } = findLayout(frame, reading);
  const { column } = reading.options;
  if (column !== undefined && indexOfName(frame.header, column) >= 0) return 3;
  const wanted = words.askedMeasure(column);
  return counts.some((index) => wanted !== undefined && words.measureOf(frame.header[index]) === wanted) ? 2 : 1;
}
