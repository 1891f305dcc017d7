import { listWords } from "../../errors/wording.ts";
import type { Chart } from "../chart.ts";
import { element, textElement } from "../markup.ts";
import { drawAxes } from "./axes.ts";
import { drawLabels } from "./labels.ts";
import { layoutChart, TITLE_LINE, TITLE_SIZE, type ChartLayout, type ChartOptions } from "./layout.ts";
import { drawLegend } from "./legend.ts";
import { drawLines } from "./lettering.ts";
import { drawMark } from "./marks.ts";
import { colorOf, FONT_FAMILY, FONT_SIZE } from "./theme.ts";

const NAMESPACE = "http://www.w3.org/2000/svg";
/** Marks may cross the plot's edge by this much, so that a point on the edge is whole. */
const OVERHANG = 4;
const PANEL_WIDTH = 520;

function drawText({ text, plot, inset }: ChartLayout): string {
  const titleStyle = { "font-size": TITLE_SIZE, "font-weight": "bold", fill: colorOf("ink") };
  return (
    drawLines(text.title.lines, inset, text.title.top + TITLE_SIZE, titleStyle, TITLE_LINE) +
    drawLines(text.yLabel.lines, inset, text.yLabel.top + FONT_SIZE) +
    drawLines(text.xLabel.lines, (plot.left + plot.right) / 2, text.xLabel.top + FONT_SIZE + 1, {
      "text-anchor": "middle",
    }) +
    drawLines(text.caption.lines, inset, text.caption.top + FONT_SIZE)
  );
}

function drawPlot(chart: Chart, layout: ChartLayout, id: string | undefined): string {
  const { left, right, top, bottom } = layout.plot;
  const clipOf = (spare: number): { id: string; markup: string } => {
    const name = `${id ?? `plot-${left}-${right}-${top}-${bottom}`}-clip-${spare}`;
    const box = { x: left - spare, y: top - spare, width: right - left + 2 * spare, height: bottom - top + 2 * spare };
    return { id: name, markup: element("clipPath", { id: name }, element("rect", box)) };
  };
  const [areas, strokes] = [clipOf(0), clipOf(OVERHANG)];
  const marks = chart.marks.map((mark, index) => {
    const clip = ["line", "points", "intervals"].includes(mark.type) ? strokes : areas;
    const name = mark.name ? textElement("title", {}, mark.name) : "";
    return element("g", { "clip-path": `url(#${clip.id})` }, name + drawMark(mark, layout.pens[index], chart, layout));
  });
  const joins = { "stroke-linejoin": "round", "stroke-linecap": "round" };
  return areas.markup + strokes.markup + element("g", joins, marks.join("") + drawLabels(chart, layout));
}

/** What a screen reader says of the picture. */
function describe({ x, y, caption }: Chart, { legend }: ChartLayout): string {
  const axes = x.label && y.label ? `${y.label} against ${x.label}.` : "";
  const series = legend.entries.length > 0 ? `Shows ${listWords(legend.entries.map(({ name }) => name))}.` : "";
  return [axes, series, caption].filter(Boolean).join(" ");
}

function drawChart(chart: Chart, layout: ChartLayout, id: string | undefined): string {
  const parts = [
    drawText(layout),
    drawLegend(layout.legend.entries, layout.inset, layout.legend.top),
    drawAxes(chart, layout),
    drawPlot(chart, layout, id),
  ];
  return element("g", { fill: colorOf("label") }, parts.join(""));
}

function frame(width: number, height: number, title: string, description: string, content: string): string {
  const size = { width, height, viewBox: `0 0 ${width} ${height}` };
  const font = { "font-family": FONT_FAMILY, "font-size": FONT_SIZE };
  const attributes = { xmlns: NAMESPACE, class: "epikin-chart", role: "img", "aria-label": title, ...size, ...font };
  return element("svg", attributes, textElement("title", {}, title) + textElement("desc", {}, description) + content);
}

function background(width: number, height: number): string {
  return element("rect", { width, height, fill: colorOf("paper") });
}

/** A chart as SVG text. It needs no DOM. */
export function chartToSvg(chart: Chart, options: ChartOptions = {}): string {
  return layoutToSvg(chart, layoutChart(chart, options), options);
}

/** As `chartToSvg`, for a chart that is laid out already. */
export function layoutToSvg(chart: Chart, layout: ChartLayout, options: ChartOptions): string {
  const { width, height } = layout;
  const content = (options.bare ? "" : background(width, height)) + drawChart(chart, layout, options.id);
  return frame(width, height, chart.title, describe(chart, layout), content);
}

/** Several charts as one picture, two to a row. Of an odd number, the first has a row to itself. */
export function chartsToSvg(charts: readonly Chart[]): string {
  if (charts.length === 1) return chartToSvg(charts[0]);
  const width = 2 * PANEL_WIDTH;
  let [left, top, height] = [0, 0, 0];
  const panels = charts.map((chart, index) => {
    const layout = layoutChart(chart, { width: index === 0 && charts.length % 2 ? width : PANEL_WIDTH });
    const panel = element("g", { transform: `translate(${left} ${top})` }, drawChart(chart, layout, `panel-${index}`));
    height = Math.max(height, top + layout.height);
    [left, top] = left + layout.width < width ? [layout.width, top] : [0, height];
    return panel;
  });
  const titles = charts.map(({ title }) => title).join("; ");
  return frame(width, height, titles, `${charts.length} charts.`, background(width, height) + panels.join(""));
}
