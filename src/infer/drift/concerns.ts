// What to know of a fit with drift, beyond what is said of any fit.
import { DAYS_IN, unitOfTime } from "../../data/time-unit.ts";
import { notice, type Notice } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { countOf, formatNumber, formatPercent, formatRoughly, listWords } from "../../errors/wording.ts";
import { roleOf } from "../../model/parameter-roles.ts";
import { positiveShare, SURVEY_LAG } from "../../observe/surveys.ts";
import type { Fit } from "../fit/result.ts";
import type { DriftPlan } from "./plan.ts";
import type { Posterior } from "./posterior.ts";
import { countsSevereCases } from "../../observe/severity.ts";
import { lullsName } from "./priors.ts";
import type { Drift } from "./result.ts";

/** An interval this wide against its prior's, in the logarithm, was hardly narrowed by the data. */
const UNINFORMED = 0.6;
/** Immunity that cuts infections by less than this share hardly matters. */
const NOTICEABLE_IMMUNITY = 0.15;
/** A survey that the fit misses by more than this ratio is at odds with the counts. */
const AT_ODDS = 1.6;
/** If the number ever infected grows by this ratio while antibodies form, a survey says little without their timing. */
const STEEP = 2;

/** Lulls as large as this, in the logarithm, would hide a wrong curve from the checks of the residuals. */
const WILD_LULLS = 0.35;

export function lullConcerns({ lulled }: DriftPlan, parameters: Fit["parameters"]): Notice[] {
  return lulled.flatMap((stream) => {
    const size = parameters[lullsName(stream)].estimate;
    const message = `The model fits badly: reports stray from its curve for days at a time, typically by a factor of ${formatRoughly(Math.exp(size), 2)}. Treat its numbers as rough.`;
    return size > WILD_LULLS
      ? notice("poor-fit", "wild-lulls", message, { series: stream.series.name ?? null, size })
      : [];
  });
}

function occupancyConcerns({ data, care }: DriftPlan): Notice[] {
  return data.streams.flatMap(({ series }, index) => {
    if (care?.gated[index] || series.kind !== "prevalence" || !countsSevereCases(series)) return [];
    const message =
      `${series.name} is taken as a fixed share of those who are infectious. Patients who stay longer than that make the changes in Rt come out wrong. ` +
      "The model seir-hospital gives them stays of their own.";
    return notice("not-identified", "occupancy", message, { series: series.name ?? null });
  });
}

export function batchConcerns({ batches }: DriftPlan): Notice[] {
  return batches.flatMap(({ stream: { series }, skipped, backlogs }) => {
    const label = batches.length > 1 && series.name ? ` of ${series.name}` : "";
    const listed = (rows: number[]): string =>
      listWords([...rows.slice(0, 3).map((row) => String(series.time[row])), ...(rows.length > 3 ? ["others"] : [])]);
    const facts = (rows: number[]): Notice["facts"] => ({ series: series.name ?? null, count: rows.length });
    const isPaused = skipped.at(-1) === series.values.findLastIndex((value) => value !== null && value >= 0);
    const nearly = skipped.some((row) => series.values[row] !== 0) ? " of 0 or next to it" : "";
    const pause = isPaused ? " Those at the end are left out, as a pause in reporting." : "";
    return [
      skipped.length > 0 &&
        notice(
          "data",
          "skipped-reports",
          `${countOf(skipped.length, nearly ? "count" : "zero")}${nearly}${label} (${listed(skipped)}) ${skipped.length > 1 ? "were" : "was"} taken as no report, with the cases counted in the next one.${pause}`,
          facts(skipped),
        ),
      backlogs.length > 0 &&
        notice(
          "data",
          "backlogs",
          `Left out as ${backlogs.length > 1 ? "backlogs" : "a backlog"} of unknown date: the ${backlogs.length > 1 ? "counts" : "count"}${label} at ${listed(backlogs)}.`,
          facts(backlogs),
        ),
    ].filter((concern) => concern !== false);
  });
}

/** Whether an estimate is little more than its prior. */
export function restsOnPrior({ parameters, drift }: Pick<Fit, "parameters" | "drift">, name: string): boolean {
  const [own, prior] = [parameters[name], drift?.priors[name]];
  if (!own?.lower || !own.upper || !prior || prior.given) return false;
  return Math.log(own.upper / own.lower) > UNINFORMED * Math.log(prior.upper / prior.lower);
}

