// The briefing's answer, in at most three sentences: with no new measures, which plans hold, and which averts the most.
import { countOf, listWords } from "../../../errors/wording.ts";
import type { Estimate } from "../../../numerics/estimate.ts";
import type { ScenarioLevel, ScenarioOutcome, ScenarioResult } from "../../../study/scenario/result.ts";
import { capitalised, chanceInWords } from "../situation/words.ts";
import { capacityInWords, type Format, formatCount, formatInterval, formatLevel } from "./amounts.ts";
import { momentInWords } from "./moments.ts";
import { lacksMeasures } from "./plans.ts";
import { acrossModels, capacitiesIn, holds, type Standing, standingOf } from "./standing.ts";

/** More plans than this are counted, and not named. */
const MOST_NAMED = 3;

/** One model's estimate with its interval, or the range of several models' estimates. */
function amount(values: readonly Estimate[], format: Format = formatCount): string {
  const estimates = values.map(({ estimate }) => estimate);
  const [least, most] = [Math.min(...estimates), Math.max(...estimates)].map((end) => format(end));
  return values.length === 1
    ? `about ${formatInterval(values[0], format)}`
    : least === most
      ? `about ${least}`
      : `${least} to ${most}`;
}

const ofEach = (result: ScenarioResult): string => (result.models.length > 1 ? ", depending on the model" : "");

/** What a level does in the baseline. It is `named` unless the sentence has named it already. */
function courseOf(result: ScenarioResult, level: ScenarioLevel, named: boolean): string {
  const { models, from, until } = result;
  const alike = acrossModels(result, 0).flatMap(({ levels }) => levels.filter(({ label }) => label === level.label));
  const size = amount(
    alike.map(({ peak }) => peak),
    formatLevel(level),
  );
  const isBare = level.label === level.name;
  const subject = `the number${named ? ` ${isBare ? "in" : "of"} ${level.label}` : ""}`;
  if (alike.every(({ peakTime }) => peakTime.estimate <= from))
    return `the most that ${subject} reaches from ${momentInWords(result, from)} on is ${size}`;
  if (alike.every(({ peakTime }) => peakTime.estimate >= until))
    return `${subject} is at its highest, ${size}, when the count ends on ${momentInWords(result, until)}`;
  const when =
    models.length === 1
      ? ` around ${momentInWords(result, level.peakTime.estimate)}`
      : alike.length > 1
        ? ofEach(result)
        : " in one model";
  return `the peak is ${size}${named ? `${isBare ? " in" : ""} ${level.label}` : ""}${when}`;
}

function baselineSentence(result: ScenarioResult): string {
  const { plans, present, from, models } = result;
  const outcomes = acrossModels(result, 0);
  const opening =
    plans[0].measures.length > 0 || lacksMeasures(result)
      ? "In the baseline"
      : present === null
        ? "With no measures"
        : "If nothing changes";
  const [first] = outcomes
    .flatMap(capacitiesIn)
    .flatMap(({ level, own }) => (own.firstOver ? { level, own, time: own.firstOver.estimate } : []))
    .sort((a, b) => a.time - b.time);
  const course = courseOf(result, first?.level ?? outcomes[0].levels[0], true);
  if (outcomes[0].withinCapacity === null) return `${opening}, ${course}.`;
  const standing = standingOf(result, 0);
  if (standing === "within") return `${opening}, capacity holds: ${course}.`;
  if (standing === "likely") return `${opening}, capacity probably holds${doubt(result, 0)}: ${course}.`;
  if (standing === "doubtful")
    return `${opening}, capacity may not hold${doubt(result, 0, " that it does")}: ${course}.`;
  if (!first) return `${opening}, capacity probably does not hold: ${course}.`;
  const { level, own, time } = first;
  const passed =
    time <= from
      ? "already passed"
      : `passed ${models.length > 1 ? "as early as" : "around"} ${momentInWords(result, time)}`;
  const sequel = own.verdict === "over" ? `and ${courseOf(result, level, false)}` : "after the time shown";
  return `${opening}, the capacity of ${capacityInWords(level, own.capacity)} is ${standing === "unlikely" ? "probably " : ""}${passed}, ${sequel}.`;
}

function doubt(result: ScenarioResult, index: number, ending = ""): string {
  const [{ chanceWithinCapacity: chance }, other] = acrossModels(result, index);
  return other || chance === null || provisoOf(result) ? "" : ` (${chanceInWords(chance)} likely${ending})`;
}

const VERBS: Record<Standing, [one: string, several: string]> = {
  within: ["stays within capacity", "stay within capacity"],
  likely: ["probably stays within capacity", "probably stay within capacity"],
  doubtful: ["may go over capacity", "may go over capacity"],
  unlikely: ["probably goes over capacity", "probably go over capacity"],
  "put-off": ["only puts the overload off", "only put the overload off"],
  over: ["goes over capacity", "go over capacity"],
};

