// Finishes the ensemble's forecasts for many regions at once, since each learns from the others.
import type { SeasonMemory, Shifts } from "./learning/corrections.ts";
import { learn } from "./learning/learn.ts";
import { type Occasion, quantilesOn } from "./occasion.ts";
import { outsetOn, type Track } from "./track.ts";

/** All that one region's own counts give towards the ensemble's forecasts on some days. Plain data. */
export interface Draft {
  track: Track;
  occasions: Occasion[];
  /** Drafts learn together only if this is the same, so that none draws on what was published after its own data. */
  published?: number;
}

export interface Finished {
  /** For each week ahead. */
  quantiles: number[][];
  shifts: Shifts[];
  /** How many other regions it learnt from. */
  others: number;
}

export interface Sharing {
  /** False keeps each region to its own counts. */
  borrow?: boolean;
  related?: SeasonMemory;
}

/** The places of the drafts that learn together: those whose weeks end on one weekday. */
export function circlesOf(drafts: readonly Pick<Draft, "track" | "published">[], borrow = true): number[][] {
  const circles = new Map<string, number[]>();
  for (const [at, { track, published }] of drafts.entries()) {
    const key = borrow
      ? [((track.lastDay % 7) + 7) % 7, track.dated, published, published && track.lastDay].join()
      : String(at);
    circles.set(key, [...(circles.get(key) ?? []), at]);
  }
  return [...circles.values()];
}

/** For each draft, its forecasts by day. */
export function finishDrafts(drafts: readonly Draft[], { borrow, related }: Sharing = {}): Map<number, Finished>[] {
  const finished = drafts.map(() => new Map<number, Finished>());
  for (const circle of circlesOf(drafts, borrow)) {
    const days = new Set(circle.flatMap((at) => drafts[at].occasions.map(({ day }) => day)));
    if (days.size === 0) continue;
    const tracks = circle.map((at) => drafts[at].track);
    const { guesses } = learn(tracks, days, { related });
    const present = new Map([...days].map((day) => [day, tracks.filter((track) => outsetOn(track, day)).length]));
    for (const [place, at] of circle.entries())
      for (const occasion of drafts[at].occasions) {
        const [outset, own] = [outsetOn(tracks[place], occasion.day), guesses[place].get(occasion.day)];
        if (!outset || !own) continue;
        finished[at].set(occasion.day, {
          quantiles: quantilesOn(occasion, outset, own),
          shifts: own.flatMap(({ shifts }) => shifts ?? []),
          others: (present.get(occasion.day) ?? 1) - 1,
        });
      }
  }
  return finished;
}
