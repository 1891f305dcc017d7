// Nikolaou's (2022) ordinary differential equations for a stay of nearly fixed length.
import { affine, type Complex, complex, over, times } from "../../numerics/complex.ts";
import type { Law } from "./law.ts";

function sigmoidTransform([mean, sigmoidicity]: readonly number[], s: Complex): Complex {
  if (s.im === 0 && s.re * mean <= -sigmoidicity) return complex(Infinity);
  return over(complex(mean), affine(s, mean / sigmoidicity, 1));
}

export const sigmoid: Law = {
  form: "sigmoid",
  arguments: [
    ["mean", { above: 0 }],
    ["sigmoidicity", { min: 1, max: 2 }],
  ],
  transform: sigmoidTransform,
};

export const pade: Law = {
  form: "pade",
  arguments: [
    ["duration", { above: 0 }],
    ["order", { min: 1, max: 2, whole: true }],
  ],
  transform([duration, order], s) {
    if (order === 1) return sigmoidTransform([duration, 2], s);
    if (s.im === 0 && s.re * duration < -3) return complex(Infinity);
    const x = affine(s, duration);
    return over(complex(12 * duration), affine(times(x, affine(x, 1, 6)), 1, 12));
  },
};
