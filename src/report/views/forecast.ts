import { formatNumber, formatPercent } from "../../errors/wording.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import type { ForecastBasis, TrackRecord, WeekForecast } from "../../study/forecast/forecast.ts";
import { quantileAt } from "../../study/forecast/levels.ts";
import type { SavedForecast } from "../../study/saved-results.ts";
import type { Chart, Mark } from "../chart.ts";
import type { Block, Page, Table, View } from "../page.ts";
import { SCORE_NOTE, scoreTable, trackRecordCharts } from "./forecast-scores.ts";
import { timeAxisFor } from "./time-axis.ts";

/** Names for a hub's CSV, in place of those taken from the data. */
export interface HubNames {
  target?: string;
  location?: string;
}

const BANDS = [
  { name: "95% interval", lower: 0.025, upper: 0.975, opacity: 0.14 },
  { name: "80% interval", lower: 0.1, upper: 0.9, opacity: 0.22 },
  { name: "50% interval", lower: 0.25, upper: 0.75, opacity: 0.36 },
];
const CHARTED_WEEKS = 20;
/** A week is shown as incomplete if it is to change by more than this share. */
const VISIBLE_CHANGE = 0.02;
/** With more regions, a page has one table and only this many charts. */
const MOST_DETAILED = 4;
const MOST_CHARTED = 12;

/** Every region has the same number of weeks, in order. */
function weeksOf({ forecasts, regions }: SavedForecast, index: number): WeekForecast[] {
  const horizon = forecasts.length / regions.length;
  return forecasts.slice(index * horizon, (index + 1) * horizon);
}

type Week = ForecastBasis["weeks"][number];

const isLate = ({ total, eventual }: Week): boolean =>
  eventual === null ||
  (eventual !== undefined && total !== null && Math.abs(eventual.estimate - total) > VISIBLE_CHANGE * total);

/** The place of the first week that has much still to be reported, or the number of weeks if none has. */
const firstLate = (weeks: Week[]): number => (weeks.some(isLate) ? weeks.findIndex(isLate) : weeks.length);

/** What the incomplete weeks will come to. Their totals so far are not joined by a line, which would look like a fall. */
function lateMarks(weeks: Week[]): Mark[] {
  const late = weeks.slice(firstLate(weeks));
  if (late.length === 0) return [];
  const soFar: Mark = {
    type: "points",
    x: late.map(({ end }) => end),
    y: late.map(({ total }) => total),
    name: "Reported so far",
    color: "muted",
  };
  if (!late.some(({ eventual }) => eventual)) return [soFar];
  const joined = weeks.slice(Math.max(0, firstLate(weeks) - 1)).filter(({ eventual }) => eventual !== null);
  const x = joined.map(({ end }) => end);
  const part = (key: keyof Estimate): (number | null)[] =>
    joined.map(({ total, eventual }) => eventual?.[key] ?? total);
  const style = { x, name: "With late reports (95%)", color: 1 };
  return [
    { type: "band", ...style, lower: part("lower"), upper: part("upper"), opacity: 0.2 },
    { type: "line", ...style, y: part("estimate") },
    soFar,
  ];
}

function lastWeekText({ weeks, concerns = [] }: Pick<ForecastBasis, "weeks"> & Partial<ForecastBasis>): string {
  const week = weeks[weeks.length - 1];
  const { end, total, eventual } = week;
  if (total === null) return `The week ending ${end} is incomplete.`;
  if (!isLate(week)) return `The week ending ${end} had a total of ${formatNumber(total)}.`;
  const soFar = `The week ending ${end} has ${formatNumber(total)} reported so far`;
  if (!eventual) return `${soFar}, which may be incomplete.`;
  const [estimate, lower, upper] = [eventual.estimate, eventual.lower, eventual.upper].map((value) =>
    formatNumber(value ?? NaN),
  );
  const isGuess = concerns.some(({ code }) => code === "incomplete-end");
  return `${soFar}, ${isGuess ? "which looks incomplete. Going by the weeks before, it may" : "and should"} come to about ${estimate} (95% interval ${lower} to ${upper}). The forecast is of eventual totals.`;
}

