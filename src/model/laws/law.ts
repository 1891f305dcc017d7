import type { NumberRule } from "../../errors/checks.ts";
import type { Complex } from "../../numerics/complex.ts";
import type { Distribution } from "../../numerics/distributions/distribution.ts";
import type { Resolution, Spectrum } from "../../numerics/spectra/spectrum.ts";

/** How the time spent in a compartment is distributed. Every function takes the law's checked arguments. */
export type Law = {
  /** Each argument's name and what it must obey. A table has none: its arguments are two lists. */
  arguments: [name: string, rule: NumberRule][];
  /**
   * The Laplace transform of the survival function, where it has a closed form. At 0 it is the mean. On the real axis
   * it is infinite wherever the integral diverges.
   */
  transform?(values: readonly number[], s: Complex): Complex;
} & (
  | {
      /**
       * "stages" is a chain of exponential stages, counted by the second argument. "smooth" is any other law with a
       * density.
       */
      form: "stages" | "smooth";
      distribution(values: readonly number[]): Distribution;
      /** The survival function as a sum of exponentials, where one is known. Otherwise one is fitted. */
      spectrum?(values: readonly number[], resolution: Resolution): Spectrum;
    }
  /** Stays of a few exact lengths. */
  | { form: "points"; points(values: readonly number[]): { duration: number; probability: number }[] }
  /** Approximations to a fixed stay, which are equations and not distributions. */
  | { form: "pade" | "sigmoid" }
  /** Only for `weighted`. Its transform and spectrum are those of the profile itself. */
  | { form: "profile"; spectrum(values: readonly number[], resolution: Resolution): Spectrum }
);
