// Compartments stand in a row. A flow to the next is a straight arrow, any other passes overhead, and sources and sinks
// hang below. Each has a lane or a slot of its own, so no two labels overlap.
import { listWords } from "../../src/errors/wording.ts";
import type { Model } from "../../src/model/model.ts";
import { rolesOf } from "../../src/model/roles.ts";
import { element, textElement } from "../../src/report/markup.ts";
import { textWidth } from "../../src/report/svg/lettering.ts";
import { colorOf, FONT_FAMILY, FONT_SIZE, penOf } from "../../src/report/svg/theme.ts";

export interface Diagram {
  svg: string;
  width: number;
}

/** One flow to one compartment. The ends are places in the row; a source or a sink lacks one. */
interface Arrow {
  name: string;
  law?: string;
  from?: number;
  to?: number;
}

type Point = [x: number, y: number];

const BOX_HEIGHT = 40;
const NAME_SIZE = 15;
const LANE = 26;
const STUB = 30;
const PORT = 12;
const MARGIN = 10;

const labelWidth = ({ name, law = "" }: Arrow): number => Math.max(textWidth(name), textWidth(law)) + 12;
const touches = (place: number) => (arrow: Arrow) => arrow.from === place || arrow.to === place;
const totalWidth = (arrows: Arrow[]): number => arrows.reduce((sum, arrow) => sum + labelWidth(arrow), 0);

function arrowsOf({ compartments, flows }: Model): Arrow[] {
  const placeOf = (wanted: string): number => compartments.findIndex(({ name }) => name === wanted);
  return flows.flatMap(({ name, from, to, after }) => {
    const arrow = { name, law: after?.name, from: from === undefined ? undefined : placeOf(from) };
    return to.length === 0 ? arrow : to.map(({ compartment }) => ({ ...arrow, to: placeOf(compartment) }));
  });
}

/** A lane for each overhead arrow, from 0: the shorter run lower, and two that share a compartment never share one. */
function assignLanes(arrows: Arrow[]): Map<Arrow, number> {
  const ends = ({ from = 0, to = 0 }: Arrow): Point => [Math.min(from, to), Math.max(from, to)];
  const lanes = new Map<Arrow, number>();
  for (const arrow of arrows.toSorted((a, b) => ends(a)[1] - ends(a)[0] - (ends(b)[1] - ends(b)[0]))) {
    const [low, high] = ends(arrow);
    const under = [...lanes].filter(([other]) => ends(other)[0] <= high && ends(other)[1] >= low);
    lanes.set(arrow, Math.max(-1, ...under.map(([, lane]) => lane)) + 1);
  }
  return lanes;
}

function drawArrow(points: Point[]): string {
  const [[fromX, fromY], [x, y]] = points.slice(-2);
  const angle = (180 / Math.PI) * Math.atan2(y - fromY, x - fromX);
  const color = colorOf("muted");
  return (
    element("path", {
      d: `M${points.join("L")}`,
      fill: "none",
      stroke: color,
      "stroke-width": 1.5,
      "stroke-linejoin": "round",
    }) + element("path", { d: "M1,0l-9,4.5v-9z", fill: color, transform: `translate(${x} ${y}) rotate(${angle})` })
  );
}

function drawLabel(text: string | undefined, x: number, y: number, tone: "ink" | "label" = "ink"): string {
  const halo = { stroke: colorOf("paper"), "stroke-width": 5, "paint-order": "stroke" };
  return text ? textElement("text", { x, y, fill: colorOf(tone), ...halo }, text) : "";
}

