import { option } from "../../errors/option.ts";
import { placeLevels, saysStratum } from "../layout/vocabulary.ts";
import { checkLimit } from "../limits.ts";
import { listSome, quote } from "../names.ts";
import { ChoiceError, type Reading } from "../reading.ts";
import { toIsoDate } from "../time-axis.ts";
import type { Count, Harvest } from "./counts.ts";
import type { Part } from "./gather.ts";
import { checkSummable, choosing, isListed } from "./groups.ts";
import { groupParts, type Region } from "./regions.ts";
import { describeSum, findSubdivisions, overlap, type Subdivision } from "./subdivisions.ts";
import { findTwins, isAboutTheRest, type Pruned, withoutTotals } from "./totals.ts";
import { buildTrack, sumTracks, type TrackSource } from "./tracks.ts";

const MOST_GROUPS_COMPARED = 200;

/** A region's values at each time for which it has a row, with the places that went into them. */
export interface RegionSum {
  times: number[];
  /** NaN where blank. */
  values: Float64Array;
  subdivisions: Subdivision[];
}

/** The ascending times at which some parts have rows, and the place among them of each distinct time cell. */
function alignTimes(parts: Part[], at: (number | undefined)[]): { times: number[]; slots: Int32Array } {
  const ids = new Set<number>();
  for (const part of parts) for (const id of part.times) ids.add(id);
  const times = [...new Set([...ids].map((id) => at[id] ?? 0))].sort((a, b) => a - b);
  const slotOf = new Map(times.map((time, slot) => [time, slot]));
  const slots = new Int32Array(at.length);
  for (const id of ids) slots[id] = slotOf.get(at[id] ?? 0) ?? 0;
  return { times, slots };
}

/** Says which totals were found among some named places or groups, and refuses a sum that may hold one. */
function describePruning(
  { whole, isNear, suspect, subtotals }: Pruned,
  names: string[],
  what: string,
  reading: Reading,
): void {
  const listing = `name with ${option("where")} each that is to be added`;
  if (suspect !== undefined)
    throw new ChoiceError(
      "where",
      `The rows of ${names[suspect]} come to about as much as all the other ${what} together, and may be their total. If so, read those alone. If not, ${listing}.`,
    );
  if (whole !== undefined && isNear)
    return void reading.warnings.push(
      `Read the rows of ${names[whole]} alone, as they are within a few percent of all the other ${what} together. If they are no total, ${listing}.`,
    );
  if (whole !== undefined)
    return void reading.decisions.push(`Read the rows of ${names[whole]}, which already add up the other ${what}.`);
  const sums = [...subtotals].map(
    ([total, parts]) =>
      `${names[total]} (${listSome(
        parts.map((part) => names[part]),
        3,
      )})`,
  );
  if (sums.length > 0)
    reading.warnings.push(`The sum leaves out ${what} that are exactly the sum of others: ${listSome(sums, 4)}.`);
}

/** Label by label, leaves out the groups that add up others, such as the age group coded 0. */
function withoutGroupTotals(parts: Part[], source: TrackSource, reading: Reading): Part[] {
  for (const [index, label] of source.labels.entries()) {
    const groups = groupParts(parts, ({ labels }) => labels[index]);
    if (
      label.level !== undefined ||
      groups.length < 2 ||
      groups.length > MOST_GROUPS_COMPARED ||
      isListed(label, reading)
    )
      continue;
    const tracks = groups.map(
      (group) => buildTrack(group, { ...source, count: { ...source.count, absent: "zero" } }).values,
    );
    const values = groups.map(([{ labels }]) => labels[index]);
    const names = values.map((value) => quote(`${label.name}=${value}`));
    const pruned = withoutTotals(tracks);
    describePruning(pruned, names, "groups", reading);
    parts = pruned.kept.flatMap((group) => groups[group]);
    const twins = findTwins(pruned.kept.map((group) => tracks[group]))?.map((twin) => pruned.kept[twin]);
    if (!twins) continue;
    const sameness = `The rows of ${names[twins[0]]} and of ${names[twins[1]]} come to the same counts, so ${option("sum")}`;
    const remedy = `${choosing(label, values[twins[0]])}, or name each that is to be added.`;
    if (!saysStratum(label.name)) throw new ChoiceError("where", `${sameness} would count twice. ${remedy}`);
    reading.warnings.push(`${sameness} may count twice. ${remedy}`);
  }
  return parts;
}

