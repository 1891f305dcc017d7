import { wordsOf } from "../names.ts";
import type { DateOrder } from "../options.ts";
import { dayOf, partsOf, weekEnd } from "./calendar.ts";

/** A date as it is written, before the rest of its column settles what it leaves open. */
export type Stamp =
  | { type: "day"; year: number; month: number; day: number; isShortYear?: boolean; startsWeek?: boolean }
  /** Three numbers that do not begin with a full year, such as 01/02/2021. */
  | { type: "unordered"; parts: [number, number, number]; mark: string; startsWeek?: boolean }
  | { type: "week"; year: number; week: number; isIso: boolean }
  | { type: "month"; year: number; month: number }
  /** 2020-05, which is a month or a week. */
  | { type: "numbered"; year: number; number: number };

export type Unordered = Extract<Stamp, { type: "unordered" }>;

const LONGEST_STAMP = 80;

/** English, German, French, Spanish, Italian, Portuguese and Dutch. */
const monthNames = [
  "january januar janner janvier enero gennaio janeiro januari",
  "february februar fevrier febrero febbraio fevereiro februari",
  "march marz maerz mrz mars marzo marco maart mrt",
  "april avril abril aprile",
  "may mai mayo maggio maio mei",
  "june juni juin junio giugno junho",
  "july juli juillet julio luglio julho",
  "august aout agosto augustus",
  "september septembre septiembre settembre setembro",
  "october oktober octobre octubre ottobre outubro",
  "november novembre noviembre novembro",
  "december dezember decembre diciembre dicembre dezembro",
].map((names) => names.split(" "));

