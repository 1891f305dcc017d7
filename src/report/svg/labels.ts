import type { Chart, Mark } from "../chart.ts";
import { element, textElement } from "../markup.ts";
import type { ChartLayout } from "./layout.ts";
import { shorten, textWidth } from "./lettering.ts";
import { toPixels } from "./marks.ts";
import type { Point } from "./path.ts";
import { colorOf } from "./theme.ts";

/** A label, and the places for the left end of its baseline, best first. */
interface Label {
  text: string;
  places(width: number): Point[];
  /** Whether it is better left out than drawn over a point. */
  optional?: boolean;
}

const SIZE = 11;
const HEIGHT = 13;
const MOST_LABELS = 400;

function labelsOf(mark: Mark, { x, y, plot }: ChartLayout): Label[] {
  const rowsFromTop = (...lefts: number[]): Point[] =>
    [1, 2, 3, 4].flatMap((row) => lefts.map((left): Point => [left, plot.top + row * HEIGHT]));
  if (mark.type === "points" && mark.labels) {
    const [xs, ys] = [toPixels(x, mark.x), toPixels(y, mark.y)];
    return mark.labels.flatMap((text, index) => {
      const [px, py] = [xs[index], ys[index]];
      const places = (width: number): Point[] => [
        [px + 6, py + 4],
        [px - 6 - width, py + 4],
        [px - width / 2, py - 7],
        [px - width / 2, py + 15],
        [px - width + 3, py - 7],
        [px - width + 3, py + 15],
      ];
      return text ? { text, places, optional: true } : [];
    });
  }
  if (mark.type === "span" && mark.label) {
    const [from, to] = toPixels(x, [mark.from, mark.to]);
    if (to < plot.left || from > plot.right) return [];
    return [
      { text: mark.label, places: (width) => rowsFromTop(Math.min(Math.max(from, plot.left) + 4, plot.right - width)) },
    ];
  }
  if (mark.type !== "rule" || !mark.label) return [];
  const [atX, atY] = [x.toPixel(x.toNumber(mark.x)), y.toPixel(y.toNumber(mark.y))];
  const besideLevel = (width: number): Point[] =>
    [plot.right - width - 2, plot.left + 4].flatMap((left): Point[] => [
      [left, atY - 5],
      [left, atY + HEIGHT],
    ]);
  const besideUpright = (width: number): Point[] => rowsFromTop(atX + 5, atX - 5 - width, atX - width / 2);
  return [{ text: mark.label, places: mark.x === undefined ? besideLevel : besideUpright }];
}

function pointsOf({ marks }: Chart, layout: ChartLayout): Point[] {
  return marks.flatMap((mark) => {
    if (mark.type !== "points" && mark.type !== "intervals") return [];
    const ys = toPixels(layout.y, mark.y);
    return Array.from(toPixels(layout.x, mark.x), (x, index): Point => [x, ys[index]]);
  });
}

/** Labels of guides and points, each at the first free place that hides no point. One with no free place is left out. */
export function drawLabels(chart: Chart, layout: ChartLayout): string {
  const { left, right, top, bottom } = layout.plot;
  const guidesFirst = chart.marks.toSorted((a, b) => Number(a.type === "points") - Number(b.type === "points"));
  const placed: { x: number; y: number; width: number; text: string }[] = [];
  const labels = guidesFirst.flatMap((mark) => labelsOf(mark, layout)).slice(0, MOST_LABELS);
  const points = labels.length > 0 ? pointsOf(chart, layout) : [];
  for (const label of labels) {
    const text = shorten(label.text, 0.8 * (right - left), SIZE);
    const width = textWidth(text, SIZE);
    const free = ([x, y]: Point): boolean =>
      x >= left &&
      x + width <= right + 8 &&
      y >= top + 4 &&
      y <= bottom &&
      placed.every(
        (other) => Math.abs(other.y - y) >= HEIGHT - 1 || x > other.x + other.width + 3 || other.x > x + width + 3,
      );
    const clear = ([x, y]: Point): boolean =>
      !points.some(([px, py]) => px > x - 3 && px < x + width + 3 && py > y - SIZE - 1 && py < y + 3);
    const places = label.places(width).filter(free);
    const place = places.find(clear) ?? (label.optional ? undefined : places[0]);
    if (place) placed.push({ x: place[0], y: place[1], width, text });
  }
  const halo = { stroke: colorOf("paper"), "stroke-width": 3, "stroke-opacity": 0.8, "paint-order": "stroke" };
  const texts = placed.map(({ x, y, text }) => textElement("text", { x, y }, text));
  return element("g", { "font-size": SIZE, fill: colorOf("ink"), ...halo }, texts.join(""));
}