function capacitySentence(result: ScenarioResult): string | undefined {
  if (result.models[0].scenarios[0].withinCapacity === null) return undefined;
  const plans = result.plans.map(({ name }, index) => ({ name, index, standing: standingOf(result, index) })).slice(1);
  const clauses = (Object.keys(VERBS) as Standing[]).flatMap((standing) => {
    const own = plans.filter((plan) => plan.standing === standing);
    if (own.length === 0) return [];
    if (own.length === plans.length && own.length > 1 && standing !== "doubtful")
      return `every plan ${VERBS[standing][0]}`;
    const who = own.length > MOST_NAMED ? countOf(own.length, "plan") : listWords(own.map(({ name }) => `“${name}”`));
    return `${who} ${VERBS[standing][Number(own.length > 1)]}${["likely", "doubtful", "unlikely"].includes(standing) && own.length === 1 ? doubt(result, own[0].index, standing === "likely" ? "" : " to stay within") : ""}`;
  });
  return `${capitalised(clauses.join("; "))}.`;
}

/** What is averted, gravest first: the last of the totals of people that every model has and that are more than assumed, and infections. */
export function tolls({ models }: ScenarioResult): { label: string; read: (outcome: ScenarioOutcome) => Estimate }[] {
  const shared = models[0].scenarios[0].totals.filter(
    ({ name, kind, assumed }) =>
      !assumed &&
      kind !== "time" &&
      models.every(({ scenarios }) => scenarios[0].totals.some((other) => other.name === name)),
  );
  return [
    ...shared.toReversed().map(({ name, label }) => ({
      label,
      read: ({ totals }: ScenarioOutcome): Estimate => totals[totals.findIndex((other) => other.name === name)].averted,
    })),
    { label: "infections", read: ({ casesAverted }) => casesAverted },
  ];
}

function avertedSentence(result: ScenarioResult): string {
  const [gravest, next] = tolls(result);
  const end = momentInWords(result, result.until);
  const plans = result.plans
    .map(({ name }, index) => {
      const outcomes = acrossModels(result, index);
      return { name, index, outcomes, least: Math.min(...outcomes.map((own) => gravest.read(own).estimate)) };
    })
    .slice(1);
  const holding = plans.filter(
    ({ index, outcomes }) => outcomes[0].withinCapacity !== null && holds(standingOf(result, index)),
  );
  const rivals = holding.length > 0 ? holding : plans;
  const [best] = rivals.toSorted((a, b) => b.least - a.least);
  if (best.least <= 0) {
    const none =
      rivals.length === 1
        ? `“${best.name}” does not avert`
        : `No plan${rivals.length < plans.length ? " that holds" : ""} averts`;
    return `${none} ${gravest.label} by ${end}${result.models.length > 1 ? " in every model" : ""}.`;
  }
  const counts = [gravest, next].flatMap((toll) =>
    toll ? `${amount(best.outcomes.map(toll.read))} ${toll.label}` : [],
  );
  const isBeaten = plans.some(({ least }) => least > best.least);
  const subject =
    rivals.length === 1
      ? `“${best.name}” averts`
      : `${isBeaten ? "Of those that hold, " : ""}“${best.name}” averts the most:`;
  const isPutOff = best.outcomes.some(
    (outcome) => outcome.stillRising || capacitiesIn(outcome).some(({ own }) => own.verdict === "put-off"),
  );
  return `${subject} ${listWords(counts)} by ${end}${ofEach(result)}${isPutOff ? ", though some are only put off" : ""}.`;
}

/** What the reader must know before any figure, where a value that decides the answer was not fitted. */
function provisoOf({ models }: ScenarioResult): string | undefined {
  const labels = models.flatMap(({ scenarios: [{ levels }] }) =>
    levels.flatMap(({ label, assumed, capacities }, place) =>
      assumed && (place === 0 || capacities.length > 0) ? label : [],
    ),
  );
  return labels.length > 0
    ? `No data on ${listWords([...new Set(labels)], "or")} were fitted, so this is only an illustration.`
    : undefined;
}

/** What the baseline alone does, for a reader who has no plan yet. */
export function outlookOf(result: ScenarioResult): string {
  return [provisoOf(result), baselineSentence(result)].filter(Boolean).join(" ");
}

export function conclusionOf(result: ScenarioResult): string {
  return [provisoOf(result), baselineSentence(result), capacitySentence(result), avertedSentence(result)]
    .filter(Boolean)
    .slice(0, 3)
    .join(" ");
}
