// Whether a region is in the same epidemic as the others. One in the other hemisphere, or one that is past its wave
// while theirs begin, has nothing to learn from them.
import { FadingMean } from "./calibration.ts";
import { type Entry, weightedMean } from "./entry.ts";
import { KINSHIP } from "./settings.ts";

/** The variances that chance gives the month's growth and the latest growth, as multiples of the reporting noise. */
const CHANCE = { slowGrowth: 0.1, growth: 2 };

export class Kinship {
  /** Each region's squared distance from the shared growth, over the square of that growth. */
  private readonly distances: FadingMean[];

  constructor(regions: number) {
    this.distances = Array.from({ length: regions }, () => new FadingMean(KINSHIP.memory));
  }

  /** Takes in one week. Gives each entry a share from 0 to 1, by how it has kept to the others and how it does now. */
  of(entries: readonly Entry[]): number[] {
    if (entries.length < 2) return [1];
    const slow = weightedMean(entries, ({ outset }) => outset.slowGrowth);
    const latest = weightedMean(entries, ({ outset }) => outset.growth);
    return entries.map(({ region, outset: { slowGrowth, growth, noise } }) => {
      const distance = this.distances[region];
      distance.add((slowGrowth - slow) ** 2 - CHANCE.slowGrowth * noise, slow ** 2 + KINSHIP.leastGrowth ** 2);
      const now = (growth - latest) ** 2 / (KINSHIP.farGrowth ** 2 + CHANCE.growth * noise);
      const lately = Math.max(0, distance.near(0, KINSHIP.leastGrowth ** 2)) / KINSHIP.halfAt;
      return 1 / (1 + lately ** 4) / (1 + now ** 2);
    });
  }
}
