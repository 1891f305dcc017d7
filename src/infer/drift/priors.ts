// The stated priors of a fit with drift. Case counts alone leave several of its numbers open, so each has one.
import { formatRoughly } from "../../errors/wording.ts";
import { logGamma } from "../../numerics/gamma.ts";
import type { Stream } from "../../observe/observations.ts";
import { countsSevereCases } from "../../observe/severity.ts";
import type { CoordinatePrior } from "../target/priors.ts";
import { logScale, toCoordinate, toValue, type Scale } from "../target/scale.ts";

/** One of the few numbers that are searched, and not integrated out with the path. */
export interface Searched {
  name: string;
  scale: Scale;
  prior: CoordinatePrior;
  /** The coordinate to start from. */
  start: number;
  isPathSize?: boolean;
  /** Whether counts could only choose it by how their noise happens to fall. It then keeps its prior. */
  isAssumed?: boolean;
}

/** A normal law on a coordinate, which on a log scale is a log-normal law of the value. */
export function nearValue(name: string, scale: Scale, median: number, sd: number): Searched {
  const centre = toCoordinate(scale, median);
  const prior = {
    distribution: `median ${formatRoughly(toValue(scale, centre), 2)}, and sd ${sd} in the logarithm`,
    given: false,
    lower: scale.lower,
    upper: scale.upper,
    logDensity: (x: number) => -(((x - centre) / sd) ** 2) / 2 - Math.log(sd * Math.sqrt(2 * Math.PI)),
  };
  return { name, scale, prior, start: centre };
}

/** The shape of a gamma law that gives more weight to sizes near 0 than an exponential law does. */
const SPARSE = 0.3;
/** The share of outbreaks that are explosive, and how many times as fast they change. */
const [EXPLOSIVE, FASTER] = [0.15, 6];

function sizeWith(
  name: string,
  scale: Scale,
  start: number,
  distribution: string,
  logDensity: (x: number) => number,
): Searched {
  const prior = { distribution, given: false, lower: scale.lower, upper: scale.upper, logDensity };
  return { name, scale, prior, start: Math.log(start), isPathSize: true };
}

/** Of the logarithm of a gamma variate. */
const gammaLogDensity = (x: number, shape: number, scale: number): number =>
  shape * (x - Math.log(scale)) - Math.exp(x) / scale - logGamma(shape);

/**
 * An exponential law of a size, which leaves room for none at all (Simpson et al. 2017). A sparse one has more room
 * still, and a long tail, so that a path can be nearly straight or turn within a generation.
 */
function sizeOf(name: string, mean: number, isSparse: boolean, explosive = EXPLOSIVE): Searched {
  if (!isSparse)
    return sizeWith(
      name,
      logScale(mean / 300, 10 * mean),
      mean / 2,
      `exponential(${mean})`,
      (x) => x - Math.log(mean) - Math.exp(x) / mean,
    );
  const density = (x: number, scale: number): number => Math.exp(gammaLogDensity(x, SPARSE, scale));
  return sizeWith(name, logScale(mean / 300, 20 * mean), mean / 2, `sparse, of scale ${mean}`, (x) =>
    Math.log((1 - explosive) * density(x, mean) + explosive * density(x, FASTER * mean)),
  );
}

export const pathSizes = (suffix: string, isSparse = false): Searched[] => [
  sizeOf(`driftRough${suffix}`, 0.1, isSparse),
  sizeOf(`driftSmooth${suffix}`, 0.07, isSparse),
];

/** How far a share or a stay wanders in one generation. */
export const walkSize = (suffix: string): Searched => ({
  ...sizeOf(`driftRough${suffix}`, 0.05, false),
  isPathSize: false,
});

/** The sd of the logarithm, or the logit, of a share of severe cases about the model file's value. */
export const SHARE_SD = 1.2;

export const lullsName = ({ suffix }: Stream): string => `reportingLulls${suffix}`;
export const lullSize = (stream: Stream, isSparse: boolean): Searched => ({
  ...sizeOf(lullsName(stream), 0.05, isSparse, 0),
  isPathSize: false,
});

/** The variance of new infections over their mean, less the 1 of Poisson counts: about 1 in SIR, and more with clusters. */
export const CLUSTERING = "clustering";
export const USUAL_CLUSTERING = 1.5;
export const clustering = (): Searched => nearValue(CLUSTERING, logScale(0.01, 3000), USUAL_CLUSTERING, 1.5);

/** What is believed of the share of infections that a series counts: a median, the sd of its logarithm, and the least.
 * In a model of severe cases, `gated` says whether it counts those. */
export function reportingBelief(
  { series, suffix }: Stream,
  gated?: boolean,
): { median: number; sd: number; least: number } {
  if (gated) return { median: 0.8, sd: 0.5, least: 0.02 };
  const isCases = gated === false || (suffix === "" && !countsSevereCases(series));
  return isCases ? { median: 0.33, sd: 1.1, least: 0.02 } : { median: 0.02, sd: 2, least: 1e-4 };
}
