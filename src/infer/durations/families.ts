import type { Distribution } from "../../numerics/distributions/distribution.ts";
import { exponentialLaw } from "../../numerics/distributions/exponential.ts";
import { gammaLaw } from "../../numerics/distributions/gamma.ts";
import { lognormalLaw } from "../../numerics/distributions/lognormal.ts";
import { mittagLefflerLaw } from "../../numerics/distributions/mittag-leffler.ts";
import { weibullLaw } from "../../numerics/distributions/weibull.ts";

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
  law(...values: number[]): Distribution;
}

const time = (name: string): FamilyParameter => ({ name, timed: true, start: 1, min: 1e-12, max: 1e12 });
const shape = (max: number): FamilyParameter => ({ name: "shape", timed: false, start: 1, min: 0.01, max });

/** The laws that `durations` fits. */
export const families: Record<DistributionName, Family> = {
  exponential: { call: "exponential", parameters: [time("mean")], law: exponentialLaw },
  gamma: { call: "gamma", parameters: [time("mean"), shape(1e6)], law: gammaLaw },
  weibull: { call: "weibull", parameters: [time("scale"), shape(1e3)], law: weibullLaw },
  lognormal: { call: "lognormal", parameters: [time("mean"), time("sd")], law: lognormalLaw },
  "mittag-leffler": {
    call: "mittagLeffler",
    parameters: [time("scale"), { name: "order", timed: false, start: 0.8, min: 0.02, max: 1, closed: true }],
    law: mittagLefflerLaw,
  },
};
