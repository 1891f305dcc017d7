// A comparison saved by the first release, in today's form. It followed one value, and did not look beyond the end.
import { notice, passedOn } from "../../errors/notice.ts";
import type { ScenarioCapacity, ScenarioModel, ScenarioOutcome, ScenarioResult } from "./result.ts";

type FirstOutcome = Omit<ScenarioOutcome, "withinCapacity" | "levels" | "totals" | "stillRising">;

interface FirstResult extends Omit<ScenarioResult, "models" | "present" | "timeUnit" | "plans" | "concerns"> {
  models: (Omit<ScenarioModel, "scenarios" | "series"> & { scenarios: FirstOutcome[] })[];
}

/** The code of the notice on such a result, whose plans have lost their measures. */
export const FIRST_RELEASE = "first-release";

export type SavedScenarioResult = ScenarioResult | FirstResult;

function outcomeFrom(
  saved: FirstOutcome,
  { watch, time }: Pick<ScenarioModel, "watch" | "time">,
  { capacity, from }: FirstResult,
): ScenarioOutcome {
  const { peak, peakTime, curve, timeOverCapacity: timeOver } = saved;
  const stillRising = curve.estimate[time.length - 1] > curve.estimate[time.length - 2];
  const verdict = peak.estimate > (capacity ?? Infinity) ? "over" : stillRising ? "unsettled" : "within";
  const seen = time.find((moment, row) => moment >= from && curve.estimate[row] > (capacity ?? Infinity));
  const firstOver =
    verdict === "over" ? { estimate: Math.min(seen ?? Infinity, peakTime.estimate), lower: null, upper: null } : null;
  const chanceWithin = verdict === "unsettled" ? null : saved.chanceWithinCapacity;
  const capacities: ScenarioCapacity[] =
    capacity === null || !timeOver ? [] : [{ capacity, verdict, chanceWithin, firstOver, timeOver }];
  return {
    ...saved,
    withinCapacity: capacity === null ? null : verdict === "within",
    chanceWithinCapacity: chanceWithin,
    levels: [{ name: watch, label: watch, assumed: false, peak, peakTime, laterPeak: null, capacities, curve }],
    totals: [],
    stillRising,
  };
}

export function inTodaysForm(saved: SavedScenarioResult): ScenarioResult {
  if ("plans" in saved) return saved;
  const age =
    "An earlier release saved this result, without its measures or a look beyond the end, and the times at which capacity is passed are read from its curves. Run it again before relying on a plan that is within capacity.";
  return {
    ...saved,
    present: null,
    timeUnit: saved.timeOrigin === null ? null : "day",
    plans: saved.models[0].scenarios.map(({ name }) => ({ name, measures: [] })),
    models: saved.models.map((own) => ({
      ...own,
      series: [],
      scenarios: own.scenarios.map((outcome) => outcomeFrom(outcome, own, saved)),
    })),
    concerns: [notice("plan", FIRST_RELEASE, age), ...passedOn("plan", saved.warnings)],
  };
}
