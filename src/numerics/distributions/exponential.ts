import { checkNumber } from "../../errors/checks.ts";
import type { Distribution } from "./distribution.ts";

/** The law without memory: the chance of ending is the same at every age. */
export function exponentialLaw(mean: number): Distribution {
  checkNumber("The mean of an exponential law", mean, { above: 0 });
  return {
    mean,
    survival: (t) => (t <= 0 ? 1 : Math.exp(-t / mean)),
    cumulative: (t) => (t <= 0 ? 0 : -Math.expm1(-t / mean)),
    density: (t) => (t < 0 ? 0 : Math.exp(-t / mean) / mean),
    logDensity: (t) => -t / mean - Math.log(mean),
    sample: (random) => -mean * Math.log1p(-random()),
  };
}
