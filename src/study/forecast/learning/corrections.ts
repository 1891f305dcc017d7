// Two regressions of the first guesses' errors: one for what all regions share, and one for what sets each apart.
import { dot } from "../../../numerics/linear.ts";
import { RunningRegression } from "../../../numerics/running-regression.ts";
import { driftOver } from "../spread.ts";
import { FadingMean } from "./calibration.ts";
import { type Entry, type Miss, weightedMean } from "./entry.ts";
import { Kinship } from "./kinship.ts";
import { type Echo, echoesOf, recall, shapeOf } from "./seasons.ts";
import { EVIDENCE, KINSHIP, LEARNT_WEEKS, SEASONS, YEARS_MEMORY } from "./settings.ts";
import {
  FIRST_SEASON_SIGN,
  HEIGHT,
  ownPriors,
  ownSigns,
  seasonSigns,
  sharedPriors,
  sharedTrendSigns,
  trendSigns,
} from "./signs.ts";

/** In the log total. A larger miss is an artefact, and no year is remembered as having missed by more than the second. */
const LARGEST_MISS = 2;
const largestRemembered = (ahead: number): number => 0.3 * (ahead + 1) ** 0.7;
/** The mean absolute value of a normal error, over its sd. */
const MEAN_ABSOLUTE = 0.8;

/** How the first guesses of some series missed, by weeks ahead and then by week from `firstDay`. NaN is unknown. */
export interface SeasonMemory {
  firstDay: number;
  misses: Float64Array[];
}

/** What is added to a first guess's log total, and why. */
export interface Shifts {
  /** The same weeks of earlier years. */
  season: number;
  /** The other regions. */
  regions: number;
  /** How guesses from a like trend have fared. */
  record: number;
}

interface Made {
  signs: number[];
  shift: number;
  /** By region. */
  own: number[][];
  kin: number[];
}

const within = (value: number, limit: number): number => Math.max(-limit, Math.min(limit, value));
/** A take-off, or a week at over four times the usual total, teaches little about the rest. */
const ordinariness = ({ outset: { takeOff, height } }: Entry): number => 1 - Math.max(takeOff, Math.min(1, height - 1));
const scaled = ({ season, regions, record }: Shifts, by: number): Shifts => ({
  season: by * season,
  regions: by * regions,
  record: by * record,
});
const blank = (weeks: number): Float64Array => new Float64Array(weeks).fill(NaN);

/** What is kept for one number of weeks ahead. Lists go by the place of the week from which a forecast was made. */
class Horizon {
  readonly made = new Map<number, Made>();
  readonly heights: Float64Array;
  readonly misses: Float64Array;
  /** Each region's misses, beyond its part of those shared. */
  readonly apart: Float64Array[];
  /** The mean absolute shared error that corrections have left. */
  readonly left = new FadingMean(YEARS_MEMORY);

  constructor(regions: number, weeks: number) {
    [this.heights, this.misses] = [blank(weeks), blank(weeks)];
    this.apart = Array.from({ length: regions }, () => blank(weeks));
  }
}

export interface Panel {
  regions: number;
  weeks: number;
  horizons: number;
  firstDay: number;
  dated: boolean;
}

/** Learns week by week, in order, so that nothing later can reach a correction. */
export class Corrections {
  private readonly panel: Panel;
  private readonly related: SeasonMemory | undefined;
  private readonly horizons: Horizon[];
  private readonly shared = new RunningRegression(sharedPriors("weekly").length);
  private readonly own = new RunningRegression(ownPriors("weekly").length);
  private readonly kinship: Kinship;
  private kin: number[] = [];
  private weights = { shared: [] as number[], own: [] as number[] };

  constructor(panel: Panel, related?: SeasonMemory) {
    [this.panel, this.related] = [panel, related];
    this.kinship = new Kinship(panel.regions);
    this.horizons = Array.from({ length: panel.horizons }, () => new Horizon(panel.regions, panel.weeks));
  }

  get memory(): SeasonMemory {
    return { firstDay: this.panel.firstDay, misses: this.horizons.map(({ misses }) => misses) };
  }

  /** By this week's weights, the first of which is that of the change in the first guess. */
  get persistence(): number {
    return Math.max(0, Math.min(1, 1 + (this.weights.own[0] ?? this.weights.shared[0])));
  }

