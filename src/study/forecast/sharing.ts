// What a forecast may learn from beyond its own series.
import type { Series } from "../../data/series.ts";
import { toDayNumber, toIsoDate } from "../../data/time-axis.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { countOf } from "../../errors/wording.ts";
import { toRegions } from "../../infer/by-region.ts";
import { attempt } from "../../errors/attempt.ts";
import { circlesOf, type Sharing } from "./ensemble.ts";
import { Forecaster } from "./forecaster.ts";
import type { SeasonMemory } from "./learning/corrections.ts";
import { learn } from "./learning/learn.ts";
import { type Choice, ENSEMBLE } from "./methods.ts";
import { LONGEST_HORIZON, type Track } from "./track.ts";
import { subjectOf, weeklyReports } from "./weekly-reports.ts";

export interface SharingOptions {
  /** False forecasts each region from its own counts alone. */
  borrow?: boolean;
  /** A longer dated series with like seasons, or several regions of one. The ensemble learns the yearly shape from it too. */
  related?: Series | readonly Series[];
}

const FEWEST_RELATED_WEEKS = 52;

function trackOf(series: Series): Track {
  const { rows, lastDay } = weeklyReports(series);
  return new Forecaster(rows, subjectOf(series, LONGEST_HORIZON)).blendTrack(lastDay);
}

/** Of regions whose weeks end on different weekdays, those of the commonest are used. */
function memoryOf(related: readonly Series[]): SeasonMemory | undefined {
  const tried = related.map((series) => attempt(() => trackOf(series)));
  const drafts = tried.flatMap((own) => ("result" in own ? { track: own.result } : []));
  const [first] = tried;
  if (drafts.length === 0 && "refusal" in first) throw new InputError(`In ${option("related")}: ${first.refusal}`);
  const [circle] = circlesOf(drafts).sort((a, b) => b.length - a.length);
  const tracks = circle.map((at) => drafts[at].track);
  const weeks = Math.max(...tracks.map(({ outsets }) => outsets.length));
  if (!tracks.some(({ totals }) => totals.some((total) => total)))
    throw new InputError(
      `${option("related")} has no cases, and so no yearly shape. Check its column, or leave it out.`,
    );
  if (weeks < FEWEST_RELATED_WEEKS)
    throw new InputError(
      `${option("related")} covers ${countOf(weeks, "week")}, too few to show a yearly shape. Give one of ${FEWEST_RELATED_WEEKS} or more, or leave it out.`,
    );
  return learn(tracks, new Set([Math.max(...tracks.map(({ lastDay }) => lastDay))])).memory;
}

export function sharingOf(
  { borrow, related }: SharingOptions,
  regions: readonly Series[],
  choices: readonly Choice[],
): Sharing {
  if (related === undefined) return { borrow };
  if (!choices.includes(ENSEMBLE))
    throw new InputError(`Only the ensemble learns from ${option("related")}. Leave out that, or ${option("model")}.`);
  const others = toRegions(related);
  if (![...regions, ...others].every(({ time }) => typeof time[0] === "string"))
    throw new InputError(
      `${option("related")} is matched to the data by the time of year, so both need dates. One has plain numbers for times.`,
    );
  const memory = memoryOf(others);
  const lastDay = Math.max(...regions.map(({ time }) => toDayNumber(time[time.length - 1])));
  if (memory && memory.firstDay > lastDay - 7 * FEWEST_RELATED_WEEKS)
    throw new InputError(
      `${option("related")} starts on ${toIsoDate(memory.firstDay)}, less than a year before the data end, and only earlier years are learnt from. Give an older series, or leave it out.`,
    );
  return { borrow, related: memory };
}
