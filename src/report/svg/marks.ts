import type { Chart, Mark, Positions } from "../chart.ts";
import { element, textElement } from "../markup.ts";
import { barSpacing, valueDirection } from "./extent.ts";
import type { ChartLayout } from "./layout.ts";
import type { Pen } from "./legend.ts";
import { nearby, pathThrough, stretches, tenths, thinLine } from "./path.ts";
import type { Scale } from "./scale.ts";
import { drawShapes } from "./shapes.ts";

type MarkOf<Type> = Extract<Mark, { type: Type }>;

/** Up to this many points are drawn one by one, each with its values on hover. */
const MOST_HOVERED = 250;
const WIDEST_BAR = 64;
const MOST_CELLS_ACROSS = 400;

export function toPixels(scale: Scale, positions: Positions): Float64Array {
  const pixels = new Float64Array(positions.length);
  for (let index = 0; index < pixels.length; index++) pixels[index] = scale.toPixel(scale.toNumber(positions[index]));
  return pixels;
}

function drawLine(mark: MarkOf<"line">, { color, opacity, dash }: Pen, layout: ChartLayout): string {
  const [xs, ys] = [toPixels(layout.x, mark.x), toPixels(layout.y, mark.y)];
  const d = stretches(xs.length, (index) => Number.isFinite(xs[index] + ys[index]))
    .map(([start, end]) => pathThrough(thinLine(xs, ys, start, end), mark.step))
    .join("");
  const stroke = { stroke: color, "stroke-width": mark.thin ? 1 : 2, "stroke-dasharray": dash };
  return element("path", { d, fill: "none", ...stroke, "stroke-opacity": opacity });
}

/** An end that is infinite, or not positive on a log axis, runs off the plot. */
function drawBand(mark: MarkOf<"band">, { color, opacity }: Pen, layout: ChartLayout): string {
  const xs = toPixels(layout.x, mark.x);
  const [lower, upper] = [toPixels(layout.y, mark.lower), toPixels(layout.y, mark.upper)];
  const drawable = (index: number): boolean =>
    Number.isFinite(xs[index]) && !Number.isNaN(nearby(lower[index]) + nearby(upper[index]));
  const outlines = stretches(xs.length, drawable).map(
    ([start, end]) =>
      `${pathThrough([...thinLine(xs, upper, start, end), ...thinLine(xs, lower, start, end).reverse()])}Z`,
  );
  return element("path", { d: outlines.join(""), fill: color, "fill-opacity": opacity });
}

function hoverText(mark: MarkOf<"points" | "intervals">, index: number, { x, y }: ChartLayout): string {
  const name = (mark.type === "points" && mark.labels?.[index]) || mark.name;
  const values = `${x.format(x.toNumber(mark.x[index]))}, ${y.format(y.toNumber(mark.y[index]))}`;
  return textElement("title", {}, name ? `${name}: ${values}` : values);
}

/** Many points are one path of round dots, with at most one to a pixel. */
function drawPoints(mark: MarkOf<"points">, { color, opacity }: Pen, layout: ChartLayout): string {
  const [xs, ys] = [toPixels(layout.x, mark.x), toPixels(layout.y, mark.y)];
  const r = mark.radius ?? (xs.length <= 60 ? 3 : xs.length <= MOST_HOVERED ? 2.25 : 1.5);
  const shown = [...xs.keys()].filter((index) => Number.isFinite(xs[index] + ys[index]));
  if (shown.length <= MOST_HOVERED) {
    const circles = shown.map((index) =>
      element("circle", { cx: tenths(xs[index]), cy: tenths(ys[index]), r }, hoverText(mark, index, layout)),
    );
    return element("g", { fill: color, "fill-opacity": opacity }, circles.join(""));
  }
  const byPixel = new Map(shown.map((index) => [Math.round(xs[index]) * 1e6 + Math.round(nearby(ys[index])), index]));
  const d = Array.from(byPixel.values(), (index) => `M${tenths(xs[index])},${tenths(ys[index])}h0.01`).join("");
  return element("path", { d, fill: "none", stroke: color, "stroke-width": 2 * r, "stroke-opacity": opacity });
}

