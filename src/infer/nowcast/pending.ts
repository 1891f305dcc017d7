/** What is still to change in a count, from the delays alone, for each unit that is expected of it by now. */
export interface Pending {
  /** Infinite where nothing says how much of the count is in. */
  rise: number;
  /** The odds that a case, reported or still to come, will be withdrawn. */
  fall: number;
  /** The sds of their logarithms. */
  riseSd: number;
  fallSd: number;
}

export const SETTLED: Pending = { rise: 0, fall: 0, riseSd: 0, fallSd: 0 };
export const UNKNOWN: Pending = { ...SETTLED, rise: Infinity };

/** A count is settled once less than this part of it is to change. */
const NEGLIGIBLE = 0.005;

export const isSettled = ({ rise, fall }: Pending): boolean => rise + fall < NEGLIGIBLE;

/** The eventual count over the present one, where the rise is so many sds above its estimate and the fall as far below. */
export function growthOf({ rise, fall, riseSd, fallSd }: Pending, sds = 0): number {
  return (1 + rise * Math.exp(sds * riseSd)) / (1 + fall * Math.exp(-sds * fallSd));
}

/** The sd of the logarithm of the growth, from the width of its 95% interval. */
export const growthSd = (pending: Pending): number => Math.log(growthOf(pending, 2) / growthOf(pending, -2)) / 4;
