// A Kalman filter for the logarithm of counts and its slope, which takes in each Poisson count by Laplace's method.
import { logGamma } from "../numerics/gamma.ts";

/** Any count may be a stray, as on a holiday, with this chance. It is then spread evenly over so many logarithms. */
const [STRAY, STRAY_RANGE] = [0.01, 6];

export interface Count {
  /** NaN where it is missing. */
  count: number;
  /** The logarithm of the factor for its weekday and its span. */
  offset: number;
  logFactorial: number;
}

export const asCount = (count: number, offset: number): Count => ({
  count,
  offset,
  logFactorial: count >= 0 ? logGamma(count + 1) : 0,
});

export class CountFilter {
  logLikelihood = 0;
  slope = 0;
  levelVariance = 4;
  covariance = 0;
  slopeVariance = 0;
  level: number;
  /** The variances of the slope's change in a step, and of a count's logarithm about the level. */
  private readonly drift: number;
  private readonly scatter: number;

  constructor(level: number, drift: number, scatter: number) {
    [this.level, this.drift, this.scatter] = [level, drift, scatter];
  }

  copy(): CountFilter {
    const copy = new CountFilter(this.level, this.drift, this.scatter);
    copy.logLikelihood = this.logLikelihood;
    copy.slope = this.slope;
    copy.levelVariance = this.levelVariance;
    copy.covariance = this.covariance;
    copy.slopeVariance = this.slopeVariance;
    return copy;
  }

  /** Goes on by one step. `logShare` is the part of its count that is in, known to within the variance `doubt`. */
  take({ count, offset, logFactorial }: Count, logShare = 0, doubt = 0): void {
    this.level += this.slope;
    this.levelVariance += 2 * this.covariance + this.slopeVariance + this.drift / 3;
    this.covariance += this.slopeVariance + this.drift / 2;
    this.slopeVariance += this.drift;
    if (!(count >= 0)) return;
    const [centre, variance] = [this.level + offset + logShare, this.levelVariance + this.scatter + doubt];
    let mode = count > 0 ? (centre + variance * count * Math.log(count)) / (1 + variance * count) : centre;
    let mean = Math.exp(mode);
    for (let round = 0, step = 1; round < 30 && Math.abs(step) > 0.01; round++) {
      step = (variance * (count - mean) - mode + centre) / (1 + variance * mean);
      mean = Math.exp((mode += step));
    }
    const usual =
      ((1 - STRAY) * Math.exp(count * mode - mean - logFactorial - (mode - centre) ** 2 / (2 * variance))) /
      Math.sqrt(1 + variance * mean);
    const either = usual + STRAY / (STRAY_RANGE * (count + 0.5));
    this.logLikelihood += Math.log(either);
    const [trust, pull] = [usual / either, (mode - centre) / variance];
    const gain = trust * (mean / (1 + variance * mean) - (1 - trust) * pull ** 2);
    this.level += trust * pull * this.levelVariance;
    this.slope += trust * pull * this.covariance;
    this.slopeVariance -= gain * this.covariance ** 2;
    this.covariance -= gain * this.covariance * this.levelVariance;
    this.levelVariance -= gain * this.levelVariance ** 2;
  }
}