  /** Takes in how the forecasts made at `place` turned out. An error beyond the usual counts by its size, not its square. */
  learn(place: number, ahead: number, misses: readonly Miss[]): void {
    const horizon = this.horizons[ahead];
    const made = horizon.made.get(place);
    horizon.made.delete(place);
    if (!made || misses.length === 0) return;
    const shared = weightedMean(misses, ({ ofFirst }) => within(ofFirst, LARGEST_MISS));
    const left = shared - made.shift;
    const sd = horizon.left.near(MEAN_ABSOLUTE * driftOver(ahead + 1), 10) / MEAN_ABSOLUTE;
    const weightOf = (worth: number, error: number, usual: number): number =>
      ahead < LEARNT_WEEKS ? worth / (usual * Math.max(usual, Math.abs(error))) : 0;
    this.shared.add(made.signs, shared, weightOf(EVIDENCE.shared.worth * weightedMean(misses, ordinariness), left, sd));
    horizon.misses[place] = within(shared, largestRemembered(ahead));
    horizon.left.add(Math.min(Math.abs(left), 3 * sd));
    if (misses.length < 2) return;
    for (const { region, ofFirst, ofCorrected, scale } of misses) {
      const apart = within(ofFirst, LARGEST_MISS) - made.kin[region] * shared;
      horizon.apart[region][place] = within(apart, largestRemembered(ahead));
      this.own.add(made.own[region], apart, weightOf(EVIDENCE.own.worth, ofCorrected - made.kin[region] * left, scale));
    }
  }

  /** Weighs the signs by all that has been learnt, for this week's entries. */
  weigh(entries: readonly Entry[]): void {
    const counts = weightedMean(entries, ({ outset }) => outset.perWeek) > 4 ? "daily" : "weekly";
    this.weights = {
      shared: this.shared.coefficients(sharedPriors(counts)),
      own: entries.length > 1 ? this.own.coefficients(ownPriors(counts)) : [],
    };
    this.kin = this.kinship.of(entries);
    this.shared.fade(EVIDENCE.shared.memory);
    this.own.fade(EVIDENCE.own.memory);
  }

  /**
   * For each entry. It has a part in what is shared only as far as it is kin to the others. A take-off is unlike
   * the weeks that were learnt from, and is left as it is. So is a count of 0.
   */
  shifts(place: number, ahead: number, entries: readonly Entry[], echoes: readonly Echo[]): Shifts[] {
    const { weights, kin } = this;
    const horizon = this.horizons[ahead];
    const trends = entries.map(({ outset }) => trendSigns(outset, ahead));
    const means = trends[0].map((_, sign) => weightedMean(entries, (__, at) => trends[at][sign]));
    const signs = this.sharedSigns(place, ahead, means, echoes);
    const made: Made = { signs, shift: dot(weights.shared, signs), own: [], kin: [] };
    horizon.made.set(place, made);
    const season = dot(weights.shared.slice(FIRST_SEASON_SIGN), signs.slice(FIRST_SEASON_SIGN));
    const pooled = { season, regions: 0, record: made.shift - season };
    return entries.map(({ region, outset }, at) => {
      const kept = (1 - outset.takeOff) * -Math.expm1(-outset.level);
      if (entries.length < 2) return scaled(pooled, kept);
      const { total, years } = recall(horizon.apart[region], echoes);
      const apart = total / (years + SEASONS.blankYears);
      const own = ownSigns(trends[at], means, kin[at], outset, apart);
      [made.own[region], made.kin[region]] = [own, kin[at]];
      const ownSeason = weights.own[own.length - 1] * apart;
      const most = KINSHIP.mostPull * (ahead + 2);
      const shifts = {
        season: kin[at] * (season + ownSeason) + (1 - kin[at]) * weights.shared[FIRST_SEASON_SIGN] * apart,
        regions: most * Math.tanh((dot(weights.own, own) - ownSeason) / most),
        record: kin[at] * pooled.record,
      };
      return scaled(shifts, kept);
    });
  }

  /** The wilder a series, the more years it takes to show a season, unless a related one was given to show it. */
  private sharedSigns(place: number, ahead: number, means: readonly number[], echoes: readonly Echo[]): number[] {
    const { panel, related } = this;
    const { heights, misses, left } = this.horizons[ahead];
    const day = panel.firstDay + 7 * place;
    const usualError = SEASONS.usualError * (ahead + 1);
    const error = left.near(usualError, 2);
    const blankYears = SEASONS.blankYears * (error / usualError) ** 2;
    const theirs = related?.misses[ahead] ?? [];
    const theirEchoes = related ? echoesOf(day, related.firstDay, theirs.length) : [];
    const shapes = [shapeOf(misses, echoes), shapeOf(theirs, theirEchoes, SEASONS.relatedYears)];
    const usual = recall(heights, echoes);
    heights[place] = means[HEIGHT];
    return [
      ...sharedTrendSigns(means, usual, blankYears),
      ...seasonSigns(
        shapes,
        related ? Math.min(blankYears, SEASONS.blankYears) : blankYears,
        panel.dated ? day + 3.5 * ahead : undefined,
      ),
    ];
  }
}
