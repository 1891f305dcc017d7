// Outbreaks from a plain daily renewal process with known Rt, which shares no code with the product.
import { randomLcg, randomPoisson } from "d3-random";
import type { Series } from "../../src/data/series.ts";
import { dateOf } from "./random-outbreak.ts";

/** What an analyst would be told of these outbreaks. The delay is for those that are `delayed`. */
export const GENERATION = { generationTime: 5, generationSd: 2.5 };
export const DELAY = "gamma(6, 4)";

/** A gamma law of shape 4 as the chance of each whole day. */
function gammaDays(mean: number): number[] {
  const heights = Array.from({ length: 30 }, (_, day) => day ** 3 * Math.exp((-4 * day) / mean));
  const total = heights.reduce((sum, height) => sum + height);
  return heights.map((height) => height / total);
}

export const [generation, delay] = [gammaDays(5), gammaDays(6)];
const LEAD = 30;

export interface Renewal {
  rt: (day: number) => number;
  days?: number;
  /** Infections a day, a month before the first count. */
  size?: number;
  seed?: number;
  delayed?: boolean;
  /** Infections from elsewhere on each day. */
  imports?: (day: number) => number;
}

export const seededPoisson = (seed: number) => {
  const poisson = randomPoisson.source(randomLcg((seed * Math.SQRT2 * 1e4) % 1));
  return (mean: number): number => (mean > 0 ? poisson(mean)() : 0);
};

/** Every local infection is counted: on its own day, or after the delay. */
export function renewal({ rt, days = 70, size = 100, seed = 1, delayed = false, imports }: Renewal) {
  const poisson = seededPoisson(seed);
  const infectors = Array<number>(LEAD).fill(size);
  const [local, imported]: number[][] = [[], []];
  for (let day = -LEAD; day < days; day++) {
    const pressure = generation.reduce((sum, share, lag) => sum + (lag > 0 ? share * infectors.at(-lag)! : 0), 0);
    local.push(poisson(rt(Math.max(0, day)) * pressure));
    imported.push(poisson(imports?.(Math.max(0, day)) ?? 0));
    infectors.push(local.at(-1)! + imported.at(-1)!);
  }
  const infections = local.slice(LEAD);
  const values = infections.map((count, day) =>
    delayed ? poisson(delay.reduce((sum, share, lag) => sum + share * local[LEAD + day - lag], 0)) : count,
  );
  const time = values.map((_, day) => dateOf(day));
  const series: Series = { kind: "incidence", time, values, ...(imports && { imported: imported.slice(LEAD) }) };
  return { series, infections };
}

/** One row for each case known by the last day, with its dates of onset and of report. */
export function lineListOf({ values }: Series, seed = 1): string {
  const poisson = seededPoisson(seed + 1000);
  const rows = values.flatMap((count, day) =>
    delay.flatMap((share, lag) =>
      day + lag < values.length ? Array(poisson(share * count!)).fill(`${dateOf(day)},${dateOf(day + lag)}`) : [],
    ),
  );
  return `onset_date,report_date\n${rows.join("\n")}\n`;
}
