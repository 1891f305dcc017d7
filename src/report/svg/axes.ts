import type { Chart } from "../chart.ts";
import { element, textElement } from "../markup.ts";
import { TICK_GAP, type ChartLayout } from "./layout.ts";
import { drawLines, textWidth } from "./lettering.ts";
import { colorOf, FONT_SIZE } from "./theme.ts";

/** The middle of a pixel, where a hairline is sharp. */
function crisp(pixel: number): number {
  return Math.round(pixel - 0.5) + 0.5;
}

/** Labels along x stay inside the picture, and one that would touch its neighbour is left out. */
function drawXLabels({ x, plot, width, slanted }: ChartLayout): string {
  const baseline = plot.bottom + TICK_GAP + FONT_SIZE;
  let reached = -Infinity;
  const labels = x.ticks.map(({ value, lines }) => {
    if (slanted) {
      const transform = `translate(${Math.round(x.toPixel(value)) + 3} ${baseline - 5}) rotate(-45)`;
      return textElement("text", { transform, "text-anchor": "end" }, lines[0]);
    }
    const half = Math.max(0, ...lines.map((line) => textWidth(line))) / 2;
    const centre = Math.max(half, Math.min(width - half, x.toPixel(value)));
    if (centre - half < reached + 4) return "";
    reached = centre + half;
    return drawLines(lines, centre, baseline);
  });
  return element("g", { "text-anchor": "middle" }, labels.join(""));
}

/** Grid lines across the values, the base line with its ticks, and the ticks' labels. */
export function drawAxes(chart: Chart, layout: ChartLayout): string {
  const { x, y, plot } = layout;
  const xs = x.ticks.map(({ value }) => crisp(x.toPixel(value)));
  const grid =
    chart.y.scale === "category"
      ? xs.map((at) => `M${at},${plot.top}V${plot.bottom}`)
      : y.ticks.map(({ value }) => `M${plot.left},${crisp(y.toPixel(value))}H${plot.right}`);
  const base = crisp(plot.bottom);
  const rule = `M${plot.left},${base}H${plot.right}${xs.map((at) => `M${at},${base}v4`).join("")}`;
  const yLabels = y.ticks.map(({ value, lines }) => drawLines(lines, plot.left - TICK_GAP, y.toPixel(value) + 4));
  return (
    element("path", { d: grid.join(""), stroke: colorOf("grid") }) +
    (xs.length > 0 ? element("path", { d: rule, stroke: colorOf("muted") }) : "") +
    element("g", { "text-anchor": "end" }, yLabels.join("")) +
    drawXLabels(layout)
  );
}
