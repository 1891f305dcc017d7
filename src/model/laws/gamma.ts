import { affine, type Complex, complex, expm1, log1p, over } from "../../numerics/complex.ts";
import { exponentialLaw } from "../../numerics/distributions/exponential.ts";
import { gammaLaw } from "../../numerics/distributions/gamma.ts";
import { realMode } from "../../numerics/spectra/spectrum.ts";
import type { Law } from "./law.ts";

/** (1 − (1 + s · mean / shape)^−shape) / s. */
function transform([mean, shape = 1]: readonly number[], s: Complex): Complex {
  if (s.im === 0 && s.re * mean <= -shape) return complex(Infinity);
  if (shape === 1 || (s.re === 0 && s.im === 0)) return over(complex(mean), affine(s, mean, 1));
  return over(expm1(affine(log1p(affine(s, mean / shape)), -shape)), affine(s, -1));
}

export const exponential: Law = {
  form: "stages",
  arguments: [["mean", { above: 0 }]],
  distribution: ([mean]) => exponentialLaw(mean),
  spectrum: ([mean]) => ({ modes: [realMode(1 / mean, 1)], error: 0 }),
  transform,
};

export const erlang: Law = {
  form: "stages",
  arguments: [
    ["mean", { above: 0 }],
    ["stages", { min: 1, max: 200, whole: true }],
  ],
  distribution: ([mean, stages]) => gammaLaw(mean, stages),
  transform,
};

export const gamma: Law = {
  form: "smooth",
  arguments: [
    ["mean", { above: 0 }],
    ["shape", { min: 0.01, max: 1000 }],
  ],
  distribution: ([mean, shape]) => gammaLaw(mean, shape),
  transform,
};
