import { option } from "../../errors/option.ts";
import { countOf } from "../../errors/wording.ts";
import type { Layout } from "../layout/layout.ts";
import { isAllLabel, isTotalLabel, placeLevels, saysTotal } from "../layout/vocabulary.ts";
import { listSome, nameKey, quote } from "../names.ts";
import { ChoiceError, type Reading } from "../reading.ts";
import type { Part } from "./gather.ts";
import { groupParts, type Region } from "./regions.ts";

/** The rows of one narrowest place within a region. */
export interface Subdivision {
  /** Empty for the region's own rows. */
  name: string;
  parts: Part[];
}

const isWhole = (label: string): boolean => isTotalLabel(label) || isAllLabel(label);

/** Whether two of the parts have rows for the same time. */
export function overlap(parts: Part[], at: (number | undefined)[]): boolean {
  if (parts.length < 2) return false;
  const owners = new Map<number | undefined, Part>();
  return parts.some((part) =>
    part.times.some((id) => (owners.get(at[id]) ?? (owners.set(at[id], part), part)) !== part),
  );
}

/** Where a column such as age has a value for "all" beside its groups, keeps that value's rows alone. */
function keepWholeStrata(parts: Part[], { labels }: Layout, at: (number | undefined)[], notes: Set<string>): Part[] {
  labels.forEach(({ name, level }, label) => {
    if (level !== undefined) return;
    const whole = parts.filter((part) => isWhole(part.labels[label]));
    if (whole.length === 0 || whole.length === parts.length || !overlap(parts, at)) return;
    notes.add(
      `Kept the rows where ${quote(name)} is ${quote(whole[0].labels[label])}; ${option("where")} chooses a group.`,
    );
    parts = whole;
  });
  return parts;
}

/** Level by level, where a place has a row of totals beside its parts, keeps that row alone. */
function keepTotals(parts: Part[], narrower: number[][], region: Region, notes: Set<string>): Part[] {
  const [columns, ...rest] = narrower;
  if (columns === undefined) return parts;
  const groups = groupParts(parts, ({ labels }) => columns.map((label) => nameKey(labels[label])).join("\0"));
  const total =
    groups.length > 1 &&
    groups.find(([{ labels }]) =>
      columns.some(
        (label) => isWhole(labels[label]) || (region.level < placeLevels.continent && saysTotal(labels[label])),
      ),
    );
  if (total)
    notes.add(`Read the rows marked ${quote(total[0].labels[columns[0]])}, and not the places that they add up.`);
  return (total ? [total] : groups).flatMap((group) => keepTotals(group, rest, region, notes));
}

/** Splits a region into the places that are to be added up. */
export function findSubdivisions(
  region: Region,
  layout: Layout,
  at: (number | undefined)[],
  reading: Reading,
): Subdivision[] {
  const levels = Object.values(placeLevels).filter((level) => level > region.level);
  const narrower = levels
    .map((level) => layout.labels.flatMap((label, index) => (label.level === level ? index : [])))
    .filter((columns) => columns.length > 0);
  const notes = new Set<string>();
  // Only the widest of the narrower levels tells a region's own rows: JHU gives those a "Combined_Key" too.
  const nameOf = ({ labels }: Part): string => narrower[0]?.map((label) => labels[label]).find(Boolean) ?? "";
  let parts = keepTotals(region.parts, narrower, region, notes);
  if (reading.options.mainland) {
    const isOwn = (part: Part): boolean => nameOf(part) === "" || nameKey(nameOf(part)) === nameKey(region.name ?? "");
    if (!parts.some(isOwn))
      throw new ChoiceError(
        "mainland",
        `${region.name ?? "The region"} has no row of its own, only provinces. Leave out ${option("mainland")} to add them up.`,
      );
    if (!parts.every(isOwn)) notes.add("Kept the region's own row, without its provinces and territories.");
    parts = parts.filter(isOwn);
  }
  const keyOf = ({ labels }: Part): string =>
    narrower
      .flat()
      .map((label) => nameKey(labels[label]))
      .join("\0");
  const groups = layout.shape !== "line list" && overlap(parts, at) ? groupParts(parts, keyOf) : [parts];
  const subdivisions = groups.map((group) => ({
    name: nameOf(group[0]),
    parts: keepWholeStrata(group, layout, at, notes),
  }));
  reading.decisions.push(...[...notes].slice(0, 5));
  return subdivisions;
}

/** Says which places were added up. */
export function describeSum(subdivisions: Subdivision[], region: Region): string {
  const names = [...new Set(subdivisions.map(({ name }) => name || `${region.name ?? "the region"} itself`))];
  const remedy = subdivisions.some(({ name }) => name === "") ? `; ${option("mainland")} keeps its own row alone` : "";
  return `Added up ${countOf(subdivisions.length, "place")}: ${listSome(names, 4)}${remedy}.`;
}
