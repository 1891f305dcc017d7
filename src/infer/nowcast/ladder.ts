// The chain ladder: how much counts of each age grow by the next report. It compares each count only with itself, so
// neither the course of the outbreak nor the reports that are not yet due can bias it (Kalbfleisch and Lawless 1991).
import type { Snapshot } from "./snapshots.ts";

/** The half-lives, in steps, of the usual pattern and of the recent change in it. */
const [LONG_MEMORY, SHORT_MEMORY] = [40, 5];
/** Counts above this vary by more than chance, and so weigh about equally. */
const LARGE = 1000;
/** What each estimate leans on is worth so many reports: the smooth law, an age's rate, and no effect of weekday or time. */
const [LAW_REPORTS, AGE_REPORTS, NO_EFFECT_REPORTS] = [1, 6, 10];
/** Ages are pooled with those within this part of them. */
const REACH = 0.4;

/** The first age that is pooled with one, and the one after the last. */
export function agesNear(age: number, ages: number): [number, number] {
  const reach = Math.round(age * REACH);
  return [age - reach, Math.min(ages, age + reach + 1)];
}

/** What is to come, for each unit of a count. Each array goes by `weekday * (ages + 1) + age`. */
export interface Outlook {
  rises: Float64Array;
  falls: Float64Array;
}

/** Sums over pairs of successive snapshots, by weekday of the count and age at the first, with the older discounted. */
export class Tally {
  readonly bases: Float64Array;
  readonly rises: Float64Array;
  readonly falls: Float64Array;
  /** Of the base times the steps between the two. */
  readonly gaps: Float64Array;
  readonly weekdays: number;
  readonly ages: number;
  private readonly halflife: number;

  constructor(weekdays: number, ages: number, halflife: number) {
    [this.weekdays, this.ages, this.halflife] = [weekdays, ages, halflife];
    const blank = (): Float64Array => new Float64Array(weekdays * ages);
    [this.bases, this.rises, this.falls, this.gaps] = [blank(), blank(), blank(), blank()];
  }

  add(before: Snapshot, after: Snapshot): void {
    const { bases, rises, falls, gaps, weekdays, ages } = this;
    if (after.isRewritten) return;
    const gap = after.place - before.place;
    const kept = 0.5 ** (Math.min(gap, 7) / this.halflife);
    for (let cell = 0; cell < bases.length; cell++) {
      bases[cell] *= kept;
      rises[cell] *= kept;
      falls[cell] *= kept;
      gaps[cell] *= kept;
    }
    for (let age = 0; Math.min(age, before.open) < ages && age + gap < after.counts.length; age++) {
      const base = before.counts[age];
      const change = after.counts[age + gap] - base;
      if (Number.isNaN(change)) continue;
      const waited = Math.min(age, before.open);
      const cell = weekdayOfPlace(before.place - waited, weekdays) * ages + waited;
      const weight = 1 / (1 + Math.max(base, base + change) / LARGE);
      bases[cell] += weight * base;
      gaps[cell] += weight * base * gap;
      if (change > 0) rises[cell] += weight * change;
      else falls[cell] -= weight * change;
    }
  }

  /** One of the sums, over all weekdays. */
  byAge(sums: Float64Array): Float64Array {
    const totals = new Float64Array(this.ages);
    for (let cell = 0; cell < sums.length;) for (let age = 0; age < this.ages; age++) totals[age] += sums[cell++];
    return totals;
  }
}

export const longTally = (weekdays: number, ages: number): Tally => new Tally(weekdays, ages, LONG_MEMORY);

export const shortTally = (weekdays: number, ages: number): Tally => new Tally(weekdays, ages, SHORT_MEMORY);

/** Which of the weekdays a step has, in an order of no meaning. */
export const weekdayOfPlace = (place: number, weekdays: number): number => ((place % weekdays) + weekdays) % weekdays;

