import type { Report } from "../../observe/reports.ts";
import { mean, sum } from "../../numerics/statistics.ts";
import { flatBaseline } from "./baseline.ts";
import { LEVELS } from "./levels.ts";
import { MEMBERS } from "./members/member-table.ts";
import type { Projection } from "./members/member.ts";
import { dampedTrend } from "./members/trends.ts";
import { peopleLeft, withinPeopleLeft } from "./people-left.ts";
import { situationOn, type Situation } from "./situation.ts";
import { calibration, errorSize, guessAt, toQuantiles, withLateCounts, type Guess } from "./spread.ts";
import { weeklyTotals } from "./weekly-totals.ts";

/** The past origins whose errors calibrate a forecast. A fitted model has fewer, since each costs a fit. */
const CALIBRATION_WEEKS = 52;
const FITTED_CALIBRATION_WEEKS = 8;
/** Members are weighted by their errors this many weeks ahead, over this many past origins. */
const WEIGHTING = { horizon: 2, weeks: 12 };
/** Added to each member's summed squared error, so that a short or quiet record moves the weights little. */
const PRIOR_SQUARED_ERROR = 0.5;

/** Quantiles for each week ahead of an origin, or undefined where no forecast can be made. */
export type Method = (origin: number) => number[][] | undefined;

/** What the rows up to an origin may turn out to be, where the latest are incomplete. Each is as likely as another. */
export interface Versions {
  origin: number;
  rows: readonly (readonly Report[])[];
  /** The ensemble is raised, if need be, so that its first week's median is no lower. */
  least?: number;
}

type Guesses = (origin: number) => Guess[] | undefined;

function remembered<Value>(compute: (day: number) => Value): (day: number) => Value {
  const known = new Map<number, Value>();
  return (day) => {
    if (!known.has(day)) known.set(day, compute(day));
    return known.get(day) as Value;
  };
}

/**
 * Forecasts one series from any origin. Rows are read only through `situationOn` and `weeklyTotals`, for days up to
 * the origin, so later rows cannot reach a forecast. Work is remembered by day, which makes a backtest cheap.
 */
export class Forecaster {
  readonly horizon: number;
  readonly situation: (origin: number) => Situation | undefined;
  readonly baseline: Method;
  /** How many people can still be a case. Infinite if the population is not known. */
  readonly peopleLeft: (origin: number) => number;
  private readonly reported: (end: number) => number;
  private readonly members: Guesses[];
  private readonly weeks: number;
  private readonly versions: Versions | undefined;

  constructor(rows: readonly Report[], horizon: number, population?: number, versions?: Versions) {
    this.versions = versions;
    this.horizon = horizon;
    this.peopleLeft = (origin) => peopleLeft(rows, origin, population);
    this.weeks = Math.max(horizon, WEIGHTING.horizon);
    this.situation = remembered((origin) => situationOn(rows, origin));
    this.reported = remembered((end) => weeklyTotals(rows, end, 1)[0] ?? NaN);
    this.baseline = remembered((origin) => {
      const flat = flatBaseline(weeklyTotals(rows, origin), horizon);
      return flat && withinPeopleLeft(flat, this.peopleLeft(origin));
    });
    this.members = MEMBERS.map(({ project }) => this.guesses(project));
  }

  /** The weighted mean of the members, on the log scale. Those that foresee a crash widen its lower side. */
  ensemble(): Method {
    const guesses = remembered((origin) => {
      const situation = this.situation(origin);
      if (!situation) return undefined;
      const weights = this.weights(origin);
      const paths = this.members.map((member) => member(origin));
      const meanAt = (week: number): number =>
        sum(paths.map((path, member) => weights[member] * (path?.[week].centre ?? 0)));
      const least = origin === this.versions?.origin ? this.versions.least : undefined;
      const lift = least === undefined ? 0 : Math.max(0, Math.log1p(least / situation.unit) - meanAt(0));
      return Array.from({ length: this.weeks }, (_, week) => {
        const centre = meanAt(week) + lift;
        const gaps = paths.map(
          (path, member) => weights[member] * Math.min(0, (path?.[week].centre ?? 0) - centre) ** 2,
        );
        return { ...guessAt(centre, week + 1 + situation.missingDays / 7, situation), downside: Math.sqrt(sum(gaps)) };
      });
    });
    return this.calibrated(guesses, CALIBRATION_WEEKS);
  }

  /** One member alone, by its place in the table. */
  member(index: number): Method {
    return this.calibrated(this.members[index], CALIBRATION_WEEKS);
  }

  /** A fitted curve can miss the present level altogether, so its distance from the trend adds to its spread. */
  fitted(project: Projection): Method {
    const [own, trend] = [this.guesses(project), this.guesses(dampedTrend)];
    const widened: Guesses = (origin) =>
      own(origin)?.map(({ centre, scale }, _, [first]) => {
        const miss = first.centre - (trend(origin)?.[0].centre ?? first.centre);
        return { centre, scale: Math.hypot(scale, miss) };
      });
    return this.calibrated(widened, FITTED_CALIBRATION_WEEKS);
  }

