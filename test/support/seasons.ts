import { randomNormal, randomPoisson } from "d3-random";
import type { Series } from "../../src/data/series.ts";
import { toDayNumber, toIsoDate } from "../../src/data/time-axis.ts";
import { randomStream } from "../../src/numerics/random.ts";

/** A winter wave, with a surge in the fortnight about New Year. */
export function winterCourse(day: number): number {
  const fromNewYear = day - 365.2425 * Math.round(day / 365.2425);
  return Math.cos((2 * Math.PI * (fromNewYear - 25)) / 365.2425) + 0.5 * Math.exp(-0.5 * (fromNewYear / 8) ** 2);
}

/** Simulated weekly counts, for the `weeks` weeks up to the Saturday `last`, about a log course. */
export function weeklyAbout(
  course: (day: number) => number,
  { last = "2023-12-09", weeks = 260, level = 2000, noise = 0.03, seed = 1 } = {},
): Series {
  const random = randomStream(seed);
  const [poisson, normal] = [randomPoisson.source(random), randomNormal.source(random)(0, noise)];
  const days = Array.from({ length: weeks }, (_, week) => toDayNumber(last) - 7 * (weeks - 1 - week));
  const values = days.map((day) => poisson(level * Math.exp(course(day) + normal()))());
  return { kind: "incidence", time: days.map(toIsoDate), values };
}

/** Simulated regions that all follow one irregular course, each with much noise of its own. */
export function noisyRegions(count: number, weeks: number): Series[] {
  const course = (day: number): number => 0.9 * Math.sin(day / 47) + 0.5 * Math.sin(day / 29);
  return Array.from({ length: count }, (_, at) => ({
    ...weeklyAbout(course, { weeks, level: 300, noise: 0.2, seed: at + 1 }),
    region: `Region ${at + 1}`,
  }));
}
