import type { Chart, Positions } from "../../src/report/chart.ts";
import type { ChartLayout } from "../../src/report/svg/layout.ts";

/** One mark's value at a stop. `pixel` is its place on the axis of values, or NaN for a band. */
export interface Reading {
  name: string;
  color: string;
  text: string;
  pixel: number;
}

/** A place along a chart at which there are values to read. */
export interface Stop {
  pixel: number;
  label: string;
  readings: Reading[];
}

/** The axis along which a pointer travels: down a list of names, and otherwise across. */
export const travelOf = (chart: Chart): "x" | "y" => (chart.y.scale === "category" ? "y" : "x");

/** Every value of a chart, gathered by position, in order. A picture without axes has none. */
export function stopsOf(chart: Chart, layout: ChartLayout): Stop[] {
  if (!chart.x.label && !chart.y.label) return [];
  const along = travelOf(chart);
  const across = along === "x" ? "y" : "x";
  const [places, values] = [layout[along], layout[across]];
  const stops = new Map<number, Stop>();
  chart.marks.forEach((mark, markIndex) => {
    if (mark.type === "rule" || mark.type === "span" || "legend" in mark) return;
    const parts: Partial<Record<"x" | "y" | "lower" | "upper" | "labels", Positions>> = mark;
    Array.from(parts[along] ?? []).forEach((position, index) => {
      const place = places.toNumber(position);
      const [value, lower, upper] = [parts[across], parts.lower, parts.upper].map((all) =>
        values.toNumber(all?.[index]),
      );
      const ends = [lower, upper].map((end) => (Number.isFinite(end) ? values.format(end) : "open"));
      const range = Number.isFinite(lower) || Number.isFinite(upper) ? ends.join(" to ") : "";
      const text = Number.isFinite(value) ? values.format(value) + (range && ` (${range})`) : range;
      if (!text || !Number.isFinite(places.toPixel(place))) return;
      const prefix = (chart[along].scale ?? "linear") === "linear" || chart[along].scale === "log";
      const label = `${prefix ? `${chart[along].label} ` : ""}${places.format(place)}`;
      const stop = stops.get(place) ?? { pixel: places.toPixel(place), label, readings: [] };
      const name = String(parts.labels?.[index] ?? mark.name ?? chart[across].label);
      if (!stop.readings.some((other) => other.name === name && other.text === text))
        stop.readings.push({ name, text, color: layout.pens[markIndex][0].color, pixel: values.toPixel(value) });
      stops.set(place, stop);
    });
  });
  const { left, right, top, bottom } = layout.plot;
  const [low, high] = along === "x" ? [left, right] : [top, bottom];
  return [...stops.values()]
    .filter(({ pixel }) => pixel > low - 1 && pixel < high + 1)
    .sort((a, b) => a.pixel - b.pixel);
}

export function nearestStop(stops: Stop[], pixel: number): number {
  const distance = (index: number): number => Math.abs(stops[index].pixel - pixel);
  return stops.reduce((best, _, index) => (distance(index) < distance(best) ? index : best), 0);
}