  /** Each member's share of the ensemble: its prior weight over its recent squared error (Bates and Granger 1969). */
  weights(origin: number): number[] {
    const weights = this.members.map((member, index) => {
      if (!member(origin)) return 0;
      let squaredError = PRIOR_SQUARED_ERROR;
      for (let weeksAgo = 0; weeksAgo < WEIGHTING.weeks; weeksAgo++) {
        const past = this.outcome(member, origin - 7 * weeksAgo, WEIGHTING.horizon);
        if (past) squaredError += (past.observed - past.guess.centre) ** 2;
      }
      return MEMBERS[index].weight / squaredError;
    });
    return weights.map((weight) => weight / sum(weights));
  }

  /** Each member's central total for each week ahead, in the data's units. */
  memberTotals(origin: number): number[][] {
    const unit = this.situation(origin)?.unit ?? 1;
    const totals = (guesses: Guess[] = []): number[] =>
      withinPeopleLeft(
        guesses.map(({ centre }) => LEVELS.map(() => unit * Math.expm1(centre))),
        this.peopleLeft(origin),
      ).map(([total]) => total);
    return this.members.map((member) => totals(member(origin)).slice(0, this.horizon));
  }

  private guesses(project: Projection): Guesses {
    return remembered((origin) => {
      const situation = this.situation(origin);
      if (!situation) return undefined;
      return this.path(project, situation)?.map((centre, week) =>
        guessAt(centre, week + 1 + situation.missingDays / 7, situation),
      );
    });
  }

  /** A projection starts at the last count, and is read at the weeks that follow the origin. */
  private path(project: Projection, situation: Situation): number[] | undefined {
    const [skipped, part] = [Math.floor(situation.missingDays / 7), (situation.missingDays % 7) / 7];
    const path = project(situation, skipped + this.weeks + Math.ceil(part))?.slice(skipped);
    return path
      ?.slice(0, this.weeks)
      .map((centre, week) => Math.max(0, part > 0 ? centre + part * (path[week + 1] - centre) : centre));
  }

  /** For each week ahead, the sd of the ensemble's centre over what the latest counts may become. */
  private lateSpread(origin: number): number[] {
    if (origin !== this.versions?.origin) return [];
    const weights = this.weights(origin);
    const centres = this.versions.rows.flatMap((rows) => {
      const situation = situationOn(rows, origin);
      if (!situation) return [];
      const paths = MEMBERS.map(({ project }) => this.path(project, situation));
      const shift = Math.log(situation.unit);
      return [
        Array.from(
          { length: this.horizon },
          (_, week) => shift + sum(paths.map((path, member) => weights[member] * (path?.[week] ?? 0))),
        ),
      ];
    });
    return (centres[0] ?? []).map((_, week) => {
      const own = centres.map((centre) => centre[week]);
      const middle = mean(own);
      return Math.sqrt(mean(own.map((centre) => (centre - middle) ** 2)));
    });
  }

  /** The guess made `horizon` weeks before the week ending on `end`, and that week's total on the same scale. */
  private outcome(guesses: Guesses, end: number, horizon: number): { guess: Guess; observed: number } | undefined {
    const origin = end - 7 * horizon;
    const [situation, total] = [this.situation(origin), this.reported(end)];
    if (!situation || !(total >= 0)) return undefined;
    const guess = guesses(origin)?.[horizon - 1];
    return guess && { guess, observed: Math.log1p(total / situation.unit) };
  }

  /** Stretches each guess by the method's own past errors at that horizon, and at one week, which are the freshest. */
  private calibrated(guesses: Guesses, pastOrigins: number): Method {
    return (origin) => {
      const [situation, current] = [this.situation(origin), guesses(origin)?.slice(0, this.horizon)];
      if (!situation || !current) return undefined;
      const errors = current.map((_, week) => {
        const found: { size: number; weeksAgo: number }[] = [];
        for (let weeksAgo = 0; weeksAgo + week < pastOrigins; weeksAgo++) {
          const past = this.outcome(guesses, origin - 7 * weeksAgo, week + 1);
          if (past) found.push({ size: errorSize(past.guess, past.observed), weeksAgo });
        }
        return found;
      });
      const late = this.lateSpread(origin);
      const forecast = current.map((guess, week) => {
        const scale = guess.scale * calibration([...errors[0], ...errors[week]]);
        return toQuantiles({ ...guess, scale: withLateCounts(scale, late[week] ?? 0) }, situation);
      });
      return withinPeopleLeft(forecast, this.peopleLeft(origin));
    };
  }
}
