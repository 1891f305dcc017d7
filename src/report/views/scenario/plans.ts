// Each plan's measures, in words.
import { formatNumber, formatPercent, listWords } from "../../../errors/wording.ts";
import type { Amount, Measure } from "../../../model/measures/measure.ts";
import type { ScenarioResult } from "../../../study/scenario/result.ts";
import { FIRST_RELEASE } from "../../../study/scenario/saved-result.ts";
import type { Cell } from "../../page.ts";
import { capitalised } from "../situation/words.ts";
import type { Format } from "./amounts.ts";
import { lengthInWords, momentInWords } from "./moments.ts";

function amountInWords(amount: Amount, format: Format = formatNumber): string {
  if (typeof amount === "number") return format(amount);
  const [least, most] = [Math.min(...amount.values), Math.max(...amount.values)].map((value) => format(value));
  return least === most ? least : `between ${least} and ${most}`;
}

function action({ timeUnit }: ScenarioResult, measure: Measure): string {
  const { reduce, cutTravel, change, to, factor, vaccinate } = measure;
  const pace = timeUnit === null ? "in a unit of time" : `${timeUnit === "hour" ? "an" : "a"} ${timeUnit}`;
  const [groups, patches, others] = [measure.groups, measure.patches, measure.with].map(
    (names) => names && listWords(names).replaceAll("..", " to "),
  );
  const who = [groups, patches].filter(Boolean).join(" in ");
  const among = who && ` in ${who}`;
  const between = others && (others === who ? ` within ${who}` : ` between ${who} and ${others}`);
  if (reduce !== undefined) return `cut transmission${between ?? among} by ${amountInWords(reduce, formatPercent)}`;
  if (cutTravel !== undefined)
    return `cut travel${between ?? (who && ` to and from ${who}`)} by ${amountInWords(cutTravel, formatPercent)}`;
  if (to !== undefined) return `set ${change}${among} to ${amountInWords(to)}`;
  if (factor !== undefined) return `multiply ${change}${among} by ${amountInWords(factor)}`;
  if (vaccinate !== undefined) return `vaccinate ${amountInWords(vaccinate)} people ${pace}${among}`;
  const count = amountInWords(measure.import ?? 0);
  return `import ${count} ${count === "1" ? "case" : "cases"} ${pace}${among}`;
}

function timing(result: ScenarioResult, measure: Measure): string[] {
  const { until, duration, rampUp, rampDown, repeat, trigger, coverage } = measure;
  const table = Object.values(measure).find((value): value is Exclude<Amount, number> => value?.times !== undefined);
  const from = measure.from ?? table?.times[0] ?? result.present ?? undefined;
  const [at, length] = [
    (moment: number | string): string => momentInWords(result, moment),
    (time: number): string => lengthInWords(result, time),
  ];
  const end =
    until !== undefined
      ? ` until ${at(until)}`
      : duration !== undefined
        ? ` for ${length(duration)}`
        : from === undefined
          ? ""
          : " on";
  return [
    `from ${from === undefined ? "the start" : at(from)}${end}`,
    table && "following a table",
    rampUp && `building up over ${length(rampUp)}`,
    rampDown && `fading over ${length(rampDown)}`,
    repeat && `${length(repeat.on)} on and ${length(repeat.off)} off in turn`,
    trigger && (trigger.off ? `whenever ${trigger.on} and until ${trigger.off}` : `once ${trigger.on}`),
    coverage !== undefined &&
      coverage < 1 &&
      `up to ${formatPercent(coverage)} of ${measure.groups ? "those groups" : measure.patches ? "those who live there" : "everyone"}`,
  ].filter((part) => typeof part === "string");
}

function vaccine(result: ScenarioResult, measure: Measure): string {
  const { efficacy = 1, severeEfficacy = efficacy, delay, waning, severeWaning } = measure;
  const severe = severeEfficacy > efficacy ? ` and ${formatPercent(severeEfficacy)} of severe disease` : "";
  const start = delay ? `from ${lengthInWords(result, delay)} after the dose` : "at once";
  const longer =
    severeWaning !== undefined && severeWaning !== waning
      ? ` (${lengthInWords(result, severeWaning)} against severe disease)`
      : "";
  const end = waning === undefined ? "for good" : `for ${lengthInWords(result, waning)} on average${longer}`;
  return `The vaccine prevents ${formatPercent(efficacy)} of infections${severe}, ${start} and ${end}.`;
}

function measureInWords(result: ScenarioResult, measure: Measure): string {
  const [start, ...more] = timing(result, measure);
  const sentence = `${capitalised([`${action(result, measure)} ${start}`, ...more].join(", "))}.`;
  return measure.vaccinate === undefined ? sentence : `${sentence} ${vaccine(result, measure)}`;
}

export const lacksMeasures = ({ concerns }: ScenarioResult): boolean =>
  concerns.some(({ code }) => code === FIRST_RELEASE);

export function plansInWords(result: ScenarioResult): [string, Cell][] {
  return result.plans.map(({ name, measures }, index) => {
    if (lacksMeasures(result)) return [name, "Its measures were not saved."];
    const words = measures.map((measure) => measureInWords(result, measure));
    if (index > 0) return [name, words.join(" ") || "Nothing beyond the baseline."];
    if (words.length > 0) return [name, `${words.join(" ")} This holds in every plan too.`];
    return [
      name,
      result.present === null
        ? "No measures."
        : "No new measures: transmission goes on as it was at the end of the data.",
    ];
  });
}
