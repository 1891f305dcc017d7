import { option } from "../../errors/option.ts";
import { toIsoDate } from "../time-axis.ts";
import type { NamedLayout } from "../layout/named-layouts.ts";
import * as words from "../layout/time-words.ts";
import { quote } from "../names.ts";
import type { DateOrder, WeekSystem } from "../options.ts";
import { ChoiceError, type Reading } from "../reading.ts";
import { type Cell, cellText } from "../table/rows.ts";
import { dayOf, monthEnd, weekEnd } from "./calendar.ts";
import { chooseNumberCode } from "./number-codes.ts";
import { namesPeriod, settleNumbered, spellOutCodes } from "./period-codes.ts";
import { dayInOrder, extent, parseStamp, type Stamp, type Unordered } from "./stamps.ts";
import { unswapDates } from "./swapped-dates.ts";

/** What a column's distinct cells mean. */
export interface Times {
  /** For each cell, a day number or the file's own number. Undefined where the cell is not a time. */
  at: (number | undefined)[];
  dated: boolean;
  /** Given where the cells name whole weeks or months. */
  period?: "week" | "month";
}

interface Context {
  name: string;
  named?: NamedLayout;
  reading: Reading;
}

type Week = Extract<Stamp, { type: "week" }>;

const orderNames: Record<DateOrder, string> = { dmy: "day first", mdy: "month first", ymd: "year first" };

/** The order under which most of the column is a date. If two orders give different dates, the file cannot settle it. */
function chooseOrder(stamps: Unordered[], { name, named }: Context): DateOrder {
  const read = (order: DateOrder): number[] => stamps.flatMap((stamp) => dayInOrder(stamp, order) ?? []);
  const [dmy, mdy, ymd] = [read("dmy"), read("mdy"), read("ymd")];
  const isTied = dmy.length === mdy.length && dmy.some((day, index) => day !== mdy[index]);
  // No country writes the month first with dots.
  const custom = named?.dateOrder ?? (stamps.every(({ mark }) => mark === ".") ? "dmy" : undefined);
  const order = dmy.length === mdy.length ? (custom ?? "dmy") : dmy.length > mdy.length ? "dmy" : "mdy";
  const days = order === "dmy" ? dmy : mdy;
  const mayBeYearFirst = ymd.length > days.length || (ymd.length === days.length && 10 * extent(ymd) < extent(days));
  if (!mayBeYearFirst && (!isTied || custom)) return order;
  const example = stamps.find(({ parts }) => parts[0] !== parts[1]) ?? stamps[0];
  const meanings = (mayBeYearFirst ? (["dmy", "mdy", "ymd"] as const) : (["dmy", "mdy"] as const)).flatMap((each) => {
    const day = dayInOrder(example, each);
    return day === undefined ? [] : `${toIsoDate(day)} (${option("dateOrder", each)})`;
  });
  const written = example.parts.map((part) => String(part).padStart(2, "0")).join(example.mark);
  throw new ChoiceError(
    "dateOrder",
    `The dates in ${quote(name)} can be read in more than one order: ${written} is ${meanings.join(" or ")}. Say which with ${option("dateOrder")}.`,
  );
}

/** From the spelling, the column's name or the layout; or else from which years have a week 53. */
function chooseWeeks(stamps: Week[], { name, named }: Context): WeekSystem {
  const present = new Set(stamps.map(({ year, week }) => 100 * year + week));
  const misfits = (system: WeekSystem): number =>
    stamps.filter(({ year, week }) => {
      const skips53 = week === 52 && present.has(100 * year + 101) && !present.has(100 * year + 53);
      return weekEnd(year, week, system) === undefined || (skips53 && weekEnd(year, 53, system) !== undefined);
    }).length;
  if (words.saysMmwrWeek(name)) return "mmwr";
  if (named?.weeks) return named.weeks;
  if (misfits("iso") !== misfits("mmwr") && stamps.some(({ week }) => week === 53))
    return misfits("iso") < misfits("mmwr") ? "iso" : "mmwr";
  if (words.saysIsoWeek(name) || stamps.every(({ isIso }) => isIso)) return "iso";
  throw new ChoiceError(
    "weeks",
    `The weeks in ${quote(name)} could be ISO weeks, which end on Sunday, or MMWR weeks, which end on Saturday. ` +
      `Say which with ${option("weeks", "iso")} or ${option("weeks", "mmwr")}.`,
  );
}

