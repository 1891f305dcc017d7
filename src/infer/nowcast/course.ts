// The eventual counts as a smooth path with weekday effects, seen through what has been reported of them.
import { cholesky, dot, type Matrix, solveCholesky, zeroMatrix } from "../../numerics/linear.ts";
import { sum } from "../../numerics/statistics.ts";
import { T } from "./ladder.ts";
import { growthOf, type Pending } from "./pending.ts";

/** The days over which a rate of growth is forgotten, and the fewest steps. */
const [TREND_DAYS, TREND_STEPS] = [25, 3];
/** The candidates for each sd, in the logarithm: of growth a day, of one count about the path, and of a weekday. */
const CHOICES = [
  [0.008, 0.016, 0.03, 0.06, 0.12],
  [0.03, 0.06, 0.11, 0.2, 0.35, 0.6],
  [0.03, 0.15, 0.5],
];
const USUAL = [2, 2, 1];
const LEVEL_VARIANCE = 25;

export interface CourseRow {
  place: number;
  /** NaN where it is missing. */
  reported: number;
  pending: Pending;
}

/** The joint normal law of the logarithms of what the last rows have yet to gain, or of their whole where it is unknown. */
export interface Gains {
  means: number[];
  covariance: Matrix;
}

/** The prior covariance of the logarithms of the expected counts. The rate of growth reverts to 0. */
function pathCovariance(rows: readonly CourseRow[], days: number, choice: readonly number[]): Matrix {
  const [growth, scatter, weekday] = choice.map((index, which) => CHOICES[which][index]);
  const memory = Math.max(T.ts ?? TREND_STEPS, (T.td ?? TREND_DAYS) / days);
  const last = rows[rows.length - 1].place;
  const drifts = Float64Array.from(
    { length: last - rows[0].place + 1 },
    (_, lag) => (growth * Math.min(days, 14) * memory) ** 2 * (lag / memory + Math.expm1(-lag / memory)),
  );
  const covariance = zeroMatrix(rows.length);
  for (let i = 0; i < rows.length; i++)
    for (let j = 0; j <= i; j++) {
      const lag = rows[i].place - rows[j].place;
      const own = (i === j ? scatter ** 2 : 0) + (days === 1 && lag % 7 === 0 ? weekday ** 2 : 0);
      covariance[i][j] = covariance[j][i] =
        LEVEL_VARIANCE + drifts[last - rows[i].place] + drifts[last - rows[j].place] - drifts[lag] + own;
    }
  return covariance;
}

/** The Poisson counts as normal readings of `path − slope × error`, about the present estimate. */
interface Readings {
  values: number[];
  noises: number[];
  slopes: number[];
}

