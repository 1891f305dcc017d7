import { quantile, sum } from "../../numerics/statistics.ts";
import { firstDayOf, type Report } from "../../observe/reports.ts";
import { flatBaseline } from "./baseline.ts";
import type { Draft } from "./ensemble.ts";
import { learn } from "./learning/learn.ts";
import { LEARNT_WEEKS } from "./learning/settings.ts";
import { LEVELS } from "./levels.ts";
import { DRIFTING_RENEWAL, driftingRenewal, steepWeight } from "./members/drifting-renewal.ts";
import { MEMBERS } from "./members/member-table.ts";
import type { Projection } from "./members/member.ts";
import { dampedTrend } from "./members/trends.ts";
import { type Occasion, quantilesOn } from "./occasion.ts";
import { peopleLeft, withinPeopleLeft } from "./people-left.ts";
import { situationOn, type Situation } from "./situation.ts";
import { type FirstGuess, type Outset, outsetOf, type Track } from "./track.ts";
import { weeklyTotals } from "./weekly-totals.ts";

/** The past origins whose errors calibrate a member alone. A fitted model has fewer, since each costs a fit. */
const CALIBRATION_WEEKS = 52;
const FITTED_CALIBRATION_WEEKS = 8;
/** Members are weighted by their errors a week ahead, over this many past origins. */
const WEIGHTING_WEEKS = 12;
/** Added to each member's summed squared error, so that a short or quiet record moves the weights little. */
const PRIOR_SQUARED_ERROR = 0.3;
const NORMAL_QUARTILES = 1.349;

/** Quantiles for each week ahead of an origin, or undefined where no forecast can be made. */
export type Method = (origin: number) => number[][] | undefined;

/** What the rows up to an origin may turn out to be, where the latest are incomplete. Each is as likely as another. */
export interface Versions {
  origin: number;
  rows: readonly (readonly Report[])[];
  /** The ensemble is raised, if need be, so that its first week's median is no lower. */
  least?: number;
}

export interface Subject {
  horizon: number;
  dated: boolean;
  /** Whether each row is the number present on its last day. */
  isCurrent: boolean;
  population?: number;
  versions?: Versions;
}

export interface MemberShare {
  name: string;
  weight: number;
  totals: number[];
}

type ByDay<Value> = (day: number) => Value | undefined;

/** The first day that two sets of rows do not cover alike. */
function firstChange(rows: readonly Report[], others: readonly Report[]): number {
  const isSame = (a: Report, b?: Report): boolean => a.end === b?.end && a.days === b.days && a.count === b.count;
  const row = rows.findIndex((own, at) => !isSame(own, others[at]));
  const changed = [rows[row], others[row < 0 ? rows.length : row]];
  return Math.min(...changed.map((own) => (own ? firstDayOf(own) : Infinity)));
}

/**
 * Forecasts one series from any origin. Rows are read only through `situationOn` and `weeklyTotals`, for days up to
 * the origin, so later rows cannot reach a forecast. Work is remembered by day, which makes a backtest cheap.
 */
export class Forecaster {
  readonly situation: ByDay<Situation>;
  readonly baseline: Method;
  private readonly rows: readonly Report[];
  private readonly subject: Subject;
  private readonly weeks: number;
  private readonly known = new Map<string, Map<number, unknown>>();
  private readonly reported: (end: number) => number;
  private readonly members: ByDay<number[]>[];
  private readonly blend: ByDay<Outset>;
  private readonly drifting: ByDay<number[]>;

  /** What was worked out from an `earlier` copy of the series is kept, for the days before the two differ. */
  constructor(rows: readonly Report[], subject: Subject, earlier?: Forecaster) {
    [this.rows, this.subject, this.weeks] = [rows, subject, Math.max(subject.horizon, LEARNT_WEEKS)];
    const changed = earlier ? firstChange(rows, earlier.rows) : 0;
    for (const [name, byDay] of earlier?.known ?? [])
      this.known.set(name, new Map([...byDay].filter(([day]) => day < changed)));
    this.situation = this.remembered("situation", (origin) => situationOn(rows, origin, subject.isCurrent));
    this.reported = this.remembered("total", (end) => weeklyTotals(rows, end, 1)[0] ?? NaN);
    this.baseline = (origin) => {
      const flat = flatBaseline(weeklyTotals(rows, origin), subject.horizon);
      return flat && withinPeopleLeft(flat, this.peopleLeft(origin));
    };
    this.members = MEMBERS.map(({ name, project }) => this.paths(name, project));
    this.drifting = this.paths(DRIFTING_RENEWAL, driftingRenewal);
    this.blend = this.outsets("blend", (origin) => this.blendOn(origin));
  }

