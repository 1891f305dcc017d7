// How far off the ladder was at earlier dates, judged by what has come since.
import { agesNear, type Outlook, weekdayOfPlace } from "./ladder.ts";
import type { Snapshot } from "./snapshots.ts";

/** The half-life of a miss, in steps. */
const MEMORY = 30;
/** The sd of the error before any replay, and the most that it can be. */
const [PRIOR_SD, LARGEST_SD] = [0.5, 1];
/** How many dates' misses that sd is worth, and a bias of 0. */
const PRIOR_DATES = { sd: 1, bias: 3 };
/** How many pairs of misses a correlation of a half is worth. */
const PRIOR_PAIRS = 5;
/** Successive misses are alike, so a bias up to this is put down to chance. Only the rest is corrected. */
const CHANCE_BIAS = 0.1;

/** An earlier date's snapshot, and what was then expected. */
export interface Attempt {
  snapshot: Snapshot;
  outlook: Outlook;
}

/** One count at one earlier date: the logarithm of what came over what was expected. */
export interface Miss {
  place: number;
  age: number;
  error: number;
  /** The part of a true error that shows, which is small where few reports were due, and the variance from chance. */
  gain: number;
  noise: number;
  weight: number;
}

/** A count that is still growing weighs by the part of its growth that has been seen. Halves keep the logarithms finite. */
export function missesOf(attempts: readonly Attempt[], now: Snapshot, weekdays: number, side: keyof Outlook): Miss[] {
  const misses: Miss[] = [];
  for (const { snapshot, outlook } of attempts) {
    const { rises, falls } = outlook;
    const width = rises.length / weekdays;
    const elapsed = now.place - snapshot.place;
    const recency = 0.5 ** (elapsed / MEMORY);
    for (let age = 0; age < width - 1 && age + elapsed < now.counts.length; age++) {
      const first = weekdayOfPlace(snapshot.place - age, weekdays) * width;
      const [from, to] = [first + age, first + Math.min(width - 1, age + elapsed)];
      const growth = (1 + rises[from] - falls[from]) / (1 + rises[to] - falls[to]);
      const odds = outlook[side][from] - growth * outlook[side][to];
      const base = snapshot.counts[age];
      const added = now.added[age + elapsed] - snapshot.added[age];
      const came = side === "rises" ? added : Math.max(0, base + added - now.counts[age + elapsed]);
      if (!(odds > 0 && base + came > 0)) continue;
      const kept = (base + came) / (1 + odds);
      const due = kept * odds;
      const gain = (due / (due + 0.5) + (odds * kept) / (kept + 0.5)) / (1 + odds);
      misses.push({
        place: snapshot.place,
        age,
        error: Math.log(((came + 0.5) * (kept + 0.5)) / ((base + 0.5) * (due + 0.5))),
        gain,
        noise: (due / (1 + odds)) * (1 / (due + 0.5) + 1 / (kept + 0.5)) ** 2,
        weight: recency * Math.min(1, Math.log1p(odds) / Math.log1p(outlook[side][from])) ** 2,
      });
    }
  }
  return misses;
}

/** The error of the logarithm of what is to come, by age. */
export interface Errors {
  biases: Float64Array;
  sds: Float64Array;
}

/** Maximum likelihood, with neighbouring ages pooled, and a prior that stands until some dates have been replayed. */
export function errorsOf(misses: readonly Miss[], ages: number): Errors {
  const [biases, sds] = [new Float64Array(ages), new Float64Array(ages).fill(PRIOR_SD)];
  for (let round = 0; round < 4; round++) {
    const [shifts, precisions, excesses, informations] = [0, 1, 2, 3].map(() => new Float64Array(ages));
    for (const { age, error, gain, noise, weight } of misses) {
      const variance = noise + (gain * sds[age]) ** 2;
      const part = (gain * sds[age]) ** 2 / variance;
      shifts[age] += (weight * part * error) / gain;
      precisions[age] += weight * part;
      excesses[age] += (weight * part ** 2 * ((error - gain * biases[age]) ** 2 - noise)) / gain ** 2;
      informations[age] += weight * part ** 2;
    }
    for (let age = 0; age < ages; age++) {
      const [from, to] = agesNear(age, ages);
      const near = (sums: Float64Array): number => {
        let total = 0;
        for (let other = from; other < to; other++) total += sums[other];
        return total / (to - from);
      };
      const shift = near(shifts) / (near(precisions) + PRIOR_DATES.bias);
      biases[age] = Math.sign(shift) * Math.max(0, Math.abs(shift) - CHANCE_BIAS);
      sds[age] = Math.min(
        LARGEST_SD,
        Math.sqrt(
          (Math.max(0, near(excesses)) + PRIOR_DATES.sd * PRIOR_SD ** 2) / (near(informations) + PRIOR_DATES.sd),
        ),
      );
    }
  }
  return { biases, sds };
}

/** Between the errors of neighbouring counts at one date, leaning to a half. */
export function correlationOf(misses: readonly Miss[], { sds }: Errors): number {
  let [together, apart] = [PRIOR_PAIRS / 2, PRIOR_PAIRS];
  for (let index = 1; index < misses.length; index++) {
    const [one, other] = [misses[index - 1], misses[index]];
    if (one.place !== other.place || other.age !== one.age + 1) continue;
    const [first, second] = [one.gain * sds[one.age], other.gain * sds[other.age]];
    const weight = (other.weight * first * second) / ((first ** 2 + one.noise) * (second ** 2 + other.noise));
    together += weight * one.error * other.error;
    apart += weight * first * second;
  }
  return Math.min(0.95, Math.max(0, together / apart));
}
