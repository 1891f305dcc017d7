import type { Estimate } from "../../../numerics/estimate.ts";
import { quantileAt } from "../../../study/forecast/levels.ts";
import { weeksOf } from "../../../study/forecast/ranking.ts";
import type { SavedForecast } from "../../../study/saved-results.ts";
import type { Chart, Mark } from "../../chart.ts";
import { timeAxisFor } from "../time-axis.ts";
import { isCurrentCount, isLate, type Week } from "./weeks.ts";

const BANDS = [
  { name: "95% interval", lower: 0.025, upper: 0.975, opacity: 0.14 },
  { name: "80% interval", lower: 0.1, upper: 0.9, opacity: 0.22 },
  { name: "50% interval", lower: 0.25, upper: 0.75, opacity: 0.36 },
];
const CHARTED_WEEKS = 20;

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

/** Recent weekly totals and the forecast, for the region at `index`. */
export function fanChart(result: SavedForecast, index = 0): Chart {
  const { region, name, weeks } = result.regions[index];
  const isCurrent = isCurrentCount(result.regions[index]);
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
    x: timeAxisFor(x[0], isCurrent ? "Date" : "Week ending"),
    y: { label: isCurrent ? (name ?? "Count") : name ? `Weekly ${name}` : "Weekly total", min: 0 },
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