  /** How many people can still be a case. Infinite if the population is not known, or sets no such limit. */
  peopleLeft(origin: number): number {
    return this.subject.isCurrent ? Infinity : peopleLeft(this.rows, origin, this.subject.population);
  }

  /** The ensemble's first guesses from every week up to the last origin. The origins are whole weeks apart. */
  draft(origins: readonly number[]): Draft {
    const occasions = origins.map((day): Occasion => {
      const least = day === this.subject.versions?.origin ? this.subject.versions.least : undefined;
      return { ...this.occasion(day), least, steep: this.steep(day) };
    });
    return { track: this.blendTrack(Math.max(...origins)), occasions };
  }

  blendTrack(lastDay: number): Track {
    return this.track(this.blend, lastDay);
  }

  /** One member alone, by its name. */
  member(name: string): Method {
    if (name === DRIFTING_RENEWAL)
      return this.alone(name, (origin) => guessOf(this.drifting(origin)), FITTED_CALIBRATION_WEEKS);
    const paths = this.members[MEMBERS.findIndex((member) => member.name === name)];
    return this.alone(name, (origin) => guessOf(paths(origin)), CALIBRATION_WEEKS);
  }

  /** A fitted curve can miss the present level altogether, so its distance from the trend adds to its spread. */
  fitted(name: string, project: Projection): Method {
    const [own, trend] = [this.paths(name, project), this.paths("damped-trend", dampedTrend)];
    const guess: ByDay<FirstGuess> = (origin) => {
      const centres = own(origin);
      return centres && { centres, miss: centres[0] - (trend(origin) ?? centres)[0] };
    };
    return this.alone(name, guess, FITTED_CALIBRATION_WEEKS);
  }

  /** Each member's share of the ensemble, and its central total for each week ahead in the data's units. */
  shares(origin: number): MemberShare[] {
    const [unit, steep] = [this.situation(origin)?.unit ?? 1, this.steep(origin)];
    const shareOf = (name: string, weight: number, centres: number[] = []): MemberShare => {
      const flat = centres.slice(0, this.subject.horizon).map((centre) => LEVELS.map(() => unit * Math.expm1(centre)));
      return { name, weight, totals: withinPeopleLeft(flat, this.peopleLeft(origin)).map(([total]) => total) };
    };
    return [
      ...this.weights(origin).map((weight, at) =>
        shareOf(MEMBERS[at].name, weight * (1 - (steep?.weight ?? 0)), this.members[at](origin)),
      ),
      ...(steep ? [shareOf(DRIFTING_RENEWAL, steep.weight, steep.centres)] : []),
    ];
  }

  private remembered<Value>(name: string, compute: (day: number) => Value): (day: number) => Value {
    const known = this.known.get(name) ?? new Map<number, unknown>();
    this.known.set(name, known);
    return (day) => {
      if (!known.has(day)) known.set(day, compute(day));
      return known.get(day) as Value;
    };
  }