/** The usual rise for each unit of a count, by weekday and age. Where there are few reports it leans on `smooth`. */
export function usualRises(tally: Tally, smooth: Float64Array): Float64Array {
  const { weekdays, ages, bases, rises } = tally;
  const [allBases, allRises] = [tally.byAge(bases), tally.byAge(rises)];
  const pooled = smooth.map(
    (rate, age) => (rate * (allRises[age] + LAW_REPORTS)) / (rate * allBases[age] + LAW_REPORTS),
  );
  if (weekdays === 1) return pooled;
  // First the weekday of the report, at all ages alike. Then each weekday's own rate at each age.
  const [seen, due] = [
    new Float64Array(weekdays).fill(NO_EFFECT_REPORTS),
    new Float64Array(weekdays).fill(NO_EFFECT_REPORTS),
  ];
  for (let day = 0, cell = 0; day < weekdays; day++)
    for (let age = 0; age < ages; age++, cell++) {
      const weight = 1 / (1 + pooled[age]);
      seen[(day + age) % weekdays] += weight * rises[cell];
      due[(day + age) % weekdays] += weight * bases[cell] * pooled[age];
    }
  const rates = new Float64Array(bases.length);
  for (let day = 0, cell = 0; day < weekdays; day++)
    for (let age = 0; age < ages; age++, cell++) {
      const rate = (pooled[age] * seen[(day + age) % weekdays]) / due[(day + age) % weekdays];
      const prior = AGE_REPORTS * (1 + rate);
      rates[cell] = (rate * (rises[cell] + prior)) / (rate * bases[cell] + prior);
    }
  return rates;
}

/** By age, the recent rises over the usual ones. Neighbouring ages are pooled, and the more widely the older. */
export function recentChange(recent: Tally, usual: Float64Array): Float64Array {
  const { ages, bases, rises } = recent;
  const [seen, due] = [recent.byAge(rises), recent.byAge(bases.map((base, cell) => base * usual[cell]))];
  const odds = recent.byAge(usual);
  const [seenTo, dueTo] = [new Float64Array(ages + 1), new Float64Array(ages + 1)];
  for (let age = 0; age < ages; age++) {
    const weight = 1 / (1 + odds[age] / recent.weekdays);
    seenTo[age + 1] = seenTo[age] + weight * seen[age];
    dueTo[age + 1] = dueTo[age] + weight * due[age];
  }
  return seen.map((_, age) => {
    const [from, to] = agesNear(age, ages);
    return (seenTo[to] - seenTo[from] + NO_EFFECT_REPORTS) / (dueTo[to] - dueTo[from] + NO_EFFECT_REPORTS);
  });
}

/** Chains the rises, times `change`, and the falls from each age on. `beyond` is to come after the oldest. */
export function chain(tally: Tally, usual: Float64Array, change: Float64Array, beyond: number): Outlook {
  const { weekdays, ages } = tally;
  const [bases, allFalls, allGaps] = [tally.bases, tally.falls, tally.gaps].map((sums) => tally.byAge(sums));
  const [rises, falls] = [new Float64Array(weekdays * (ages + 1)), new Float64Array(weekdays * (ages + 1))];
  for (let day = 0; day < weekdays; day++) {
    const first = day * (ages + 1);
    rises[first + ages] = beyond;
    for (let age = ages - 1; age >= 0; age--) {
      const cell = day * ages + age;
      const gap = tally.bases[cell] > 0 ? tally.gaps[cell] / tally.bases[cell] : allGaps[age] / bases[age] || 1;
      const next = Math.min(ages, age + Math.max(1, gap));
      const [below, above, part] = [first + Math.floor(next), first + Math.ceil(next), next % 1];
      const [rise, fall] = [usual[cell] * change[age], allFalls[age] / (bases[age] + 1)];
      const growth = 1 + rise - fall;
      rises[first + age] = rise + growth * (rises[below] + part * (rises[above] - rises[below]));
      falls[first + age] = fall + growth * (falls[below] + part * (falls[above] - falls[below]));
    }
  }
  return { rises, falls };
}
