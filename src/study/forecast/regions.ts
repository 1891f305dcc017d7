import type { Series } from "../../data/series.ts";
import { InputError } from "../../errors/input-error.ts";

/** One region's result, or the reason that its data allow none. It is plain data, so that it can leave a thread. */
export type Attempt<Result> = { result: Result } | { refusal: string };

export function attempt<Result>(work: () => Result): Attempt<Result> {
  try {
    return { result: work() };
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}

export function toRegions(data: Series | readonly Series[]): readonly Series[] {
  const regions = "values" in data && "time" in data ? [data] : data;
  if (regions.length === 0) throw new InputError("No series was given. Check --region.");
  return regions;
}

/**
 * The results of the regions that have one, and everyone's warnings, each under its region's name unless all share it.
 * One region's refusal is a warning; if all refuse, it is an error.
 */
export function gather<Result extends { warnings: string[] }>(
  regions: readonly Series[],
  attempts: readonly Attempt<Result>[],
): { results: Result[]; warnings: string[] } {
  const results = attempts.flatMap((tried) => ("result" in tried ? [tried.result] : []));
  if (results.length === 0 && "refusal" in attempts[0]) throw new InputError(attempts[0].refusal);
  const lists = attempts.map((tried) => ("result" in tried ? tried.result.warnings : [`Left out. ${tried.refusal}`]));
  const shared = lists[0].filter((warning) => lists.every((list) => list.includes(warning)));
  const own = lists.flatMap((list, index) =>
    list
      .filter((warning) => !shared.includes(warning))
      .map((warning) => `${regions[index].region ?? `Series ${index + 1}`}: ${warning}`),
  );
  return { results, warnings: [...new Set([...shared, ...own])] };
}
