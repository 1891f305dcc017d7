import { readFileSync } from "node:fs";
import { expect } from "vitest";
import type { Source } from "../../src/data/bytes/source.ts";
import type { DataOptions } from "../../src/data/options.ts";
import { readSeries } from "../../src/data/read-series.ts";
import { InputError } from "../../src/errors/input-error.ts";

/** A file typed on one line, with " / " between its rows. */
export const file = (text: string) => `${text.replaceAll(" / ", "\n")}\n`;

/** A series on one line, as "03-01=5 03-02=null". The year 2021 is left out. */
export async function shown(source: Source, options: DataOptions = {}) {
  const { time, values } = await readSeries(typeof source === "string" ? file(source) : source, options);
  return values.map((value, row) => `${String(time[row]).replace("2021-", "")}=${value}`).join(" ");
}

/** The message with which a read is refused. */
export async function refusal(source: Source, options: DataOptions = {}) {
  const outcome = await shown(source, options).catch((error: unknown) => error);
  expect(outcome).toBeInstanceOf(InputError);
  return (outcome as InputError).message;
}

/** The ISO date that is a number of days after 1 March 2021, a Monday. */
export const march = (days: number) => new Date(Date.UTC(2021, 2, 1 + days)).toISOString().slice(0, 10);

/** A daily file of these values. */
export const daily = (name: string, values: (number | string)[]) =>
  `date,${name}\n${values.map((value, day) => `${march(day)},${value}`).join("\n")}\n`;

/** The invented counts of one wave, and their running total. */
export const WAVE = [12, 19, 33, 58, 91, 120, 104, 77, 49, 26];
export const runningTotals = (values: number[]) =>
  values.map((_, day) => values.slice(0, day + 1).reduce((sum, value) => sum + value));

/** A daily file with these columns. */
export const columns = (named: Record<string, (number | string)[]>) =>
  daily(
    Object.keys(named).join(),
    Object.values(named)[0].map((_, row) =>
      Object.values(named)
        .map((values) => values[row])
        .join(),
    ),
  );

/** A file of `test/inputs`, whose numbers are invented. */
export const input = (name: string) => readFileSync(new URL(`../inputs/${name}`, import.meta.url));
