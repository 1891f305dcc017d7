import type { Series, TimeUnit } from "../../data/series.ts";
import type { DataTable } from "../../data/table/read-table.ts";
import { checkNumber } from "../../errors/checks.ts";
import { InputError } from "../../errors/input-error.ts";
import { notice, noticed, type Notice } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { countOf, formatPercent } from "../../errors/wording.ts";
import { refuseOptions } from "../durations/line-list.ts";
import { cohortsIn, type CohortOptions } from "./cohort.ts";
import { lineListRatio } from "./from-line-list.ts";
import { seriesRatio } from "./from-series.ts";
import { chooseDelay, type DelayChoice } from "./given-delay.ts";
import { pairCounts } from "./paired-counts.ts";
import type { Finding, Outcome, SeverityRatio, SeverityResult } from "./result.ts";

/** New cases, with new deaths, new admissions or both. */
export interface SeverityCounts {
  cases: Series;
  deaths?: Series;
  admissions?: Series;
}

export interface SeverityOptions extends CohortOptions {
  /** The days from a case's date to death, or to admission if there are no deaths: a number or a law. By default it is estimated. */
  delay?: string | number;
  /** The same for admission. */
  admissionDelay?: string | number;
  /** The days in each period of the ratio over time. By default a number of weeks that suits the data. */
  period?: number;
  /** For series whose times are plain numbers. */
  timeUnit?: TimeUnit;
}

const LINE_LIST_OPTIONS = [
  "start",
  "deaths",
  "admissions",
  "outcome",
  "died",
  "outcomeDate",
  "asOf",
  "count",
  "dateOrder",
  "weeks",
  "from",
  "to",
] as const;
/** An interval wider than this factor, for want of the delay, says little. The second is for a delay with no upper end. */
const [LOOSE, LOOSE_IF_OPEN] = [4, 2.5];

type Task = [outcome: Outcome, find: (choice: DelayChoice) => Finding];

function ratioConcerns({ outcome, ratio, events, awaited, delay, periods }: SeverityRatio): Notice[] {
  const concerns: Notice[] = [];
  const over = periods.filter((period) => (period.ratio?.estimate ?? 0) > 1);
  if (ratio.estimate > 1 || over.length > 0) {
    const when = ratio.estimate > 1 ? "" : ` in ${countOf(over.length, "period")}, from ${over[0].start}`;
    const message = `There are more ${outcome}s than the reported cases can give${when}, so the ratio is above 100% and is no share of them. Many cases went unreported, the delay is too long, or the two series count different people.`;
    concerns.push(notice(ratio.estimate > 1 ? "impossible" : "poor-fit", "ratio-above-one", message, { outcome }));
  }
  const isLoose = (ratio.upper ?? 1) > (delay.mean?.upper === null ? LOOSE_IF_OPEN : LOOSE) * (ratio.lower ?? 0);
  if (!delay.given && isLoose && awaited > 0.1 * events) {
    const message = `The ${outcome} ratio is barely identified: many cases are recent, and more ${outcome}s after a longer delay would look the same so far. It may be anywhere from ${formatPercent(ratio.lower ?? 0, 2)} to ${formatPercent(ratio.upper ?? 1, 2)}. A known delay would narrow that.`;
    concerns.push(notice("not-identified", "loose-ratio", message, { outcome }));
  }
  return concerns;
}

/** An outcome that cannot be estimated does not stop the other. */
function findAll(tasks: Task[], options: SeverityOptions): { ratios: SeverityRatio[]; concerns: Notice[] } {
  const { delay, admissionDelay } = options;
  if (!tasks.some(([outcome]) => outcome === "admission"))
    refuseOptions(options, ["admissionDelay"], "is given, but no admissions were found");
  else if (tasks.length === 1 && admissionDelay !== undefined)
    refuseOptions(options, ["delay"], "is for deaths, but none were found");
  const choices = tasks.map(([outcome]) =>
    outcome === "admission" && (tasks.length > 1 || delay === undefined)
      ? chooseDelay("admissionDelay", admissionDelay)
      : chooseDelay("delay", delay),
  );
  const failures: [Outcome, InputError][] = [];
  const findings = tasks.flatMap(([outcome, find], i) => {
    try {
      return find(choices[i]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      failures.push([outcome, error]);
      return [];
    }
  });
  if (findings.length === 0) throw failures[0][1];
  return {
    ratios: findings.map(({ ratio }) => ratio),
    concerns: [
      ...failures.map(([outcome, { text }]) =>
        notice("not-identified", "no-ratio", `There is no ${outcome} ratio. ${text}`, { outcome }),
      ),
      ...findings.flatMap(({ ratio, concerns }) => [...ratioConcerns(ratio), ...concerns]),
    ],
  };
}

const distinct = (concerns: Notice[]): Notice[] => [...new Map(concerns.map((each) => [each.message, each])).values()];

/**
 * The case fatality ratio and the admission ratio, allowing for outcomes that are yet to come: overall, and by date of
 * case. The data are a line list from `readTable`, or series of cases and outcomes. Both are shares of the reported
 * cases, and not of all infections.
 *
 * @example severity(await readTable(text)).ratios[0].ratio;
 * @example severity({ cases, deaths }, { delay: "gamma(14, 4)" }).ratios[0].periods;
 */
export function severity(data: DataTable | SeverityCounts, options: SeverityOptions = {}): SeverityResult {
  const { period, timeUnit } = options;
  if (period !== undefined) checkNumber(option("period"), period, { min: 1, whole: true });
  if ("header" in data) {
    refuseOptions(options, ["timeUnit"], "is for series, but the data are a line list");
    const { cohorts, decisions, concerns } = cohortsIn(data, options);
    const found = findAll(
      cohorts.map((cohort): Task => [cohort.outcome, (choice) => lineListRatio(cohort, choice, period)]),
      options,
    );
    return { source: "line-list", ratios: found.ratios, decisions, ...noticed([...found.concerns, ...concerns]) };
  }
  refuseOptions(options, LINE_LIST_OPTIONS, "is for a line list, but the data are series");
  const { cases, deaths, admissions } = data;
  const decisions = [`The cases are "${cases.name ?? "cases"}".`];
  const tasks = (
    [
      ["death", deaths],
      ["admission", admissions],
    ] as const
  ).flatMap(([outcome, series]): Task[] => {
    if (!series) return [];
    const name = series.name ?? `${outcome}s`;
    decisions.push(`The ${outcome}s are "${name}".`);
    return [
      [outcome, (choice) => seriesRatio(pairCounts(cases, series, outcome, timeUnit), outcome, name, choice, period)],
    ];
  });
  if (tasks.length === 0)
    throw new InputError(`Beside the cases, give ${option("deaths")}, ${option("admissions")} or both.`);
  const { ratios, concerns } = findAll(tasks, options);
  return {
    source: "series",
    ...(cases.region !== undefined && { region: cases.region }),
    ratios,
    decisions: [
      decisions.join(" "),
      ...new Set([cases, deaths, admissions].flatMap((series) => series?.decisions ?? [])),
    ],
    ...noticed(distinct(concerns)),
  };
}
