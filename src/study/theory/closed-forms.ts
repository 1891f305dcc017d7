import { lambertW } from "../../numerics/lambert-w.ts";

/**
 * What can be written down for one model (Nikolaou 2022). Throughout, x is R0 times the susceptible share, p is the
 * growth rate times the mean infectious period, and a peak is a share of those susceptible at the start.
 */
export interface ClosedForms {
  /** The mean generation time over the mean infectious period. */
  generationShare: number;
  growth(x: number): number;
  /** The x that gives growth p; not positive if none does. */
  reproduction(p: number): number;
  peak?(x: number): number;
  /** The x whose peak is this high. */
  capped?(peak: number): number;
}

/** Within this of x = 1, forming Lambert W's argument loses more digits than a series does. */
const NEAR_THRESHOLD = 2e-3;

/** The p other than 0 for which p = x (1 − e^−p). */
function delayGrowth(x: number): number {
  const excess = x - 1;
  if (Math.abs(excess) < NEAR_THRESHOLD)
    return excess * (2 + excess * (-2 / 3 + excess * (4 / 9 - (excess * 44) / 135)));
  return x + lambertW(-x * Math.exp(-x), x > 1 ? 0 : -1);
}

/** The share of the susceptible that an outbreak infects, which is the same under every law. */
export function attackRate(x: number): number {
  return x > 1 ? delayGrowth(x) / x : 0;
}

/** The peak of textbook SIR, for x > 1. */
export function textbookPeak(x: number): number {
  return (x - 1 - Math.log1p(x - 1)) / x;
}

/** The x at which textbook SIR peaks this high. */
export function textbookCapped(peak: number): number {
  return -lambertW((peak - 1) / Math.E, -1) / (1 - peak);
}

/** The four forms of SIR, each with its dwell law. */
export const sirForms: Record<string, ClosedForms & { law: string }> = {
  sir: {
    law: "exponential(period)",
    generationShare: 1,
    growth: (x) => x - 1,
    reproduction: (p) => p + 1,
    peak: textbookPeak,
    capped: textbookCapped,
  },
  "sir-pade1": {
    law: "pade(period, 1)",
    generationShare: 0.5,
    growth: (x) => 2 * (x - 1),
    reproduction: (p) => p / 2 + 1,
    peak: (x) => 2 * textbookPeak(x),
    capped: (peak) => textbookCapped(peak / 2),
  },
  "sir-pade2": {
    law: "pade(period, 2)",
    generationShare: 0.5,
    // Below x = 1/4 the rate is complex, and this is its real part.
    growth: (x) => (x < 0.25 ? -3 : (12 * (x - 1)) / (Math.sqrt(12 * x - 3) + 3)),
    reproduction: (p) => (p < -3 ? 0 : 1 + (p * (p + 6)) / 12),
  },
  "sir-delay": {
    law: "fixed(period)",
    generationShare: 0.5,
    growth: delayGrowth,
    reproduction: (p) => (p === 0 ? 1 : -p / Math.expm1(-p)),
  },
};
