import { quote } from "../../../data/names.ts";
import { countOf, formatNumber, formatPercent } from "../../../errors/wording.ts";
import type { TrackRecord, WeekForecast } from "../../../study/forecast/result.ts";
import { quantileAt } from "../../../study/forecast/levels.ts";
import { weeksOf } from "../../../study/forecast/ranking.ts";
import type { SavedForecast } from "../../../study/saved-results.ts";
import type { Block, Table } from "../../page.ts";
import { SCORE_NOTE, scoreTable, trackRecordCharts } from "../forecast-scores.ts";
import { fanChart } from "./fan-chart.ts";
import { isCurrentCount, isLate, type Basis } from "./weeks.ts";

function lastWeekText(basis: Basis): string {
  const { weeks, concerns = [] } = basis;
  const isCurrent = isCurrentCount(basis);
  const week = weeks[weeks.length - 1];
  const { end, total, eventual } = week;
  if (total === null) return isCurrent ? `There is no count for ${end}.` : `The week ending ${end} is incomplete.`;
  if (!isLate(week))
    return isCurrent
      ? `On ${end} the count${basis.name ? ` of ${quote(basis.name)}` : ""} stood at ${formatNumber(total)}.`
      : `The week ending ${end} had a total of ${formatNumber(total)}.`;
  const soFar = `${isCurrent ? "The count on" : "The week ending"} ${end} has ${formatNumber(total)} reported so far`;
  if (!eventual) return `${soFar}, which may be incomplete.`;
  const [estimate, lower, upper] = [eventual.estimate, eventual.lower, eventual.upper].map((value) =>
    formatNumber(value ?? NaN),
  );
  const isGuess = concerns.some(({ code }) => code === "incomplete-end");
  return `${soFar}, ${isGuess ? "which looks incomplete. Going by the weeks before, it may" : "and should"} come to about ${estimate} (95% interval ${lower} to ${upper}). The forecast is of eventual ${isCurrent ? "counts" : "totals"}.`;
}

export function weekTable(forecasts: readonly WeekForecast[], basis: Basis, withRegion = false): Table {
  const range = (quantiles: number[], ...levels: number[]): string =>
    levels.map((level) => formatNumber(quantileAt(quantiles, level))).join(" to ");
  return {
    columns: [
      ...(withRegion ? ["Region"] : []),
      "Weeks ahead",
      isCurrentCount(basis) ? "Date" : "Week ending",
      "Median",
      "50% interval",
      "95% interval",
    ],
    rows: forecasts.map(({ region, horizon, targetEndDate, quantiles }) => [
      ...(withRegion ? [region] : []),
      horizon,
      String(targetEndDate),
      quantileAt(quantiles, 0.5),
      range(quantiles, 0.25, 0.75),
      range(quantiles, 0.025, 0.975),
    ]),
  };
}

/** The last week, the weeks ahead and the fan chart of the region at `index`, for any page. */
export function forecastBlocks(result: SavedForecast, index = 0): Block[] {
  return [
    { type: "paragraph", text: lastWeekText(result.regions[index]) },
    { type: "table", table: weekTable(weeksOf(result, index), result.regions[index]) },
    ...seasonBlocks(result.regions[index]),
    { type: "charts", charts: [fanChart(result, index)] },
  ];
}

/** How the method has lately done on the same series, for any page. */
export function trackRecordBlocks(record: TrackRecord | null): Block[] {
  if (!record) return [{ type: "paragraph", text: "The series has too few complete weeks to give a track record." }];
  const { forecasts, relative, coverage50, coverage95, byHorizon, history } = record;
  const score = relative === null ? "" : ` They scored ${formatNumber(relative, 2)} relative to the flat baseline.`;
  const text =
    `Of ${forecasts} forecasts made from ${history[0].origin} on, ${formatPercent(coverage50, 2)} held the outcome ` +
    `in their 50% interval and ${formatPercent(coverage95, 2)} in their 95% interval.${score}` +
    (record.revised
      ? " They were made from counts that have since been revised: a backtest uses those known at the time."
      : "");
  return [
    { type: "paragraph", text },
    {
      type: "table",
      table: { ...scoreTable("Weeks ahead", byHorizon, ({ horizon }) => horizon), caption: SCORE_NOTE },
    },
    { type: "charts", charts: trackRecordCharts(history) },
  ];
}

/** A factor nearer to 1 than this is not worth a sentence. */
const WORTH_SAYING = 0.1;

const asChange = (factor: number): string =>
  Math.abs(factor - 1) < 0.005 ? "0%" : `${factor > 1 ? "+" : "−"}${Math.round(100 * Math.abs(factor - 1))}%`;

/** Says so where the time of year, and not the trend, moves the forecast much. */
function seasonBlocks({ adjustments }: Basis): Block[] {
  const factors = adjustments?.season ?? [];
  const sizes = factors.map((factor) => Math.abs(Math.log(factor)));
  const week = sizes.indexOf(Math.max(...sizes));
  if (!(sizes[week] >= WORTH_SAYING)) return [];
  const moved = `${factors[week] > 1 ? "raised" : "lowered"} by ${Math.round(100 * Math.abs(factors[week] - 1))}%`;
  const text = `Going by this time of earlier years, the forecast for ${countOf(week + 1, "week")} ahead was ${moved} from what the trend alone gives.`;
  return [{ type: "paragraph", text }];
}

function adjustmentBlocks({ adjustments }: Basis): Block[] {
  if (!adjustments) return [];
  const { season, regions, record, otherRegions } = adjustments;
  const table = {
    caption: "The members' weighted mean is then changed by these shares.",
    columns: ["Learnt from", ...season.map((_, week) => `Week ${week + 1}`)],
    rows: [
      ["This time of earlier years", ...season.map(asChange)],
      ...(otherRegions > 0 ? [[countOf(otherRegions, "other region"), ...regions.map(asChange)]] : []),
      ["Past forecasts from a like trend", ...record.map(asChange)],
    ],
  };
  return [{ type: "table", table }];
}

function memberBlocks(basis: Basis): Block[] {
  const { members } = basis;
  if (members.length === 0) return [];
  const table = {
    columns: ["Member", "Weight", ...members[0].totals.map((_, week) => `Week ${week + 1}`)],
    rows: members.map(({ name, weight, totals }) => [name, formatPercent(weight, 2), ...totals]),
  };
  return [
    {
      type: "details",
      summary: "What each member expects",
      blocks: [{ type: "table", table }, ...adjustmentBlocks(basis)],
    },
  ];
}

export function regionBlocks(result: SavedForecast, index: number): Block[] {
  const basis = result.regions[index];
  const named = result.regions.length > 1 ? (basis.region ?? `Series ${index + 1}`) : undefined;
  return [
    ...(named ? [{ type: "heading", text: named } as const] : []),
    ...forecastBlocks(result, index),
    ...memberBlocks(basis),
    { type: "heading", text: named ? `Track record: ${named}` : "Track record" },
    ...trackRecordBlocks(basis.trackRecord),
  ];
}
