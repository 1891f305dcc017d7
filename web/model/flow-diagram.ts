// Compartments and flows stand in alternate layers, so every flow has a place of its own for its label. The layers run
// to the right, or downwards where that would be too wide to read.
import { listWords } from "../../src/errors/wording.ts";
import type { Model } from "../../src/model/model.ts";
import { rolesOf } from "../../src/model/roles.ts";
import { element, textElement } from "../../src/report/markup.ts";
import { textWidth } from "../../src/report/svg/lettering.ts";
import { colorOf, FONT_FAMILY, FONT_SIZE, penOf } from "../../src/report/svg/theme.ts";
import { setOut, type Extent, type Layered, type Link, type Spot } from "./layers.ts";

export interface Diagram {
  svg: string;
  width: number;
}

type Direction = "right" | "down";

const BOX_HEIGHT = 36;
const NAME_SIZE = 15;
const LINE = 14;
const PORT = 12;
const HEAD = 8;
const MARGIN = 10;

/** Each compartment's rank: one more than that of any which feeds it, leaving out the flows that lead back. */
function ranksOf(count: number, moves: Link[]): number[] {
  const seen = new Set<number>();
  const finished: number[] = [];
  const visit = (place: number): void => {
    if (seen.has(place)) return;
    seen.add(place);
    for (const [from, to] of moves) if (from === place) visit(to);
    finished.push(place);
  };
  for (let place = 0; place < count; place++) visit(place);
  const order = finished.toReversed();
  const ranks = Array<number>(count).fill(0);
  for (const place of order)
    for (const [from, to] of moves)
      if (from === place && order.indexOf(to) > order.indexOf(from)) ranks[to] = Math.max(ranks[to], ranks[from] + 1);
  return ranks;
}

/** The nodes are the compartments and then the flows. Compartments are in the odd layers. */
function graphOf({ compartments, flows }: Model): { layers: number[]; links: Link[] } {
  const placeOf = (wanted: string): number => compartments.findIndex(({ name }) => name === wanted);
  const ends = flows.map(({ from, to }) => ({
    from: from === undefined ? undefined : placeOf(from),
    targets: to.map(({ compartment }) => placeOf(compartment)),
  }));
  const moves = ends.flatMap(({ from, targets }) => (from === undefined ? [] : targets.map((to): Link => [from, to])));
  const own = ranksOf(compartments.length, moves).map((rank) => 2 * rank + 1);
  const between = ends.map(({ from, targets }) => {
    if (from === undefined) return Math.min(...targets.map((to) => own[to])) - 1;
    return own[from] + (targets.length > 0 && targets.every((to) => own[to] < own[from]) ? -1 : 1);
  });
  const links = ends.flatMap(({ from, targets }, index): Link[] => {
    const flow = compartments.length + index;
    return [...(from === undefined ? [] : [[from, flow] as const]), ...targets.map((to): Link => [flow, to])];
  });
  return { layers: [...own, ...between], links };
}

function extentsOf({ compartments, flows }: Model, direction: Direction): Extent[] {
  const boxes = compartments.map(({ name }): Extent => {
    const width = Math.max(44, 1.15 * textWidth(name, NAME_SIZE) + 18);
    const [length, breadth] = direction === "right" ? [width, BOX_HEIGHT] : [BOX_HEIGHT, width];
    return { length, before: breadth / 2, after: breadth / 2 };
  });
  const labels = flows.map(({ name, after }): Extent => {
    const width = Math.max(textWidth(name), textWidth(after?.name ?? "")) + 6;
    return direction === "right"
      ? { length: width, before: LINE + 5, after: after ? LINE + 5 : 5 }
      : { length: after ? 2 * LINE : LINE + 8, before: 5, after: width + 4 };
  });
  return [...boxes, ...labels];
}

