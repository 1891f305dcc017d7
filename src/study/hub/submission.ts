import { listSome, quote } from "../../data/names.ts";
import type { Series } from "../../data/series.ts";
import { toDayNumber, toIsoDate } from "../../data/time-axis.ts";
import { InputError } from "../../errors/input-error.ts";
import type { RunControl } from "../../numerics/jobs.ts";
import { forecastAhead, type ForecastOptions } from "../forecast/forecast.ts";
import type { ForecastResult } from "../forecast/result.ts";
import { checkHorizon, TESTED_HORIZON } from "../forecast/methods.ts";
import { changeRuleOn } from "./change.ts";
import { lastDayOf } from "./hub-weeks.ts";
import { outlookOf } from "./outlook.ts";
import { planParts, type Omission, type Part } from "./plan.ts";
import { fillRows, type Entrant, type Filled, type Row, type Written } from "./rows.ts";
import { settle, type Hub, type Setting, type SettingOptions } from "./setting.ts";

export interface SubmissionOptions extends ForecastOptions, SettingOptions {
  /** Optional output types to write, or "all". */
  outputType?: readonly string[];
}

/** What a hub's file holds. */
export interface Submission {
  round: string;
  /** The name that the hub expects, with TEAM and MODEL to be filled in. */
  fileName: string;
  weeks: { horizon: number; targetEndDate: string }[];
  written: Written[];
  leftOut: Omission[];
  /** The definitions and assumptions that it rests on. */
  notes: string[];
}

export interface HubForecast {
  result: ForecastResult & { submission: Submission };
  table: { columns: string[]; rows: Row[] };
}

const describe = ({ target, outputType, reason }: Omission): string =>
  `${quote(target)}${outputType ? ` (${outputType})` : ""}: ${reason}`;

function refuseEmpty(leftOut: readonly Omission[], { weekly, targets }: Setting): never {
  const own = leftOut.filter(({ target }) => (targets.length > 0 ? targets : [weekly.id]).includes(target));
  throw new InputError(
    `There is nothing to submit. ${own.map(describe).join("; ") || "The round does not take these targets and regions"}.`,
  );
}

function definitionNotes(parts: readonly Part[], { dated }: Setting): string[] {
  const { season, stable, large } = changeRuleOn(dated.day);
  const weeks = parts.find((part) => part.season.length > 0)?.season.map(toIsoDate);
  const change =
    `Changes are from the week ending ${toIsoDate(dated.lastWeek)}, by FluSight's definition for ${season}. Week by week, they are ` +
    `stable under ${stable.join(", ")} per 100,000 or under 10 cases, and large from ${large.join(", ")} per 100,000.`;
  return [
    ...(parts.some(({ role }) => role === "change") ? [change] : []),
    ...(weeks ? [`The peak is the highest of the weeks ending ${weeks[0]} to ${weeks.at(-1)}.`] : []),
  ];
}

function shortfallWarnings(leftOut: readonly Omission[], missing: Filled["missing"], { targets }: Setting): string[] {
  const lacking = [...missing].map(([column, values]) => `${column} ${listSome([...values].map(quote))}`);
  const rejected = "The hub will reject the file without";
  return [
    ...lacking.map((values) => `${rejected} what it requires for ${values}. Add those forecasts.`),
    ...leftOut.flatMap((omission) => {
      if (omission.isRequired) return `${rejected} ${describe(omission)}.`;
      return omission.outputType === null && targets.includes(omission.target) ? `Left out ${describe(omission)}.` : [];
    }),
  ];
}

/**
 * A forecast, and the submission of it that meets a hubverse hub's tasks.json. Without `target`, that has everything
 * the hub takes for the quantity counted. With it, it has those targets, in the output types that the hub requires.
 */
export async function forecastForHub(
  given: readonly Series[],
  hub: Hub,
  { target, outputType = [], round, location, taskId, ...options }: SubmissionOptions = {},
  control?: RunControl,
): Promise<HubForecast> {
  const horizon = options.horizon === undefined ? undefined : checkHorizon(options);
  const setting = settle(given, hub, { target, round, location, taskId });
  const { dated, data, placed } = setting;
  const hasEarlierYear = placed.some(({ series }) => lastDayOf(series) - toDayNumber(series.time[0]) >= 364);
  const plan = planParts(dated, setting.weekly, {
    targets: setting.targets,
    outputTypes: outputType,
    horizon,
  });
  if (plan.parts.length === 0) refuseEmpty(plan.leftOut, setting);

  const earliest = Math.min(...placed.map(({ series }) => lastDayOf(series)));
  const reachOf = (ends: number[]): number => (Math.max(dated.lastWeek + 7, ...ends) - earliest) / 7;
  const weeks = new Map(plan.parts.flatMap((part) => part.weeks.map((week) => [week.end, week.horizon])));
  const reach = reachOf(weeks.size > 0 ? [...weeks.keys()] : [dated.lastWeek + 7 * TESTED_HORIZON]);
  const seasonReach = Math.max(reach, reachOf(plan.parts.flatMap(({ season }) => season)));
  // Cutting days off the end must not make the counts before them look more recent than they are.
  const asOf = options.asOf ?? (options.reportDelay && toIsoDate(Math.max(...given.map(lastDayOf))));
  const run = (weeksAhead: number): Promise<ForecastResult> =>
    forecastAhead(data, { ...options, asOf: asOf || undefined, reach: weeksAhead }, control);
  const result = await run(reach);
  const toSeasonEnd = seasonReach > reach ? await run(seasonReach) : result;

  const entrants = placed.flatMap(({ series, ...own }): Entrant | [] => {
    const outlook = outlookOf(series, result);
    return outlook ? { ...own, outlook, seasonOutlook: outlookOf(series, toSeasonEnd) } : [];
  });
  const { columns, rows, written, missing, ...filled } = fillRows(
    plan.parts,
    entrants,
    dated,
    seasonReach,
    setting.regionColumn,
  );
  const leftOut = [...filled.leftOut, ...plan.leftOut];
  if (rows.length === 0) refuseEmpty(leftOut, setting);
  const parts = plan.parts.filter((part) => written.some((own) => own.target === part.target.id));
  const isFar = seasonReach > TESTED_HORIZON && parts.some(({ season }) => season.length > 0);
  const name = dated.round.id ?? toIsoDate(dated.day);
  const submission = {
    round: name,
    fileName: `${name}-TEAM-MODEL.csv`,
    weeks: [...weeks].sort(([a], [b]) => a - b).map(([end, own]) => ({ horizon: own, targetEndDate: toIsoDate(end) })),
    written,
    leftOut,
    notes: [...setting.notes, ...definitionNotes(parts, setting)],
  };
  const warnings = [
    ...shortfallWarnings(leftOut, missing, setting),
    ...setting.warnings,
    ...result.warnings,
    ...(isFar
      ? [
          `The peak rests on forecasts up to ${seasonReach} weeks ahead. ` +
            (hasEarlierYear
              ? `Beyond the first ${TESTED_HORIZON} they follow earlier years, and will miss a season that is unlike those.`
              : `The data hold no earlier year to show how a season goes, so beyond the first ${TESTED_HORIZON} they are little more than a wide guess.`),
        ]
      : []),
  ];
  return { result: { ...result, submission, warnings }, table: { columns, rows } };
}
