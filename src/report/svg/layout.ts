import { checkNumber } from "../../errors/checks.ts";
import { sum } from "../../numerics/statistics.ts";
import type { Chart } from "../chart.ts";
import { extentOf, type Extent } from "./extent.ts";
import { choosePens, LEGEND_ROW, placeLegend, type LegendEntry, type Pen } from "./legend.ts";
import { shorten, textWidth, wrapText } from "./lettering.ts";
import { buildScale, type Scale } from "./scale.ts";
import { LINE_HEIGHT } from "./theme.ts";

export interface ChartOptions {
  /** In pixels; 720 by default. Text keeps its size, so a narrow chart is laid out afresh and not shrunk. */
  width?: number;
  /** Leaves out the title, the caption and the background, for a page that supplies its own. */
  bare?: boolean;
  /** Starts the SVG's element ids. Give one when the same chart is on a page twice. */
  id?: string;
}

/** Wrapped text, and the top of its first line. */
interface Paragraph {
  lines: string[];
  top: number;
}

/** Where everything in a chart goes, in the pixels of its SVG. */
export interface ChartLayout {
  width: number;
  height: number;
  /** The margin around everything. */
  inset: number;
  plot: { left: number; right: number; top: number; bottom: number };
  x: Scale;
  y: Scale;
  /** Whether the names along x are slanted to fit. */
  slanted: boolean;
  /** For each mark, its pen, or one for each kind of cell. */
  pens: Pen[][];
  legend: { entries: LegendEntry[]; top: number };
  text: Record<"title" | "caption" | "xLabel" | "yLabel", Paragraph>;
}

export const TITLE_SIZE = 15;
export const TITLE_LINE = 20;
export const TICK_GAP = 7;
const BOLD_WIDENING = 1.12;
const NARROWEST = 160;
const TALLEST_MAP = 620;
const LONGEST_SLANTED = 90;
const TICK_SPACING = { x: 85, y: 52, date: 70 };

function plotHeight(chart: Chart, width: number, { categories }: Extent): number {
  if (chart.y.scale === "category") {
    const rows = chart.marks.flatMap((mark) =>
      mark.type === "bars" || mark.type === "intervals" ? mark.y.length : [],
    );
    const lanes = sum(rows) / Math.max(1, categories.length);
    const rowHeight = Math.max(categories.length > 25 ? 16 : 26, lanes > 1 ? 8 + 10 * lanes : 0);
    return Math.max(Math.min(150, 60 * Math.max(1, categories.length)), categories.length * rowHeight);
  }
  if (chart.aspect) return Math.max(60, chart.aspect * width - 50);
  const map = chart.marks.find((mark) => mark.type === "shapes");
  if (map) return Math.min(TALLEST_MAP, width * Math.max(0.2, map.height / map.width || 1));
  const raster = chart.marks.find((mark) => mark.type === "cells");
  if (raster) return width * Math.min(2, Math.max(0.2, raster.cells.length / raster.columns ** 2 || 1));
  return Math.min(340, 110 + 0.25 * width);
}

/** Names along x are wrapped if two lines hold them, and otherwise slanted, leaving out some if they are too dense. */
function fitNames(x: Scale, width: number): boolean {
  const room = width / x.ticks.length;
  const wrapped = x.ticks.map(({ lines }) => wrapText(lines[0], room - 6));
  const slanted = wrapped.some((lines) => lines.length > 2 || lines.some((line) => line.endsWith("…")));
  const stride = slanted ? Math.ceil(LINE_HEIGHT / room) : 1;
  const reach = (value: number): number => Math.min(LONGEST_SLANTED, Math.SQRT2 * x.toPixel(value));
  x.ticks = x.ticks
    .map(({ value, lines }) => ({ value, lines: slanted ? [shorten(lines[0], reach(value))] : wrapped[value] }))
    .filter(({ value }) => value % stride === 0);
  return slanted;
}

function widestLabel({ ticks }: Scale): number {
  return ticks.reduce((most, { lines }) => Math.max(most, textWidth(lines.join(" "))), 0);
}

/** Lays out a chart from the top down. `x.fromPixel` and `y.fromPixel` turn a pointer's position into values. */
export function layoutChart(chart: Chart, { width = 720, bare = false }: ChartOptions = {}): ChartLayout {
  width = Math.max(NARROWEST, checkNumber("width", width, { min: 0 }));
  const inset = bare ? 1 : 16;
  const inner = width - 2 * inset;
  let cursor = inset;
  const paragraph = (lines: string[], gapAfter: number, lineHeight = LINE_HEIGHT): Paragraph => {
    const top = cursor;
    if (lines.length > 0) cursor += lines.length * lineHeight + gapAfter;
    return { lines, top };
  };

  const title = paragraph(bare ? [] : wrapText(chart.title, inner, TITLE_SIZE * BOLD_WIDENING), 6, TITLE_LINE);
  const pens = choosePens(chart);
  const legend = { entries: placeLegend(chart, pens, inner), top: cursor };
  cursor += Math.max(0, ...legend.entries.map(({ row }) => (row + 1) * LEGEND_ROW + 6));
  const yLabel = paragraph(wrapText(axisLabel(chart, "y"), inner), 2);

  const yExtent = extentOf(chart, "y");
  const top = cursor + 8;
  const bottom = top + Math.round(plotHeight(chart, inner, yExtent));
  const y = buildScale(
    chart,
    "y",
    yExtent,
    chart.y.scale === "category" ? [top, bottom] : [bottom, top],
    TICK_SPACING.y,
  );
  y.ticks = y.ticks.map(({ value, lines }) => ({ value, lines: [shorten(lines.join(" "), 0.42 * inner)] }));

  const left = inset + (y.ticks.length > 0 ? Math.max(chart.gutter ?? 0, Math.ceil(widestLabel(y)) + TICK_GAP) : 0);
  const right = width - inset - (y.ticks.length > 0 ? 10 : 0);
  const xSpacing = TICK_SPACING[chart.x.scale === "date" ? "date" : "x"];
  const x = buildScale(chart, "x", extentOf(chart, "x"), [left, right], xSpacing);
  const slanted = chart.x.scale === "category" && fitNames(x, right - left);
  const tickLines = x.ticks.reduce((most, { lines }) => Math.max(most, lines.length), 0);
  cursor = bottom + TICK_GAP + (slanted ? widestLabel(x) * Math.SQRT1_2 + 12 : tickLines * LINE_HEIGHT);
  const xLabel = paragraph(wrapText(axisLabel(chart, "x"), right - left), 2);
  if (!bare && chart.caption) cursor += 8;
  const caption = paragraph(bare ? [] : wrapText(chart.caption ?? "", inner), 0);

  const text = { title, caption, xLabel, yLabel };
  const plot = { left, right, top, bottom };
  return { width, height: Math.ceil(cursor + inset), inset, plot, x, y, slanted, pens, legend, text };
}

/** A log axis says so, since readers easily miss it. */
function axisLabel(chart: Chart, direction: "x" | "y"): string {
  const { label, scale } = chart[direction];
  return scale === "log" && !/\blog/i.test(label) ? `${label} (log scale)` : label;
}
