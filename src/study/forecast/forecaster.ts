import { quantile } from "../../numerics/statistics.ts";
import type { Report } from "../../observe/reports.ts";
import { flatBaseline } from "./baseline.ts";
import { DayMemory } from "./day-memory.ts";
import type { Draft } from "./ensemble.ts";
import { learn } from "./learning/learn.ts";
import { LEARNT_WEEKS } from "./learning/settings.ts";
import { LEVELS } from "./levels.ts";
import { blendOf, type Paths, WEIGHTING_WEEKS, weightsOf } from "./members/blend.ts";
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
  private readonly memory: DayMemory;
  private readonly reported: (end: number) => number;
  private readonly members: ByDay<number[]>[];
  private readonly allPaths: (origin: number) => Paths;
  private readonly blend: ByDay<Outset>;
  private readonly drifting: ByDay<number[]>;

  /** An `earlier` forecaster, of another copy of the series, saves work. */
  constructor(rows: readonly Report[], subject: Subject, earlier?: Forecaster) {
    [this.rows, this.subject, this.weeks] = [rows, subject, Math.max(subject.horizon, LEARNT_WEEKS)];
    this.memory = new DayMemory(rows, earlier?.memory);
    this.situation = this.memory.of("situation", (origin) => situationOn(rows, origin, subject.isCurrent));
    this.reported = this.memory.of("total", (end) => weeklyTotals(rows, end, 1)[0] ?? NaN);
    this.baseline = (origin) => {
      const flat = flatBaseline(weeklyTotals(rows, origin), subject.horizon);
      return flat && withinPeopleLeft(flat, this.peopleLeft(origin));
    };
    this.members = MEMBERS.map(({ name, project }) => this.paths(name, project));
    this.allPaths = this.memory.of("paths", (origin) => this.members.map((member) => member(origin)));
    this.drifting = this.paths(DRIFTING_RENEWAL, driftingRenewal);
    this.blend = this.outsets("blend", (origin) => blendOf(this.allPaths(origin), this.weights(origin), this.weeks));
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

  private paths(name: string, project: Projection): ByDay<number[]> {
    return this.memory.of(`path of ${name}`, (origin) => {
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
    return this.memory.of(`outset of ${name}`, (origin) => {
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

  private weights(origin: number): number[] {
    const record = Array.from({ length: WEIGHTING_WEEKS }, (_, back) => origin - 7 * back).flatMap((end) => {
      const observed = Math.log1p(Math.max(-1, this.reported(end)) / (this.situation(end - 7)?.unit ?? NaN));
      return observed >= 0 ? { paths: this.allPaths(end - 7), observed } : [];
    });
    return weightsOf(this.allPaths(origin), record);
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
      const { centres } = blendOf(paths, weights, this.weeks);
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
