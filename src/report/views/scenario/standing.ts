// How a plan stands against its capacities, taking every model and the uncertainty into account.
import { SURE } from "../../../study/scenario/cautions.ts";
import type {
  ScenarioCapacity,
  ScenarioLevel,
  ScenarioOutcome,
  ScenarioResult,
} from "../../../study/scenario/result.ts";

/** A plan holds without a "probably" only if the whole of the 95% interval does. */
const SUREST = 0.975;

export type Standing = "within" | "likely" | "doubtful" | "unlikely" | "put-off" | "over";

export const holds = (standing: Standing): boolean => standing === "within" || standing === "likely";

export const capacitiesIn = ({ levels }: ScenarioOutcome): { level: ScenarioLevel; own: ScenarioCapacity }[] =>
  levels.flatMap((level) => level.capacities.map((own) => ({ level, own })));

/** Whether the draws bear out the best estimate's verdict. Those that give no chance can only show an interval that is over. */
export function isSure(isWithin: boolean, chance: number | null, isIntervalWithin: boolean): boolean {
  if (chance === null) return !isWithin || isIntervalWithin;
  return (isWithin ? chance : 1 - chance) >= SURE;
}

/** Whether a verdict in doubt still leans well towards an overload. */
export const isUnlikely = (isWithin: boolean, chance: number | null): boolean => !isWithin && (chance ?? 1) < 1 / 3;

function standingIn(outcome: ScenarioOutcome): Standing {
  const all = capacitiesIn(outcome);
  const isIntervalWithin = all.every(({ level, own }) => (level.peak.upper ?? 0) <= own.capacity);
  if (!isSure(outcome.withinCapacity === true, outcome.chanceWithinCapacity, isIntervalWithin))
    return isUnlikely(outcome.withinCapacity === true, outcome.chanceWithinCapacity) ? "unlikely" : "doubtful";
  const has = (verdict: string): boolean => all.some(({ own }) => own.verdict === verdict);
  return has("over")
    ? "over"
    : has("put-off")
      ? "put-off"
      : has("unsettled")
        ? "doubtful"
        : (outcome.chanceWithinCapacity ?? 1) < SUREST
          ? "likely"
          : "within";
}

/** The scenario at an index, in every model. */
export const acrossModels = ({ models }: ScenarioResult, index: number): ScenarioOutcome[] =>
  models.map(({ scenarios }) => scenarios[index]);

export function standingOf(result: ScenarioResult, index: number): Standing {
  const all = new Set(acrossModels(result, index).map(standingIn));
  if (all.size === 1) return [...all][0];
  if ([...all].every(holds)) return "likely";
  return all.has("doubtful") || [...all].some(holds) ? "doubtful" : all.has("unlikely") ? "unlikely" : "over";
}
