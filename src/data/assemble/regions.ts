import { suggestName } from "../../errors/nearest-name.ts";
import { option } from "../../errors/option.ts";
import { countOf } from "../../errors/wording.ts";
import { ageBand } from "../layout/age-bands.ts";
import type { LabelColumn } from "../layout/layout.ts";
import { isAllLabel, isTotalLabel, placeLevels, saysCode } from "../layout/vocabulary.ts";
import { listSome, nameKey, quote } from "../names.ts";
import { ChoiceError } from "../reading.ts";
import { isMissing } from "../table/numbers.ts";
import type { Part } from "./gather.ts";
import type { PlaceMatcher, RegionFilter } from "./region-filter.ts";
import type { Subdivision } from "./subdivisions.ts";

/** The level of all a file's rows taken together. */
const WHOLE_FILE = placeLevels.group - 1;

/** The rows of one region. */
export interface Region {
  name?: string;
  /** How narrow a place it is. The parts may lie in narrower ones. */
  level: number;
  parts: Part[];
  /** The places and groups to add up, where another count has already settled them. */
  subdivisions?: Subdivision[];
}

/** A column of places, with its place among the labels and the values that the file has in it. */
export interface PlaceColumn {
  label: number;
  name: string;
  level: number;
  values: string[];
  /** Whether its values are the regions, whatever other places the file has. */
  splits?: boolean;
}

export function placeColumns(labels: LabelColumn[], filter: RegionFilter): PlaceColumn[] {
  const isCode = ({ name, values }: PlaceColumn): boolean =>
    saysCode(name) || values.slice(0, 20).every((value) => /^([A-Z]{2,3}|[\d.]+)$/.test(value));
  // Names come before codes, and wide places before narrow ones; but a continent is the last thing meant.
  const rank = (place: PlaceColumn): number => 2 * (place.level || 9) + (isCode(place) ? 1 : 0);
  return labels
    .flatMap(({ name, level, splits }, label) =>
      level === undefined ? [] : { label, name, level, splits, values: filter.placesIn(label) },
    )
    .sort((a, b) => rank(a) - rank(b));
}

const valuesIn = (parts: Part[], { label }: PlaceColumn): string[] => [
  ...new Set(parts.map(({ labels }) => labels[label])),
];

export function groupParts(parts: Part[], keyOf: (part: Part) => string): Part[][] {
  const groups = new Map<string, Part[]>();
  for (const part of parts) {
    const key = keyOf(part);
    if (!groups.get(key)?.push(part)) groups.set(key, [part]);
  }
  return [...groups.values()];
}

/** The region's name in full, where it was found by its code. */
function nameOf(parts: Part[], found: PlaceColumn, places: PlaceColumn[]): string | undefined {
  const names = [...places.filter(({ level }) => level === found.level), found].map((place) => valuesIn(parts, place));
  const isName = (name: string): boolean => name === "NA" || !isMissing(name);
  return names.find((values) => new Set(values.map(nameKey)).size === 1 && isName(values[0]))?.[0];
}

/** The wider places in which a name is found more than once, such as the states that have an Orange County. */
function findParent(parts: Part[], found: PlaceColumn, places: PlaceColumn[]): PlaceColumn | undefined {
  return places.find(
    (place) =>
      place.level > placeLevels.continent &&
      place.level < found.level &&
      (place.values.length <= found.values.length || found.level > placeLevels.province) &&
      new Set(valuesIn(parts, place).filter(Boolean).map(nameKey)).size > 1,
  );
}

/** The column in which the file's regions differ: the widest, short of continents, that has several. */
function mainPlace(parts: Part[], places: PlaceColumn[]): PlaceColumn | undefined {
  const chosen = places.find(({ splits }) => splits);
  if (chosen) return chosen;
  const filled = places.filter((place) => valuesIn(parts, place).some(Boolean));
  return (
    filled.find(
      (place) =>
        new Set(valuesIn(parts, place).map(nameKey)).size > 1 && valuesIn(parts, place).filter(Boolean).length > 1,
    ) ?? filled[0]
  );
}

