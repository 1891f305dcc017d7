import { distributionNamed, lawNamed } from "../../model/laws/law-table.ts";
import type { Distribution } from "../../numerics/distributions/distribution.ts";
import { gamma } from "../../numerics/gamma.ts";
import { findRoot } from "../../numerics/roots.ts";

export type DistributionName = "exponential" | "gamma" | "weibull" | "lognormal" | "mittag-leffler";

export interface FamilyParameter {
  name: string;
  /** Whether it is a time. Its start and range are then multiples of a typical duration. */
  timed: boolean;
  start: number;
  min: number;
  max: number;
  /** Whether `max` belongs to the law, and does not merely end the search. */
  closed?: boolean;
}

export interface Family {
  /** Its name in a model file, where it takes the parameters in this order. */
  call: string;
  parameters: FamilyParameter[];
  law(values: readonly number[]): Distribution;
}

type Search = Omit<FamilyParameter, "name">;

const TIME: Search = { timed: true, start: 1, min: 1e-12, max: 1e12 };
const shape = (max: number): Search => ({ timed: false, start: 1, min: 0.01, max });

/** A law of the table, with how to search for each of its arguments. A fit may go beyond what a model can solve. */
function family(call: string, ...searches: Search[]): Family {
  const parameters = lawNamed(call).arguments.map(([name], index) => ({ name, ...searches[index] }));
  return { call, parameters, law: distributionNamed(call) };
}

/** The laws that `durations` fits. */
export const families: Record<DistributionName, Family> = {
  exponential: family("exponential", TIME),
  gamma: family("gamma", TIME, shape(1e6)),
  weibull: family("weibull", TIME, shape(1e3)),
  lognormal: family("lognormal", TIME, TIME),
  "mittag-leffler": family("mittagLeffler", TIME, { timed: false, start: 0.8, min: 0.02, max: 1, closed: true }),
};

export type DelayName = Exclude<DistributionName, "mittag-leffler">;

const DELAY: Search = { timed: true, start: 1, min: 0.01, max: 1000 };

/** The laws for a delay between two dates, with their sd. Each has a mean, and is no narrower than dates can show. */
export const delayFamilies: Record<DelayName, Family & { sd(values: readonly number[]): number }> = {
  exponential: { ...family("exponential", DELAY), sd: ([mean]) => mean },
  gamma: { ...family("gamma", DELAY, shape(400)), sd: ([mean, shape]) => mean / Math.sqrt(shape) },
  weibull: {
    ...family("weibull", DELAY, { ...shape(25), min: 0.1 }),
    sd: ([scale, shape]) => scale * Math.sqrt(gamma(1 + 2 / shape) - gamma(1 + 1 / shape) ** 2),
  },
  lognormal: { ...family("lognormal", DELAY, { ...DELAY, min: 0.05, max: 1e5 }), sd: ([, sd]) => sd },
};

/** A law as a model file and the options for delays take it. */
export function lawText({ call }: Family, values: readonly number[]): string {
  return `${call}(${values.map((value) => Number(value.toPrecision(4))).join(", ")})`;
}

/** The time by which this share has ended. */
export function quantileOf(law: Distribution, probability: number): number {
  return Math.exp(findRoot((logTime) => law.survival(Math.exp(logTime)) - (1 - probability), -700, 700));
}
