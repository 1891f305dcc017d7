import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import type { Fit } from "../../infer/fit/result.ts";
import { theory, type TheoryResult } from "../theory/theory.ts";
import { PERIOD } from "../../infer/drift/generation.ts";
import { isRenewalFit } from "./account.ts";
import { isKnown, knowsGeneration } from "./quoting.ts";

/** What the outbreak's first growth implies under each law of the infectious period. */
export function theoryComparison(account: Fit): TheoryResult {
  const { doublingTime, generationTime } = account.outcomes ?? {};
  if (!isKnown(doublingTime)) throw new InputError("The data do not fix a rate of growth at the start.");
  if (!knowsGeneration(account) || !generationTime)
    throw new InputError(
      `It needs the infectious period, which these data do not fix. Give ${option("set", { [PERIOD]: "VALUE" })}.`,
    );
  const period = account.fixed[PERIOD] ?? account.parameters[PERIOD]?.estimate;
  const known = isRenewalFit(account) || account.tie ? { generationTime: generationTime.estimate } : { period };
  const result = theory({ ...known, doubling: doublingTime.estimate });
  const basis =
    "These figures start from the first doubling time, have no intervals, and assume that nothing slows the spread.";
  return { ...result, warnings: [basis, ...result.warnings] };
}
