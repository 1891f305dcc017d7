import { saysDate } from "../layout/time-words.ts";
import { dateOrders } from "../options.ts";
import type { Reading } from "../reading.ts";
import { partsOf, SERIAL_OF_EPOCH } from "./calendar.ts";
import { areYearCodes, isYearCode, namesPeriod, splitYearCode } from "./period-codes.ts";
import { dayInOrder, extent, type Stamp, type Unordered } from "./stamps.ts";

/** A column may hold a few slips, which are then refused by their lines. */
const MOST_OF = 0.75;

interface NumberCode {
  description: string;
  /** Undefined for a number that is no date in this code. */
  decode(number: number): Stamp | undefined;
  /** For a count of time since 1970, how many make a day. */
  perDay?: number;
}

const stampOfDay = (day: number): Stamp => ({ type: "day", ...partsOf(day) });

const within = (number: number, low: number, high: number): boolean => number >= low && number <= high;

/** Whether a number lies among a spreadsheet's dates, whose range is wider in a column named as dates. */
export function isSerial(number: number, isNamedDate: boolean): boolean {
  return isNamedDate ? within(number, 3000, 80_000) : within(number, 36_526, 55_000);
}

const serials = (isNamedDate: boolean): NumberCode => ({
  description: "spreadsheet serial numbers",
  decode: (number) => (isSerial(number, isNamedDate) ? stampOfDay(number - SERIAL_OF_EPOCH) : undefined),
});

const periods: NumberCode = {
  description: "a year and its week or month, as in 202105",
  decode: (number) => (within(number, 150_001, 219_953) ? splitYearCode(number) : undefined),
};

const yearFirst: NumberCode = {
  description: "year, month and day, as in 20210301",
  decode(number) {
    const [year, month, day] = [Math.floor(number / 1e4), Math.floor(number / 100) % 100, number % 100];
    return within(year, 1500, 2199) && month <= 12 ? { type: "day", year, month, day } : undefined;
  },
};

/** Two numbers of two digits and then a year. A spreadsheet drops the leading zero of 01032021. */
function runTogether(number: number, yearSize: number): Unordered | undefined {
  const [head, year] = [Math.floor(number / yearSize), number % yearSize];
  if (!Number.isInteger(number) || head > 9999 || (yearSize > 100 && !within(year, 1900, 2099))) return undefined;
  const stamp: Unordered = { type: "unordered", parts: [Math.floor(head / 100), head % 100, year], mark: "" };
  return dateOrders.some((order) => dayInOrder(stamp, order) !== undefined) ? stamp : undefined;
}

const yearLast: NumberCode = {
  description: "digits without marks, as in 13032021",
  decode: (number) => runTogether(number, 10_000),
};

const shortYears: NumberCode = {
  description: "digits without marks, as in 130321",
  decode: (number) => runTogether(number, 100),
};

const sinceEpoch = Object.entries({ seconds: 1, milliseconds: 1e3, microseconds: 1e6, nanoseconds: 1e9 }).map(
  ([unit, perSecond]): NumberCode => ({
    description: `${unit} since 1970, in UTC`,
    decode: (number) => (within(number / perSecond, 1e8, 5e9) ? stampOfDay(number / perSecond / 86_400) : undefined),
    perDay: 86_400 * perSecond,
  }),
);

/** The day that a number stands for, where it needs no other to show that. */
export function stampOfNumber(number: number): Stamp | undefined {
  return [serials(false), yearFirst, yearLast, ...sinceEpoch].map(({ decode }) => decode(number)).find(Boolean);
}

/** 10321 is also a serial, and 200331 a week. They are dates of six digits if that brings them much closer together. */
function areShortDates(numbers: number[], rival: NumberCode, { options }: Reading): boolean {
  if (rival === periods && options.weeks !== undefined) return false;
  if (rival === periods && options.dateOrder !== undefined) return true;
  if (rival === periods && areYearCodes(numbers)) return false;
  const spreads = dateOrders.map((order) => {
    const days = numbers.map((number) => runTogether(number, 100)).map((stamp) => stamp && dayInOrder(stamp, order));
    return days.includes(undefined) ? Infinity : extent(days.map(Number));
  });
  const asRival = rival === periods ? 3.65 * extent(numbers) : extent(numbers);
  return 10 * Math.min(...spreads) < asRival || (rival === periods && numbers.some((number) => number >= 210_000));
}

/** The way in which a column of numbers stands for dates, if it does. */
export function chooseNumberCode(
  numbers: number[],
  name: string,
  reading: Reading,
): ((number: number) => Stamp | undefined) | undefined {
  const isNamedDate = saysDate(name);
  const fits = ({ decode }: NumberCode): boolean => numbers.filter(decode).length > MOST_OF * numbers.length;
  const mayBePeriods = isNamedDate || namesPeriod(name, reading) || numbers.every(isYearCode);
  const usual = [serials(isNamedDate), ...(mayBePeriods ? [periods] : []), yearFirst, yearLast, ...sinceEpoch].find(
    fits,
  );
  const isShort = isNamedDate && fits(shortYears) && (!usual || areShortDates(numbers, usual, reading));
  const code = isShort ? shortYears : usual;
  if (!code) return undefined;
  const { description, decode, perDay } = code;
  reading.decisions.push(`Dates are written as ${description}.`);
  if (perDay && numbers.every((number) => number % perDay !== 0))
    reading.warnings.push(
      "The times carry no time zone and do not fall at midnight UTC, so each date may be one day off.",
    );
  return decode;
}