/** The places to add up: the one that holds all the others, or else those that are no sum of others. */
function choosePlaces(
  places: Subdivision[],
  tracks: Float64Array[],
  region: Region,
  source: TrackSource,
  reading: Reading,
): number[] {
  const isOwn = ({ name }: Subdivision): boolean => name === "" || name === region.name;
  const names = places.map(({ name }) => name || "the region itself");
  const total = places.findIndex((place, index) => isOwn(place) && isAboutTheRest(tracks, index));
  const areListed = source.labels.some(
    (label) => (label.level ?? -Infinity) > region.level && isListed(label, reading),
  );
  const pruned: Pruned =
    total >= 0
      ? { kept: [total], whole: total, subtotals: new Map() }
      : withoutTotals(tracks, source.addsUp || region.level === placeLevels.group);
  if (areListed && (pruned.kept.length < places.length || pruned.suspect !== undefined)) {
    reading.warnings.push("Some of the places that were named seem to add up others, so the sum may count twice.");
    return [...places.keys()];
  }
  describePruning(pruned, names, "places", reading);
  const twins = findTwins(pruned.kept.map((place) => tracks[place]))?.map((twin) => names[pruned.kept[twin]]);
  if (twins)
    reading.warnings.push(
      `${twins.join(" and ")} have the same counts. If they are one place, the sum counts it twice.`,
    );
  if (pruned.whole === undefined && places.some(isOwn))
    reading.warnings.push(
      `The region's own rows were added to its provinces. If they already include them, add ${option("mainland")}.`,
    );
  return pruned.kept;
}

export function sumRegion(
  region: Region,
  count: Count,
  { layout, times: { at, dated } }: Harvest,
  reading: Reading,
): RegionSum {
  const parts = region.parts.filter(count.holds);
  if (parts.length === 0)
    throw new ChoiceError(
      "column",
      `${region.name ?? "The region"} has no rows for ${quote(count.name)}. Choose another with ${option("column")}.`,
    );
  let subdivisions = region.subdivisions ?? findSubdivisions({ ...region, parts }, layout, at, reading);
  const { times, slots } = alignTimes(
    subdivisions.flatMap((subdivision) => subdivision.parts),
    at,
  );
  checkLimit(reading.limits, "cells", subdivisions.length * times.length);
  const isSummed = reading.options.sum === true && layout.shape !== "line list";
  const source: TrackSource = {
    slots,
    length: times.length,
    labels: layout.labels,
    count,
    describeTime: (slot) => (dated ? `The date ${toIsoDate(times[slot])}` : `The time ${times[slot]}`),
    addsUp: isSummed || layout.shape === "line list",
  };
  if (isSummed && !region.subdivisions) {
    const hasGroups = (place: Subdivision): boolean => overlap(place.parts, at);
    if (subdivisions.some(hasGroups)) {
      const kept = new Set(
        withoutGroupTotals(
          subdivisions.flatMap((place) => place.parts),
          source,
          reading,
        ),
      );
      subdivisions = subdivisions
        .map((place) => ({ ...place, parts: place.parts.filter((part) => kept.has(part)) }))
        .filter((place) => place.parts.length > 0);
    }
    for (const place of subdivisions.filter(hasGroups)) checkSummable(place.parts, layout.labels, false, reading);
    reading.decisions.push("Rows that share a date were added up.");
  }
  const tracks = subdivisions.map((subdivision) => buildTrack(subdivision.parts, source, reading));
  const kept =
    tracks.length === 1 || region.subdivisions || layout.named?.hasMainlandRows
      ? [...tracks.keys()]
      : choosePlaces(
          subdivisions,
          tracks.map(({ values }) => values),
          region,
          source,
          reading,
        );
  const added = kept.map((place) => subdivisions[place]);
  if (kept.length === 1) return { times, values: tracks[kept[0]].values, subdivisions: added };
  checkSummable(
    added.flatMap((place) => place.parts),
    layout.labels,
    true,
    reading,
  );
  reading.decisions.push(describeSum(added, region));
  return {
    times,
    values: sumTracks(
      kept.map((place) => tracks[place]),
      count,
      reading,
    ),
    subdivisions: added,
  };
}
