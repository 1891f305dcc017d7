import { countOf, formatPercent } from "../../errors/wording.ts";
import type { PastForecast } from "../../study/forecast/replay.ts";
import type { Scores } from "../../study/forecast/scoring.ts";
import type { Chart } from "../chart.ts";
import type { Cell, Table } from "../page.ts";
import { timeAxisFor } from "./time-axis.ts";

export const SCORE_NOTE =
  "WIS is the mean weighted interval score; lower is better. Relative is that over the flat baseline's, so under 1 beats it.";

/** Scores for reading, each row under a label. */
export function scoreTable<Row extends Scores>(
  heading: string,
  rows: readonly Row[],
  label: (row: Row) => Cell,
): Table {
  return {
    columns: [heading, "Relative", "WIS", "Spread", "Too high", "Too low", "In 50%", "In 95%", "Forecasts"],
    rows: rows.map((row) => [
      label(row),
      row.relative,
      row.wis,
      row.dispersion,
      row.overprediction,
      row.underprediction,
      formatPercent(row.coverage50, 2),
      formatPercent(row.coverage95, 2),
      row.forecasts,
    ]),
  };
}

/** Past forecasts at one horizon, beside what was reported. */
export function trackRecordChart(history: readonly PastForecast[], horizon = 1): Chart {
  const past = history.filter((forecast) => forecast.horizon === horizon);
  const x = past.map(({ targetEndDate }) => targetEndDate);
  const column = (key: "median" | "lower" | "upper" | "observed"): number[] => past.map((forecast) => forecast[key]);
  const name = "Forecast, with 95% interval";
  const highest = Math.max(1, ...column("observed"), ...column("median"));
  return {
    title: `Past forecasts, ${countOf(horizon, "week")} ahead`,
    caption: "Each was made with only the weeks up to its origin.",
    x: timeAxisFor(x[0], "Week ending"),
    y: { label: "Weekly count", min: 0, max: Math.min(2 * highest, 1.05 * Math.max(highest, ...column("upper"))) },
    marks: [
      { type: "band", x, lower: column("lower"), upper: column("upper"), name, color: 0 },
      { type: "line", x, y: column("median"), name, color: 0 },
      { type: "points", x, y: column("observed"), name: "Reported", color: "ink" },
    ],
  };
}

/** The charts for the nearest and furthest horizons. */
export function trackRecordCharts(history: readonly PastForecast[]): Chart[] {
  const horizons = history.map(({ horizon }) => horizon).sort((a, b) => a - b);
  return [...new Set([...horizons.slice(0, 1), ...horizons.slice(-1)])].map((horizon) =>
    trackRecordChart(history, horizon),
  );
}
