// Convergence diagnostics for Markov chains, as defined by Vehtari et al. 2021.
import { normalQuantile } from "../normal.ts";
import { mean, median, quantile, ranks, variance } from "../statistics.ts";

/** A value is null where the draws are all equal. */
export interface Diagnostics {
  /** Near 1 when the chains, and the halves of each, agree in both location and spread. */
  rHat: number | null;
  /** How many independent draws would give the centre as precisely. */
  bulkEss: number | null;
  /** The same for the 5% and 95% quantiles. */
  tailEss: number | null;
}

type Chains = readonly (readonly number[])[];

const halves = (chains: Chains): Chains =>
  chains.flatMap((chain) => [chain.slice(0, chain.length >> 1), chain.slice(chain.length - (chain.length >> 1))]);

/** The normal quantiles of the whole and half ranks. They cost more than all the rest, so the latest are kept. */
let scores = new Float64Array(0);

function normalScores(chains: Chains): Chains {
  const places = ranks(chains.flat());
  if (scores.length !== 2 * places.length + 1) scores = new Float64Array(2 * places.length + 1);
  const all = places.map((rank) => (scores[2 * rank] ||= normalQuantile((rank - 3 / 8) / (places.length + 1 / 4))));
  return chains.map(({ length }, index) => all.slice(index * length, (index + 1) * length));
}

/** The mean variance within chains, and the estimate of the target's variance that also counts their differences. */
function variances(chains: Chains): { within: number; pooled: number } {
  const { length } = chains[0];
  const within = mean(chains.map(variance));
  return { within, pooled: (within * (length - 1)) / length + variance(chains.map(mean)) };
}

function scaleReduction(chains: Chains): number {
  const { within, pooled } = variances(chains);
  return Math.sqrt(pooled / within);
}

/** Autocorrelations are summed in pairs for as long as the pairs stay positive, and made to fall (Geyer 1992). */
function effectiveSize(chains: Chains): number {
  const { length } = chains[0];
  const { within, pooled } = variances(chains);
  if (!(pooled > 0)) return NaN;
  const centred = chains.map((chain) => {
    const centre = mean(chain);
    return Float64Array.from(chain, (value) => value - centre);
  });
  const correlationAt = (lag: number): number => {
    let products = 0;
    for (const chain of centred) for (let at = lag; at < length; at++) products += chain[at] * chain[at - lag];
    return lag === 0 ? 1 : 1 - (within - products / (length * chains.length)) / pooled;
  };
  let time = -1;
  for (let lag = 0, ceiling = Infinity; ; lag += 2) {
    const even = correlationAt(lag);
    const pair = even + correlationAt(lag + 1);
    if (!(pair > 0) || lag + 4 >= length) {
      time += Math.max(0, even);
      break;
    }
    time += 2 * (ceiling = Math.min(ceiling, pair));
  }
  const count = length * chains.length;
  return count / Math.max(time, 1 / Math.log10(count));
}

/** Rank-normalised split R-hat, and the bulk and tail effective sample sizes, of chains of equal length. */
export function diagnose(chains: Chains): Diagnostics {
  const split = halves(chains);

  const transform = (change: (value: number) => number): Chains => split.map((chain) => chain.map(change));
  const [bulk, middle] = [normalScores(split), median(split.flat())];
  const tails = [0.05, 0.95].map((share) => {
    const edge = quantile(chains.flat(), share);
    return effectiveSize(transform((value) => Number(value <= edge)));
  });
  const finite = (value: number): number | null => (Number.isFinite(value) ? value : null);
  return {
    rHat: finite(
      Math.max(scaleReduction(bulk), scaleReduction(normalScores(transform((value) => Math.abs(value - middle))))),
    ),
    bulkEss: finite(effectiveSize(bulk)),
    tailEss: finite(Math.min(...tails)),
  };
}
