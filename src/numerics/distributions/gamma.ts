import { randomGamma } from "d3-random";
import { checkNumber } from "../../errors/checks.ts";
import { gammaP, gammaQ, logGammaKernel } from "../gamma.ts";
import type { Random } from "../random.ts";
import type { Distribution } from "./distribution.ts";

/** The gamma law. A whole shape k is the sum of k exponential stages; the variance is mean² / shape. */
export function gammaLaw(mean: number, shape: number): Distribution {
  checkNumber("The mean of a gamma law", mean, { above: 0 });
  checkNumber("The shape of a gamma law", shape, { above: 0 });
  const scale = mean / shape;
  const densityAtZero = 0 ** (shape - 1) / scale;
  const logDensity = (t: number): number => logGammaKernel(shape, t / scale) - Math.log(t);
  let sampler: { random: Random; draw: () => number } | undefined;
  return {
    mean,
    survival: (t) => gammaQ(shape, t / scale),
    cumulative: (t) => gammaP(shape, t / scale),
    density(t) {
      if (t < 0 || t === Infinity) return 0;
      return t === 0 ? densityAtZero : Math.exp(logDensity(t));
    },
    logDensity,
    sample(random) {
      if (sampler?.random !== random) sampler = { random, draw: randomGamma.source(random)(shape, scale) };
      return sampler.draw();
    },
  };
}