function reportingConcerns(plan: DriftPlan, parameters: Fit["parameters"], drift: Drift): Notice[] {
  const name = plan.scale;
  const prior = drift.priors[name];
  if (!prior || prior.given || plan.surveys.length > 0 || plan.care?.isAnchored) return [];
  const range = `${formatPercent(prior.lower, 2)} to ${formatPercent(prior.upper, 2)}`;
  const advice = `A survey (${option("surveys")}) or ${option("set", { [name]: "VALUE" })} would settle it.`;
  const least = plan.searched.find((each) => each.name === name)?.prior.lower ?? -Infinity;
  if (
    parameters[name].estimate < 1.2 * Math.exp(least) &&
    Math.min(...drift.immunity.estimate) < 1 - NOTICEABLE_IMMUNITY
  ) {
    const message = `The fit leans on immunity, with only 1 infection in ${formatRoughly(1 / parameters[name].estimate, 2)} counted, the fewest that it allows. ${advice}`;
    return [notice("depletion", "reporting-at-least", message, { reporting: parameters[name].estimate })];
  }
  const effect = plan.care
    ? "That decides when immunity turns the wave, and so the height of a peak."
    : restsOnPrior({ parameters, drift }, name)
      ? "The counts say little of it, so the number infected rests on that."
      : "The counts narrow that, if immunity is what slowed the spread.";
  const message = `The share of infections that is ${plan.care?.shares.includes(name) ? `severe (${name})` : "reported"} was assumed to lie within ${range}. ${effect} ${advice}`;
  return [notice("assumed", "reporting-prior", message, { lower: prior.lower, upper: prior.upper })];
}

/** New cases fix a rate of growth, which any generation time gives with some path. */
function periodConcerns({ model, data }: DriftPlan, parameters: Fit["parameters"], drift: Drift): Notice[] {
  const open = Object.keys(parameters).filter(
    (name) =>
      roleOf(model, name) === "period" &&
      !drift.priors[name]?.given &&
      (data.streams.every(({ series }) => series.kind === "incidence") || restsOnPrior({ parameters, drift }, name)),
  );
  if (open.length === 0) return [];
  const { lower, upper } = drift.priors[open[0]];
  const unit = unitOfTime(data.streams[0].series);
  const message =
    `These data do not fix the time from one infection to the next, so R0, and how far Rt lies from 1, rest on a period assumed to be ${formatRoughly(lower, 2)} to ${formatRoughly(upper, 2)}${unit ? ` ${unit}s` : " of the file's time units"}. ` +
    `Give ${option("generationTime")} or ${option("disease")}.`;
  return [notice("not-identified", "period-from-prior", message, { parameters: open })];
}

function surveyConcerns({ surveys, population = NaN }: DriftPlan, { centre }: Posterior): Notice[] {
  return surveys.flatMap((survey) => {
    const { date, tested, positive, step } = survey;
    const expected = tested * positiveShare(survey, Math.exp(centre.infected.mean[step]) / population);
    const isNear = Math.abs(positive - expected) < 3 * Math.sqrt(expected) + 1;
    if (isNear || Math.abs(Math.log(positive / expected)) < Math.log(AT_ODDS)) return [];
    const message =
      `The survey of ${date} found ${formatNumber(positive)} positive, where the fit expects about ${formatRoughly(expected, 2)}. ` +
      "Check the survey and the population. The share reported may also have changed, which the fit does not allow.";
    return [notice("poor-fit", "survey-at-odds", message, { date, positive, expected })];
  });
}

function surveyLagConcerns({ surveys, data, grid }: DriftPlan, { centre: { infected } }: Posterior): Notice[] {
  const unit = unitOfTime(data.streams[0].series);
  if (!unit || surveys.length === 0) return [];
  const steps = Math.round(SURVEY_LAG / DAYS_IN[unit] / grid.step);
  const lag = `Antibodies are taken to show ${SURVEY_LAG} days after infection, so a survey misses anyone infected more recently.`;
  const steep = surveys.flatMap(({ date, step }) => {
    const growth = Math.exp(infected.mean[Math.min(step + steps, grid.steps - 1)] - infected.mean[step]);
    const message =
      `${lag} In the ${SURVEY_LAG} days before that of ${date}, the number infected grew ${formatRoughly(growth, 2)}-fold, so that number rests heavily on this lag, by more than its interval shows. ` +
      "If the test shows an infection sooner, give the survey a date that much later.";
    return growth > STEEP ? notice("not-identified", "survey-in-growth", message, { date, growth }) : [];
  });
  return steep.length > 0 ? steep : [notice("assumed", "survey-lag", lag, { days: SURVEY_LAG })];
}

export function driftConcerns(
  plan: DriftPlan,
  posterior: Posterior,
  parameters: Fit["parameters"],
  drift: Drift,
): Notice[] {
  const message =
    "No population was given, so immunity is left out, any slowing is put down to changed transmission, and only the " +
    `infections that end up in this series are counted. Give ${option("population")} if it is known.`;
  return [
    ...(plan.unlimited === undefined ? [] : [notice("population", "unlimited-population", message)]),
    ...surveyConcerns(plan, posterior),
    ...surveyLagConcerns(plan, posterior),
    ...occupancyConcerns(plan),
    ...lullConcerns(plan, parameters),
    ...reportingConcerns(plan, parameters, drift),
    ...periodConcerns(plan, parameters, drift),
    ...batchConcerns(plan),
  ];
}
