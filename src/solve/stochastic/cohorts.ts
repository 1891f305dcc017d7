import type { Profile, Stay } from "../age-functions.ts";

export type Binomial = (count: number, chance: number) => number;

/** A table by age in steps, filled as far as it is read. */
export type AgeTable = (age: number) => number;

function tabulated(valueAt: (age: number) => number): AgeTable {
  const values: number[] = [];
  return (age) => {
    while (values.length <= age) values.push(valueAt(values.length));
    return values[age];
  };
}

/** The chance of leaving at the end of each step of a stay. It is made from the mean survival over each step, which keeps the mean stay. */
export function leavingTable({ survival, points }: Stay, step: number): AgeTable {
  const present = (age: number): number => {
    if (age === 0) return 1;
    if (points.length === 0) return survival((age + 0.5) * step);
    return points.reduce(
      (sum, { duration, probability }) => sum + probability * Math.min(1, Math.max(0, duration / step - age)),
      0,
    );
  };
  return tabulated((age) => (present(age) > 0 ? Math.max(0, 1 - present(age + 1) / present(age)) : 1));
}

/** A profile's mean over each step. */
export function weightTable({ cumulative }: Profile, step: number): AgeTable {
  return tabulated((age) => (cumulative((age + 1) * step) - cumulative(age * step)) / step);
}

/** People grouped by the step at which they entered. */
export class Cohorts {
  private readonly entered: number[];
  private readonly counts: number[];

  /** Empty, or a copy. */
  constructor(original?: Cohorts) {
    this.entered = original?.entered.slice() ?? [];
    this.counts = original?.counts.slice() ?? [];
  }

  add(step: number, count: number): void {
    if (this.entered.at(-1) === step) this.counts[this.counts.length - 1] += count;
    else if (count > 0) {
      this.entered.push(step);
      this.counts.push(count);
    }
  }

  /** Takes each person with a chance that depends on their age, and returns how many were taken. */
  thin(now: number, chance: AgeTable, binomial: Binomial): number {
    const { entered, counts } = this;
    let [taken, kept] = [0, 0];
    for (let cohort = 0; cohort < counts.length; cohort++) {
      const gone = binomial(counts[cohort], chance(now - entered[cohort]));
      taken += gone;
      if (gone === counts[cohort]) continue;
      entered[kept] = entered[cohort];
      counts[kept++] = counts[cohort] - gone;
    }
    entered.length = counts.length = kept;
    return taken;
  }

  weigh(now: number, weight: AgeTable): number {
    return this.counts.reduce((sum, count, cohort) => sum + count * weight(now - this.entered[cohort]), 0);
  }
}
