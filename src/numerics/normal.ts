import { gammaP, gammaQ } from "./gamma.ts";

/** The standard normal density. */
export function normalDensity(z: number): number {
  return Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
}

/** Φ(z), the chance that a standard normal variate is below z. For an upper tail with all its digits, use Φ(−z). */
export function normalCdf(z: number): number {
  const half = (z * z) / 2;
  if (half < 1.5) return 0.5 + (Math.sign(z) * gammaP(0.5, half)) / 2;
  const tail = gammaQ(0.5, half) / 2;
  return z < 0 ? tail : 1 - tail;
}

/**
 * The z at which Φ(z) = probability: Hastings's rational approximation, polished by Halley's method.
 *
 * @example normalQuantile(0.975); // 1.96
 */
export function normalQuantile(probability: number): number {
  if (probability > 0.5) return -normalQuantile(1 - probability);
  if (probability === 0.5) return 0;
  if (probability === 0) return -Infinity;
  const t = Math.sqrt(-2 * Math.log(probability));
  let z = (2.515517 + t * (0.802853 + t * 0.010328)) / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308))) - t;
  for (let step = 0; step < 2; step++) {
    const newton = (normalCdf(z) - probability) / normalDensity(z);
    z -= newton / (1 + (z * newton) / 2);
  }
  return z;
}

/** The standard deviations either side of the mean that hold 95% of a normal law. */
export const NORMAL_95 = 1.959963984540054;
