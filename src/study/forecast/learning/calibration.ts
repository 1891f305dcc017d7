// How much past errors say that a forecast's spread should be stretched.
import { type Echo, recall } from "./seasons.ts";
import { CALIBRATION, YEARS_MEMORY } from "./settings.ts";

const { memory, prior, shrinkage } = CALIBRATION;
/** However well a series has been forecast, some doubt remains. */
const LEAST_STRETCH = 0.15;

/** A mean in which each value counts less than the next. */
export class FadingMean {
  private total = 0;
  private count = 0;
  private readonly kept: number;

  constructor(kept: number) {
    this.kept = kept;
  }

  add(value: number, weight = 1): void {
    this.total = this.kept * this.total + value;
    this.count = this.kept * this.count + weight;
  }

  /** As if `count` more values had been `prior`. */
  near(prior: number, count: number): number {
    return (this.total + count * prior) / (this.count + count);
  }
}

/** The sizes of the errors so many weeks ahead, over all regions. 1 is the size that was expected. */
interface Sizes {
  recent: FadingMean;
  overYears: FadingMean;
  priorErrors: number;
  /** By the place of the week from which the forecast was made: the size, and the season's factor at that time. */
  byWeek: Float64Array;
  seasonal: Float64Array;
}

/** The product of four factors: for the horizon, the latest weeks, the time of year and the region. */
export class Calibration {
  private readonly horizons: Sizes[];
  private readonly latest = new FadingMean(memory.short);
  private readonly regions: FadingMean[];
  private readonly weeksScored: Int32Array;

  constructor(regions: number, weeks: number, horizons: number) {
    this.regions = Array.from({ length: regions }, () => new FadingMean(memory.region));
    this.weeksScored = new Int32Array(regions);
    this.horizons = Array.from({ length: horizons }, () => ({
      recent: new FadingMean(memory.long),
      overYears: new FadingMean(YEARS_MEMORY),
      priorErrors: prior.count,
      byWeek: new Float64Array(weeks).fill(NaN),
      seasonal: new Float64Array(weeks).fill(1),
    }));
  }

  /** The mean size of the errors of some regions, in the forecasts made at `place`. They are far from independent. */
  addShared(place: number, ahead: number, size: number, regions: number): void {
    const own = this.horizons[ahead];
    const worth = Math.sqrt(regions) * Math.min(1, place / CALIBRATION.youngWeeks);
    const outOfSeason = size / own.seasonal[place];
    own.byWeek[place] = size;
    own.overYears.add(size);
    own.recent.add(worth * outOfSeason, worth);
    own.priorErrors *= prior.memory ** worth;
    if (ahead === 0) this.latest.add(worth * outOfSeason, worth);
  }

  /** One week's errors in a region, and those of all regions in the same forecasts. */
  addOwn(region: number, size: number, sharedSize: number): void {
    this.regions[region].add(size, sharedSize);
    this.weeksScored[region]++;
  }

  shared(place: number, ahead: number, echoes: readonly Echo[]): number {
    const own = this.horizons[ahead];
    const { total, years } = recall(own.byWeek, echoes);
    own.seasonal[place] = (total / own.overYears.near(1, 1) + shrinkage.season) / (years + shrinkage.season);
    const [first] = this.horizons;
    const usualAtFirst = first.recent.near(1, first.priorErrors);
    const lately = usualAtFirst > 0 ? this.latest.near(usualAtFirst, shrinkage.short) / usualAtFirst : 1;
    const usual = own.recent.near((ahead + 1) ** prior.power, own.priorErrors);
    return Math.max(LEAST_STRETCH, usual * own.seasonal[place] * lately);
  }

  /** A region that has hardly been forecast is not trusted to be as predictable as the others. */
  stretch(region: number, ahead: number, shared: number): number {
    const least = (ahead + 1) ** prior.power * (1 - this.weeksScored[region] / CALIBRATION.youngWeeks);
    return Math.max(least, shared * this.regions[region].near(1, shrinkage.region));
  }
}
