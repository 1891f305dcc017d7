import type { Tally } from "./observations.ts";

const MOST_ITERATIONS = 20_000;
const SETTLED = 1e-7;

/** The survival curve falls to `survival` somewhere after `from` and by `to`; the data do not say where. */
export interface SurvivalStep {
  from: number;
  to: number;
  survival: number;
}

/** The stretches in which the estimate can fall, and the first and last of them inside each tally. */
function innermostIntervals(tallies: readonly Tally[]): { steps: SurvivalStep[]; first: number[]; last: number[] } {
  // At one time, an exact duration opens before any closes, and a censored one opens after.
  const ends = tallies.flatMap(({ lower, upper }, row) => [
    { time: lower, rank: lower === upper ? 0 : 2, opens: true, row },
    { time: upper, rank: 1, opens: false, row },
  ]);
  ends.sort((a, b) => (a.time === b.time ? a.rank - b.rank : a.time - b.time));
  const steps: SurvivalStep[] = [];
  const [first, last] = [tallies.map(() => 0), tallies.map(() => 0)];
  ends.forEach(({ time, opens, row }, i) => {
    if (!opens && ends[i - 1].opens) steps.push({ from: ends[i - 1].time, to: time, survival: 0 });
    if (opens) first[row] = steps.length;
    else last[row] = steps.length - 1;
  });
  return { steps, first, last };
}

/**
 * The survival curve that assumes no law (Turnbull 1976). Each pass shares every ended duration among the stretches
 * it covers, then takes the product limit. Without interval censoring one pass gives Kaplan and Meier's curve.
 */
export function turnbullCurve(tallies: readonly Tally[]): { steps: SurvivalStep[]; converged: boolean } {
  const { steps, first, last } = innermostIntervals(tallies);
  const survival = Float64Array.from({ length: steps.length + 1 }, (_, j) => 1 - j / steps.length);
  const withdrawn = new Float64Array(steps.length + 1);
  const shares = new Float64Array(steps.length + 1);
  const total = tallies.reduce((sum, { count }) => sum + count, 0);
  tallies.forEach(({ upper, count }, row) => (withdrawn[first[row]] += upper === Infinity ? count : 0));
  let change = Infinity;
  for (let iteration = 0; iteration < MOST_ITERATIONS && change > SETTLED; iteration++) {
    shares.fill(0);
    tallies.forEach(({ upper, count }, row) => {
      if (upper === Infinity) return;
      const share = count / (survival[first[row]] - survival[last[row] + 1]);
      shares[first[row]] += share;
      shares[last[row] + 1] -= share;
    });
    change = 0;
    for (let j = 0, share = 0, atRisk = total, before = 1; j < steps.length - 1; j++) {
      const ended = (share += shares[j]) * (before - survival[j + 1]);
      before = survival[j + 1];
      atRisk -= withdrawn[j];
      survival[j + 1] = survival[j] * Math.min(1, Math.max(0, 1 - ended / atRisk));
      atRisk -= ended;
      change = Math.max(change, Math.abs(survival[j + 1] - before));
    }
  }
  return {
    steps: steps.map((step, j) => ({ ...step, survival: survival[j + 1] })).filter(({ to }) => to < Infinity),
    converged: change <= SETTLED,
  };
}
