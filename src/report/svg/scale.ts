import { nice } from "d3-array";
import { toIsoDate } from "../../data/time-axis.ts";
import { formatNumber } from "../../errors/wording.ts";
import type { Axis, Chart, Mark } from "../chart.ts";
import { barSpacing, DAY_RANGE, valueDirection, type Direction, type Extent } from "./extent.ts";
import { dateTicks, linearTicks, logTicks, type Tick } from "./ticks.ts";

/** One axis of a chart that has been laid out. Its numbers are day numbers for dates, and places from 0 for names. */
export interface Scale {
  /** A mark's value as one of the axis's numbers, or NaN. */
  toNumber(value: number | string | null | undefined): number;
  /** The pixel of a number. On a log axis, one that is not positive lies at an infinite distance. */
  toPixel(value: number): number;
  /** The number under a pixel. */
  fromPixel(pixel: number): number;
  /** A number as a reader knows it: rounded, or as a date or a name. */
  format(value: number): string;
  ticks: Tick[];
}

const MARGIN = 0.04;
const MOST_DECADES = 12;
const LARGEST = 1e150;

function has(chart: Chart, ...types: Mark["type"][]): boolean {
  return chart.marks.some((mark) => types.includes(mark.type));
}

function logDomain(chart: Chart, direction: Direction, low: number, high: number): [number, number] {
  if (low > high) return [1, 10];
  const floor = Math.max(low, high / 10 ** MOST_DECADES);
  const snug = direction === "x" && has(chart, "line", "band") && !has(chart, "points", "bars", "intervals");
  const room = high > floor ? (high / floor) ** (snug ? 0 : MARGIN) : 2;
  const barRoom = has(chart, "bars") && direction === valueDirection(chart) ? 2 : 1;
  return [floor / room / barRoom, Math.max(high, floor) * room];
}

/** Bars start from zero, and so do curves that come anywhere near it. Points get a margin, so that none is cut. */
function linearDomain(chart: Chart, direction: Direction, extent: Extent, count: number): [number, number] {
  let { low, high } = extent;
  if (low > high) return [0, 1];
  if (has(chart, "cells")) return [low, high];
  const carriesValues = direction === valueDirection(chart) && chart[direction].scale !== "date";
  const curvesNearZero = has(chart, "line", "band") && low > 0 && low < high / 3;
  if (carriesValues && (has(chart, "bars") || curvesNearZero)) [low, high] = [Math.min(low, 0), Math.max(high, 0)];
  if (!carriesValues && has(chart, "bars")) {
    const half = barSpacing(chart, direction, extent) / 2;
    return [low - half, high + half];
  }
  if (high - low <= 1e-9 * Math.abs(high)) {
    const room = chart[direction].scale === "date" ? 1 : Math.abs(high) / 10 || 1;
    return [high === 0 ? 0 : low - room, high + room];
  }
  const margin = MARGIN * (high - low);
  if (carriesValues) {
    const padded = [low >= 0 ? Math.max(0, low - margin / 2) : low - margin / 2, high === 0 ? 0 : high + margin / 2];
    const [roundLow, roundHigh] = nice(padded[0], padded[1], count);
    return [Math.max(roundLow, padded[0] - 3 * margin), Math.min(roundHigh, padded[1] + 3 * margin)];
  }
  if (has(chart, "line", "band"))
    return has(chart, "points", "intervals") ? [low - margin / 4, high + margin / 4] : [low, high];
  return [low - margin, high + margin];
}

/** An end of an axis, brought within the range in which ticks can be worked out. */
function tame(end: number, scale: Axis["scale"]): number {
  const [least, most] = scale === "date" ? DAY_RANGE : [scale === "log" ? 1 / LARGEST : -LARGEST, LARGEST];
  return Math.max(least, Math.min(most, Math.abs(end) < 1 / LARGEST ? 0 : end));
}

/** The ends of an axis: those it asks for, or else what shows all the data. */
function domainOf(chart: Chart, direction: Direction, extent: Extent, count: number): [number, number] {
  const { scale, min, max } = chart[direction];
  if (scale === "category") return [-0.5, Math.max(1, extent.categories.length) - 0.5];
  const [askedLow, askedHigh] = [min, max].map((end = NaN) =>
    Number.isFinite(end) && (scale !== "log" || end > 0) ? end : undefined,
  );
  const seen = { ...extent, low: tame(askedLow ?? extent.low, scale), high: tame(askedHigh ?? extent.high, scale) };
  const found =
    scale === "log" ? logDomain(chart, direction, seen.low, seen.high) : linearDomain(chart, direction, seen, count);
  const [low, high] = [tame(askedLow ?? found[0], scale), tame(askedHigh ?? found[1], scale)];
  if (high - low > 1e-12 * Math.abs(high)) return [low, high];
  if (scale === "log") return askedLow === undefined ? [high / 10, high] : [low, low * 10];
  const room = scale === "date" ? 1 : Math.max(1, Math.abs(askedLow === undefined ? high : low));
  return askedLow === undefined ? [high - room, high] : [low, low + room];
}

/** The scale that spreads an axis from one pixel to another, with a tick about every `spacing` pixels. */
export function buildScale(
  chart: Chart,
  direction: Direction,
  extent: Extent,
  pixels: [from: number, to: number],
  spacing: number,
): Scale {
  const { scale = "linear", label } = chart[direction];
  const { toNumber, categories } = extent;
  const count = Math.max(2, Math.round(Math.abs(pixels[1] - pixels[0]) / spacing));
  const [low, high] = domainOf(chart, direction, extent, count);
  const warp = scale === "log" ? (value: number) => Math.log(Math.max(0, value)) : (value: number) => value;
  const unwarp = scale === "log" ? Math.exp : (value: number) => value;
  const [origin, slope] = [warp(low), (pixels[1] - pixels[0]) / (warp(high) - warp(low))];
  const ticks = {
    linear: () => linearTicks(low, high, count),
    log: () => logTicks(low, high, count),
    date: () => dateTicks(low, high, count),
    category: () => categories.map((name, value) => ({ value, lines: [name] })),
  };
  return {
    toNumber,
    toPixel: (value) => pixels[0] + slope * (warp(value) - origin),
    fromPixel: (pixel) => unwarp(origin + (pixel - pixels[0]) / slope),
    format: (value) => {
      if (scale === "category") return categories[Math.round(value)] ?? "";
      return scale === "date" && Number.isFinite(value) ? toIsoDate(value) : formatNumber(value);
    },
    ticks: scale === "linear" && !label ? [] : ticks[scale](),
  };
}
