// What is known of the people behind a fit limits what its model can do next.
import { InputError } from "../../errors/input-error.ts";
import { type Notice, notice } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { formatNumber, formatPercent } from "../../errors/wording.ts";
import { WORLD_POPULATION } from "../../infer/fit/possible/headcount.ts";
import { turnoverOf } from "../../model/closed-population.ts";
import { mean } from "../../numerics/statistics.ts";
import { type Evidence, TAIL } from "./outcomes.ts";
import type { Run } from "./run.ts";
import type { Paired } from "./scenario-job.ts";

/** The most cases that each scenario can still have. Infinite where that is not certain. */
function peopleLeft({ subject: { headcount, values, clock }, plan }: Evidence): number[] {
  const left = (headcount?.population ?? Infinity) - (headcount?.counted ?? 0);
  const isFuture = plan.frame.from >= (clock.present ?? Infinity);
  return plan.variants.map(({ model }) =>
    isFuture && left >= 0 && !model.strata && turnoverOf(model, values).infectsOnce ? left : Infinity,
  );
}

/** Where nobody runs out, a run can outgrow any population. */
function checkWithinTheWorld(evidence: Evidence): void {
  const isBeyond = ({ runs }: Paired): boolean => runs.some(({ cases }) => cases > WORLD_POPULATION);
  const remedy = `Fit again with ${option("population")}, or lower ${option("until")}.`;
  if (isBeyond(evidence.best))
    throw new InputError(`With no population to run out of, the outbreak outgrows the world's. ${remedy}`);
  const share = mean(evidence.draws.map((paired) => Number(isBeyond(paired))));
  if (share >= TAIL)
    throw new InputError(
      `With no population to run out of, the outbreak outgrows the world's in ${formatPercent(share, 2)} of the draws, so there is no honest interval. ${remedy}`,
    );
}

/** The runs with no more cases than people left. Refuses those whose size comes from a population that nothing fixes. */
export function possibleRuns(evidence: Evidence): { evidence: Evidence; concerns: Notice[] } {
  const { subject, best, draws } = evidence;
  if (best.runs.some(({ cases }) => cases > (subject.mostCases ?? Infinity)))
    throw new InputError(
      `The fitted outbreak grows until it runs out of people, and its data do not show how many there are. Fit again with ${option("population")}, or lower ${option("until")}.`,
    );
  if (subject.isUnlimited) checkWithinTheWorld(evidence);
  const left = peopleLeft(evidence);
  const capped = (paired: Paired): Paired => ({
    ...paired,
    runs: paired.runs.map((run, index): Run => ({ ...run, cases: Math.min(run.cases, left[index]) })),
  });
  const passed = left.find((most, index) => best.runs[index].cases > most);
  return {
    evidence: { ...evidence, best: capped(best), draws: draws.map(capped) },
    concerns:
      passed === undefined
        ? []
        : [
            notice(
              "plan",
              "count-capped",
              `The cases counted leave only ${formatNumber(passed)} who can still be one, so cases stop there, though the fitted curve goes further. If more are at risk, fit again with a larger ${option("population")}.`,
            ),
          ],
  };
}
