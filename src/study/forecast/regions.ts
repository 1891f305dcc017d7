import type { Series } from "../../data/series.ts";
import type { Attempt } from "../../errors/attempt.ts";
import { InputError } from "../../errors/input-error.ts";
import { messagesOf, type Notice } from "../../errors/notice.ts";
import { analyseRegions } from "../../infer/by-region.ts";

function resultOf<Result>(tried: Attempt<Result>): Result {
  if ("refusal" in tried) throw new InputError(tried.refusal);
  return tried.result;
}

/**
 * The results of the regions that have one, and their warnings, of which those of one code are
 * merged. One region's refusal is a warning; if all refuse, it is an error.
 */
export function gather<Result>(
  regions: readonly Series[],
  attempts: readonly Attempt<Result>[],
  concernsOf: (result: Result) => Notice[],
): { results: Result[]; warnings: string[] } {
  if (attempts.length === 1)
    return { results: attempts.map(resultOf), warnings: messagesOf(concernsOf(resultOf(attempts[0]))) };
  const { results, warnings } = analyseRegions(
    [...attempts.keys()],
    (index) => regions[index].region ?? `Series ${index + 1}`,
    (index, cautions) => {
      const own = resultOf(attempts[index]);
      cautions.push(...concernsOf(own).map(({ code, message }) => ({ kind: code, message })));
      return { own };
    },
  );
  return { results: results.map(({ own }) => own), warnings };
}