/** Recent weekly totals and the forecast, for the region at `index`. */
export function fanChart(result: SavedForecast, index = 0): Chart {
  const { region, name, weeks } = result.regions[index];
  const [shown, ahead] = [weeks.slice(-CHARTED_WEEKS), weeksOf(result, index)];
  const joined = shown
    .slice(-1)
    .map(({ end, total, eventual }) => ({ end, total: eventual === undefined ? total : eventual && eventual.estimate }))
    .filter(({ total }) => total !== null && total >= 0);
  const x = [...joined.map(({ end }) => end), ...ahead.map(({ targetEndDate }) => targetEndDate)];
  const at = (level: number): (number | null)[] => [
    ...joined.map(({ total }) => total),
    ...ahead.map(({ quantiles }) => quantileAt(quantiles, level)),
  ];
  const settled = shown.slice(0, firstLate(shown));
  const reported = { x: settled.map(({ end }) => end), y: settled.map(({ total }) => total), name: "Reported" };
  return {
    title: region ? `Forecast: ${region}` : "Forecast",
    caption: `From the ${result.model} model. It cannot foresee new variants, measures or changes in reporting.`,
    x: timeAxisFor(x[0], "Week ending"),
    y: { label: name ? `Weekly ${name}` : "Weekly total", min: 0 },
    marks: [
      ...BANDS.map(({ lower, upper, ...style }): Mark => ({
        type: "band",
        x,
        lower: at(lower),
        upper: at(upper),
        color: 0,
        ...style,
      })),
      { type: "line", x, y: at(0.5), name: "Median", color: 0 },
      { type: "line", ...reported, color: "ink", thin: true },
      { type: "points", ...reported, color: "ink" },
      ...lateMarks(shown),
    ],
  };
}

function weekTable(forecasts: readonly WeekForecast[], withRegion = false): Table {
  const range = (quantiles: number[], ...levels: number[]): string =>
    levels.map((level) => formatNumber(quantileAt(quantiles, level))).join(" to ");
  return {
    columns: [
      ...(withRegion ? ["Region"] : []),
      "Weeks ahead",
      "Week ending",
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
    { type: "table", table: weekTable(weeksOf(result, index)) },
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
    `in their 50% interval and ${formatPercent(coverage95, 2)} in their 95% interval.${score}`;
  return [
    { type: "paragraph", text },
    {
      type: "table",
      table: { ...scoreTable("Weeks ahead", byHorizon, ({ horizon }) => horizon), caption: SCORE_NOTE },
    },
    { type: "charts", charts: trackRecordCharts(history) },
  ];
}

function memberBlocks({ members }: Pick<ForecastBasis, "members">): Block[] {
  if (members.length === 0) return [];
  const table = {
    columns: ["Member", "Weight", ...members[0].totals.map((_, week) => `Week ${week + 1}`)],
    rows: members.map(({ name, weight, totals }) => [name, formatPercent(weight, 2), ...totals]),
  };
  return [{ type: "details", summary: "What each member expects", blocks: [{ type: "table", table }] }];
}

function regionBlocks(result: SavedForecast, index: number): Block[] {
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

function hubTarget(name: string | null): string {
  if (name === null || /case|confirmed/i.test(name)) return "wk inc case";
  return /death/i.test(name) ? "wk inc death" : `wk inc ${name}`;
}

/** A hubverse model-output table. The hubs' horizon 0 is the week that ends on the reference date: our first. */
export function hubTable(result: SavedForecast, { target, location }: HubNames = {}): Table {
  const rows = result.regions.flatMap(({ name, region }, index) =>
    weeksOf(result, index).flatMap(({ horizon, targetEndDate, quantiles }, _, [first]) =>
      quantiles.map((value, level) => [
        first.targetEndDate,
        target ?? hubTarget(name),
        horizon - 1,
        targetEndDate,
        location ?? region ?? "all",
        "quantile",
        result.levels[level],
        value,
      ]),
    ),
  );
  return {
    columns: [
      "reference_date",
      "target",
      "horizon",
      "target_end_date",
      "location",
      "output_type",
      "output_type_id",
      "value",
    ],
    rows,
  };
}

export function forecastView(result: SavedForecast, hubNames?: HubNames): View {
  const { model, regions, forecasts, warnings } = result;
  const charts = (): Chart[] => regions.slice(0, MOST_CHARTED).map((_, index) => fanChart(result, index));
  const body = (): Block[] =>
    regions.length <= MOST_DETAILED
      ? regions.flatMap((_, index) => regionBlocks(result, index))
      : [
          { type: "table", table: weekTable(forecasts, true) },
          { type: "charts", charts: charts() },
        ];
  const page = (): Page => ({
    title: regions.length === 1 && regions[0].region ? `Forecast: ${regions[0].region}` : "Forecast",
    subtitle: `Weekly totals, from the ${model} model`,
    blocks: [{ type: "cautions", items: warnings }, ...body()],
  });
  return { page, charts, table: () => hubTable(result, hubNames) };
}
