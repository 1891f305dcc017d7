// The course of the eventual counts, seen through what has been reported of them. Each report is Poisson about the
// path over its growth still to come, whose error is shared with its neighbours. Solved by Laplace's approximation.
import { cholesky, dot, type Matrix, solveCholesky, zeroMatrix } from "../../numerics/linear.ts";
import { sum } from "../../numerics/statistics.ts";
import { bestRoughness, pathCovariance, USUAL } from "./path.ts";
import { growthOf, type Pending } from "./pending.ts";

/** Real courses turn more sharply than a normal law allows, so the variances that fit best are multiplied by this. */
const CAUTION = 2;
const [TOLERANCE, MOST_ROUNDS] = [0.05, 12];
/** The noise of a reading that says nothing. */
const SILENT = 1e8;

export interface CourseRow {
  place: number;
  /** The logarithm of its span in steps. */
  logSpan: number;
  /** NaN where it is missing. */
  reported: number;
  pending: Pending;
}

/** The joint normal law of the logarithms of what the last rows have yet to gain, or of their whole where it is unknown. */
export interface Gains {
  means: number[];
  covariance: Matrix;
}

/** The counts as normal readings of `path − slope × error`, about the present estimate. */
interface Readings {
  values: number[];
  noises: number[];
  slopes: number[];
}

interface Solution extends Readings {
  /** Of the readings' covariance. */
  factor: Matrix;
  /** The readings, divided by their covariance. */
  weights: number[];
}

const within = (value: number, limit: number): number => Math.max(-limit, Math.min(limit, value));

export const isSeen = ({ reported, pending }: CourseRow): boolean => reported >= 0 && pending.rise < Infinity;

class Course {
  private readonly rows: readonly CourseRow[];
  /** The correlation of the errors at each lag. */
  private readonly together: number[];
  /** The prior mean of the path. */
  private readonly level: number;
  /** The present estimates: of the error in each row's rise, in sds, and of the logarithm of its expected report. */
  private readonly errors: number[];
  private readonly fitted: number[];

  constructor(rows: readonly CourseRow[], correlation: number) {
    const seen = rows.filter(isSeen);
    const shareOf = ({ logSpan, pending }: CourseRow): number => Math.exp(logSpan) / growthOf(pending);
    const usual = (sum(seen.map(({ reported }) => reported)) + 0.5) / sum(seen.map(shareOf));
    this.rows = rows;
    this.together = rows.map((_, lag) => correlation ** lag);
    this.level = Math.log(usual);
    this.errors = rows.map(() => 0);
    this.fitted = rows.map((row) => (isSeen(row) ? Math.log(row.reported + Math.min(0.5, usual * shareOf(row))) : 0));
  }

  /** The logarithm of a row's expected report, where the path is 0. */
  private offset(row: number): number {
    const { logSpan, pending } = this.rows[row];
    const { rise, riseSd, fall } = pending;
    return this.level + logSpan - Math.log1p(rise * Math.exp(riseSd * this.errors[row])) + Math.log1p(fall);
  }

  private read(): Readings {
    const { rows, errors, fitted } = this;
    const [values, noises, slopes] = [rows.map(() => 0), rows.map(() => SILENT), rows.map(() => 0)];
    for (let row = 0; row < rows.length; row++) {
      if (!isSeen(rows[row])) continue;
      const { rise, riseSd, fall, fallSd } = rows[row].pending;
      const mean = Math.exp(fitted[row]);
      slopes[row] = riseSd / (1 + Math.exp(-riseSd * errors[row]) / rise);
      values[row] = fitted[row] + rows[row].reported / mean - 1 - this.offset(row) - slopes[row] * errors[row];
      noises[row] = 1 / mean + ((fall * fallSd) / (1 + fall)) ** 2;
    }
    return { values, noises, slopes };
  }

  solve(prior: Matrix, { values, noises, slopes }: Readings): Solution {
    const total = zeroMatrix(values.length);
    for (let i = 0; i < values.length; i++) {
      for (let j = 0; j <= i; j++) total[i][j] = prior[i][j] + slopes[i] * slopes[j] * this.together[i - j];
      total[i][i] += noises[i];
    }
    const factor = cholesky(total);
    if (!factor) throw new Error("The covariance of the counts is not positive definite.");
    return { values, noises, slopes, factor, weights: solveCholesky(factor, values) };
  }

  /** Newton's method, with short steps. */
  settle(prior: Matrix): Solution {
    const { rows, errors, fitted, together } = this;
    for (let round = 1; ; round++) {
      const solution = this.solve(prior, this.read());
      const { values, slopes, weights } = solution;
      let moved = 0;
      for (let i = 0; i < rows.length; i++) {
        let error = 0;
        for (let j = 0; j < rows.length; j++) error -= together[Math.abs(i - j)] * slopes[j] * weights[j];
        const shift = within(error - errors[i], 1);
        errors[i] += shift;
        if (!isSeen(rows[i])) continue;
        const path = values[i] - weights[i] * Math.exp(-fitted[i]) + slopes[i] * errors[i];
        const step = within(path + this.offset(i) - fitted[i], 2);
        fitted[i] += step;
        moved = Math.max(moved, Math.abs(step), Math.abs(shift));
      }
      if (moved < TOLERANCE || round === MOST_ROUNDS) return solution;
    }
  }

  gains(prior: Matrix, late: number): Gains {
    const { rows, errors, together } = this;
    const { slopes, factor, weights } = this.settle(prior);
    const wanted = [...rows.keys()].slice(-late);
    const loads = rows.map(({ pending }, row) => pending.riseSd - slopes[row]);
    const explained = wanted.map((row) => {
      const whitened: number[] = [];
      for (let j = 0; j < rows.length; j++) {
        const across = prior[row][j] - loads[row] * slopes[j] * together[Math.abs(row - j)];
        whitened.push((across - dot(whitened, factor[j])) / factor[j][j]);
      }
      return whitened;
    });
    const meanOf = (row: number): number => {
      const { rise, riseSd } = rows[row].pending;
      const base = rise < Infinity ? this.offset(row) + Math.log(rise) : this.level + rows[row].logSpan;
      return base + riseSd * errors[row] + dot(prior[row], weights);
    };
    const between = (i: number, j: number): number => prior[i][j] + loads[i] * loads[j] * together[Math.abs(i - j)];
    return {
      means: wanted.map(meanOf),
      covariance: wanted.map((i, one) =>
        wanted.map((j, other) => between(i, j) - dot(explained[one], explained[other])),
      ),
    };
  }
}

/** For the last `late` rows, whose steps are so many days long. At least one row must be seen. */
export function gainsOf(rows: readonly CourseRow[], late: number, days: number, correlation: number): Gains {
  const places = rows.map(({ place }) => place);
  const course = new Course(rows, correlation);
  const readings = course.settle(pathCovariance(places, days, USUAL));
  const roughness = bestRoughness(days, (candidate) => {
    const { factor, weights } = course.solve(pathCovariance(places, days, candidate), readings);
    return dot(weights, readings.values) / 2 + sum(factor.map((row, i) => Math.log(row[i])));
  });
  return course.gains(pathCovariance(places, days, roughness, CAUTION), late);
}
