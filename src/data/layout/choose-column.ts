import { indexOfName, wordsOf } from "../names.ts";
import type { ColumnRequest } from "../options.ts";
import type { DataKind } from "../series.ts";
import { separateWords } from "./glued-words.ts";
import type { NamedLayout } from "./named-layouts.ts";
import * as numbers from "./sample-numbers.ts";
import * as words from "./vocabulary.ts";

/** More columns than this are not compared in pairs. */
const MOST_COMPARED = 12;
const HIGHEST_LEVEL = 20;

/** What is known of some columns beside their names. */
export interface ColumnEvidence {
  named?: NamedLayout;
  numbersOf?: numbers.NumbersOf;
}

/** What a column is, if not a count. The later ones are further from being one. */
const DERIVED = ["estimate", "window", "rate", "difference", "level"] as const;
type Derived = (typeof DERIVED)[number];

/** Fractions that are a multiple of a count beside them are a rate. So is an "incidence" that differs from its cases. */
function isUnnamedRate(name: string, names: string[], numbersOf: numbers.NumbersOf): boolean {
  const own = numbersOf(name);
  const isIncidence = words.saysIncidence(name) && !words.saysCount(name);
  if (!isIncidence && (names.length > MOST_COMPARED ** 2 || !numbers.hasFractions(own))) return false;
  return names.some((other) => {
    const base = numbersOf(other);
    if (other === name || words.saysIncidence(other) || numbers.hasFractions(base)) return false;
    const areCases = isIncidence && (words.measureOf(other) === "cases" || words.isBareCount(other));
    const isScaled = numbers.isMultipleOf(own, base) && own.some((number, row) => Math.abs(number - base[row]) > 0);
    return numbers.hasFractions(own) ? areCases || isScaled : areCases && isScaled;
  });
}

/** `rivals` are the columns that it may have been worked out from. */
function derivation(
  name: string,
  names: string[],
  rivals: string[],
  numbersOf: numbers.NumbersOf,
): Derived | undefined {
  const follows = (test: (derived: number[], base: number[]) => boolean): boolean =>
    rivals.length <= MOST_COMPARED &&
    names.length <= MOST_COMPARED ** 2 &&
    rivals.some((other) => other !== name && test(numbersOf(name), numbersOf(other)));
  if (words.saysLevel(name) && !words.saysCount(name) && !numbersOf(name).some((number) => number > HIGHEST_LEVEL))
    return "level";
  if (words.saysRate(name) || isUnnamedRate(name, names, numbersOf)) return "rate";
  if (words.saysAverage(name) || words.saysWindow(name)) return "window";
  if (words.saysComparison(name)) return "estimate";
  if (words.saysDifference(name) && numbers.isOftenNegative(numbersOf(name))) return "difference";
  return follows(numbers.isChangeIn) ? "difference" : follows(numbers.isWindowOver) ? "window" : undefined;
}

export const kindInName = (name: string): DataKind | undefined =>
  words.statedKind(name) ?? (words.saysTotal(name) ? "cumulative" : undefined);

/** Higher for the kind that was asked for, and for a whole than for a part of it. */
function plainness(name: string, { kind, runningTotal }: ColumnRequest, hasTotal: boolean): number {
  const stated = kindInName(name);
  const wanted = kind ?? (runningTotal ? "cumulative" : "incidence");
  // A change is new cases only if what changed is a running total.
  const suits = words.saysDifference(name) && !hasTotal ? -2 : stated === undefined ? 0 : stated === wanted ? 2 : -1;
  return suits - (words.saysPart(name) ? 5 : 0);
}

function leadersBy(names: string[], score: (name: string) => number): string[] {
  const scores = names.map(score);
  const best = scores.reduce((high, each) => Math.max(high, each), -Infinity);
  return names.filter((_, index) => scores[index] === best);
}

