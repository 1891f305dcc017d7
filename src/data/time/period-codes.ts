import { option } from "../../errors/option.ts";
import { isEpiWeekLetters, saysDate, saysMonth, saysWeek } from "../layout/time-words.ts";
import { quote } from "../names.ts";
import { ChoiceError, type Reading } from "../reading.ts";
import { type Cell, cellText } from "../table/rows.ts";
import { extent, fullYear, type Stamp } from "./stamps.ts";

/** Whether a column of times is known to hold weeks. */
function namesWeeks(name: string, { options }: Reading): boolean {
  return !saysMonth(name) && (saysWeek(name) || isEpiWeekLetters(name) || options.weeks !== undefined);
}

/** Whether it is known to hold weeks or months. */
export const namesPeriod = (name: string, reading: Reading): boolean => saysMonth(name) || namesWeeks(name, reading);

/** A year code is a year and its week or month in one number, as in 202405. */
export function splitYearCode(code: number): Stamp {
  return { type: "numbered", year: Math.floor(code / 100), number: code % 100 };
}

export const isYearCode = (code: number): boolean =>
  Number.isInteger(code) && code > 180_000 && code < 210_000 && code % 100 >= 1 && code % 100 <= 53;

const turnsYear = (before: number, after: number): boolean =>
  [12, 52, 53].includes(before % 100) && after === before - (before % 100) + 101;

/** Whether most codes are followed by the next week or month. */
function runOn(codes: number[]): boolean {
  const sorted = [...new Set(codes)].sort((a, b) => a - b);
  const steps = sorted.slice(1).filter((code, index) => code === sorted[index] + 1 || turnsYear(sorted[index], code));
  return steps.length > 0 && steps.length >= 0.7 * (sorted.length - 1);
}

/** Whether numbers can be told to be year codes without a name. */
export function areYearCodes(numbers: number[]): boolean {
  return numbers.every(isYearCode) && runOn(numbers);
}

/** Each spelling of a year code that could as well be a decimal, a range or a plain number, and its code. */
const spellings: [RegExp, (first: string, second: string) => number][] = [
  [/^(\d{4})[., ]? ?(\d\d?)$/, (year, number) => Number(year) * 100 + Number(number)],
  // As a number, 2024.10 has lost its last digit.
  [/^(\d{4})[.,](\d\d?)$/, (year, number) => Number(year) * 100 + Number(number.padEnd(2, "0"))],
  [/^(\d\d?)[.,_ ]? ?(\d{4})$/, (number, year) => Number(year) * 100 + Number(number)],
  [
    /^'?(\d\d)(?:[-/_]|[-/_ ]?(?:w|wk|kw|s) ?)(\d\d?)$/i,
    (year, number) => fullYear(Number(year)) * 100 + Number(number),
  ],
  [/^(?:w|wk|kw|s|week)? ?(\d\d?)[-/_]'?(\d\d)$/i, (number, year) => fullYear(Number(year)) * 100 + Number(number)],
];

/** 2405 is also week 2,405 of a long run, unless the year turns or the name has the year too. */
function fromFourDigits(texts: string[], name: string): number[] | undefined {
  if (!texts.every((text) => /^\d{4}$/.test(text))) return undefined;
  const codes = texts.map((text) => fullYear(Number(text.slice(0, 2))) * 100 + Number(text.slice(2)));
  const turns = codes.some((code, index) => turnsYear(codes[index - 1], code) || turnsYear(code, codes[index - 1]));
  return areYearCodes(codes) && (turns || /y(ear|r|y)|jahr/i.test(name)) ? codes : undefined;
}

/** In a column of weeks or months, writes such codes as 24-05, 2024.05 and 5.2024 as 202405. Other cells stay. */
export function spellOutCodes(cells: Cell[], name: string, reading: Reading): Cell[] {
  if (!namesPeriod(name, reading)) return cells;
  const texts = cells.map(cellText);
  const coded = [...new Set(texts.filter((text) => /^\D{0,5}\d+(\D{1,3}\d+)?$/.test(text)))];
  if (coded.length === 0) return cells;
  const readings = spellings
    .map(([pattern, toCode]) =>
      coded.map((text) => pattern.exec(text)).map((match) => (match ? toCode(match[1], match[2]) : NaN)),
    )
    .concat([fromFourDigits(coded, name) ?? [NaN]])
    .filter((codes) => codes.every(isYearCode) && (runOn(codes) || coded.every((text) => /\d{4}\D|\D\d{4}/.test(text))))
    .sort((a, b) => extent(a) - extent(b));
  const [codes] = readings;
  if (!codes) return cells;
  if (coded.length > 1 && readings.some((other) => extent(other) === extent(codes) && other[0] !== codes[0]))
    throw new ChoiceError(
      "dateColumn",
      `It is unclear which part of ${quote(coded[0])} in ${quote(name)} is the year. Write it as in 2024-W05, or name another column with ${option("dateColumn")}.`,
    );
  const byText = new Map(coded.map((text, index) => [text, codes[index]]));
  return cells.map((cell, index) => byText.get(texts[index]) ?? cell);
}

/** Makes each stamp such as 2020-05 a week or a month, by the column's name or by its largest number. */
export function settleNumbered(stamps: (Stamp | undefined)[], name: string, reading: Reading): (Stamp | undefined)[] {
  const numbered = stamps.filter((stamp) => stamp?.type === "numbered");
  if (numbered.length === 0) return stamps;
  const codes = new Set(numbered.map(({ year, number }) => 100 * year + number));
  const turnsAfterTwelve = [...codes].some((code) => code % 100 === 12 && codes.has(code + 89) && !codes.has(code + 1));
  const pastTwelve = numbered.filter(({ number }) => number > 12).length;
  const areWeeks =
    namesWeeks(name, reading) || (!saysMonth(name) && pastTwelve > (turnsAfterTwelve ? numbered.length / 10 : 0));
  if (!areWeeks && !saysMonth(name) && !saysDate(name) && !turnsAfterTwelve && numbered.length > 1)
    reading.warnings.push(
      `The numbers after the year in ${quote(name)} are read as months. If they are weeks, set ${option("weeks")}.`,
    );
  return stamps.map((stamp) => {
    if (stamp?.type !== "numbered") return stamp;
    const { year, number } = stamp;
    return areWeeks ? { type: "week", year, week: number, isIso: false } : { type: "month", year, month: number };
  });
}
