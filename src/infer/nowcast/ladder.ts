// The chain ladder: how much counts of each age grow by the next report. It compares each count only with itself, so
// neither the course of the outbreak nor the reports that are not yet due can bias it (Kalbfleisch and Lawless 1991).
import type { Snapshot } from "./snapshots.ts";
export const T: Record<string, number> = ((globalThis as { T?: Record<string, number> }).T ??= {});

/** The halflife of the usual pattern, in steps. */
const LONG_MEMORY = 40;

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
      const weight = 1 / (1 + Math.max(base, base + change) / (T.sat ?? 300));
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

export const longTally = (weekdays: number, ages: number): Tally => new Tally(weekdays, ages, T.long ?? LONG_MEMORY);

/** Which of the weekdays a step has, in an order of no meaning. */
export const weekdayOfPlace = (place: number, weekdays: number): number => ((place % weekdays) + weekdays) % weekdays;

/** The usual rise for each unit of a count, by weekday and age. Where there are few reports it leans on `smooth`. */
export function usualRises(tally: Tally, smooth: Float64Array): Float64Array {
  const { weekdays, ages, bases, rises } = tally;
  const [allBases, allRises] = [tally.byAge(bases), tally.byAge(rises)];
  const k0 = T.k0 ?? 1;
  const pooled = smooth.map((rate, age) => (rate * (allRises[age] + k0)) / (rate * allBases[age] + k0));
  if (weekdays === 1) return pooled;
  const k1 = T.k1 ?? 10;
  const [seen, due] = [new Float64Array(weekdays).fill(k1), new Float64Array(weekdays).fill(k1)];
  for (let day = 0, cell = 0; day < weekdays; day++)
    for (let age = 0; age < ages; age++, cell++) {
      const weight = 1 / (1 + pooled[age]);
      seen[(day + age) % weekdays] += weight * rises[cell];
      due[(day + age) % weekdays] += weight * bases[cell] * pooled[age];
    }
  const rates = new Float64Array(bases.length);
  const k2 = T.k2 ?? 10;
  for (let day = 0, cell = 0; day < weekdays; day++)
    for (let age = 0; age < ages; age++, cell++) {
      const rate = (pooled[age] * seen[(day + age) % weekdays]) / due[(day + age) % weekdays];
      const prior = k2 * (1 + rate);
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
  const k3 = T.k3 ?? 10;
  return seen.map((_, age) => {
    const reach = Math.round(age * (T.reach ?? 0.4));
    const [from, to] = [age - reach, Math.min(ages, age + reach + 1)];
    return (seenTo[to] - seenTo[from] + k3) / (dueTo[to] - dueTo[from] + k3);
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
