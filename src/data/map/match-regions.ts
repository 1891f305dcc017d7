import { InputError } from "../../errors/input-error.ts";
import { suggestName } from "../../errors/nearest-name.ts";
import { option } from "../../errors/option.ts";
import { countOf } from "../../errors/wording.ts";
import { bareCode, otherNames } from "../assemble/place-names.ts";
import { indexOfName, listSome, nameKey, quote } from "../names.ts";
import type { Boundary } from "./geojson.ts";

/** What one property says: for each feature its region, if any, and how well the regions were found in all. */
interface Pairing {
  key: string;
  regions: (string | undefined)[];
  found: number;
  closeness: number;
}

interface Match {
  region: string;
  /** 2 for the same name or code, and 1 for another way to write it. */
  closeness: number;
}

const MOST_SHORTENED = 3;

const spelling = (text: string): string => (bareCode(text) === undefined ? nameKey(text) : text);

/** Other ways to write a name or code, as keys. "Korea, North" is "North Korea" too. */
function variants(text: string): string[] {
  const code = bareCode(text);
  if (code !== undefined) return [`#${code}`];
  return [...otherNames(text), ...(text.includes(",") ? [nameKey(text.split(",").reverse().join(" "))] : [])];
}

function isShortened(label: string): boolean {
  const words = label.split(/\s+/);
  const shortened = words.filter((word) => /\p{L}\.$/u.test(word)).length;
  return shortened > 0 && shortened <= MOST_SHORTENED && shortened < words.length;
}

/** Atlases shorten names: "Dem. Rep. Congo", "St. Lucia". This matches the keys that one could stand for. */
function expansionOf(short: string): RegExp {
  const parts = short.split(/\s+/).map((part) => {
    const letters = nameKey(part).replace(/[^\p{L}\p{N}]/gu, "");
    return /^st\.$/i.test(part) ? "(?:st|saint)" : part.endsWith(".") ? `${letters}\\p{L}{0,14}` : letters;
  });
  return new RegExp(`^${parts.join("")}$`, "u");
}

/** Finds the region that a label stands for. One that could be either of two regions stands for neither. */
function regionFinder(regions: readonly string[]): (label: string) => Match | undefined {
  const exact = new Map(regions.map((region) => [spelling(region.trim()), region]));
  const loose = new Map<string, string[]>();
  for (const region of regions)
    for (const variant of variants(region.trim())) loose.set(variant, [...(loose.get(variant) ?? []), region]);
  const find = (label: string): Match | undefined => {
    const region = exact.get(spelling(label));
    if (region !== undefined) return { region, closeness: 2 };
    const others = new Set(variants(label).flatMap((variant) => loose.get(variant) ?? []));
    if (others.size === 0 && isShortened(label)) {
      const expansion = expansionOf(label);
      for (const [variant, named] of loose) if (expansion.test(variant)) named.forEach((each) => others.add(each));
    }
    return others.size === 1 ? { region: [...others][0], closeness: 1 } : undefined;
  };
  const known = new Map<string, Match | undefined>();
  return (label) => (known.has(label) ? known : known.set(label, find(label))).get(label);
}

function pairBy(key: string, features: readonly Boundary[], find: (label: string) => Match | undefined): Pairing {
  const matches = features.map(({ labels }) => (labels.has(key) ? find(labels.get(key) ?? "") : undefined));
  const best = new Map<string, number>();
  for (const match of matches)
    if (match) best.set(match.region, Math.max(match.closeness, best.get(match.region) ?? 0));
  return {
    key,
    regions: matches.map((match) => (match && match.closeness === best.get(match.region) ? match.region : undefined)),
    found: best.size,
    closeness: [...best.values()].reduce((sum, each) => sum + each, 0),
  };
}

const shapeCount = ({ regions }: Pairing): number => regions.filter((region) => region !== undefined).length;

/** The features to which two properties give different regions. */
const disputes = (a: Pairing, b: Pairing): number =>
  a.regions.filter((region, place) => region !== undefined && (b.regions[place] ?? region) !== region).length;

