import { checkNumber } from "../errors/checks.ts";
import { InputError } from "../errors/input-error.ts";

/** 1/e as the nearest double, and what that leaves over. */
const INVERSE_E = 0.36787944117144233;
const INVERSE_E_REST = -1.2428753672788363e-17;

/** 1 + W as a series in p = ±√(2 (1 + e x)) (Corless et al. 1996, eq. 4.22). */
const BRANCH_SERIES = [1, -1 / 3, 11 / 72, -43 / 540, 769 / 17280, -221 / 8505, 680863 / 43545600, -1963 / 204120];

/** 1 − (1 − v) e^v by its Taylor series. With v = 1 + W it equals 1 + e x. */
function branchDistance(v: number): number {
  let sum = 0;
  for (let k = 2, term = v; k < 24; k++) sum += (k - 1) * (term *= v / k);
  return sum;
}

/** 1 + W near the branch point, given the distance 1 + e x. */
function nearBranchPoint(distance: number, branch: 0 | -1): number {
  const p = (branch === 0 ? 1 : -1) * Math.sqrt(2 * distance);
  let v = BRANCH_SERIES.reduceRight((sum, coefficient) => (sum + coefficient) * p, 0);
  if (Math.abs(p) < 0.01) return v;
  for (let step = 0; step < 3; step++) v -= (branchDistance(v) - distance) / (v * Math.exp(v));
  return v;
}

/**
 * Lambert's W: the w for which w e^w = x. Branch 0 is the solution above −1, for x ≥ −1/e; branch −1 is the one
 * below −1, for −1/e ≤ x < 0. They meet at x = −1/e, where both keep their full accuracy (Corless et al. 1996).
 *
 * @example 1 + lambertW(-2 * Math.exp(-2)) / 2; // 0.797, the final size when R0 is 2
 */
export function lambertW(x: number, branch: 0 | -1 = 0): number {
  checkNumber("The argument of Lambert W", x);
  if (branch !== 0 && branch !== -1)
    throw new InputError(`The branch of Lambert W is ${String(branch)}, but must be 0 or -1.`);
  const distance = Math.E * (x + INVERSE_E + INVERSE_E_REST);
  if (distance < -4 * Number.EPSILON || (branch === -1 && x >= 0)) {
    const range = branch === 0 ? "at least -1/e" : "at least -1/e and below 0";
    throw new InputError(`The argument of Lambert W is ${x}, but on branch ${branch} must be ${range}.`);
  }
  if (distance < 0.25) return nearBranchPoint(Math.max(0, distance), branch) - 1;
  if (branch === 0 && Math.abs(x) < 1e-9) return x - x * x;
  const logSize = Math.log(Math.abs(x));
  let w = branch === 0 ? Math.log1p(x) : logSize - Math.log(-logSize);
  // Newton's method on w + ln(w / x) = 0, which cannot overflow.
  for (let step = 0; step < 7; step++) {
    const logRatio = branch === 0 ? Math.log(w / x) : Math.log(-w) - logSize;
    w -= (w * (w + logRatio)) / (1 + w);
  }
  return w;
}