/** The geometry that bars and error bars share: they run `along` one axis, side by side `across` the other. */
function lanesOf(mark: MarkOf<"bars" | "intervals">, chart: Chart, layout: ChartLayout): Lanes {
  const along = valueDirection(chart);
  const across = along === "x" ? "y" : "x";
  const scale = layout[across];
  const peers = chart.marks.flatMap((other) =>
    other.type === mark.type
      ? { own: other === mark, places: new Set(Array.from(other[across], (value) => scale.toNumber(value))) }
      : [],
  );
  const half = barSpacing(chart, across, scale) / 2;
  const lanes = Array.from(mark[across], (value) => {
    const place = scale.toNumber(value);
    const sharing = peers.filter(({ places }) => places.has(place));
    const room = Math.abs(scale.toPixel(place + half) - scale.toPixel(place - half));
    const widest = mark.type === "bars" ? WIDEST_BAR : 12;
    const width = Math.min(widest, (room * (room < 4 ? 1 : 0.8)) / sharing.length);
    const shift = sharing.findIndex(({ own }) => own) - (sharing.length - 1) / 2;
    return { centre: scale.toPixel(place) + shift * width, width };
  });
  const { left, right, top, bottom } = layout.plot;
  return {
    lanes,
    values: mark[along],
    scale: layout[along],
    ends: along === "x" ? [left, right] : [bottom, top],
    point: (lane, value) => (along === "x" ? [tenths(value), tenths(lane)] : [tenths(lane), tenths(value)]),
  };
}

interface Lanes {
  lanes: { centre: number; width: number }[];
  values: Positions;
  scale: Scale;
  /** The pixels at which the value axis starts and ends. */
  ends: [number, number];
  point(lane: number, value: number): [x: number, y: number];
}

/** Bars thinner than a pixel are drawn as the longest of those that share it. */
function drawBars(mark: MarkOf<"bars">, { color, opacity }: Pen, chart: Chart, layout: ChartLayout): string {
  const { lanes, values, scale, point } = lanesOf(mark, chart, layout);
  const base = nearby(scale.toPixel(0));
  const bars = new Map<string | number, { from: number; to: number; tip: number }>();
  toPixels(scale, values).forEach((tip, index) => {
    const { centre, width } = lanes[index] ?? {};
    if (!Number.isFinite(centre + width + tip)) return;
    const [from, to] =
      width < 1 ? [Math.floor(centre), Math.floor(centre) + 1] : [centre - width / 2, centre + width / 2];
    const key = width < 1 ? `${from} ${tip < base}` : index;
    if (Math.abs(tip - base) > Math.abs((bars.get(key)?.tip ?? base) - base)) bars.set(key, { from, to, tip });
  });
  const outlines = Array.from(
    bars.values(),
    ({ from, to, tip }) => `M${point(from, base)}L${point(from, tip)} ${point(to, tip)} ${point(to, base)}Z`,
  );
  return element("path", { d: outlines.join(""), fill: color, "fill-opacity": opacity });
}

/** An end that is unknown or off the plot is an arrow at the edge. With both unknown, there is only the point. */
function drawIntervals(mark: MarkOf<"intervals">, { color, opacity }: Pen, chart: Chart, layout: ChartLayout): string {
  const { lanes, values, scale, ends, point } = lanesOf(mark, chart, layout);
  const limits = [toPixels(scale, mark.lower), toPixels(scale, mark.upper)];
  const drawn = Array.from(toPixels(scale, values), (middle, index) => {
    const lane = lanes[index]?.centre;
    if (!Number.isFinite(lane + middle)) return "";
    const arms = limits.map((limit, side) => {
      const [tip, edge] = [limit[index], ends[side]];
      const outward = Math.sign(edge - ends[1 - side]);
      const stem = `M${point(lane, middle)}L`;
      if ((edge - tip) * outward >= -0.5)
        return `${stem}${point(lane, tip)}M${point(lane - 3, tip)}L${point(lane + 3, tip)}`;
      const barb = edge - 5 * outward;
      return `${stem}${point(lane, edge)}M${point(lane - 4, barb)}L${point(lane, edge)} ${point(lane + 4, barb)}`;
    });
    const d = limits.every((limit) => Number.isNaN(limit[index])) ? "" : arms.join("");
    const [cx, cy] = point(lane, middle);
    const dot = element("circle", { cx, cy, r: 3.5, fill: color }, hoverText(mark, index, layout));
    return element("path", { d, fill: "none", stroke: color, "stroke-width": 1.5 }) + dot;
  });
  return element("g", { opacity }, drawn.join(""));
}

