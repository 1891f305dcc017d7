// Goes through some series' past week by week, as a forecaster would have: score what has come in, then forecast.
import { errorSize, type Guess, scaleOf } from "../spread.ts";
import { outcomeOn, outsetOn, type Track } from "../track.ts";
import { Calibration } from "./calibration.ts";
import { Corrections, type Panel, type SeasonMemory, type Shifts } from "./corrections.ts";
import { type Entry, entryOf, type Miss, weightedMean } from "./entry.ts";
import { echoesOf } from "./seasons.ts";
import { LEARNT_WEEKS } from "./settings.ts";

export interface LearningOptions {
  /** False leaves the centres as they are, and only calibrates their spread. */
  corrects?: boolean;
  related?: SeasonMemory;
}

export interface LearntGuess extends Guess {
  shifts?: Shifts;
  /** The share of the change in its first guess that a region is left with, from 0 to 1. */
  persistence?: number;
}

export interface Learnt {
  /** For each track and each day that was asked for, a guess for each week ahead. */
  guesses: Map<number, LearntGuess[]>[];
  memory?: SeasonMemory;
}

/** One week's forecasts, as `guesses[ahead][entry]`, before calibration. */
interface Round {
  entries: Entry[];
  guesses: LearntGuess[][];
}

function panelOf(tracks: readonly Track[], lastDay: number): Panel {
  const firstDay = Math.min(lastDay, ...tracks.map((track) => track.lastDay - 7 * (track.outsets.length - 1)));
  const horizons = tracks.map(({ outsets }) => outsets.find((outset) => outset)?.centres.length ?? 0);
  return {
    regions: tracks.length,
    weeks: (lastDay - firstDay) / 7 + 1,
    horizons: Math.max(...horizons),
    firstDay,
    dated: tracks.every(({ dated }) => dated),
  };
}

function missesOf({ entries, guesses }: Round, ahead: number, tracks: readonly Track[], day: number): Miss[] {
  const misses: Miss[] = [];
  for (const [at, { region, outset, weight }] of entries.entries()) {
    const [outcome, guess] = [outcomeOn(tracks[region], day, outset), guesses[ahead][at]];
    if (Number.isNaN(outcome)) continue;
    const [ofFirst, ofCorrected] = [outcome - outset.centres[ahead], outcome - guess.centre];
    misses.push({ region, outset, weight, ofFirst, ofCorrected, scale: guess.scale, size: errorSize(guess, outcome) });
  }
  return misses;
}

/**
 * Corrects and calibrates the tracks' first guesses. Their weeks must end on one weekday. A guess made on a day rests
 * only on the outsets and totals up to that day, in every track.
 */
export function learn(tracks: readonly Track[], days: ReadonlySet<number>, options: LearningOptions = {}): Learnt {
  const panel = panelOf(tracks, Math.max(...days));
  const corrections = options.corrects === false ? undefined : new Corrections(panel, options.related);
  const calibration = new Calibration(panel.regions, panel.weeks, panel.horizons);
  const rounds = new Map<number, Round>();
  const wanted = tracks.map(() => new Map<number, LearntGuess[]>());

  function score(place: number, day: number): void {
    const sizes = tracks.map(() => ({ own: 0, shared: 0 }));
    for (let ahead = 0; ahead < panel.horizons; ahead++) {
      const round = rounds.get(place - ahead - 1);
      const misses = round ? missesOf(round, ahead, tracks, day) : [];
      corrections?.learn(place - ahead - 1, ahead, misses);
      if (misses.length === 0) continue;
      const shared = weightedMean(misses, ({ size }) => size);
      calibration.addShared(place - ahead - 1, ahead, shared, misses.length);
      for (const { region, size } of ahead < LEARNT_WEEKS ? misses : []) {
        sizes[region].own += size / LEARNT_WEEKS;
        sizes[region].shared += shared / LEARNT_WEEKS;
      }
    }
    sizes.forEach(({ own, shared }, region) => shared > 0 && calibration.addOwn(region, own, shared));
    rounds.delete(place - panel.horizons);
  }

  function guess(place: number, day: number, entries: Entry[]): void {
    const echoes = echoesOf(day, panel.firstDay, place);
    corrections?.weigh(entries);
    const persistence = corrections?.persistence;
    const guesses = Array.from({ length: panel.horizons }, (_, ahead) => {
      const all = corrections?.shifts(place, ahead, entries, echoes);
      return entries.map(({ outset }, at): LearntGuess => {
        const shifts = all?.[at];
        const centre = Math.max(
          0,
          outset.centres[ahead] + (shifts ? shifts.season + shifts.regions + shifts.record : 0),
        );
        return {
          centre,
          scale: scaleOf(outset, ahead, centre),
          downside: outset.downsides?.[ahead],
          shifts,
          persistence,
        };
      });
    });
    rounds.set(place, { entries, guesses });
    const stretches = guesses.map((_, ahead) => calibration.shared(place, ahead, echoes));
    if (!days.has(day)) return;
    for (const [at, { region }] of entries.entries())
      wanted[region].set(
        day,
        guesses.map((all, ahead) => ({
          ...all[at],
          scale: all[at].scale * calibration.stretch(region, ahead, stretches[ahead]),
        })),
      );
  }

  for (let place = 0; place < panel.weeks; place++) {
    const day = panel.firstDay + 7 * place;
    score(place, day);
    const entries = tracks.flatMap((track, region) => {
      const outset = outsetOn(track, day);
      return outset ? entryOf(region, outset) : [];
    });
    if (entries.length > 0) guess(place, day, entries);
  }
  return { guesses: wanted, memory: corrections?.memory };
}
