import { InputError } from "../errors/input-error.ts";
import { option } from "../errors/option.ts";
import { formatNumber } from "../errors/wording.ts";
import { logGamma } from "../numerics/gamma.ts";
import type { Noise } from "./noise/noise.ts";
import { isForCounts, noiseModels } from "./noise/table.ts";
import type { Stream } from "./observations.ts";

/** The chances of whole signals below this are kept once found. */
const MOST_KEPT = 4096;

/** How likely one value of a series is, given what a random run did: a whole number of events, or a level. */
export class ValueChance {
  readonly value: number;
  /** The log of the highest chance, or density, that any signal gives the value. */
  highest = 0;
  /** The value's expected size for a signal of 1. */
  share = 1;
  private readonly stream: Stream;
  private readonly noise: Noise;
  private readonly predictor = new Float64Array(1);
  private readonly known: number[] = [];
  private spread = 1;

  constructor(stream: Stream, row: number) {
    [this.stream, this.value] = [stream, stream.observed[row]];
    this.noise = noiseModels[stream.noiseName](Float64Array.of(this.value), stream.noise.offset);
  }

  set(share: number, spread: number): void {
    [this.share, this.spread, this.known.length] = [share, spread, 0];
    const likeliest = this.value / share;
    this.highest = this.logChance(this.stream.noiseName === "binomial" ? Math.floor(likeliest) : likeliest);
  }

  /** The chance as a share of the highest. */
  relative(signal: number): number {
    const { known } = this;
    const whole = signal | 0;
    if (whole !== signal || whole < 0 || whole >= MOST_KEPT) return this.found(signal);
    while (known.length <= whole) known.push(-1);
    return known[whole] >= 0 ? known[whole] : (known[whole] = this.found(signal));
  }

  private found(signal: number): number {
    return Math.min(1, Math.exp(this.logChance(signal) - this.highest));
  }

  private logChance(signal: number): number {
    const { value, share, noise, predictor } = this;
    const { noiseName } = this.stream;
    if (noiseName === "binomial") return this.logBinomial(signal);
    if (!(signal > 0) && isForCounts(noiseName)) return value > 0 ? -Infinity : 0;
    predictor[0] = share * signal;
    noise.link(predictor);
    return noise.logLikelihood(predictor, this.spread);
  }

  private logBinomial(events: number): number {
    const { value, share } = this;
    if (!Number.isInteger(events))
      throw new InputError(
        `Binomial noise counts some of a whole number of people, but the model gives ${formatNumber(events)}. Compare the series with a compartment or a flow, or use ${option("noise", "poisson")}.`,
      );
    if (events < value) return -Infinity;
    if (events === value) return value * Math.log(share);
    const ways = logGamma(events + 1) - logGamma(value + 1) - logGamma(events - value + 1);
    return ways + value * Math.log(share) + (events - value) * Math.log1p(-share);
  }
}