/** Each link's line and head, with `along` as x. Links that meet one side of a box are spread over it. */
function drawLinks({ routes, bands, spots }: Layered, boxes: number): string {
  const isBox = (spot: Spot): boolean => spots.indexOf(spot) >= 0 && spots.indexOf(spot) < boxes;
  const ends = routes.flatMap((route) => [
    { route, spot: route[0], next: route[1] },
    { route, spot: route[route.length - 1], next: route[route.length - 2] },
  ]);
  const acrossOf = (route: Spot[], spot: Spot, side: number): number => {
    if (!isBox(spot)) return spot.across;
    const sharing = ends
      .filter((end) => end.spot === spot && end.next.layer === spot.layer + side)
      .sort((a, b) => a.next.across - b.next.across);
    const step = Math.min(PORT, (spot.before + spot.after - HEAD) / sharing.length);
    return spot.across + step * (sharing.findIndex((end) => end.route === route) - (sharing.length - 1) / 2);
  };
  const color = colorOf("muted");
  const drawn = routes.map((route) => {
    const [first, last] = [route[0], route[route.length - 1]];
    const way = Math.sign(last.layer - first.layer);
    const isAlone = (spot: Spot): boolean => ends.filter((end) => end.spot === spot).length === 1;
    const isSource = !routes.some((other) => other.at(-1) === first);
    const isHeaded = isBox(last) || isAlone(last);
    const start = first.along + way * (isBox(first) ? first.length / 2 + 1 : isSource ? -first.length / 2 : 0);
    const tip = last.along + way * (isBox(last) ? -last.length / 2 - 2 : isHeaded ? last.length / 2 : 0);
    const places = route.map((spot) => acrossOf(route, spot, spot === first ? way : -way));
    const round = (...numbers: number[]): string => numbers.map((number) => Math.round(10 * number) / 10).join(",");
    const bends = route.slice(1).map((spot, index) => {
      const from = bands[route[index].layer][way > 0 ? 1 : 0];
      const edge = bands[spot.layer][way > 0 ? 0 : 1];
      const to = isBox(spot) && way * (tip - edge) < HEAD ? tip - way * HEAD : edge;
      const [here, there, middle] = [places[index], places[index + 1], (from + to) / 2];
      return `H${round(from)}C${round(middle, here, middle, there, to, there)}`;
    });
    const d = `M${round(start, places[0])}${bends.join("")}H${round(isHeaded ? tip - way * HEAD : tip)}`;
    const head = `M${round(tip, places[places.length - 1])}l${-way * (HEAD + 1)},4.5v-9z`;
    return (
      element("path", { d, fill: "none", stroke: color, "stroke-width": 1.5 }) +
      (isHeaded ? element("path", { d: head, fill: color }) : "")
    );
  });
  return drawn.join("");
}

/** A model's compartments and flows as SVG, in the colours that its curves have. */
export function drawFlows(model: Model, direction: Direction): Diagram {
  const { compartments, flows } = model;
  const { layers, links } = graphOf(model);
  const nodes = extentsOf(model, direction).map((extent, index) => ({ ...extent, layer: layers[index] }));
  const layered = setOut(nodes, links);
  const isDown = direction === "down";
  const turned = (along: number, across: number): [number, number] => (isDown ? [across, along] : [along, across]);
  const { infected } = rolesOf(model);
  const boxes = compartments.map(({ name }, place) => {
    const { along, across, length, before } = layered.spots[place];
    const [[x, y], [width, height]] = [turned(along, across), turned(length, 2 * before)];
    const { color } = penOf(place);
    const paint = { stroke: color, "stroke-width": infected.includes(name) ? 3 : 1.25, fill: color };
    const box = { x: x - width / 2, y: y - height / 2, width, height, rx: 9, ...paint, "fill-opacity": 0.14 };
    const lettering = { x, y: y + 5, "font-size": NAME_SIZE, "font-weight": "bold", fill: colorOf("ink") };
    return element("rect", box) + textElement("text", { ...lettering, "text-anchor": "middle" }, name);
  });
  const labels = flows.map(({ name, after }, index) => {
    const { along, across } = layered.spots[compartments.length + index];
    const [x, y] = turned(along, across);
    const place = isDown ? { x: x + 8 } : { x, "text-anchor": "middle" };
    const [upper, lower] = isDown ? [after ? y - 3 : y + 4, y + LINE - 3] : [y - 8, y + LINE + 2];
    return (
      textElement("text", { ...place, y: upper, fill: colorOf("ink") }, name) +
      (after ? textElement("text", { ...place, y: lower, fill: colorOf("label") }, after.name) : "")
    );
  });
  const [width, height] = turned(layered.length, layered.breadth).map((size) => Math.ceil(size + 2 * MARGIN));
  const frame = {
    xmlns: "http://www.w3.org/2000/svg",
    class: "epikin-chart",
    role: "img",
    "aria-label": `Flows between ${listWords(compartments.map(({ name }) => name))}`,
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    "font-family": FONT_FAMILY,
    "font-size": FONT_SIZE,
  };
  const mirror = { transform: isDown ? "matrix(0 1 1 0 0 0)" : undefined };
  const parts = [element("g", mirror, drawLinks(layered, compartments.length)), ...boxes, ...labels];
  const paper = element("rect", { class: "paper", width, height, fill: colorOf("paper") });
  const drawing = element("g", { transform: `translate(${MARGIN} ${MARGIN})` }, parts.join(""));
  return { svg: element("svg", frame, paper + drawing), width };
}
