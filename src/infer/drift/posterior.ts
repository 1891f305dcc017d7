// The posterior of everything that a fit with drift reports. At each value of the searched numbers, the rest is normal.
// The searched numbers are walked along independent axes to the ends of their 95% intervals, and how far each end
// moves a quantity is added to its variance, above and below apart.
import { NORMAL_95 } from "../../numerics/normal.ts";
import { sum } from "../../numerics/statistics.ts";
import { reproduction } from "../../solve/reproduction.ts";
import type { Found } from "./best-account.ts";
import { directionOf, endsAlong, type Peak, type Settled } from "../methods/nested-laplace.ts";
import type { DriftTarget, Run, Traced } from "./target.ts";
import type { Band } from "./result.ts";

/** Normal laws, one for each of a list of numbers. */
export interface Normals {
  mean: ArrayLike<number>;
  variance: ArrayLike<number>;
}

/** What is known given one point. All but `coordinates` and the paths are logarithms, and NaN if undefined. */
export interface Snapshot extends Settled {
  run: Run;
  coordinates: Normals;
  levels: Normals;
  /** The last shift of each walk. */
  walks: Normals;
  /** R0, the mean generation time and the first rate of growth. The last is no logarithm. */
  reproduction: Normals;
  infections: Normals;
  infected: Normals;
  /** No logarithm either: as people run out, their number is near to normal, and its logarithm far from it. */
  immunity: Normals;
  rt: Normals;
  paths: Normals[];
  expected: Normals[];
}

export interface Posterior {
  centre: Snapshot;
  /** The two ends of each axis. */
  axes: Snapshot[][];
}

/** The change in the logarithm of transmission by which the slope of the rate of growth is found. */
const NUDGE = 0.01;

function snapshotOf(target: DriftTarget, settled: Settled): Snapshot {
  const { point, latent } = settled;
  const { model, levels, walks, grid } = target.plan;
  const run = target.linearize(point, latent, { detail: true }) as Required<Run>;
  target.smoother.filter();
  const variances = target.smoother.variances();
  const normals = ({ values, readings }: Traced, offset = 0): Normals => ({
    mean: values.map((value) => value + offset),
    variance: Float64Array.from(readings, (reading) => variances[reading]),
  });
  const { detail } = run;
  const parameters = target.parametersAt(point, latent);
  const { R0, generationTime, growthRate } = reproduction(model, parameters);
  const lowered = Object.fromEntries(levels.map(({ name }) => [name, parameters[name] * Math.exp(-NUDGE)]));
  const slope = ((growthRate ?? NaN) - (reproduction(model, { ...parameters, ...lowered }).growthRate ?? NaN)) / NUDGE;
  const level = variances[detail.effective.readings[0]];
  return {
    ...settled,
    run,
    coordinates: { mean: point, variance: point.map(() => 0) },
    levels: {
      mean: levels.map(({ name }) => Math.log(parameters[name])),
      variance: detail.levels.map((reading) => variances[reading]),
    },
    walks: {
      mean: walks.map((walk) => latent[target.endOf(walk)]),
      variance: walks.map(({ path }) => variances[detail.paths[path].readings[grid.steps - 2]]),
    },
    reproduction: {
      mean: [Math.log(R0 ?? NaN), Math.log(generationTime ?? NaN), growthRate ?? NaN],
      variance: [level, 0, slope ** 2 * level],
    },
    infections: normals(detail.infections),
    infected: normals(detail.infected),
    immunity: {
      mean: detail.immunity.values.map(Math.exp),
      variance: detail.immunity.values.map(
        (value, step) => Math.exp(2 * value) * variances[detail.immunity.readings[step]],
      ),
    },
    rt: normals(detail.effective, Math.log(R0 ?? NaN)),
    paths: detail.paths.map((path) => normals(path)),
    expected: run.reports.map(({ expected, readings }) => normals({ values: expected.map(Math.log), readings })),
  };
}

