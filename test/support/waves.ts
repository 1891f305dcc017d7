import { randomLogNormal, randomPoisson } from "d3-random";
import type { Series } from "../../src/data/series.ts";
import { toDayNumber, toIsoDate } from "../../src/data/time-axis.ts";
import { randomStream } from "../../src/numerics/random.ts";

/** New cases every `step` days. Weeks counted from the first value end on Saturdays. */
export function datedSeries(values: (number | null)[], step = 1): Series {
  const time = values.map((_, row) => toIsoDate(toDayNumber("2021-01-02") + step * (row + 1)));
  return { kind: "incidence", time, values };
}

/** Simulated daily cases in irregular waves, with a weekday pattern and noise. */
export function simulatedWaves(days: number, seed = 1, level = 300): number[] {
  const random = randomStream(seed);
  const [poisson, noise] = [randomPoisson.source(random), randomLogNormal.source(random)(0, 0.1)];
  const phase = 6 * random();
  return Array.from({ length: days }, (_, day) => {
    const wave = Math.exp(1.2 * Math.sin(day / 24 + phase) + 0.6 * Math.sin(day / 41));
    return poisson(level * wave * (day % 7 === 0 ? 0.5 : 1) * noise())();
  });
}

/** Totals of seven values at a time. */
export function byWeek(daily: number[]): number[] {
  return Array.from({ length: daily.length / 7 }, (_, week) =>
    daily.slice(7 * week, 7 * week + 7).reduce((a, b) => a + b),
  );
}