/** A model's compartments and flows as SVG, in the colours that its curves have. */
export function drawFlows(model: Model): Diagram {
  const arrows = arrowsOf(model);
  const names = model.compartments.map(({ name }) => name);
  const straight = names.map((_, place) => arrows.find(({ from, to }) => from === place && to === place + 1));
  const stubs = arrows.filter(({ from, to }) => from === undefined || to === undefined);
  const lanes = assignLanes(arrows.filter((arrow) => !stubs.includes(arrow) && !straight.includes(arrow)));
  const top = MARGIN + (lanes.size > 0 ? LANE * (Math.max(...lanes.values()) + 1) + 10 : 0);
  const [middle, bottom] = [top + BOX_HEIGHT / 2, top + BOX_HEIGHT];

  let width = MARGIN;
  const boxes = names.map((name, place) => {
    // The highest lanes leave from the middle of the box, so that its own arrows do not cross.
    const side = ([{ from = 0, to = 0 }, lane]: [Arrow, number]): number =>
      Math.sign(from + to - 2 * place) / (lane + 1);
    const overhead = [...lanes]
      .toSorted((a, b) => side(a) - side(b))
      .map(([arrow]) => arrow)
      .filter(touches(place));
    const hanging = stubs.filter(touches(place));
    const ports = PORT * (Math.max(overhead.length, hanging.length) + 1);
    const half = Math.max(44, 1.15 * textWidth(name, NAME_SIZE) + 20, ports) / 2;
    const overhang = Math.max(0, totalWidth(hanging) / 2 - half);
    const centre = width + overhang + half;
    const next = straight[place];
    const gap = place === names.length - 1 ? MARGIN : next ? labelWidth(next) + 6 : 36;
    width = centre + half + Math.max(gap, overhang + MARGIN);
    const port = (all: Arrow[], arrow: Arrow): number => centre + PORT * (all.indexOf(arrow) - (all.length - 1) / 2);
    return { name, centre, half, overhead, hanging, port };
  });

  const { infected } = rolesOf(model);
  const parts = boxes.map(({ name, centre, half, hanging, port }, place) => {
    const { color } = penOf(place);
    const outline = { stroke: color, "stroke-width": infected.includes(name) ? 3 : 1.25 };
    const box = { x: centre - half, y: top, width: 2 * half, height: BOX_HEIGHT, rx: 9 };
    const lettering = { x: centre, y: middle + 5, "font-size": NAME_SIZE, "font-weight": "bold", fill: colorOf("ink") };
    let drawn =
      element("rect", { ...box, ...outline, fill: color, "fill-opacity": 0.14 }) + textElement("text", lettering, name);
    const next = straight[place];
    if (next) {
      const [start, end] = [centre + half + 2, boxes[place + 1].centre - boxes[place + 1].half - 3];
      drawn += drawArrow([
        [start, middle],
        [end, middle],
      ]);
      drawn +=
        drawLabel(next.name, (start + end) / 2, middle - 9) +
        drawLabel(next.law, (start + end) / 2, middle + 17, "label");
    }
    hanging.forEach((arrow, index) => {
      const x = centre - totalWidth(hanging) / 2 + totalWidth(hanging.slice(0, index)) + labelWidth(arrow) / 2;
      const outward: Point[] = [
        [port(hanging, arrow), bottom + 3],
        [x, bottom + STUB],
      ];
      drawn += drawArrow(arrow.from === undefined ? outward.toReversed() : outward);
      drawn += drawLabel(arrow.name, x, bottom + STUB + 15) + drawLabel(arrow.law, x, bottom + STUB + 29, "label");
    });
    return drawn;
  });
  const labels: string[] = [];
  for (const [arrow, lane] of lanes) {
    const [start, end] = [arrow.from, arrow.to].map((place = 0) => boxes[place].port(boxes[place].overhead, arrow));
    const [y, spread] = [top - LANE * (lane + 1) + 4, arrow.from === arrow.to ? PORT / 3 : 0];
    parts.push(
      drawArrow([
        [start - spread, top - 2],
        [start - spread, y],
        [end + spread, y],
        [end + spread, top - 3],
      ]),
    );
    labels.push(drawLabel(arrow.name, (start + end) / 2, y - 5));
  }

  const height = bottom + MARGIN + (stubs.length > 0 ? STUB + (stubs.some(({ law }) => law) ? 30 : 16) : 0);
  const frame = {
    xmlns: "http://www.w3.org/2000/svg",
    class: "epikin-chart",
    role: "img",
    "aria-label": `Flows between ${listWords(names)}`,
    width: Math.ceil(width),
    height,
    viewBox: `0 0 ${Math.ceil(width)} ${height}`,
    "font-family": FONT_FAMILY,
    "font-size": FONT_SIZE,
    "text-anchor": "middle",
  };
  const paper = element("rect", { width: frame.width, height, fill: colorOf("paper") });
  return { svg: element("svg", frame, [paper, ...parts, ...labels].join("")), width: frame.width };
}