export function findRegion(name: string, match: PlaceMatcher, parts: Part[], places: PlaceColumn[]): Region {
  const chosen = places.find(({ splits }) => splits);
  const among = places.filter(({ level }) => level === (chosen?.level ?? level));
  const scored = among.map((place) => {
    const scores = new Map(valuesIn(parts, place).map((value) => [value, match(value, place.level)]));
    const best = [...scores.values()].reduce((high, score) => Math.max(high, score), 0);
    return { place, best, parts: parts.filter(({ labels }) => scores.get(labels[place.label]) === best) };
  });
  const found = scored.reduce((leader, other) => (other.best > leader.best ? other : leader));
  const other = places.find(({ values, level }) => found.best === 0 && values.some((value) => match(value, level) > 0));
  if (chosen && other && !among.includes(other))
    throw new ChoiceError(
      "region",
      `${option("region")} chooses among the values of ${quote(chosen.name)} here. To keep to ${quote(name)}, give ${option("where")} ${quote(`${other.name}=${name}`)}.`,
    );
  if (found.best === 0)
    throw new ChoiceError(
      "region",
      `There is no region ${quote(name)} for ${option("region")}. ${suggestName(name, new Set(among.flatMap(({ values }) => values)))}`,
    );
  const parent = findParent(found.parts, found.place, places);
  if (parent) {
    const values = valuesIn(found.parts, parent).filter(Boolean);
    throw new ChoiceError(
      "where",
      `There is a ${quote(name)} in each of ${listSome(values)}. Choose one, as in ${option("where")} ${quote(`${parent.name}=${values[0]}`)}.`,
    );
  }
  return { name: nameOf(found.parts, found.place, places), level: found.place.level, parts: found.parts };
}

/** Every region, in the file's order, or age groups from the youngest. A row of totals is not one. */
export function allRegions(parts: Part[], places: PlaceColumn[]): Region[] {
  const main = mainPlace(parts, places);
  if (!main) return [{ level: placeLevels.continent, parts }];
  const regions = groupParts(parts, ({ labels }) => nameKey(labels[main.label])).flatMap((group): Region[] => {
    const name = nameOf(group, main, places);
    const parent = main.splits && name !== undefined && findParent(group, main, places);
    if (!parent) return [{ name, level: main.level, parts: group }];
    return groupParts(group, ({ labels }) => nameKey(labels[parent.label])).map((own) => ({
      name: `${name}, ${own[0].labels[parent.label]}`,
      level: main.level,
      parts: own,
    }));
  });
  const youngest = ({ name = "" }: Region): number => ageBand(name)?.[0] ?? (/^\d+$/.test(name) ? Number(name) : 1000);
  if (main.level === placeLevels.group) regions.sort((a, b) => youngest(a) - youngest(b));
  const named = regions.filter(({ name }) => name !== undefined && !isTotalLabel(name));
  return named.length > 0 ? named : regions;
}

/**
 * Whether the regions that are asked for are the groups in one label, such as ages: all of them in a file of one place,
 * or names that no place has. `sum` adds up the groups, unless there is something else for it to add.
 */
export function meansGroups(
  wanted: PlaceMatcher[] | "all",
  parts: Part[],
  labels: LabelColumn[],
  places: PlaceColumn[],
  addsUp: boolean,
): boolean {
  const [groups, others] = [places.filter(({ splits }) => splits), places.filter(({ splits }) => !splits)];
  const has =
    (match: PlaceMatcher) =>
    (place: PlaceColumn): boolean =>
      place.values.some((value) => match(value, place.level) > 0);
  if (wanted !== "all")
    return (
      wanted.length > 0 &&
      (others.length === 0 || wanted.every((match) => groups.some(has(match)) && !others.some(has(match))))
    );
  const varies = (label: number): boolean => parts.some((part) => part.labels[label] !== parts[0].labels[label]);
  if (!groups.some(({ label }) => varies(label)) || others.some(({ label }) => varies(label))) return false;
  return !addsUp || [...labels.keys()].filter(varies).length > 1;
}

/** With no region asked for: the file's only one, or all of them as one if they are to be added up. */
export function soleRegion(parts: Part[], places: PlaceColumn[], addsUp: boolean): Region {
  const main = mainPlace(parts, places);
  const names = main
    ? [
        ...new Map(
          valuesIn(parts, main)
            .filter(Boolean)
            .map((name) => [nameKey(name), name]),
        ).values(),
      ]
    : [];
  if (!main || names.length === 1) return { name: main && nameOf(parts, main, places), level: main?.level ?? 0, parts };
  const wider = places.find(({ level }) => level > placeLevels.continent && level < main.level);
  if (addsUp) return { name: wider && nameOf(parts, wider, places), level: wider?.level ?? WHOLE_FILE, parts };
  const total = names.find((name) => isTotalLabel(name) || isAllLabel(name));
  throw new ChoiceError(
    "region",
    `The file has ${countOf(names.length, "region")} in column ${quote(main.name)}: ${listSome(names, 6)}. ` +
      `Choose one with ${option("region")}${total ? `, such as ${option("region")} ${quote(total)}` : `, or add them up with ${option("sum")}`}.`,
  );
}
