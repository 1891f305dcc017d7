import type { Situation } from "../situation.ts";
import { DAMPING } from "../trend.ts";
import { HANDFUL } from "./member.ts";

const WAVE_DAMPING = 0.8;
/** The weekly fall in the growth rate when cases run at four times their usual level. */
const REVERSION = 0.12;

/** Growth that fades by a fixed share each week (Gardner and McKenzie 1985), on the log scale. */
export function dampedTrend({ trend }: Situation, weeks: number): number[] {
  let { level, growth } = trend;
  return Array.from({ length: weeks }, () => (level += growth *= DAMPING));
}

/**
 * A damped trend whose growth also falls while cases are above their usual level, and rises while they are below.
 * Immunity and caution both act that way, so a large wave turns sooner than a small one.
 */
export function revertingTrend({ trend, usualTotal }: Situation, weeks: number): number[] {
  let { level, growth } = trend;
  return Array.from({ length: weeks }, () => {
    const height = (Math.expm1(level) + HANDFUL) / (usualTotal + HANDFUL);
    growth = WAVE_DAMPING * growth - REVERSION * (Math.sqrt(height) - 1);
    return (level += growth);
  });
}