/** The plainest names. Of "cases" and "cases by specimen date", the first says the same in fewer words. */
function plainest(names: string[], request: ColumnRequest, numbersOf: numbers.NumbersOf): string[] {
  const hasTotal = names.some((name) => kindInName(name) === "cumulative" || numbers.neverFalls(numbersOf(name)));
  const leaders = leadersBy(
    names,
    (name) => plainness(name, request, hasTotal) - 4 * Number(numbers.hasFractions(numbersOf(name))),
  );
  const shortest = leaders.toSorted((a, b) => a.length - b.length)[0] ?? "";
  const isWithin = (name: string): boolean =>
    wordsOf(shortest)
      .split(" ")
      .every((word) => wordsOf(name).split(" ").includes(word));
  const isRepeated = leaders.filter((name) => name === shortest).length > 1;
  return leaders.length > 1 && !isRepeated && leaders.every(isWithin) ? [shortest] : leaders;
}

/** Whether a rate or the like was plainly worked out from a count: it moves with it, or bears its name. */
function comesFrom(derived: string, count: string, numbersOf: numbers.NumbersOf): boolean {
  const [own, base] = [numbersOf(derived), numbersOf(count)];
  const stems = (name: string): string[] => separateWords(name).match(/(?<!\p{L})\p{L}{4}/gu) ?? [];
  const sharesName = stems(count).length > 0 && stems(count).every((stem) => stems(derived).includes(stem));
  return (
    sharesName || numbers.isMultipleOf(own, base) || numbers.isWindowOver(own, base) || numbers.isChangeIn(own, base)
  );
}

/**
 * The names, of columns or of stacked indicators, that best answer a request: one if the choice is clear, several if
 * it is not, and none if nothing fits. Without a column, that is new cases, or else the only count there is. A rate or
 * an average is chosen only where no count could be meant.
 */
export function matchRequest(
  names: string[],
  request: ColumnRequest,
  { named, numbersOf = () => [] }: ColumnEvidence = {},
): string[] {
  const exact = request.column === undefined ? -1 : indexOfName(names, request.column);
  if (exact >= 0) return [names[exact]];
  const measure = words.askedMeasure(request.column);
  if (measure === undefined) return [];
  const listed = indexOfName(names, named?.measures?.[measure] ?? "\0");
  const wantsTotal = measure === "cases" && (request.runningTotal || request.kind === "cumulative");
  if (listed >= 0 && !wantsTotal) return [names[listed]];

  const meant = names.filter((name) => words.measureOf(name) === measure);
  const unnamed = measure === "cases" ? names.filter((name) => words.measureOf(name) === undefined) : [];
  const bare = unnamed.filter(words.isBareCount);
  const present = names.filter((name) => words.measureOf(name) === "active" || wordsOf(name) === "i");
  const derivedAs = (name: string): Derived | undefined => derivation(name, names, [...meant, ...bare], numbersOf);
  const isCount = (name: string): boolean => derivedAs(name) === undefined;
  const tiers = request.column === undefined ? [meant, present, bare] : [meant, meant.length > 0 ? bare : []];
  for (const tier of tiers) if (tier.some(isCount)) return plainest(tier.filter(isCount), request, numbersOf);
  if (meant.length === 0 && request.column !== undefined) return [];

  const counts = (meant.length > 0 ? unnamed : names).filter(isCount);
  const derived = (meant.length > 0 ? meant : names).filter((name) => !isCount(name));
  const isSource = (count: string): boolean =>
    derived.every((name) => derivedAs(name) === "level" || comesFrom(name, count, numbersOf));
  if (counts.length === 1 && (isSource(counts[0]) || (meant.length === 0 && words.saysAdmissions(counts[0]))))
    return counts;
  const nearest = leadersBy(derived, (name) => -DERIVED.indexOf(derivedAs(name) ?? "window"));
  const areCodes = nearest.some((name) => derivedAs(name) === "level");
  if (counts.length > 0) return [...counts, ...derived];
  return areCodes ? names : plainest(nearest, request, numbersOf);
}