/** Regions that the chosen property lacks are looked for under the others, by name only: numbers match by chance. */
function withStragglers(chosen: Pairing, others: Pairing[]): (string | undefined)[] {
  const paired = [...chosen.regions];
  const placed = new Set(paired);
  for (const other of others.filter((each) => 10 * disputes(chosen, each) <= each.found))
    other.regions.forEach((region, place) => {
      if (region === undefined || placed.has(region) || paired[place] !== undefined) return;
      if (bareCode(region) !== undefined || other.regions.indexOf(region) !== other.regions.lastIndexOf(region)) return;
      paired[place] = region;
      placed.add(region);
    });
  return paired;
}

function refuseUnmatched(features: readonly Boundary[], regions: readonly string[], keys: string[]): never {
  const sample = (key: string): string => features.find(({ labels }) => labels.has(key))?.labels.get(key) ?? "";
  const examples = keys.map((key) => `${key} ${quote(sample(key))}`);
  const held =
    keys.length > 0 ? `Its features have ${listSome(examples, 6)}` : "Its features have no properties or ids";
  throw new InputError(
    `No shape in the file for ${option("map")} matches a region, such as ${listSome(regions.slice(0, 3).map(quote))}. ` +
      `${held}. Use a map with the same names or codes as the data.`,
  );
}

function warningsOf(paired: (string | undefined)[], regions: readonly string[], key: string): string[] {
  const counts = new Map(regions.map((region) => [region, 0]));
  for (const region of paired) if (region !== undefined) counts.set(region, (counts.get(region) ?? 0) + 1);
  const absent = regions.filter((region) => counts.get(region) === 0);
  const repeated = regions.filter((region) => (counts.get(region) ?? 0) > 1);
  const warnings: string[] = [];
  if (absent.length > 0)
    warnings.push(
      `The map has no shape for ${countOf(absent.length, "region")}: ${listSome(absent)}. Shapes were matched by ` +
        `${quote(key)}; ${option("mapKey")} names another property.`,
    );
  // Where most regions have several shapes, the map is of their districts.
  if (repeated.length > 0 && 2 * repeated.length < regions.length - absent.length)
    warnings.push(`Several shapes on the map have the ${quote(key)} of ${listSome(repeated)}, and all are coloured.`);
  return warnings;
}

/** The region of each feature, by the property `key`, or else by whichever finds the most regions. */
export function matchRegions(
  features: readonly Boundary[],
  regions: readonly string[],
  key?: string,
): { regions: (string | undefined)[]; warnings: string[] } {
  const all = [...new Set(features.flatMap(({ labels }) => [...labels.keys()]))];
  if (key !== undefined && indexOfName(all, key) < 0)
    throw new InputError(`The map has no property ${quote(key)} for ${option("mapKey")}. ${suggestName(key, all)}`);
  const keys = key === undefined ? all : [all[indexOfName(all, key)]];
  const find = regionFinder(regions);
  const [chosen, ...others] = keys
    .map((each) => pairBy(each, features, find))
    .filter(({ found }) => found > 0)
    .sort((a, b) => b.found - a.found || b.closeness - a.closeness || shapeCount(a) - shapeCount(b));
  if (!chosen) refuseUnmatched(features, regions, keys);
  const rival = others.find(
    (other) =>
      other.found === chosen.found &&
      other.closeness === chosen.closeness &&
      shapeCount(other) === shapeCount(chosen) &&
      other.regions.some((region, place) => region !== chosen.regions[place]),
  );
  if (rival)
    throw new InputError(
      `The map's ${quote(chosen.key)} and ${quote(rival.key)} both match the regions, but put them in different places. ` +
        `Choose one, as in ${option("mapKey", rival.key)}.`,
    );
  const paired = withStragglers(chosen, others);
  return { regions: paired, warnings: warningsOf(paired, regions, chosen.key) };
}
