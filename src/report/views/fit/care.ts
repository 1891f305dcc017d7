// A fit to admissions, beds and deaths in a planner's words: where things stand, and each series against its curve.
import { NAMED_UNITS } from "../../../data/time-unit.ts";
import { formatNumber, formatPercent, formatRoughly, listWords } from "../../../errors/wording.ts";
import { timeUnitOf } from "../../../infer/fit/calendar.ts";
import type { Fit, FitResult } from "../../../infer/fit/result.ts";
import type { Estimate } from "../../../numerics/estimate.ts";
import { sum } from "../../../numerics/statistics.ts";
import { meanDelay } from "../../../observe/delay.ts";
import type { Chart } from "../../chart.ts";
import type { Block, Cell } from "../../page.ts";
import { fitChart } from "./charts.ts";
import { labelIn } from "./tables.ts";

/** New counts are compared over this many of the last rows, which in daily data is a week. */
const LATEST_ROWS = 7;
/** An interval this wide against its prior's, in the logarithm, owes little to the data. */
const UNINFORMED = 0.7;

type Declared = Record<string, { role?: string; description?: string; unit?: string; max?: number } | undefined>;

const declaredIn = ({ definition }: Fit): Declared => (definition.parameters ?? {}) as Declared;

/** Whether the model follows its own severe cases. */
export const isCareFit = (fit: Fit): boolean =>
  fit.curves.length > 0 && Object.values(declaredIn(fit)).some((own) => own?.role === "severity");

const wordsFor = (fit: Fit, name: string): string =>
  labelIn(fit, name) ?? name.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** The rows that were fitted, with their counts and the curve's values. */
function pairsOf(
  { series }: FitResult,
  { curves }: Fit,
  index: number,
): { row: number; seen: number; fitted: number }[] {
  return curves[index].expected.flatMap((fitted, row) =>
    fitted === null ? [] : { row, seen: series[index].values[row] ?? 0, fitted },
  );
}

function leadOf(result: FitResult, fit: Fit): string {
  const { drift } = fit;
  const levels = result.series.flatMap(({ kind, time }, index) => {
    const last = pairsOf(result, fit, index).at(-1);
    if (kind !== "prevalence" || !last) return [];
    const what = wordsFor(fit, fit.curves[index].observes);
    return {
      when: time[last.row],
      text: `${formatRoughly(Math.round(last.fitted))} ${what} (${formatNumber(last.seen)} counted)`,
    };
  });
  const state =
    levels.length > 0 ? `At ${levels[0].when} the fit has ${listWords(levels.map(({ text }) => text))}.` : "";
  if (!drift?.rt || drift.draws.length === 0) return state;
  const [estimate, lower, upper] = [drift.rt.estimate, drift.rt.lower, drift.rt.upper].map(
    (band) => band[drift.informed - 1],
  );
  const trend = lower > 1 ? "were rising" : upper < 1 ? "were falling" : "may have been rising or falling";
  return `Infections ${trend} at ${drift.time[drift.informed - 1]}, the last time that the data show well: each caused ${estimate.toFixed(2)} others (${lower.toFixed(2)} to ${upper.toFixed(2)}). ${state}`.trim();
}

function seriesRow(result: FitResult, fit: Fit, index: number): Cell[] {
  const { name, kind } = result.series[index];
  const { reporting = 1, delay = null } = fit.observation?.[index] ?? {};
  const pairs = pairsOf(result, fit, index);
  const latest = pairs.slice(kind === "prevalence" ? -1 : -LATEST_ROWS);
  const what = [
    reporting !== 1 && `${formatPercent(reporting, 2)} of all`,
    wordsFor(fit, fit.curves[index].observes),
    delay && `after ${formatRoughly(meanDelay(delay), 2)} ${timeUnitOf(result)}`,
  ];
  const isMissed = fit.concerns.some(({ kind, facts }) => kind === "poor-fit" && (facts?.series ?? name) === name);
  const miss = sum(pairs.map(({ seen, fitted }) => Math.abs(seen - fitted))) / sum(pairs.map(({ seen }) => seen));
  return [
    name ?? `Series ${index + 1}`,
    what.filter(Boolean).join(" "),
    formatNumber(sum(latest.map(({ seen }) => seen))),
    formatNumber(Math.round(sum(latest.map(({ fitted }) => fitted)))),
    formatPercent(miss, 2),
    fit.curves[index].checks ? (isMissed ? "no" : "yes") : null,
  ];
}

/** A parameter's estimate, which for one that follows a path is that at the end of the data. */
function latestOf({ parameters, drift }: Fit, name: string): Estimate | undefined {
  const path = drift?.paths.find(({ parameter }) => parameter === name);
  if (!drift || !path) return Object.hasOwn(parameters, name) ? parameters[name] : undefined;
  const last = path.estimate.length - 1;
  const [lower, upper] = [path.lower, path.upper].map((ends) => (drift.draws.length > 0 ? ends[last] : null));
  return { estimate: path.estimate[last], lower, upper };
}

/** The shares and times that the model file describes, in its words. */
function careFacts(result: FitResult, fit: Fit): [string, Cell][] {
  return Object.entries(declaredIn(fit)).flatMap(([name, own]): [string, Cell][] => {
    const estimated = latestOf(fit, name);
    const value = estimated?.estimate ?? fit.fixed[name];
    if (!own?.description || value === undefined) return [];
    const write = (number: number): string => (own.max === 1 ? formatPercent(number, 2) : formatRoughly(number, 2));
    const isAssumed = fit.concerns.some(
      ({ kind, facts }) => kind === "assumed" && Array.isArray(facts?.parameters) && facts.parameters.includes(name),
    );
    const { lower = null, upper = null } = estimated ?? {};
    const unit = NAMED_UNITS.some((each) => each === own.unit) ? ` ${timeUnitOf(result)}` : "";
    const range = lower !== null && upper !== null ? ` (${write(lower)} to ${write(upper)})` : "";
    const prior = fit.drift?.priors[name];
    const isOpen =
      prior && lower && upper && Math.log(upper / lower) > UNINFORMED * Math.log(prior.upper / prior.lower);
    const source = isAssumed ? ", assumed" : isOpen ? ", mostly assumed" : estimated ? "" : ", given";
    return [[capitalised(own.description), `${write(value)}${unit}${range}${source}`]];
  });
}

export function careLead(result: FitResult, fit: Fit): Block[] {
  const text = leadOf(result, fit);
  return text ? [{ type: "paragraph", text, lead: true }] : [];
}

export function careBlocks(result: FitResult, fit: Fit): Block[] {
  const caption =
    `The latest is the last count of those present, or the total of the last ${LATEST_ROWS} new counts. ` +
    "The usual miss is the gap between count and fit, as a share of the counts. Small counts miss by more, by chance alone.";
  const columns = ["Series", "Counts", "Latest", "Fit", "Usual miss", "Followed"];
  const rows = fit.curves.map((_, index) => seriesRow(result, fit, index));
  const wanders = fit.drift?.paths.some(({ parameter }) => parameter !== null);
  return [
    { type: "table", table: { columns, rows, caption } },
    { type: "charts", charts: careCharts(result, fit) },
    { type: "heading", text: wanders ? "Severity and stays, at the end of the data" : "Severity and stays" },
    { type: "facts", items: careFacts(result, fit) },
  ];
}

/** Each series against its curve. */
export const careCharts = (result: FitResult, fit: Fit): Chart[] =>
  fit.curves.map(({ observes }, index) => ({
    ...fitChart(result, fit, "linear", index),
    title: capitalised(wordsFor(fit, observes)),
  }));
