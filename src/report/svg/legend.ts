import type { Chart, Mark } from "../chart.ts";
import { element, textElement } from "../markup.ts";
import { shorten, textWidth } from "./lettering.ts";
import { colorOf, penOf } from "./theme.ts";

type Styled = Pick<Mark, "name" | "color" | "opacity">;

/** How one mark, or one kind of cell or shape, is painted. */
export interface Pen {
  color: string;
  opacity: number;
  dash?: string;
}

export interface LegendEntry {
  name: string;
  samples: { type: Mark["type"]; pen: Pen }[];
  x: number;
  row: number;
}

const USUAL_OPACITY: Partial<Record<Mark["type"], number>> = { band: 0.2, span: 0.16, bars: 0.85, points: 0.85 };
const MOST_ENTRIES = 24;
const SAMPLE_WIDTH = 20;
const TEXT_INDENT = SAMPLE_WIDTH + 6;
const ENTRY_GAP = 14;
export const LEGEND_ROW = 19;

function partsOf(mark: Mark): Styled[] {
  return "legend" in mark ? mark.legend : [mark];
}

/** For each mark, its pen (or one for each kind of cell). A name keeps one colour, which no other name is given. */
export function choosePens({ marks }: Chart): Pen[][] {
  const isGuide = (mark: Mark): boolean => mark.type === "rule" || mark.type === "span";
  const all = marks.flatMap(partsOf);
  const taken = new Set(all.map(({ color }) => color));
  const byName = new Map(
    all.toReversed().flatMap(({ name, color }) => (name && color !== undefined ? [[name, color]] : [])),
  );
  let free = 0;
  for (const { name } of marks.filter((mark) => !isGuide(mark)).flatMap(partsOf)) {
    if (!name || byName.has(name)) continue;
    while (taken.has(free)) free++;
    byName.set(name, free++);
  }
  return marks.map((mark) =>
    partsOf(mark).map(({ name = "", color, opacity }) => {
      const pen = penOf(color ?? byName.get(name) ?? (isGuide(mark) ? "muted" : 0));
      const dashed = mark.type === "rule" || (mark.type === "line" && mark.dashed);
      return { color: pen.color, opacity: opacity ?? USUAL_OPACITY[mark.type] ?? 1, dash: dashed ? "4 4" : pen.dash };
    }),
  );
}

/** One entry for each name, in rows no wider than `width`. A lone mark needs no legend, unless it is a map. */
export function placeLegend({ marks }: Chart, pens: Pen[][], width: number): LegendEntry[] {
  if (pens.flat().length < 2 && marks[0]?.type !== "shapes") return [];
  const named = new Map<string, LegendEntry["samples"]>();
  marks.forEach((mark, index) =>
    partsOf(mark).forEach(({ name }, part) => {
      const samples = named.get(name ?? "") ?? [];
      if (name && !samples.some(({ type }) => type === mark.type))
        named.set(name, [...samples, { type: mark.type, pen: pens[index][part] }]);
    }),
  );
  const listed = [...named];
  if (listed.length > MOST_ENTRIES)
    listed.splice(MOST_ENTRIES - 1, Infinity, [`and ${named.size - MOST_ENTRIES + 1} more`, []]);
  let [next, row] = [0, 0];
  return listed.map(([fullName, samples]) => {
    const name = shorten(fullName, width - TEXT_INDENT);
    const entryWidth = TEXT_INDENT + textWidth(name);
    if (next > 0 && next + entryWidth > width) [next, row] = [0, row + 1];
    const x = next;
    next += entryWidth + ENTRY_GAP;
    return { name, samples, x, row };
  });
}

function drawSample({ type, pen }: LegendEntry["samples"][number], x: number, y: number): string {
  const { color, opacity, dash } = pen;
  if (type === "points" || type === "intervals")
    return element("circle", { cx: x + SAMPLE_WIDTH / 2, cy: y, r: 3.5, fill: color, opacity: Math.max(opacity, 0.4) });
  if (type !== "line" && type !== "rule")
    return element("rect", { x, y: y - 5.5, width: SAMPLE_WIDTH, height: 11, rx: 2, fill: color, opacity });
  const stroke = { stroke: color, "stroke-width": 2, "stroke-dasharray": dash, opacity: Math.max(opacity, 0.4) };
  return element("line", { x1: x, x2: x + SAMPLE_WIDTH, y1: y, y2: y, ...stroke });
}

export function drawLegend(entries: LegendEntry[], left: number, top: number): string {
  const drawn = entries.map(({ name, samples, x, row }) => {
    const y = top + (row + 0.5) * LEGEND_ROW;
    const label = textElement("text", { x: left + x + TEXT_INDENT, y: y + 4, fill: colorOf("ink") }, name);
    return samples.map((sample) => drawSample(sample, left + x, y)).join("") + label;
  });
  return drawn.join("");
}
