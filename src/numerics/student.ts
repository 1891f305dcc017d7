import { logGamma } from "./gamma.ts";
import { normalCdf, normalQuantile } from "./normal.ts";
import { findRoot } from "./roots.ts";

/** From here Fisher's expansion about the normal law is more accurate than the beta function. */
const NEARLY_NORMAL_FROM = 2e4;

/** The regularised incomplete beta function I_x(a, b), given x and 1 − x, by its continued fraction (DLMF 8.17.22). */
function incompleteBeta(a: number, b: number, x: number, rest: number): number {
  if (x * (b + 1) > rest * (a + 1)) return 1 - incompleteBeta(b, a, rest, x);
  let [forward, backward, fraction] = [Infinity, 1, 1];
  for (let k = 1, change = 0; Math.abs(change - 1) > 2 * Number.EPSILON; k++) {
    const m = Math.floor(k / 2);
    const numerator = (x * (k % 2 ? -(a + m) * (a + b + m) : m * (b - m))) / ((a + k - 1) * (a + k));
    backward = 1 / (1 + numerator * backward);
    forward = 1 + numerator / forward;
    fraction *= change = forward * backward;
  }
  const logBeta = logGamma(a) + logGamma(b) - logGamma(a + b);
  return (Math.exp(a * Math.log(x) + b * Math.log(rest) - logBeta) * fraction) / a;
}

/** The chance that Student's t on these degrees of freedom, which need not be whole, is below t. */
export function studentCdf(t: number, degrees: number): number {
  if (degrees > 1e7) return normalCdf((t * (1 - 0.25 / degrees)) / Math.sqrt(1 + (t * t) / (2 * degrees)));
  const ratio = (t * t) / degrees;
  const tail = incompleteBeta(degrees / 2, 0.5, 1 / (1 + ratio), 1 / (1 + 1 / ratio)) / 2;
  return t < 0 ? tail : 1 - tail;
}

/**
 * The quantile of Student's t.
 *
 * @example studentQuantile(0.975, 10); // 2.228
 */
export function studentQuantile(probability: number, degrees: number): number {
  if (probability > 0.5) return -studentQuantile(1 - probability, degrees);
  const z = normalQuantile(probability);
  if (!(degrees > 0)) return NaN;
  if (z === 0 || !Number.isFinite(z)) return z;
  if (degrees >= NEARLY_NORMAL_FROM) {
    const s = z * z;
    const terms = [(s + 1) / 4, ((5 * s + 16) * s + 3) / 96, (((3 * s + 19) * s + 17) * s - 15) / 384];
    return z * (1 + terms.reduceRight((sum, term) => (sum + term) / degrees, 0));
  }
  let low = 2 * z;
  while (studentCdf(low, degrees) > probability) low *= 2;
  if (low * low === Infinity) return -Infinity;
  return findRoot((t) => Math.log(studentCdf(t, degrees) / probability), low, low / 4);
}