/** A move of one number. The data fix the ratios of the series' shares reported, so those move together. */
function moveOf({ plan: { searched, scaled } }: DriftTarget, i: number, size: number): number[] {
  const moved = scaled.includes(searched[i].name) ? scaled : [searched[i].name];
  return searched.map(({ name }) => (moved.includes(name) ? size : 0));
}

/** A number that was held spans its prior, but for shares reported so small that the counts argue against them. */
function endsOfPrior(target: DriftTarget, peak: Peak, i: number): Settled[] {
  const { prior, isAssumed } = target.plan.searched[i];
  const at = (move: number): number => prior.logDensity(peak.point[i] + move);
  const spread = Math.min(1, NUDGE / Math.sqrt(2 * at(0) - at(NUDGE) - at(-NUDGE)));
  const fallTo = ({ point, value }: Settled): number =>
    Math.max(
      prior.logDensity(peak.point[i]) - prior.logDensity(point[i]),
      !isAssumed && point[i] < peak.point[i] ? peak.value - value : 0,
    );
  return endsAlong(target, peak, moveOf(target, i, spread), i, fallTo);
}

/** The share reported comes first, so that it and the number infected get the interval of its own profile. */
export function posteriorOf(target: DriftTarget, { peak, held }: Found, withAxes: boolean): Posterior {
  const { searched, scale, scaled, walks, pathOnly } = target.plan;
  const isFirst = (i: number): number => Number(searched[i].name === scale);
  const order = withAxes ? [...searched.keys()].sort((a, b) => isFirst(b) - isFirst(a)) : [];
  const movesPath = (i: number): boolean => !!(searched[i].isPathSize || searched[i].isAssumed);
  const free = order.filter((i) => !held.includes(i));
  // Where only the paths are wanted, the noise follows their sizes and has no axes of its own.
  if (pathOnly) free.sort((a, b) => Number(movesPath(b)) - Number(movesPath(a)));
  // Several unknown shares make a ridge too thin for the search's curvature to follow.
  const isRidge =
    scaled.length > 1 &&
    scaled.every((share) =>
      [...searched, ...walks.map(({ parameter }) => parameter)].some(({ name }) => name === share),
    );
  const axisOf = (i: number): number[] =>
    isRidge && isFirst(i) ? moveOf(target, i, 0.5) : directionOf(peak, i, free.slice(free.indexOf(i) + 1));
  const endsOf = (i: number): Settled[] =>
    held.includes(i) ? endsOfPrior(target, peak, i) : endsAlong(target, peak, axisOf(i), i);
  return {
    centre: snapshotOf(target, peak),
    axes: order.flatMap((i) =>
      (held.includes(i) && !isFirst(i) && !searched[i].isAssumed) || (pathOnly && !movesPath(i))
        ? []
        : [endsOf(i).map((end) => snapshotOf(target, end))],
    ),
  };
}

/** A quantity's estimates and intervals, on its own scale. `inflation` multiplies the variance at each point. */
export function bandOf({ centre, axes }: Posterior, read: (snapshot: Snapshot) => Normals, inflation = 1): Band {
  const [middle, ends] = [read(centre), axes.map((pair) => pair.map(read))];
  const band: Band = { estimate: Array.from(middle.mean), lower: [], upper: [] };
  band.estimate.forEach((mean, i) => {
    const own = middle.variance[i];
    const gained = sum(ends.flat().map(({ variance }) => variance[i] - own || 0)) / (2 * NORMAL_95 ** 2);
    const reach = (sign: number): number => {
      const moves = ends.map((pair) => Math.max(0, ...pair.map((end) => sign * (end.mean[i] - mean) || 0)) ** 2);
      return sign * Math.sqrt(NORMAL_95 ** 2 * inflation * Math.max(own / 2, own + gained) + sum(moves));
    };
    band.lower.push(mean + reach(-1));
    band.upper.push(mean + reach(1));
  });
  return band;
}

export function mapBand({ estimate, lower, upper }: Band, change: (value: number, index: number) => number): Band {
  return { estimate: estimate.map(change), lower: lower.map(change), upper: upper.map(change) };
}
