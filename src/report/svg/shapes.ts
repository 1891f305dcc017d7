import type { Mark } from "../chart.ts";
import { element, textElement } from "../markup.ts";
import type { ChartLayout } from "./layout.ts";
import type { Pen } from "./legend.ts";
import { shorten } from "./lettering.ts";
import { nearby, tenths, type Point } from "./path.ts";
import { colorOf } from "./theme.ts";

type Shapes = Extract<Mark, { type: "shapes" }>;

/** In pixels: the shortest edge worth drawing, and the dot that stands for a shape too small to see. */
const SHORTEST_EDGE = 0.8;
const DOT_RADIUS = 2.5;
/** Among more shapes than this, dots would hide their neighbours. */
const MOST_DOTTED = 400;
const LABEL_SIZE = 11;

/** A ring in pixels, without the points that no eye could tell from the one before. */
function thinRing(ring: ArrayLike<number>, place: (x: number, y: number) => Point): Point[] {
  const kept: Point[] = [];
  for (let index = 0; index + 1 < ring.length; index += 2) {
    const [x, y] = place(ring[index], ring[index + 1]);
    const last = kept.at(-1);
    if (Number.isFinite(x + y) && (!last || Math.hypot(x - last[0], y - last[1]) >= SHORTEST_EDGE)) kept.push([x, y]);
  }
  return kept;
}

/** Steps from point to point take half the characters of the points themselves. */
function outline(points: Point[]): string {
  const steps = points.slice(1).map(([x, y], before) => [tenths(x - points[before][0]), tenths(y - points[before][1])]);
  return `M${points[0]}l${steps.join(" ")}z`;
}

function areaOf(points: Point[]): number {
  const twice = points.reduce((sum, [x, y], index) => {
    const [nextX, nextY] = points[(index + 1) % points.length];
    return sum + x * nextY - nextX * y;
  }, 0);
  return Math.abs(twice) / 2;
}

/** A map, as large as fits the plot. A shape too small to see is a dot, drawn above the rest. */
export function drawShapes({ width, height, shapes, insets = [] }: Shapes, pens: Pen[], { plot }: ChartLayout): string {
  const scale = Math.min((plot.right - plot.left) / width, (plot.bottom - plot.top) / height);
  if (!(scale > 0 && scale < Infinity)) return "";
  const [left, top] = [(plot.left + plot.right - scale * width) / 2, (plot.top + plot.bottom - scale * height) / 2];
  const place = (x: number, y: number): Point => [tenths(nearby(left + scale * x)), tenths(nearby(top + scale * y))];
  const [areas, dots]: string[][] = [[], []];
  for (const { rings, kind, label, dotted } of shapes) {
    const thinned = rings.map((ring) => thinRing(ring, place)).filter((points) => points.length > 0);
    if (!pens[kind] || thinned.length === 0) continue;
    const paint = { fill: pens[kind].color, "fill-opacity": pens[kind].opacity };
    const title = label ? textElement("title", {}, label) : "";
    const d = thinned.flatMap((points) => (points.length > 2 ? outline(points) : [])).join("");
    if (d) areas.push(element("path", { d, ...paint }, title));
    if (!dotted || shapes.length > MOST_DOTTED || thinned.some((points) => areaOf(points) > 2 * DOT_RADIUS ** 2))
      continue;
    const largest = thinned.reduce((most, points) => (points.length > most.length ? points : most));
    const [cx, cy] = [0, 1].map((axis) => largest.reduce((sum, point) => sum + point[axis], 0) / largest.length);
    const dot = { cx, cy, r: DOT_RADIUS };
    dots.push(element("circle", { ...dot, fill: colorOf("paper") }) + element("circle", { ...dot, ...paint }, title));
  }
  const frames = insets.map(({ box, label }) => {
    const [[x, y], [right, bottom]] = [place(box[0], box[1]), place(box[2], box[3])];
    const frame = { x, y, width: right - x, height: bottom - y, fill: "none", stroke: colorOf("muted") };
    const name = shorten(label, right - x - 6, LABEL_SIZE);
    return (
      element("rect", frame) + textElement("text", { x: x + 4, y: y + LABEL_SIZE + 1, "font-size": LABEL_SIZE }, name)
    );
  });
  const borders = {
    stroke: colorOf("paper"),
    "stroke-width": shapes.length > MOST_DOTTED ? 0.25 : 0.7,
    "fill-rule": "evenodd",
  };
  return element("g", borders, areas.join("") + dots.join("")) + frames.join("");
}
