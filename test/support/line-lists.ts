// Outbreaks simulated case by case, in continuous time, with no part of the product.
import { randomGamma, randomLcg, randomPoisson } from "d3-random";
import type { Series } from "../../src/data/series.ts";
import type { Estimate } from "../../src/numerics/estimate.ts";

export interface Outbreak {
  days: number;
  cases: { onset: number; end: number }[];
}

interface Settings {
  size: number;
  days: number;
  height?: (day: number) => number;
  /** The share of cases that ever end. */
  share?: (day: number) => number;
  delay: [mean: number, shape: number];
}

export const dateOf = (time: number) => new Date(Date.UTC(2025, 0, 1 + Math.floor(time))).toISOString().slice(0, 10);
export const doubling = (days: number) => (day: number) => 2 ** (day / days);
export const covers = ({ lower, upper }: Estimate, truth: number) =>
  (lower ?? 0) <= truth && truth <= (upper ?? Infinity);

export function outbreak(
  seed: number,
  { size, days, height = () => 1, share = () => 1, delay: [mean, shape] }: Settings,
): Outbreak {
  const random = randomLcg((seed * 0.6180339887) % 1);
  const draw = randomGamma.source(random)(shape, mean / shape);
  const heights = Array.from({ length: days }, (_, day) => height(day));
  const total = heights.reduce((a, b) => a + b);
  const cases = heights.flatMap((each, day) =>
    Array.from({ length: randomPoisson.source(random)((size * each) / total)() }, () => {
      const onset = day + random();
      return { onset, end: random() < share(day) ? onset + draw() : Infinity };
    }),
  );
  return { days, cases };
}

/** Every case, with a blank where it had not ended; or only those that had `ended`. */
export function listOf({ days, cases }: Outbreak, header: string, { ended = false } = {}): string {
  const rows = cases.filter(({ end }) => !ended || end < days);
  return `${header}\n${rows.map(({ onset, end }) => `${dateOf(onset)},${end < days ? dateOf(end) : ""}\n`).join("")}`;
}

export function countsOf({ days, cases }: Outbreak, step = 1): { cases: Series; deaths: Series } {
  const time = Array.from({ length: days / step }, (_, i) => dateOf((i + 1) * step - 1));
  const count = (key: "onset" | "end"): Series => {
    const values = time.map(() => 0);
    for (const each of cases) if (each[key] < days) values[Math.floor(each[key] / step)]++;
    return { kind: "incidence", time, values };
  };
  return { cases: count("onset"), deaths: count("end") };
}
