import { randomStream, type Random } from "../numerics/random.ts";
import type { Graph, Positions } from "./graph.ts";
import { forEachComponent, searchFrom } from "./structure.ts";

const MOST_PIVOTS = 60;
/** Distances held at once, which leaves a very large component fewer pivots. */
const MOST_DISTANCES = 3e7;
const MOST_RELAXED = 1e7;

interface Workspace extends Positions {
  graph: Graph;
  distance: Int32Array;
  queue: Int32Array;
  random: Random;
}

interface Pivot {
  node: number;
  /** To each member of the component, in the members' order. */
  distances: Int32Array;
}

/** Pivots spread over a component: each is the node farthest from those before it. */
function choosePivots({ graph, distance, queue }: Workspace, members: Int32Array): Pivot[] {
  const count = Math.min(members.length, MOST_PIVOTS, Math.max(3, Math.floor(MOST_DISTANCES / members.length)));
  const nearest = new Float64Array(members.length).fill(Infinity);
  const pivots: Pivot[] = [];
  for (let next = members.length - 1; pivots.length < count;) {
    for (const member of members) distance[member] = -1;
    searchFrom(graph, members[next], distance, queue);
    const distances = members.map((member) => distance[member]);
    pivots.push({ node: members[next], distances });
    distances.forEach((value, index) => (nearest[index] = Math.min(nearest[index], value)));
    next = nearest.reduce((best, value, index) => (value > nearest[best] ? index : best), 0);
  }
  return pivots;
}

/** Moves a node a share of the way to where it would lie at the wanted distance from another. */
function relax({ x, y }: Positions, node: number, other: number, wanted: number, share: number): void {
  const dx = x[node] - x[other];
  const dy = y[node] - y[other];
  const move = share * (wanted / (Math.sqrt(dx * dx + dy * dy) || 1) - 1);
  x[node] += move * dx;
  y[node] += move * dy;
}

/**
 * Places a component so that distance on the page follows distance in the graph: a start from three pivots, then
 * stress is lowered pair by pair with a shrinking step, against pivots and neighbours only, so the cost is linear.
 */
function placeComponent(space: Workspace, members: Int32Array): void {
  const { graph, x, y, random } = space;
  const pivots = choosePivots(space, members);
  const [first, second = first, third = first] = pivots.map(({ distances }) => distances);
  members.forEach((node, index) => {
    x[node] = (first[index] - second[index]) / 2 + random();
    y[node] = third[index] - (first[index] + second[index]) / 2 + random();
  });
  const rounds = Math.min(30, Math.floor(MOST_RELAXED / (members.length * pivots.length)));
  const span = first.reduce((most, value) => Math.max(most, value), 1);
  for (let round = 1; round <= rounds; round++) {
    const step = span ** 2 * (0.05 / span ** 2) ** (round / rounds);
    members.forEach((node, index) => {
      for (let turn = 0; turn < pivots.length; turn++) {
        const pivot = pivots[Math.floor(random() * pivots.length)];
        const wanted = pivot.distances[index];
        if (wanted > 0) relax(space, node, pivot.node, wanted, Math.min(0.5, step / wanted ** 2));
      }
      if (pivots.length === members.length) return;
      for (let slot = graph.offsets[node]; slot < graph.offsets[node + 1]; slot++) {
        relax(space, node, graph.neighbours[slot], 1, Math.min(0.1, step));
      }
    });
  }
}

/** Centres a component in the square of the given side whose corner is (left, top). */
function fitInSquare({ x, y }: Positions, members: Int32Array, left: number, top: number, side: number): void {
  const ranges = [x, y].map((values) => ({
    values,
    low: members.reduce((low, node) => Math.min(low, values[node]), Infinity),
    high: members.reduce((high, node) => Math.max(high, values[node]), -Infinity),
  }));
  const scale = (side - 1) / (Math.max(...ranges.map(({ low, high }) => high - low)) || 1);
  ranges.forEach(({ values, low, high }, axis) => {
    const centre = (axis === 0 ? left : top) + side / 2;
    for (const node of members) values[node] = centre + scale * (values[node] - (low + high) / 2);
  });
}

/** Positions for a graph that has none. Components get areas in proportion to their sizes, and are packed in rows. */
export function layOut(graph: Graph): Positions {
  const { nodes } = graph;
  const [x, y] = [new Float64Array(nodes), new Float64Array(nodes)];
  const space = { graph, x, y, distance: new Int32Array(nodes), queue: new Int32Array(nodes), random: randomStream(0) };
  const components: Int32Array[] = [];
  forEachComponent(graph, (members) => components.push(members.slice()));
  components.sort((a, b) => b.length - a.length);
  const sideOf = (members: Int32Array): number => Math.sqrt(members.length) + 0.5;
  const width = Math.sqrt(components.reduce((area, members) => area + sideOf(members) ** 2, 0));
  const inset = components.length > 1 ? Math.max(0, (width - sideOf(components[0])) / 2) : 0;
  let [left, top, nextTop] = [inset, 0, 0];
  for (const members of components) {
    const side = sideOf(members);
    if (left + side > width + 1e-9 || (members !== components[0] && top === 0 && side < nextTop / 4))
      [left, top] = [0, nextTop];
    if (members.length > 1) placeComponent(space, members);
    fitInSquare(space, members, left, top, side);
    left += side;
    nextTop = Math.max(nextTop, top + side);
  }
  return { x, y };
}
