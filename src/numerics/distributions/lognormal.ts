import { checkNumber } from "../../errors/checks.ts";
import { normalCdf, normalDensity } from "../normal.ts";
import type { Distribution } from "./distribution.ts";

/** The law whose logarithm is normal. The mean and standard deviation are those of the time itself, not of its log. */
export function lognormalLaw(mean: number, sd: number): Distribution {
  checkNumber("The mean of a log-normal law", mean, { above: 0 });
  checkNumber("The standard deviation of a log-normal law", sd, { above: 0 });
  const sigma = Math.sqrt(Math.log1p((sd / mean) ** 2));
  const mu = Math.log(mean) - (sigma * sigma) / 2;
  const score = (t: number): number => (Math.log(t) - mu) / sigma;
  return {
    mean,
    survival: (t) => (t <= 0 ? 1 : normalCdf(-score(t))),
    cumulative: (t) => (t <= 0 ? 0 : normalCdf(score(t))),
    density: (t) => (t <= 0 ? 0 : normalDensity(score(t)) / sigma / t),
    logDensity: (t) => -(score(t) ** 2) / 2 - Math.log(Math.sqrt(2 * Math.PI) * sigma * t),
    sample(random) {
      const normal = Math.sqrt(-2 * Math.log1p(-random())) * Math.cos(2 * Math.PI * random());
      return Math.exp(mu + sigma * normal);
    },
  };
}
