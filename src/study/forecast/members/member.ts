import type { Situation } from "../situation.ts";

/** A way to continue a series: log(1 + weekly total) for each of the next `weeks` weeks, or undefined if it fails. */
export type Projection = (situation: Situation, weeks: number) => number[] | undefined;

/** Added to weekly totals before they are compared, so that a handful of cases is not mistaken for a wave. */
export const HANDFUL = 10;
