// Which group of a divided model each series counts: the one that its region or its column is named after.
import { isTotalLabel } from "../data/layout/vocabulary.ts";
import { nameKey, quote, wordsOf } from "../data/names.ts";
import type { Series } from "../data/series.ts";
import { InputError } from "../errors/input-error.ts";
import { suggestName } from "../errors/nearest-name.ts";
import { option } from "../errors/option.ts";
import type { Strata } from "../model/model.ts";
import { partsOfModel } from "../model/strata/copies.ts";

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

/** `isUnderstood` says of a series that names no group that it is meant to be of everyone. */
export function placeSeries(
  strata: Strata,
  all: readonly Series[],
  isUnderstood: (series: Series, index: number) => boolean,
): Placed[] {
  const parts = partsOfModel(strata);
  const placed = all.map((series) => placeOne(parts, series));
  const byRegion = new Set(all.map(({ region }) => region)).size > 1;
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
