import type { Series } from "../data/series.ts";
import { InputError } from "../errors/input-error.ts";
import { PASSED_ON, topicOf } from "../errors/notice.ts";
import { option } from "../errors/option.ts";
import { countOf, listWords } from "../errors/wording.ts";

const MOST_NAMED = 5;

/** A warning about one region. Those of one kind are reported together. */
export interface Caution {
  kind: string;
  message: string;
}

/** A region that could not be analysed, and why. */
export interface SkippedRegion {
  region: string;
  reason: string;
}

export function toRegions(data: Series | readonly Series[]): readonly Series[] {
  const regions = "values" in data && "time" in data ? [data] : data;
  if (regions.length === 0) throw new InputError(`No series was given. Check ${option("region")}.`);
  return regions;
}

function nameSome(regions: readonly string[]): string {
  const rest = regions.length - MOST_NAMED;
  return listWords(rest > 1 ? [...regions.slice(0, MOST_NAMED), `${rest} more`] : regions);
}

/**
 * One warning for each kind: the first region's in full, then the names of the others. Warnings that were passed on are
 * alike only if they are the same, so only the first few of those are given.
 */
export function mergeCautions(cautions: readonly (Caution & { region: string })[]): string[] {
  const topics = new Map<string, (typeof cautions)[number][]>();
  for (const caution of cautions) {
    const topic = topicOf({ code: caution.kind, message: caution.message });
    topics.set(topic, [...(topics.get(topic) ?? []), caution]);
  }
  const unlisted = [...topics.values()].filter(([{ kind }]) => kind === PASSED_ON).slice(MOST_NAMED);
  const warnings = [...topics.values()]
    .filter((alike) => !unlisted.includes(alike))
    .map(([first, ...others]) => {
      const likewise = others.length > 0 ? ` Likewise: ${nameSome(others.map(({ region }) => region))}.` : "";
      return `${first.region}: ${first.message}${likewise}`;
    });
  const regions = [...new Set(unlisted.flat().map(({ region }) => region))];
  return regions.length > 0
    ? [...warnings, `Reading the data gave other warnings for ${nameSome(regions)}. Read one region to see them.`]
    : warnings;
}

/**
 * Analyses each region. One whose data are refused is skipped with the reason, unless no region is left.
 * Each result gets its own warnings, and the merged ones stay few however many regions there are.
 */
export function analyseRegions<Input, Result>(
  inputs: readonly Input[],
  nameOf: (input: Input) => string,
  analyse: (input: Input, cautions: Caution[]) => Result,
): { results: ({ region: string } & Result & { warnings: string[] })[]; skipped: SkippedRegion[]; warnings: string[] } {
  if (inputs.length === 0) throw new InputError(`There is no region to analyse. Check ${option("region")}.`);
  const skipped: SkippedRegion[] = [];
  const raised: (Caution & { region: string })[] = [];
  const results = inputs.flatMap((input) => {
    const region = nameOf(input);
    const cautions: Caution[] = [];
    try {
      const result = analyse(input, cautions);
      raised.push(...cautions.map((caution) => ({ ...caution, region })));
      return [{ region, ...result, warnings: cautions.map(({ message }) => message) }];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      skipped.push({ region, reason: error.text });
      return [];
    }
  });
  if (results.length === 0) throw new InputError(`${skipped[0].region}: ${skipped[0].reason}`);
  const warnings = mergeCautions(raised);
  if (skipped.length > 0) {
    const names = nameSome(skipped.map(({ region }) => region));
    warnings.push(
      `Left out ${countOf(skipped.length, "region")}: ${names}. ${skipped[0].region}: ${skipped[0].reason}`,
    );
  }
  return { results, skipped, warnings };
}