/** Laplace's approximation, with the path's three sds chosen by their marginal likelihood. */
export function gainsOf(rows: readonly CourseRow[], late: number, days: number, correlation: number): Gains {
  const size = rows.length;
  const isSeen = rows.map(({ reported, pending }) => reported >= 0 && pending.rise < Infinity);
  const seen = rows.filter((_, row) => isSeen[row]);
  const level = Math.log(
    (sum(seen.map(({ reported }) => reported)) + 0.5) / (sum(seen.map(({ pending }) => 1 / growthOf(pending))) + 0.01),
  );
  const powers = rows.map((_, lag) => correlation ** lag);
  const errors = rows.map(() => 0);
  /** The logarithms of the counts that are expected by now. */
  const fitted = rows.map(({ reported, pending }, row) =>
    isSeen[row] ? Math.log(reported + Math.min(0.5, Math.exp(level) / growthOf(pending))) : 0,
  );
  const logGrowth = (row: number): number => Math.log(growthOf({ ...rows[row].pending, fallSd: 0 }, errors[row]));
  const read = (): Readings => {
    const readings: Readings = { values: [], noises: [], slopes: [] };
    rows.forEach(({ reported, pending: { rise, riseSd, fall, fallSd } }, row) => {
      const [mean, growth] = [Math.exp(fitted[row]), Math.exp(logGrowth(row))];
      const slope = isSeen[row] ? riseSd / (1 + Math.exp(-riseSd * errors[row]) / rise) : 0;
      const value = fitted[row] + reported / mean - 1 + Math.log(growth) - slope * errors[row] - level;
      readings.values.push(isSeen[row] ? value : 0);
      readings.noises.push(isSeen[row] ? 1 / mean + ((fall * fallSd) / (1 + fall)) ** 2 + 1e-8 : 1e8);
      readings.slopes.push(slope);
    });
    return readings;
  };
  const solve = (prior: Matrix, { values, noises, slopes }: Readings): { factor: Matrix; weights: number[] } => {
    const total = zeroMatrix(size);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) total[i][j] = prior[i][j] + slopes[i] * slopes[j] * powers[i - j];
      total[i][i] += noises[i];
    }
    const factor = cholesky(total);
    if (!factor) throw new Error("The covariance of the counts is not positive definite.");
    return { factor, weights: solveCholesky(factor, values) };
  };
  const settle = (prior: Matrix): { readings: Readings; factor: Matrix; path: number[] } => {
    for (let round = 0; ; round++) {
      const readings = read();
      const { factor, weights } = solve(prior, readings);
      const path = prior.map((row) => level + dot(row, weights));
      let moved = 0;
      for (let i = 0; i < size; i++) {
        let error = 0;
        for (let j = 0; j < size; j++) error -= powers[Math.abs(i - j)] * readings.slopes[j] * weights[j];
        const shift = Math.max(-1, Math.min(1, error - errors[i]));
        errors[i] += shift;
        if (!isSeen[i]) continue;
        const step = Math.max(
          -2,
          Math.min(
            2,
            readings.values[i] -
              weights[i] * Math.exp(-fitted[i]) +
              level +
              readings.slopes[i] * errors[i] -
              logGrowth(i) -
              fitted[i],
          ),
        );
        fitted[i] += step;
        moved = Math.max(moved, Math.abs(step), Math.abs(shift));
      }
      if (moved < 0.05 || round === 12) return { readings, factor, path };
    }
  };

  let choice = USUAL;
  const rough = settle(pathCovariance(rows, days, choice)).readings;
  const costOf = (candidate: number[]): number => {
    const { factor, weights } = solve(pathCovariance(rows, days, candidate), rough);
    const unusual = sum(candidate.map((index, which) => (index - USUAL[which]) ** 2));
    return dot(weights, rough.values) / 2 + sum(factor.map((row, i) => Math.log(row[i]))) + unusual / 4;
  };
  let cost = costOf(choice);
  for (const which of days === 1 ? [2, 1, 0] : [1, 0, 1])
    for (const way of [1, -1]) {
      const before = choice;
      while (choice[which] + way in CHOICES[which]) {
        const candidate = choice.with(which, choice[which] + way);
        const other = costOf(candidate);
        if (other >= cost) break;
        [choice, cost] = [candidate, other];
      }
      if (choice !== before) break;
    }
  const prior = pathCovariance(rows, days, choice);
  const { readings, factor, path } = settle(prior);

  const wanted = Array.from({ length: late }, (_, index) => size - late + index);
  const isKnown = (row: number): boolean => rows[row].pending.rise < Infinity;
  const loads = rows.map(({ pending }, row) => (isKnown(row) ? pending.riseSd - readings.slopes[row] : 0));
  const explained = wanted.map((row) => {
    const whitened: number[] = [];
    for (let j = 0; j < size; j++) {
      const across = prior[row][j] - loads[row] * readings.slopes[j] * powers[Math.abs(row - j)];
      whitened.push((across - dot(whitened, factor[j])) / factor[j][j]);
    }
    return whitened;
  });
  return {
    means: wanted.map((row) => {
      const { rise, riseSd } = rows[row].pending;
      return isKnown(row) ? path[row] - logGrowth(row) + Math.log(rise) + riseSd * errors[row] : path[row];
    }),
    covariance: wanted.map((i, one) =>
      wanted.map(
        (j, other) =>
          prior[i][j] + loads[i] * loads[j] * powers[Math.abs(i - j)] - dot(explained[one], explained[other]),
      ),
    ),
  };
}
