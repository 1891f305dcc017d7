import { checkNumber } from "../../errors/checks.ts";
import { gamma } from "../gamma.ts";
import type { Distribution } from "./distribution.ts";

/** The law with survival exp(−(t / scale)^shape). Its hazard rises with age when the shape is above 1. */
export function weibullLaw(scale: number, shape: number): Distribution {
  checkNumber("The scale of a Weibull law", scale, { above: 0 });
  checkNumber("The shape of a Weibull law", shape, { above: 0 });
  const exposure = (t: number): number => (t <= 0 ? 0 : (t / scale) ** shape);
  return {
    mean: scale * gamma(1 + 1 / shape),
    survival: (t) => Math.exp(-exposure(t)),
    cumulative: (t) => -Math.expm1(-exposure(t)),
    density(t) {
      const survival = Math.exp(-exposure(t));
      return t < 0 || survival === 0 ? 0 : (shape / scale) * (t / scale) ** (shape - 1) * survival;
    },
    logDensity(t) {
      const logExposure = shape * Math.log(t / scale);
      return Math.log(shape / t) + logExposure - Math.exp(logExposure);
    },
    sample: (random) => scale * (-Math.log1p(-random())) ** (1 / shape),
  };
}
