import { indexOfName, wordsOf } from "../names.ts";
import type { ColumnRequest } from "../options.ts";
import type { NamedLayout } from "./named-layouts.ts";
import * as words from "./vocabulary.ts";

/** Higher for a plain count than for a rate, an average or a part of it, and for the kind that was asked for. */
function plainness(name: string, { kind, runningTotal }: ColumnRequest): number {
  const stated = words.statedKind(name) ?? (words.saysTotal(name) ? "cumulative" : undefined);
  const wanted = kind ?? (runningTotal ? "cumulative" : "incidence");
  const isDerived = words.saysAverage(name) || words.saysWindow(name);
  const suits = stated === undefined ? 0 : stated === wanted ? 2 : -1;
  return suits - (words.saysRate(name) ? 16 : 0) - (isDerived ? 8 : 0) - (words.saysPart(name) ? 4 : 0);
}

/** The plainest names. Of "cases" and "cases by specimen date", the first says the same in fewer words. */
function plainest(names: string[], request: ColumnRequest): string[] {
  const scores = names.map((name) => plainness(name, request));
  const best = scores.reduce((high, score) => Math.max(high, score), -Infinity);
  const leaders = names.filter((_, index) => scores[index] === best);
  const shortest = leaders.toSorted((a, b) => a.length - b.length)[0] ?? "";
  const isWithin = (name: string): boolean =>
    wordsOf(shortest)
      .split(" ")
      .every((word) => wordsOf(name).split(" ").includes(word));
  const isRepeated = leaders.filter((name) => name === shortest).length > 1;
  return leaders.length > 1 && !isRepeated && leaders.every(isWithin) ? [shortest] : leaders;
}

/**
 * The names, of columns or of stacked indicators, that best answer a request: one if the choice is clear, several if
 * it is not, and none if nothing fits. Without a column, that is new cases, or else the only count there is.
 */
export function matchRequest(names: string[], request: ColumnRequest, named?: NamedLayout): string[] {
  const exact = request.column === undefined ? -1 : indexOfName(names, request.column);
  if (exact >= 0) return [names[exact]];
  const measure = words.askedMeasure(request.column);
  if (measure === undefined) return [];
  const listed = indexOfName(names, named?.measures?.[measure] ?? "\0");
  const wantsTotal = measure === "cases" && (request.runningTotal || request.kind === "cumulative");
  if (listed >= 0 && !wantsTotal) return [names[listed]];
  const tiers = [(name: string) => words.measureOf(name) === measure];
  if (request.column === undefined)
    tiers.push(
      (name) => words.measureOf(name) === "active" || wordsOf(name) === "i",
      (name) =>
        words.measureOf(name) === undefined && (words.saysCount(name) || words.statedKind(name) === "incidence"),
    );
  for (const isMeant of tiers) {
    const meant = names.filter(isMeant);
    if (meant.length > 0) return plainest(meant, request);
  }
  return request.column === undefined ? names : [];
}
