// A smooth law of delay, for the ages at which there are few reports and for those that no count has yet reached.
import { sum } from "../../numerics/statistics.ts";
import type { Tally } from "./ladder.ts";

/** The prior for the median delay is log-normal, about this many days or half a step if that is more. */
const [USUAL_MEDIAN, MEDIAN_SD] = [5, 1.2];
const MEDIANS = Array.from({ length: 25 }, (_, index) => (index - 14) / 4);
/** Log-logistic laws, whose tails are heavy, and Weibull's. `power` is the age over the median, raised to the shape. */
const FAMILIES = [
  { shapes: [1.2, 1.8, 2.7, 4], oddsLeft: (power: number): number => 1 / power },
  { shapes: [0.8, 1.2, 1.7, 2.4], oddsLeft: (power: number): number => 1 / Math.expm1(Math.LN2 * power) },
];
const [LEAST_RISE, LEAST_BEYOND] = [1e-4, 1e-3];

export interface SmoothDelay {
  /** By age, the rise by the next report for each unit of a count. */
  rises: Float64Array;
  /** What is to come after the oldest age, for each unit of a count, and the sd of its logarithm. */
  beyond: number;
  beyondSd: number;
}

/** Averages the laws by how well they fit. The scatter about the best of them tempers the likelihood. */
export function smoothDelay(tally: Tally, days: number): SmoothDelay {
  const { ages } = tally;
  const [bases, seen, gaps] = [tally.bases, tally.rises, tally.gaps].map((sums) => tally.byAge(sums));
  const logAges = bases.map((_, age) => Math.log(age + 0.5));
  const logNext = bases.map((base, age) => Math.log(age + 0.5 + (base > 0 ? gaps[age] / base : 1)));
  const centre = Math.log(Math.max(0.5, USUAL_MEDIAN / days));
  const laws = FAMILIES.flatMap(({ shapes, oddsLeft }) =>
    shapes.flatMap((shape) => {
      const [now, next] = [logAges, logNext].map((logs) => logs.map((log) => Math.exp(shape * (log - centre))));
      return MEDIANS.map((offset) => {
        const pace = Math.exp(-shape * offset);
        const rises = new Float64Array(ages);
        let deviance = 0;
        for (let age = 0; age < ages; age++) {
          const later = oddsLeft(pace * next[age]);
          const rate = (rises[age] = (oddsLeft(pace * now[age]) - later) / (1 + later) + LEAST_RISE);
          const total = bases[age] + seen[age];
          if (seen[age] > 0) deviance += 2 * seen[age] * Math.log((seen[age] * (1 + rate)) / (total * rate));
          if (bases[age] > 0) deviance += 2 * bases[age] * Math.log((bases[age] * (1 + rate)) / total);
        }
        const beyond = oddsLeft(pace * Math.exp(shape * (Math.log(ages + 0.5) - centre)));
        return { rises, deviance, offset, logBeyond: Math.log(beyond + LEAST_BEYOND) };
      });
    }),
  );
  const least = Math.min(...laws.map(({ deviance }) => deviance));
  const scatter = Math.max(1, least / Math.max(1, ages - 2));
  const weights = laws.map(({ deviance, offset }) =>
    Math.exp((least - deviance) / (2 * scatter) - (offset / MEDIAN_SD) ** 2 / 2),
  );
  const total = sum(weights);
  const average = (of: (law: (typeof laws)[number]) => number): number =>
    laws.reduce((mean, law, index) => mean + (weights[index] / total) * of(law), 0);
  const rises = new Float64Array(ages);
  laws.forEach((law, index) => {
    for (let age = 0; age < ages; age++) rises[age] += (weights[index] / total) * law.rises[age];
  });
  const logBeyond = average((law) => law.logBeyond);
  // The law's tail is scaled to what the oldest ages brought.
  const from = Math.floor((2 * ages) / 3);
  const due = sum(rises.map((rate, age) => rate * bases[age]).subarray(from));
  return {
    rises,
    beyond: (Math.exp(logBeyond) * (sum(seen.subarray(from)) + 1)) / (due + 1),
    beyondSd: Math.sqrt(0.5 ** 2 + average((law) => (law.logBeyond - logBeyond) ** 2)),
  };
}