  private paths(name: string, project: Projection): ByDay<number[]> {
    return this.remembered(`path of ${name}`, (origin) => {
      const situation = this.situation(origin);
      return situation && this.path(project, situation);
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

  private outsets(name: string, guessOn: ByDay<FirstGuess>): ByDay<Outset> {
    return this.remembered(`outset of ${name}`, (origin) => {
      const situation = this.situation(origin);
      const guess = situation && guessOn(origin);
      return guess && outsetOf(situation, guess);
    });
  }

  private track(outsetOn: ByDay<Outset>, lastDay: number, mostWeeks = Infinity): Track {
    const weeks = Math.max(1, Math.min(mostWeeks, Math.floor((lastDay - (this.rows[0]?.end ?? lastDay)) / 7) + 1));
    const days = Array.from({ length: weeks }, (_, week) => lastDay - 7 * (weeks - 1 - week));
    return {
      lastDay,
      dated: this.subject.dated,
      outsets: days.map((day) => outsetOn(day) ?? null),
      totals: days.map(this.reported).map((total) => (Number.isNaN(total) ? null : total)),
    };
  }

  /** A method that is calibrated on its own recent errors, and neither corrected nor pooled. */
  private alone(name: string, guessOn: ByDay<FirstGuess>, pastOrigins: number): Method {
    const outsetOn = this.outsets(name, guessOn);
    return (origin) => {
      const outset = outsetOn(origin);
      if (!outset) return undefined;
      const { guesses } = learn([this.track(outsetOn, origin, pastOrigins + 1)], new Set([origin]), {
        corrects: false,
      });
      return quantilesOn(this.occasion(origin), outset, guesses[0].get(origin) ?? []).slice(0, this.subject.horizon);
    };
  }

  /** Each member's prior weight over the square of its recent squared error (after Bates and Granger 1969). */
  private weights(origin: number): number[] {
    const errors = MEMBERS.map(() => PRIOR_SQUARED_ERROR);
    for (let end = origin; end > origin - 7 * WEIGHTING_WEEKS; end -= 7) {
      const made = end - 7;
      const observed = Math.log1p(Math.max(-1, this.reported(end)) / (this.situation(made)?.unit ?? NaN));
      if (!(observed >= 0)) continue;
      for (const [at, paths] of this.members.entries()) errors[at] += (observed - (paths(made)?.[0] ?? observed)) ** 2;
    }
    const weights = MEMBERS.map(({ weight }, at) => (this.members[at](origin) ? weight / errors[at] ** 2 : 0));
    const total = sum(weights);
    return weights.map((weight) => weight / total);
  }

  /** The weighted mean of the members, on the log scale. Those that foresee a crash widen its lower side. */
  private blendOn(origin: number): FirstGuess {
    const [weights, paths] = [this.weights(origin), this.members.map((member) => member(origin))];
    const centres = this.meanOf(paths, weights, (centre) => centre);
    const gaps = this.meanOf(paths, weights, (centre, week) => Math.min(0, centre - centres[week]) ** 2);
    return { centres, downsides: gaps.map(Math.sqrt) };
  }

  private meanOf(
    paths: readonly (number[] | undefined)[],
    weights: readonly number[],
    valueOf: (centre: number, week: number) => number,
  ): number[] {
    return Array.from({ length: this.weeks }, (_, week) =>
      paths.reduce((total, path, at) => total + (path ? weights[at] * valueOf(path[week], week) : 0), 0),
    );
  }

  private steep(origin: number): Occasion["steep"] {
    const situation = this.situation(origin);
    const weight = situation ? steepWeight(situation) : 0;
    const centres = weight > 0 ? this.drifting(origin) : undefined;
    return centres && { weight, centres };
  }

  private occasion(day: number): Occasion {
    const { population, isCurrent } = this.subject;
    const limit =
      population === undefined ? {} : isCurrent ? { ceiling: population } : { peopleLeft: this.peopleLeft(day) };
    return { day, ...limit, late: this.lateSpread(day) };
  }

  /** From the quartiles where there are many versions: most revisions are small, and a few huge. */
  private lateSpread(origin: number): Occasion["late"] {
    const { versions, isCurrent } = this.subject;
    if (origin !== versions?.origin) return undefined;
    const weights = this.weights(origin);
    const guesses = versions.rows.flatMap((rows) => {
      const situation = situationOn(rows, origin, isCurrent);
      if (!situation) return [];
      const paths = MEMBERS.map(({ project }) => this.path(project, situation));
      const centres = this.meanOf(paths, weights, (centre) => centre);
      return [[situation.trend.level, ...centres].map((value) => value + Math.log(situation.unit))];
    });
    if (guesses.length === 0) return undefined;
    const [level, ...centres] = guesses[0].map((_, at) => {
      const own = guesses.map((guess) => guess[at]);
      return (quantile(own, 0.75) - quantile(own, 0.25)) / (own.length > 2 ? NORMAL_QUARTILES : 1);
    });
    return { level, centres };
  }
}

function guessOf(centres: number[] | undefined): FirstGuess | undefined {
  return centres && { centres };
}