const WEEKDAY =
  /^((mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?|mo|di|mi|do|fr|sa|so|\p{L}+tag|mittwoch|(lun|mar|mercre|jeu|vendre|same)di|dimanche)\.?,? +/iu;
const CLOCK =
  /(t|,? +(at )?|_)\d{1,2}:\d\d(:\d\d([.,]\d+)?)? ?([ap]\.?m\.?)? ?(z|[a-z]{2,5})? ?([-+]\d\d?(:?\d\d)?)?( ?[[(][\w /+-]+[\])]| [a-z]{2,5})?(?=$| \d{4}$)/i;

/** 1 to 12 for a month's name, or the start of one that can mean no other. */
export function monthNumber(word: string): number | undefined {
  const start = wordsOf(word);
  if (start.length < 3) return undefined;
  const months = monthNames.flatMap((names, index) => (names.some((name) => name.startsWith(start)) ? index + 1 : []));
  return months.length === 1 ? months[0] : undefined;
}

/** As POSIX has it: 69 to 99 are 1969 to 1999, and 00 to 68 are 2000 to 2068. */
export function fullYear(year: number): number {
  return year >= 100 ? year : year + (year >= 69 ? 1900 : 2000);
}

export function dayInOrder({ parts: [a, b, c] }: Unordered, order: DateOrder): number | undefined {
  if (order === "ymd") return c < 100 ? dayOf(fullYear(a), b, c) : undefined;
  return order === "dmy" ? dayOf(fullYear(c), b, a) : dayOf(fullYear(c), a, b);
}

/** From the least of some days or codes to the greatest. */
export function extent(values: number[]): number {
  return (
    values.reduce((high, value) => Math.max(high, value), -Infinity) -
    values.reduce((low, value) => Math.min(low, value), Infinity)
  );
}

function withMonthName(text: string): Stamp | undefined {
  const tokens = text.replace(/(?<=\d)(st|nd|rd|th|er|º)\b|\b(of|del?)\b/gi, " ").match(/\p{L}+|\d+/gu) ?? [];
  const words = tokens.filter((token) => !/^\d/.test(token));
  const month = words.length === 1 ? monthNumber(words[0]) : undefined;
  if (month === undefined) return undefined;
  const numbers = tokens.filter((token) => /^\d/.test(token));
  if (numbers.length === 1 && numbers[0].length === 4) return { type: "month", year: Number(numbers[0]), month };
  if (numbers.length !== 2) return undefined;
  const [day, year] = numbers[0].length === 4 ? numbers.toReversed() : numbers;
  if (day.length > 2 || (year.length !== 2 && year.length !== 4)) return undefined;
  return { type: "day", year: fullYear(Number(year)), month, day: Number(day), isShortYear: year.length === 2 };
}

const WEEK_WORD = String.raw`(?<word>w|wk|week|kw|cw|ew|se?|epi ?week|sem|semaine|semana|settimana|woche|uge|uke|v|vecka)[-_.]? ?(?<week>\d\d?)`;
const weekForms = [
  String.raw`^(?<year>\d{4})[-/_., ]{0,3}${WEEK_WORD}$`,
  String.raw`^${WEEK_WORD}(?:[-/_., ]{1,3}| of | de )(?<year>\d{4})$`,
].map((form) => new RegExp(form, "i"));

/** 2024-W05-3, the Wednesday of that ISO week. */
function asWeekDate(text: string): Stamp | undefined {
  const [, year, , week, weekday] = /^(\d{4})(-?)W(\d\d)\2([1-7])$/.exec(text) ?? [];
  const end = year ? weekEnd(Number(year), Number(week), "iso") : undefined;
  return end === undefined ? undefined : { type: "day", ...partsOf(end - 7 + Number(weekday)) };
}

function asWeek(text: string): Stamp | undefined {
  const match = weekForms[0].exec(text) ?? weekForms[1].exec(text);
  if (!match?.groups) return undefined;
  const { year, word, week } = match.groups;
  return {
    type: "week",
    year: Number(year),
    week: Number(week),
    isIso: /^([kc]w|s|semaine|settimana|woche|uge|uke|v|vecka)$/i.test(word) || /^\d+-?W\d/.test(text),
  };
}

function inNumbers(text: string): Stamp | undefined {
  const yearFirst = /^[xd]?(\d{4})(?:[-/._]|[年년.] ?)(\d\d?)(?:[-/._]|[月월.] ?)(\d\d?)[日일.z]?$/i.exec(text);
  const [, year, month, day] = yearFirst ?? /^(\d{4})(\d\d)(\d\d)T\d{4,6}Z?$/.exec(text) ?? [];
  if (year) return { type: "day", year: Number(year), month: Number(month), day: Number(day) };
  const [, first, mark, second, third] = /^X?(\d\d?)([-/._]) ?(\d\d?)\2 ?(\d{4}|\d\d)\.?$/.exec(text) ?? [];
  if (first) return { type: "unordered", parts: [Number(first), Number(second), Number(third)], mark };
  const [, inYear, monthOfYear] = /^([12]\d{3})-?M(\d\d?)$/i.exec(text) ?? [];
  if (inYear) return { type: "month", year: Number(inYear), month: Number(monthOfYear) };
  const pair =
    /^(?<year>[12]\d{3})[-/_](?<number>\d\d?)$/.exec(text) ?? /^(?<number>\d\d?)[-/](?<year>[12]\d{3})$/.exec(text);
  return pair?.groups && { type: "numbered", year: Number(pair.groups.year), number: Number(pair.groups.number) };
}

/** The last day of "1 March - 7 March 2021" or "week ending 2021-03-07". */
function endOfRange(text: string): Stamp | undefined {
  const end = /^(?:.*\d.* (?:to|bis|au|al|-) |week end(?:ing|ed) |w\/e |\d{4}-\d\d-\d\d\/)(.+)$/i.exec(text)?.[1];
  const isRange = end !== undefined && !/:|\p{L}{2,} \p{L}{3,} .* (to|-) /u.test(text);
  return isRange ? (inNumbers(end) ?? withMonthName(end)) : undefined;
}

/** "Week of 1 March 2021", or "w/c 01/03/2021". */
function startOfWeek(text: string): Stamp | undefined {
  const start =
    /^(?:week (?:of|beginning|commencing|starting)|w\/?[bc]\.?|semaine du|semana del?|woche (?:ab|vom)|settimana del):? (.+)$/i.exec(
      text,
    )?.[1];
  const stamp = start === undefined ? undefined : parseStamp(start);
  return stamp?.type === "day" || stamp?.type === "unordered" ? { ...stamp, startsWeek: true } : undefined;
}

/** Reads a date, week or month. A time of day and its zone are dropped, so the date stays as written. */
export function parseStamp(written: string): Stamp | undefined {
  if (written.length > LONGEST_STAMP || written.length < 6) return undefined;
  const text = written
    .normalize("NFKC")
    .replace(/[‐-―−]/g, "-")
    .replace(/^['\ufeff]|[*†‡]+$/g, "")
    .replace(WEEKDAY, "")
    .replace(CLOCK, "")
    .trim();
  return (
    inNumbers(text) ?? asWeek(text) ?? asWeekDate(text) ?? withMonthName(text) ?? endOfRange(text) ?? startOfWeek(text)
  );
}
