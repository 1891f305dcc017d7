import { saysDate, saysMonth, saysWeek } from "../layout/time-words.ts";
import type { Reading } from "../reading.ts";
import { DAY_MS } from "./calendar.ts";
import type { Stamp } from "./stamps.ts";

/** The spreadsheet serial of 1970-01-01. */
const SERIAL_OF_EPOCH = 25_569;

interface NumberCode {
  description: string;
  /** The range in which such numbers lie, given the name of their column. */
  range(name: string): [low: number, high: number] | undefined;
  decode(number: number): Stamp;
  /** For a count of time since 1970, how many make a day. */
  perDay?: number;
}

function stampOfDay(day: number): Stamp {
  const date = new Date(Math.floor(day) * DAY_MS);
  return { type: "day", year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}

const sinceEpoch = (unit: string, perSecond: number): NumberCode => ({
  description: `${unit} since 1970, in UTC`,
  range: () => [1e8 * perSecond, 5e9 * perSecond],
  decode: (number) => stampOfDay(number / perSecond / 86_400),
  perDay: 86_400 * perSecond,
});

const codes: NumberCode[] = [
  {
    description: "spreadsheet serial numbers",
    range: (name) => (saysDate(name) ? [3000, 80_000] : [36_526, 55_000]),
    decode: (number) => stampOfDay(number - SERIAL_OF_EPOCH),
  },
  {
    description: "a year and its week or month, as in 202105",
    range: (name) => (saysWeek(name) || saysMonth(name) || saysDate(name) ? [150_001, 219_953] : undefined),
    decode: (number) => ({ type: "numbered", year: Math.floor(number / 100), number: number % 100 }),
  },
  {
    description: "year, month and day, as in 20210301",
    range: () => [15_000_101, 21_991_231],
    decode: (number) => ({
      type: "day",
      year: Math.floor(number / 1e4),
      month: Math.floor(number / 100) % 100,
      day: number % 100,
    }),
  },
  sinceEpoch("seconds", 1),
  sinceEpoch("milliseconds", 1000),
];

/** The way in which a column of numbers stands for dates, if it does. */
export function chooseNumberCode(
  numbers: number[],
  name: string,
  { decisions, warnings }: Reading,
): ((number: number) => Stamp | undefined) | undefined {
  for (const { description, range, decode, perDay } of codes) {
    const [low, high] = range(name) ?? [0, -1];
    const fits = (number: number): boolean => number >= low && number <= high;
    if (numbers.filter(fits).length <= 0.75 * numbers.length) continue;
    decisions.push(`Dates are written as ${description}.`);
    if (perDay && numbers.every((number) => number % perDay !== 0))
      warnings.push("The times carry no time zone and do not fall at midnight UTC, so each date may be one day off.");
    return (number) => (fits(number) ? decode(number) : undefined);
  }
  return undefined;
}
