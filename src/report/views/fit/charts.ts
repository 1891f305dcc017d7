import type { Series } from "../../../data/series.ts";
import { timeAxis } from "../../../data/time-axis.ts";
import { DAYS_IN, unitOfTime } from "../../../data/time-unit.ts";
import type { Fit, FitResult } from "../../../infer/fit/result.ts";
import type { Axis, Chart, Mark } from "../../chart.ts";
import { timeAxisFor } from "../time-axis.ts";
import { outcomeLabels, type OutcomeName } from "./tables.ts";

type CountScale = "linear" | "log";

const PERIODS: Partial<Record<number, string>> = { 1: "day", 7: "week" };
const MOST_OVERLAID = 4;
/** Outcomes that span more than this ratio get a log axis. */
const WIDEST_LINEAR_RATIO = 12;

export const timeAxisOf = ({ time, timeName, timeUnit }: Series): Axis =>
  timeAxisFor(time[0], typeof time[0] === "string" ? "Date" : (timeUnit ?? timeName ?? "Time"));

/** A log axis stops just below the smallest value, since a curve's tail can fall by many decades. */
function countAxisOf(series: Series, scale: CountScale): Axis {
  const { values, name, kind } = series;
  const [{ spans }, unit] = [timeAxis(series), unitOfTime(series)];
  const isEven = kind === "incidence" && spans.every((span) => span === spans[0]);
  const period = unit && isEven && PERIODS[spans[0] * DAYS_IN[unit]];
  const label = `${name ?? (kind === "incidence" ? "New cases" : "Infected")}${period ? ` per ${period}` : ""}`;
  const least = values.reduce<number>(
    (smallest, value) => (value !== null && value > 0 ? Math.min(smallest, value) : smallest),
    Infinity,
  );
  return scale === "log" ? { label: `${label} (log scale)`, scale, min: least / 2 } : { label, min: 0 };
}

const dataMark = ({ time, values }: Series): Mark => ({
  type: "points",
  x: time,
  y: values,
  name: "Data",
  color: "ink",
  radius: time.length > 60 ? 1.6 : undefined,
});

/** The rows that a fit used, so that a line is not broken where a value is missing. */
function usedRows(
  series: Series,
  expected: (number | null)[],
): { x: (string | number)[]; pick: (values: (number | null)[]) => (number | null)[] } {
  const isUsed = (_: unknown, row: number): boolean => expected[row] !== null;
  return { x: [...series.time].filter(isUsed), pick: (values) => values.filter(isUsed) };
}

/** One fit with its predictive band. */
export function fitChart(result: FitResult, fit: Fit, scale: CountScale, index = 0): Chart {
  const [series, { expected, lower, upper }] = [result.series[index], fit.curves[index]];
  const { x, pick } = usedRows(series, expected);
  const y = countAxisOf(series, scale);
  const band: Mark[] =
    lower.length > 0
      ? [
          {
            type: "band",
            x,
            lower: pick(lower).map((end) => Math.max(end ?? 0, y.min ?? 0)),
            upper: pick(upper),
            name: "95% predictive band",
            color: 0,
          },
        ]
      : [];
  return {
    title: `${fit.model}${result.series.length > 1 ? `: ${series.name ?? index + 1}` : ""}${scale === "log" ? ", log scale" : ""}`,
    ...(fit.particle && {
      caption:
        "The line is the mean of the random outbreaks that could have given all the data. The band is what the filter foresaw for each value from those before it.",
    }),
    x: timeAxisOf(series),
    y,
    marks: [...band, { type: "line", x, y: pick(expected), name: "Fit", color: 0 }, dataMark(series)],
  };
}

/** The best few fits and textbook SIR over the data, without their weekday factors. */
export function overlayChart(result: FitResult, scale: CountScale): Chart {
  const [series] = result.series;
  const fits = result.fits.filter(({ converged }) => converged);
  const textbook = fits.slice(MOST_OVERLAID).find(({ model }) => model === "sir");
  const shown = textbook ? [...fits.slice(0, MOST_OVERLAID - 1), textbook] : fits.slice(0, MOST_OVERLAID);
  const lines = shown.map(({ model, curves: [{ trend }] }, place): Mark => {
    const { x, pick } = usedRows(series, trend);
    return { type: "line", x, y: pick(trend), name: model, color: place, dashed: place > 1 };
  });
  const which = fits.length <= MOST_OVERLAID ? "The fits" : textbook ? "The best fits and SIR" : "The best fits";
  return {
    title: scale === "log" ? `${which}, log scale` : which,
    x: timeAxisOf(series),
    y: countAxisOf(series, scale),
    marks: [dataMark(series), ...lines],
  };
}

export function residualChart(result: FitResult, fit: Fit, index = 0): Chart {
  const series = result.series[index];
  return {
    title: `Residuals of ${fit.model}${result.series.length > 1 ? `: ${series.name ?? index + 1}` : ""}`,
    caption: "If the model is right they show no pattern, and about 19 in 20 lie between −2 and 2.",
    x: timeAxisOf(series),
    y: { label: fit.particle ? "Normal score of the value, as foreseen" : "Deviance residual" },
    aspect: 0.3,
    marks: [
      { type: "bars", x: series.time, y: fit.curves[index].residuals, color: 0 },
      { type: "rule", y: 2 },
      { type: "rule", y: -2 },
    ],
  };
}

/** One outcome across the models that put any limit on it. Undefined if fewer than two do. */
export function outcomeChart(result: FitResult, name: OutcomeName): Chart | undefined {
  const rows = result.fits.flatMap(({ model, converged, supported, outcomes }) => {
    const value = outcomes?.[name];
    return converged && value && (value.lower !== null || value.upper !== null) ? { model, supported, ...value } : [];
  });
  if (rows.length < 2) return undefined;
  const ends = rows.flatMap(({ estimate, lower, upper }) => [estimate, lower ?? estimate, upper ?? estimate]);
  const wide = Math.min(...ends) > 0 && Math.max(...ends) > WIDEST_LINEAR_RATIO * Math.min(...ends);
  const marks = [true, false].flatMap((wanted): Mark[] => {
    const own = rows.filter(({ supported }) => supported === wanted);
    const [x, lower, upper] = (["estimate", "lower", "upper"] as const).map((key) => own.map((row) => row[key]));
    const style = wanted ? { name: "Supported", color: 0 } : { name: "Not supported", color: "muted" as const };
    return own.length > 0 ? [{ type: "intervals", y: own.map(({ model }) => model), x, lower, upper, ...style }] : [];
  });
  const label = outcomeLabels(result)[name];
  return {
    title: label,
    x: { label: wide ? `${label}, log scale` : label, scale: wide ? "log" : "linear" },
    y: { label: "", scale: "category" },
    marks,
  };
}
