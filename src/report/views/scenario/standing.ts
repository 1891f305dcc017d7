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
/** Below this chance, a verdict in doubt still leans well towards an overload. */
const UNLIKELY = 1 / 3;
const GRAVITY = ["over", "put-off", "unsettled", "within"];

export type Standing = "within" | "likely" | "doubtful" | "unlikely" | "put-off" | "over";

export interface Limit {
  level: ScenarioLevel;
  own: ScenarioCapacity;
}

export const holds = (standing: Standing): boolean => standing === "within" || standing === "likely";

export const capacitiesIn = ({ levels }: ScenarioOutcome): Limit[] =>
  levels.flatMap((level) => level.capacities.map((own) => ({ level, own })));

/** The capacity that fares worst, which speaks for all. */
export const worstOf = (outcome: ScenarioOutcome): Limit =>
  capacitiesIn(outcome).toSorted(
    (a, b) =>
      GRAVITY.indexOf(a.own.verdict) - GRAVITY.indexOf(b.own.verdict) ||
      (a.own.firstOver?.estimate ?? 0) - (b.own.firstOver?.estimate ?? 0) ||
      Number(b.level.assumed) - Number(a.level.assumed) ||
      (b.level.peak.upper ?? 0) / b.own.capacity - (a.level.peak.upper ?? 0) / a.own.capacity,
  )[0];

/** An overload after the end was put off only if it comes later than the baseline's. */
function isPostponed({ level, own }: Limit, baseline: ScenarioOutcome): boolean {
  const before = capacitiesIn(baseline).find(
    (other) => other.level.name === level.name && other.own.capacity === own.capacity,
  );
  return (
    own.verdict === "put-off" && (own.firstOver?.estimate ?? 0) > (before?.own.firstOver?.estimate ?? Infinity) + 1
  );
}

/** Without a `chance`, only an interval that goes over can put a verdict in doubt. */
export function standingAgainst(limit: Limit, chance: number | null, baseline: ScenarioOutcome): Standing {
  const { level, own } = limit;
  if (own.verdict === "within") {
    const isSure = chance === null ? (level.peak.upper ?? 0) <= own.capacity : chance >= SURE;
    return !isSure || level.assumed ? "doubtful" : (chance ?? 1) < SUREST ? "likely" : "within";
  }
  if (chance !== null && chance > 1 - SURE) return chance < UNLIKELY ? "unlikely" : "doubtful";
  return own.verdict === "unsettled" ? "doubtful" : isPostponed(limit, baseline) ? "put-off" : "over";
}

/** The scenario at an index, in every model. */
export const acrossModels = ({ models }: ScenarioResult, index: number): ScenarioOutcome[] =>
  models.map(({ scenarios }) => scenarios[index]);

export function standingOf({ models }: ScenarioResult, index: number): Standing {
  const all = new Set(
    models.map(({ scenarios }) =>
      standingAgainst(worstOf(scenarios[index]), scenarios[index].chanceWithinCapacity, scenarios[0]),
    ),
  );
  if (all.size === 1) return [...all][0];
  if ([...all].every(holds)) return "likely";
  return all.has("doubtful") || [...all].some(holds) ? "doubtful" : all.has("unlikely") ? "unlikely" : "over";
}
