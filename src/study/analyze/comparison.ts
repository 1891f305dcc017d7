import { InputError } from "../../errors/input-error.ts";
import type { FitOptions } from "../../infer/fit/options.ts";
import type { Fit, FitResult } from "../../infer/fit/result.ts";
import { theory, type TheoryResult } from "../theory/theory.ts";
import { isKnown } from "./quoting.ts";

/** What the outbreak's first growth implies under each law of the infectious period. */
export function theoryComparison(
  { fits }: FitResult,
  preferred: Fit | null,
  { set, generationTime }: FitOptions,
): TheoryResult {
  const source = [preferred ?? [], fits]
    .flat()
    .find(({ converged, outcomes }) => converged && isKnown(outcomes?.doublingTime));
  const doubling = source?.outcomes?.doublingTime?.estimate;
  if (!source || !doubling) throw new InputError("The fits do not fix a rate of growth at the start.");
  const fitted = source.parameters.infectiousPeriod;
  const period = set?.infectiousPeriod ?? (isKnown(fitted) ? fitted.estimate : undefined);
  if (period === undefined && generationTime === undefined)
    throw new InputError(
      "It needs the infectious period, which these data do not fix. Give --set infectiousPeriod=VALUE.",
    );
  const result = theory(generationTime === undefined ? { period, doubling } : { generationTime, doubling });
  const basis = `The doubling time${(set?.infectiousPeriod ?? generationTime) ? " is" : " and the period are"} from ${source.model}. These figures have no intervals, and assume that nothing slows the spread.`;
  return { ...result, warnings: [basis, ...result.warnings] };
}
