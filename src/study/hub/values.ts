// The numbers of one part of a submission, for one region.
import { toDayNumber } from "../../data/time-axis.ts";
import { option } from "../../errors/option.ts";
import { normalCdf } from "../../numerics/normal.ts";
import { mean, quantileOfSorted } from "../../numerics/statistics.ts";
import type { DatedRound } from "./calendar.ts";
import { CATEGORIES, categoryOf, changeRuleOn } from "./change.ts";
import { evenScores, scoreOf, type Distribution } from "./distribution.ts";
import type { Outlook } from "./outlook.ts";
import { pathScores } from "./paths.ts";
import { peaksOf } from "./peak.ts";
import type { HubWeek, Part } from "./plan.ts";
import type { OutputType, Value } from "./tasks.ts";

/** A power of two, so that shares of the paths are written exactly and add up to 1 in any order. */
export const PATHS = 2048;
const USUAL_SAMPLES = 100;
const DIGITS = 8;
const EVEN = evenScores(PATHS);

/** A row's week, output type id and value. A sample's id is its number from 0. */
export interface Entry {
  week?: HubWeek;
  id: Value | null;
  value: number;
}

export interface Subject {
  /** Tells its samples from those of other regions. */
  name: string;
  outlook: Outlook;
  population?: number;
  /** Whether the hub joins the regions' samples. */
  isJoint: boolean;
  /** The scores of `PATHS` paths, for as many weeks as were forecast. */
  scores: readonly Float64Array[];
}

export const sampleCount = ({ sampling, ids }: OutputType): number =>
  sampling ? Math.min(sampling.most, Math.max(sampling.least, USUAL_SAMPLES)) : ids.all.length;

/** Counts stay whole even where the schema allows fractions: FluSight demands that outside its tasks.json. */
function written(value: number, { name, isWhole, minimum, maximum }: OutputType, outlook: Outlook): number {
  if (isWhole || (outlook.isWhole && name !== "mean"))
    return Math.min(Math.max(Math.round(value), Math.ceil(minimum)), Math.floor(maximum));
  return Math.min(Math.max(Number(value.toPrecision(DIGITS)), minimum), maximum);
}

function summaries(at: Distribution, output: OutputType, outlook: Outlook): Entry[] {
  const { name, ids } = output;
  const ascending = ids.all.toSorted((a, b) => Number(a) - Number(b));
  if (name === "quantile")
    return ascending.map((id) => ({ id, value: written(at(scoreOf(Number(id))), output, outlook) }));
  if (name !== "cdf")
    return [{ id: null, value: written(name === "mean" ? mean(EVEN.map(at)) : at(0), output, outlook) }];
  const values = EVEN.map((score) => (outlook.isWhole ? Math.round(at(score)) : at(score)));
  return ascending.map((id) => ({ id, value: (values.findLastIndex((value) => value <= Number(id)) + 1) / PATHS }));
}

/** The share of the paths in each class. An empty class takes one from the fullest: a log score punishes 0 without limit. */
function shares(classes: ArrayLike<number>, count: number): number[] {
  const tally = new Array<number>(count).fill(0);
  for (let path = 0; path < classes.length; path++) tally[classes[path]]++;
  tally[tally.indexOf(Math.max(...tally))] -= tally.filter((paths) => paths === 0).length;
  return tally.map((paths) => Math.max(1, paths) / PATHS);
}

function weeklyEntries({ output, weeks }: Part, { name, outlook, isJoint, scores }: Subject): Entry[] | string {
  const known = weeks.flatMap((week) => {
    const at = outlook.week(week.end);
    return at ? { week, at } : [];
  });
  if (known.length < weeks.length) return "a required week has no count";
  if (output.name !== "sample")
    return known.flatMap(({ week, at }) => summaries(at, output, outlook).map((entry) => ({ ...entry, week })));
  const own = pathScores(sampleCount(output), scores.length, name, isJoint);
  const values = weeks.map(({ end }) => outlook.along(end, own));
  return Array.from(own[0].keys()).flatMap((id) =>
    weeks.map((week, place) => ({ week, id, value: written(values[place][id], output, outlook) })),
  );
}

function changeEntries(
  { weeks }: Part,
  { outlook, population, scores }: Subject,
  { day, lastWeek }: DatedRound,
): Entry[] | string {
  if (population === undefined)
    return `its thresholds need populations: give ${option("populations")}, or the hub's folder with its locations.csv`;
  if (!outlook.week(lastWeek)) return "the week that changes are measured from has no count";
  const [baseline, rule] = [outlook.along(lastWeek, scores), changeRuleOn(day)];
  return weeks.flatMap((week) => {
    const classes = outlook
      .along(week.end, scores)
      .map((value, path) =>
        categoryOf(Math.round(value) - Math.round(baseline[path]), (week.end - lastWeek) / 7, population, rule),
      );
    return shares(classes, CATEGORIES.length).map((value, place) => ({ week, id: CATEGORIES[place], value }));
  });
}

function peakEntries({ role, output, season }: Part, { outlook, scores }: Subject): Entry[] | string {
  if (!season.slice(0, 2).some((end) => outlook.week(end))) return "the data do not go back to the season's start";
  const { places, sizes } = peaksOf(season.map((end) => outlook.revisedAlong(end, scores)));
  if (role === "peak-week") {
    const chances = shares(places, season.length);
    return output.ids.all.map((id) => ({ id, value: chances[season.indexOf(toDayNumber(id))] }));
  }
  sizes.sort();
  return summaries((score) => quantileOfSorted(sizes, normalCdf(score)), output, outlook);
}

/** The entries, or the reason that this region has none. */
export function entriesOf(part: Part, subject: Subject, dated: DatedRound): Entry[] | string {
  if (part.role === "weekly") return weeklyEntries(part, subject);
  return part.role === "change" ? changeEntries(part, subject, dated) : peakEntries(part, subject);
}
