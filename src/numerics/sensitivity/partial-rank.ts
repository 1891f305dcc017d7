import type { Estimate } from "../estimate.ts";
import { dot, solveLinear } from "../linear.ts";
import { normalQuantile } from "../normal.ts";
import { correlation, ranks } from "../statistics.ts";

/** So small a share of the ranks' variance is a solver's error swapping near ties, and no effect of an input. */
const NOTHING_LEFT = 1e-6;

/**
 * For each input, the correlation of its ranks with the output's, once what the other inputs explain is taken from
 * both (Marino et al. 2008). It measures how steadily the output rises or falls with the input, not by how much.
 * The interval is Fisher's, with the variance of Bonett and Wright (2000). Null where the sample cannot tell.
 */
export function partialRankCorrelations(inputs: ArrayLike<number>[], output: ArrayLike<number>): (Estimate | null)[] {
  const ranked = [...inputs, output].map((values) => ranks(values));
  const matrix = ranked.map((row) => ranked.map((column) => correlation(row, column)));
  const last = inputs.length;
  const freedom = output.length - inputs.length - 2;
  return inputs.map((_, input) => {
    if (freedom < 1 || Number.isNaN(matrix[input][last])) return null;
    const others = [...inputs.keys()].filter((other) => other !== input && !Number.isNaN(matrix[other][last]));
    const withOthers = (row: number): number[] => others.map((other) => matrix[row][other]);
    const [forInput, forOutput] = [input, last].map((row) => solveLinear(others.map(withOthers), withOthers(row)));
    if (!forInput || !forOutput) return null;
    const inputLeft = 1 - dot(forInput, withOthers(input));
    const outputLeft = 1 - dot(forOutput, withOthers(last));
    if (inputLeft < NOTHING_LEFT) return null;
    const shared = matrix[input][last] - dot(forInput, withOthers(last));
    const partial = outputLeft < NOTHING_LEFT ? 0 : shared / Math.sqrt(inputLeft * outputLeft);
    const estimate = Math.max(-1, Math.min(1, partial));
    const margin = normalQuantile(0.975) * Math.sqrt((1 + estimate ** 2 / 2) / freedom);
    return {
      estimate,
      lower: Math.tanh(Math.atanh(estimate) - margin),
      upper: Math.tanh(Math.atanh(estimate) + margin),
    };
  });
}
