// Simulated cases with two dates, from which each test cuts the file that it needs.
import { randomGamma, randomLcg, randomPoisson } from "d3-random";
import type { LateCount, Nowcast } from "../../../src/infer/nowcast/result.ts";
import { quantile } from "../../../src/numerics/statistics.ts";

/** Day 0 is a Monday. */
export const date = (day: number): string => new Date(Date.UTC(2024, 0, 1 + day)).toISOString().slice(0, 10);

export interface Case {
  day: number;
  reported: number;
}

/** Poisson cases on each day. Their delays are gamma, of shape 3, from any time of that day. */
export function simulateCases(
  seed: number,
  days: number,
  expected: (day: number) => number,
  meanDelay: (day: number) => number = () => 6,
): Case[] {
  const random = randomLcg(seed / 1000);
  const [poisson, gamma] = [randomPoisson.source(random), randomGamma.source(random)];
  return Array.from({ length: days }).flatMap((_, day) =>
    Array.from({ length: poisson(expected(day))() }, () => ({
      day,
      reported: Math.floor(day + random() + gamma(3, meanDelay(day) / 3)()),
    })),
  );
}

/** The share of such cases that is in at an age in days, by the midpoint rule on Erlang's law. */
export function trueShare(age: number, meanDelay = 6): number {
  const shares = Array.from({ length: 20 }, (_, part) => {
    const x = (3 * (age + (part + 0.5) / 20)) / meanDelay;
    return 1 - Math.exp(-x) * (1 + x + (x * x) / 2);
  });
  return shares.reduce((total, share) => total + share) / 20;
}

export function countsOf(cases: Case[], days: number, asOf = Infinity): number[] {
  const counts = Array<number>(days).fill(0);
  for (const { day, reported } of cases) if (reported <= asOf && day < days) counts[day]++;
  return counts;
}

/** A reporting triangle, with a row for each pair of dates. */
export function triangleOf(cases: Case[], asOf: number, write: (day: number) => string | number = date): string {
  const cells = new Map<string, number>();
  for (const { day, reported } of cases) {
    const key = `${write(day)},${write(reported)}`;
    if (reported <= asOf) cells.set(key, (cells.get(key) ?? 0) + 1);
  }
  return `reference_date,report_date,count\n${[...cells].join("\n")}`;
}

export const listOf = (cases: Case[], asOf: number, heading: string): string =>
  `id,${heading}\n${cases.flatMap(({ day, reported }, id) => (reported <= asOf ? `${id},${date(day)}` : [])).join("\n")}`;

export function present(nowcast: Nowcast | null): Nowcast {
  if (!nowcast) throw new Error("There is no nowcast.");
  return nowcast;
}

/** The count of so many rows before the last. */
export const atAge = ({ counts }: Nowcast, age: number): LateCount => counts[counts.length - 1 - age];

export const holds = ({ draws }: LateCount, truth: number, level = 0.95): boolean =>
  quantile(draws, 0.5 - level / 2) <= truth && truth <= quantile(draws, 0.5 + level / 2);

export const codesOf = ({ concerns }: Nowcast): string[] => concerns.map(({ code }) => code);
