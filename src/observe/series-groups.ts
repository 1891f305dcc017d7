// Which group of a divided model each series counts: the one that its region or its column is named after.
import { isAllLabel, isTotalLabel, measureOf } from "../data/layout/vocabulary.ts";
import { nameKey, quote, wordsOf } from "../data/names.ts";
import type { Series } from "../data/series.ts";
import { InputError } from "../errors/input-error.ts";
import { isSlipFor, suggestName } from "../errors/nearest-name.ts";
import { type Notice, notice } from "../errors/notice.ts";
import { option } from "../errors/option.ts";
import type { Strata } from "../model/model.ts";
import { partsOfModel } from "../model/strata/copies.ts";
import { PATCH } from "../model/strata/division.ts";

export interface Placed {
  /** The series, without the group in its column's name. */
  series: Series;
  /** The group's own names for the model's values. Absent for a series of everyone. */
  names?: Record<string, string>;
}

/** What is left of a column's name without a label at its start or end, as "cases" is of "cases_Leeds". */
function without(column: string, label: string): string | undefined {
  const [words, own] = [wordsOf(column), wordsOf(label)];
  if (nameKey(column) === nameKey(label)) return "";
  if (words.endsWith(` ${own}`)) return words.slice(0, -own.length - 1);
  return words.startsWith(`${own} `) && !/^\d+$/.test(own) ? words.slice(own.length + 1) : undefined;
}

function placeOne(parts: Strata["groups"], series: Series): Placed {
  const { name = "", region, regionName } = series;
  const keys = [region, regionName].flatMap((label) => (label === undefined ? [] : nameKey(label)));
  const ofRegion =
    parts.find((part) => part.name === region) ?? parts.find((part) => keys.includes(nameKey(part.name)));
  const column = region !== undefined && name.endsWith(` in ${region}`) ? name.slice(0, -` in ${region}`.length) : name;
  // The longest label wins, so that "West Ham" is not taken for "Ham".
  const [ofColumn] = parts
    .filter((part) => without(column, part.name) !== undefined)
    .sort((a, b) => b.name.length - a.name.length);
  const ofBoth = ofRegion && ofColumn && parts.find((part) => part.name === `${ofRegion.name}, ${ofColumn.name}`);
  const rest = ofColumn && (ofBoth || !ofRegion) ? without(column, ofColumn.name) || "cases" : column;
  return { series: { ...series, name: rest }, names: (ofBoth ?? ofRegion ?? ofColumn)?.names };
}

function patchNames({ dimensions, margins, groups }: Strata): string[] {
  if (!dimensions.includes(PATCH)) return [];
  return (margins.length > 0 ? margins.filter(({ dimension }) => dimension === PATCH) : groups).map(({ name }) => name);
}

/** In a model with patches, the names of a series' region if that is no group and is not called a total. */
function strayRegion(strata: Strata, { region, regionName }: Series): string[] {
  const labels = [region, regionName].filter((label) => label !== undefined);
  if (labels.length === 0 || !strata.dimensions.includes(PATCH)) return [];
  const keys = new Set(partsOfModel(strata).map(({ name }) => nameKey(name)));
  return labels.some((label) => keys.has(nameKey(label)) || isTotalLabel(label) || isAllLabel(label)) ? [] : labels;
}

/** Refuses the only region of a fit, which would be taken for the total, if it is a patch's name misspelt. */
function checkLoneRegion(strata: Strata, series: Series): void {
  for (const label of strayRegion(strata, series)) {
    const meant = patchNames(strata).filter((patch) => isSlipFor(nameKey(label), nameKey(patch)));
    if (meant.length > 0)
      throw new InputError(
        `The region ${quote(label)} is none of the model's groups. ${suggestName(label, meant)} Rename it, as "total" if it is all the patches together.`,
      );
  }
}

/** Says of a series that seems to be of one place that it is compared with all the patches together. */
export function totalConcerns(strata: Strata, all: readonly Series[]): Notice[] {
  const [parts, patches] = [partsOfModel(strata), patchNames(strata)];
  const about = (what: string, label: string, remedy: string): Notice =>
    notice(
      "data",
      "taken-as-total",
      `The ${what} ${quote(label)} names none of the patches, so it is taken as the total of all of them. If it is one patch, rename it. ${remedy}`,
      { [what]: label },
    );
  const concerns = all.flatMap((series) => {
    const { name = "" } = series;
    if (patches.some((patch) => without(name, patch) !== undefined)) return [];
    const [region] = strayRegion(strata, series);
    if (region !== undefined) return about("region", region, suggestName(region, patches));
    if (placeOne(parts, series).names) return [];
    const words = wordsOf(name).split(" ");
    const ends = words.flatMap((_, cut) => [words.slice(0, cut + 1).join(" "), words.slice(cut).join(" ")]);
    const places = ends.filter((end) => measureOf(end) === undefined);
    const meant = patches.find((patch) => places.some((end) => isSlipFor(nameKey(end), nameKey(patch))));
    return meant === undefined ? [] : about("column", name, suggestName(meant, [meant]));
  });
  return [...new Map(concerns.map((concern) => [concern.message, concern])).values()];
}

/** `isUnderstood` says of a series that names no group that it is meant to be of everyone. */
export function placeSeries(
  strata: Strata,
  all: readonly Series[],
  isUnderstood: (series: Series, index: number) => boolean,
): Placed[] {
  const parts = partsOfModel(strata);
  const placed = all.map((series) => placeOne(parts, series));
  const byRegion = new Set(all.map(({ region }) => region)).size > 1;
  if (!byRegion && all.length > 0) checkLoneRegion(strata, all[0]);
  if (!byRegion && placed.every(({ names }) => !names)) return placed;
  placed.forEach(({ series, names }, index) => {
    const label = (byRegion ? series.region : series.name) ?? "";
    if (names || isTotalLabel(label) || (!byRegion && isUnderstood(series, index))) return;
    const labels = parts.map(({ name }) => name);
    throw new InputError(
      `The ${byRegion ? "region" : "column"} ${quote(label)} is none of the model's groups. ${suggestName(label, labels)} ${byRegion ? `Choose regions with ${option("region")}` : `Say what each column counts with ${option("observe")}`}, or rename it.`,
    );
  });
  return placed;
}