function drawRule(mark: MarkOf<"rule">, { color, opacity, dash }: Pen, { x, y, plot }: ChartLayout): string {
  const [atX, atY] = [x.toPixel(x.toNumber(mark.x)), y.toPixel(y.toNumber(mark.y))];
  const upright = Number.isFinite(atX) ? `M${tenths(atX)},${plot.top}V${plot.bottom}` : "";
  const level = Number.isFinite(atY) ? `M${plot.left},${tenths(atY)}H${plot.right}` : "";
  return element("path", {
    d: upright + level,
    stroke: color,
    "stroke-width": 1.25,
    "stroke-dasharray": dash,
    opacity,
  });
}

function drawSpan(mark: MarkOf<"span">, { color, opacity }: Pen, { x, plot }: ChartLayout): string {
  const [from, to] = toPixels(x, [mark.from, mark.to]).map(tenths);
  if (Number.isNaN(from + to)) return "";
  return element("path", { d: `M${from},${plot.top}H${to}V${plot.bottom}H${from}Z`, fill: color, opacity });
}

/** Each row is drawn as runs of like cells. A raster finer than the screen is sampled. */
function drawCells({ columns, cells }: MarkOf<"cells">, pens: Pen[], { plot }: ChartLayout): string {
  const rows = Math.ceil(cells.length / columns);
  if (!(rows >= 1 && rows < Infinity)) return "";
  const [across, down] = [Math.min(columns, MOST_CELLS_ACROSS), Math.min(rows, MOST_CELLS_ACROSS)];
  const runs = pens.map(() => "");
  for (let row = 0; row < down; row++) {
    const offset = Math.floor((row * rows) / down) * columns;
    const kindAt = (column: number): number => cells[offset + Math.floor((column * columns) / across)];
    for (let start = 0, end = 1; start < across; start = end++) {
      const kind = kindAt(start);
      while (end < across && kindAt(end) === kind) end++;
      if (kind in runs) runs[kind] += `M${start},${row}h${end - start}v1H${start}z`;
    }
  }
  const stretch = `${(plot.right - plot.left) / across} ${(plot.bottom - plot.top) / down}`;
  const paths = runs.map((d, kind) => element("path", { d, fill: pens[kind].color, opacity: pens[kind].opacity }));
  const transform = `translate(${plot.left} ${plot.top}) scale(${stretch})`;
  return element("g", { transform, "shape-rendering": "crispEdges" }, paths.join(""));
}

/** A mark's shapes, without its labels. */
export function drawMark(mark: Mark, pens: Pen[], chart: Chart, layout: ChartLayout): string {
  switch (mark.type) {
    case "line":
      return drawLine(mark, pens[0], layout);
    case "band":
      return drawBand(mark, pens[0], layout);
    case "points":
      return drawPoints(mark, pens[0], layout);
    case "bars":
      return drawBars(mark, pens[0], chart, layout);
    case "intervals":
      return drawIntervals(mark, pens[0], chart, layout);
    case "rule":
      return drawRule(mark, pens[0], layout);
    case "span":
      return drawSpan(mark, pens[0], layout);
    case "cells":
      return drawCells(mark, pens, layout);
    case "shapes":
      return drawShapes(mark, pens, layout);
  }
}