function resolveStamps(written: (Stamp | undefined)[], context: Context): Times {
  const { options, decisions, settings } = context.reading;
  const stamps = settleNumbered(written, context.name, context.reading);
  const ofType = <Type extends Stamp["type"]>(type: Type): Extract<Stamp, { type: Type }>[] =>
    stamps.filter((stamp): stamp is Extract<Stamp, { type: Type }> => stamp?.type === type);
  const [unordered, weeks, months] = [ofType("unordered"), ofType("week"), ofType("month")];
  const days = unordered.length + ofType("day").length;
  const period =
    days >= Math.max(weeks.length, months.length) ? undefined : weeks.length > months.length ? "week" : "month";
  const order = !period && unordered.length > 0 ? (options.dateOrder ?? chooseOrder(unordered, context)) : undefined;
  const system = period === "week" ? (options.weeks ?? chooseWeeks(weeks, context)) : undefined;
  Object.assign(settings, order && { dateOrder: order }, system && { weeks: system });
  if (order) decisions.push(`Dates are written ${orderNames[order]}.`);
  if (system)
    decisions.push(
      `Weeks are ${system.toUpperCase()} weeks, each dated by its ${system === "iso" ? "Sunday" : "Saturday"}.`,
    );
  if (period === "month") decisions.push("Months are dated by their last day.");
  const hasShortYears = unordered.some(({ parts }) => parts[2] < 100) || ofType("day").some((day) => day.isShortYear);
  if (hasShortYears && !context.named) decisions.push("Years of two digits are taken to lie between 1969 and 2068.");
  const asWritten = stamps.map((stamp) => {
    if (stamp?.type === "week") return system && weekEnd(stamp.year, stamp.week, system);
    if (stamp?.type === "month")
      return period === "month" && dayOf(stamp.year, stamp.month, 1) !== undefined
        ? monthEnd(12 * stamp.year + stamp.month - 1)
        : undefined;
    if (stamp?.type === "unordered") return order && dayInOrder(stamp, order);
    return stamp?.type === "day" && !period ? dayOf(stamp.year, stamp.month, stamp.day) : undefined;
  });
  if (period) return { at: asWritten, dated: true, period };
  const at = unswapDates(asWritten, stamps, { ...context, order });
  const startsWeek = stamps.map((stamp) => stamp !== undefined && "startsWeek" in stamp);
  if (!startsWeek.includes(true)) return { at, dated: true };
  decisions.push("Each week is given by its first day; counts are dated by the last, 6 days later.");
  const ends = at.map((day, index) => (day !== undefined && startsWeek[index] ? day + 6 : day));
  return { at: ends, dated: true, period: "week" };
}

/** A time that is a plain number: 3, 2.5, 2,5 or "day 3". */
function plainNumber(cell: Cell): number | undefined {
  if (typeof cell === "number") return cell;
  const written = /^(?:(?:day|week|wk|kw|[dwt]) ?)?(-?\d{1,20}(?:[.,]\d{1,20})?(?:e[-+]?\d\d?)?)$/i.exec(
    cellText(cell).normalize("NFKC"),
  );
  return written ? Number(written[1].replace(",", ".")) : undefined;
}

/** Day 1,000 follows day 999, 44,268 under "date" is a spreadsheet's serial, and 202,105 under "week" a code. */
function withoutThousandsMarks(cells: Cell[], name: string, reading: Reading): Cell[] {
  const texts = cells.filter((cell) => typeof cell === "string").map(cellText);
  const marked = texts.filter((text) => /^\d+[.,]\d+$/.test(text));
  const areSerials = words.saysDate(name) && marked.every((text) => /^[34]\d\D/.test(text));
  const areCodes = namesPeriod(name, reading) && marked.every((text) => /^(19|20)\d[.,]\d{3}$/.test(text));
  const areThousands =
    areCodes ||
    (marked.every((text) => /^[1-9]\d?[.,]\d{3}$/.test(text)) &&
      (areSerials || texts.some((text) => /^9\d\d$/.test(text))));
  return areThousands
    ? cells.map((cell) => (typeof cell === "string" ? cell.replace(/^(\s*\d+)[.,](\d{3}\s*)$/, "$1$2") : cell))
    : cells;
}

/** Weeks, months and days of the month, by the least number that ends one round of them and the greatest. */
const rounds = [
  { unit: "weeks", says: words.saysWeek, ends: [52, 53], lacks: "years" },
  { unit: "months", says: words.saysMonth, ends: [12, 12], lacks: "years" },
  { unit: "days", says: words.saysDay, ends: [28, 31], lacks: "months and one of years" },
  { unit: "days", says: words.saysDay, ends: [365, 366], lacks: "months and one of years" },
];

/** Refuses numbers that go round, since sorting them would put January before the December that it follows. */
function checkRunsOn(numbers: number[], name: string): void {
  const isInOrder =
    numbers.filter((number, index) => Math.abs(number - numbers[index - 1]) === 1).length >= numbers.length / 2;
  const startsAgain = (end: number): boolean =>
    numbers.some((number, index) => {
      const pair = [number, numbers[index - 1]];
      return Math.min(...pair) === 1 && Math.max(...pair) >= end;
    });
  const round = rounds.find(
    ({ says, ends: [least, most] }) => says(name) && numbers.every((number) => number <= most) && startsAgain(least),
  );
  if (round && isInOrder)
    throw new ChoiceError(
      "dateColumn",
      `The ${round.unit} in ${quote(name)} start again at 1. Add a column of ${round.lacks}, or name a column of dates with ${option("dateColumn")}.`,
    );
}

/** Reads a whole column of times together, since one cell alone may be ambiguous. */
export function resolveTimes(cells: Cell[], name: string, named: NamedLayout | undefined, reading: Reading): Times {
  const numbers = withoutThousandsMarks(spellOutCodes(cells, name, reading), name, reading).map(plainNumber);
  const stamps = cells.map((cell, index) => (numbers[index] === undefined ? parseStamp(cellText(cell)) : undefined));
  const plain = numbers.filter((number) => number !== undefined);
  const isMostlyDates = stamps.filter(Boolean).length >= plain.length;
  const code = chooseNumberCode(plain, isMostlyDates ? "date" : name, reading);
  if (!code && !isMostlyDates) {
    checkRunsOn(plain, name);
    return { at: numbers, dated: false };
  }
  const decoded = numbers.map((number, index) => (number === undefined ? stamps[index] : code?.(number)));
  return resolveStamps(decoded, { name, named, reading });
}
