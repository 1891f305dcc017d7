import { toDayNumber } from "../../data/time-axis.ts";
import type { Chart, Mark, Positions } from "../chart.ts";

export type Direction = "x" | "y";

/** The values along one axis, as numbers: day numbers for dates, and places in `categories` for names. */
export interface Extent {
  /** NaN for whatever cannot be placed. */
  toNumber(value: number | string | null | undefined): number;
  categories: string[];
  low: number;
  high: number;
}

/** Day numbers of the years 2 to 9998. */
export const DAY_RANGE = [-718_797, 2_932_531];

/** The axis along which bars and error bars run. */
export function valueDirection(chart: Chart): Direction {
  return chart.y.scale === "category" ? "x" : "y";
}

function positionsAlong(chart: Chart, mark: Mark, direction: Direction): Positions[] {
  switch (mark.type) {
    case "band":
      return direction === "x" ? [mark.x] : [mark.lower, mark.upper];
    case "intervals":
      return direction === valueDirection(chart) ? [mark[direction], mark.lower, mark.upper] : [mark[direction]];
    case "rule":
      return [[mark[direction] ?? null]];
    case "span":
    case "shapes":
      return [];
    case "cells":
      return [[0, direction === "x" ? mark.columns : Math.ceil(mark.cells.length / mark.columns)]];
    default:
      return [mark[direction]];
  }
}

function numberReader(scale: Chart["x"]["scale"], places: Map<string, number>): Extent["toNumber"] {
  return (value) => {
    if (value === null || value === undefined) return NaN;
    if (scale === "category") return places.get(String(value)) ?? NaN;
    if (scale !== "date") return Number(value);
    const day = toDayNumber(value);
    return (day >= DAY_RANGE[0] && day <= DAY_RANGE[1]) || Math.abs(day) === Infinity ? day : NaN;
  };
}

/** The range of what the marks hold along an axis. With nothing to draw, `low` is above `high`. */
export function extentOf(chart: Chart, direction: Direction): Extent {
  const { scale } = chart[direction];
  const all = chart.marks.flatMap((mark) => positionsAlong(chart, mark, direction));
  const names = scale === "category" ? all.flatMap((positions) => Array.from(positions)) : [];
  const categories = [...new Set(names.filter((name) => name !== null).map(String))];
  const toNumber = numberReader(scale, new Map(categories.map((name, place) => [name, place])));
  let [low, high] = [Infinity, -Infinity];
  for (const positions of new Set(all)) {
    for (let index = 0; index < positions.length; index++) {
      const value = toNumber(positions[index]);
      if (!Number.isFinite(value) || (scale === "log" && value <= 0)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return { toNumber, categories, low, high };
}

/** The least distance between neighbouring bars, in the axis's own numbers. */
export function barSpacing(chart: Chart, direction: Direction, { toNumber }: Pick<Extent, "toNumber">): number {
  if (chart[direction].scale === "category") return 1;
  let least = Infinity;
  for (const mark of chart.marks) {
    if (mark.type !== "bars") continue;
    const sorted = Float64Array.from(mark[direction], (value) => toNumber(value)).sort();
    for (let index = 1; index < sorted.length; index++)
      if (sorted[index] > sorted[index - 1]) least = Math.min(least, sorted[index] - sorted[index - 1]);
  }
  return least < Infinity ? least : 1;
}
