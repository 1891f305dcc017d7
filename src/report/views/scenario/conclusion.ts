// The briefing's answer, in at most three sentences: with no new measures, which plans hold, and which averts the most.
import { countOf, listWords } from "../../../errors/wording.ts";
import type { Estimate } from "../../../numerics/estimate.ts";
import type { ScenarioOutcome, ScenarioResult } from "../../../study/scenario/result.ts";
import { capitalised, chanceInWords } from "../situation/words.ts";
import { capacityInWords, type Format, formatCount, formatInterval, formatLevel } from "./amounts.ts";
import { momentInWords } from "./moments.ts";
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

function baselineSentence(result: ScenarioResult): string {
  const outcomes = acrossModels(result, 0);
  const opening =
    result.plans[0].measures.length > 0
      ? "In the baseline"
      : result.present === null
        ? "With no measures"
        : "If nothing changes";
  const passed = outcomes
    .flatMap(capacitiesIn)
    .flatMap(({ level, own }) => (own.firstOver ? { level, own, time: own.firstOver.estimate } : []))
    .sort((a, b) => a.time - b.time);
  const level = passed[0]?.level ?? outcomes[0].levels[0];
  const alike = outcomes.flatMap(({ levels }) => levels.filter(({ label }) => label === level.label));
  const size = amount(
    alike.map(({ peak }) => peak),
    formatLevel(level),
  );
  const [rises, isPast] = [
    outcomes.some(({ stillRising }) => stillRising),
    alike.every(({ peakTime }) => peakTime.estimate <= result.from),
  ];
  const when = outcomes.length === 1 ? ` around ${momentInWords(result, level.peakTime.estimate)}` : ofEach(result);
  const peak = (noun: string): string =>
    isPast
      ? `the number${noun} never passes its level of ${momentInWords(result, result.from)}, ${size}`
      : rises && alike.every(({ peakTime }) => peakTime.estimate >= result.until)
        ? `the number${noun} is still rising at ${size} on ${momentInWords(result, result.until)}`
        : `the peak is ${size}${noun.replace(/^ of/, "")}${when}`;
  const noun = level.label === level.name ? ` in ${level.name}` : ` of ${level.label}`;
  if (outcomes[0].withinCapacity === null) return `${opening}, ${peak(noun)}.`;
  const standing = standingOf(result, 0);
  if (standing === "within") return `${opening}, capacity holds: ${peak(noun)}.`;
  if (standing === "likely") return `${opening}, capacity probably holds${doubt(result, 0)}: ${peak(noun)}.`;
  if (standing === "doubtful")
    return `${opening}, capacity may not hold${doubt(result, 0, " that it does")}: ${peak(noun)}.`;
  if (passed.length === 0) return `${opening}, capacity may not hold: ${peak(noun)}.`;
  const [{ own, time }] = passed;
  const moment =
    time <= result.from
      ? "already passed"
      : `passed ${outcomes.length > 1 ? "as early as" : "around"} ${momentInWords(result, time)}`;
  return `${opening}, the capacity of ${capacityInWords(level, own.capacity)} is ${moment}${own.verdict === "over" ? `, and ${peak("")}` : ", after the time shown"}.`;
}

function doubt(result: ScenarioResult, index: number, ending = ""): string {
  const [{ chanceWithinCapacity: chance }, other] = acrossModels(result, index);
  return other || chance === null ? "" : ` (${chanceInWords(chance)} likely${ending})`;
}

const VERBS: Record<Standing, [one: string, several: string]> = {
  within: ["stays within capacity", "stay within capacity"],
  likely: ["probably stays within capacity", "probably stay within capacity"],
  doubtful: ["may go over capacity", "may go over capacity"],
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
    return `${who} ${VERBS[standing][Number(own.length > 1)]}${["likely", "doubtful"].includes(standing) && own.length === 1 ? doubt(result, own[0].index, standing === "doubtful" ? " to stay within" : "") : ""}`;
  });
  return `${capitalised(clauses.join("; "))}.`;
}

/** What is averted, gravest first: the last of the totals of people that every model has, and infections. */
export function tolls({ models }: ScenarioResult): { label: string; read: (outcome: ScenarioOutcome) => Estimate }[] {
  const shared = models[0].scenarios[0].totals.filter(
    ({ name, kind }) =>
      kind !== "time" && models.every(({ scenarios }) => scenarios[0].totals.some((other) => other.name === name)),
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
  const [best] = (holding.length > 0 ? holding : plans).toSorted((a, b) => b.least - a.least);
  if (best.least <= 0) {
    const every = result.models.length > 1 ? " in every model" : "";
    return `${plans.length === 1 ? `“${best.name}” does not avert` : holding.length > 0 && holding.length < plans.length ? "No plan that holds averts" : "No plan averts"} ${gravest.label} by ${end}${every}.`;
  }
  const counts = [gravest, next].flatMap((toll) =>
    toll ? `${amount(best.outcomes.map(toll.read))} ${toll.label}` : [],
  );
  const isChosen = plans.some(({ least }) => least > best.least);
  const opening =
    plans.length === 1 ? "It averts" : `${isChosen ? "Of those that hold, " : ""}“${best.name}” averts the most:`;
  const isPutOff = best.outcomes.some(
    (own) => own.stillRising || capacitiesIn(own).some(({ own: { verdict } }) => verdict === "put-off"),
  );
  const subject = plans.length === 1 && best.outcomes[0].withinCapacity === null ? `“${best.name}” averts` : opening;
  return `${subject} ${listWords(counts)} by ${end}${ofEach(result)}${isPutOff ? ", though some are only put off" : ""}.`;
}

export function conclusionOf(result: ScenarioResult): string {
  return [baselineSentence(result), capacitySentence(result), avertedSentence(result)].filter(Boolean).join(" ");
}
