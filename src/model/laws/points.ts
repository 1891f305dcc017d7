import { affine, type Complex, complex, expm1, over, plus } from "../../numerics/complex.ts";
import type { Law } from "./law.ts";

type Points = (values: readonly number[]) => { duration: number; probability: number }[];

/** The transform of the survival function of a stay of exactly this length: (1 − exp(−s · duration)) / s. */
export function fixedStayTransform(duration: number, s: Complex): Complex {
  return s.re === 0 && s.im === 0 ? complex(duration) : over(expm1(affine(s, -duration)), affine(s, -1));
}

function pointLaw(parameters: Law["arguments"], points: Points): Law {
  return {
    form: "points",
    arguments: parameters,
    points,
    transform: (values, s) =>
      points(values).reduce(
        (sum, { duration, probability }) =>
          probability > 0 ? plus(sum, affine(fixedStayTransform(duration, s), probability)) : sum,
        complex(0),
      ),
  };
}

export const fixed = pointLaw([["duration", { above: 0 }]], ([duration]) => [{ duration, probability: 1 }]);

/** Probabilities are divided by their sum, which rounding leaves a little off 1. */
export const table = pointLaw([], (values) => {
  const probabilities = values.slice(values.length / 2);
  const total = probabilities.reduce((sum, probability) => sum + probability);
  return probabilities.map((probability, row) => ({ duration: values[row], probability: probability / total }));
});
