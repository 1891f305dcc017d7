// A directed graph set out in layers. It knows nothing of epidemics, nor of which
// way is up: `along` runs from layer to layer, and `across` within one.
import { sum } from "../../src/numerics/statistics.ts";

/** The room that a node takes: along the layers, and on each side of the line through it. */
export interface Extent {
  length: number;
  before: number;
  after: number;
}

/** A node, or a point where a link passes through a layer. */
export interface Spot extends Extent {
  layer: number;
  along: number;
  across: number;
}

export type Link = readonly [from: number, to: number];

export interface Layered {
  spots: Spot[];
  /** For each link, the spots on its way, both ends included. */
  routes: Spot[][];
  /** Where each layer starts and ends. */
  bands: [start: number, end: number][];
  length: number;
  breadth: number;
}

const SWEEPS = 8;
const SPACING = 10;
const PIECE_SPACING = 28;
const GAP = { straight: 7, bent: 20, most: 52, forShift: 0.3 };
/** A node with one link, such as a sink, gives way to those of the main line. */
const LOOSE_END = 0.001;

/** Isotonic regression: places as near the wanted ones as may be, in their order and without overlap. */
function settle(row: Spot[], wanted: number[], weights: number[]): void {
  let offset = 0;
  const offsets = row.map((spot, index) => (offset += index ? row[index - 1].after + SPACING + spot.before : 0));
  const pools: { mean: number; weight: number; count: number }[] = [];
  wanted.forEach((place, index) => {
    const pool = { mean: place - offsets[index], weight: weights[index], count: 1 };
    for (let last = pools.at(-1); last && last.mean > pool.mean; last = pools.at(-1)) {
      pools.pop();
      pool.mean = (pool.mean * pool.weight + last.mean * last.weight) / (pool.weight + last.weight);
      pool.weight += last.weight;
      pool.count += last.count;
    }
    pools.push(pool);
  });
  const means = pools.flatMap(({ mean, count }) => Array<number>(count).fill(mean));
  row.forEach((spot, index) => (spot.across = means[index] + offsets[index]));
}

function crossings(hops: [Spot, Spot][]): number {
  let count = 0;
  for (const [a, b] of hops)
    for (const [c, d] of hops) if (a.layer === c.layer && a.across < c.across && b.across > d.across) count++;
  return count;
}

/** Orders each layer by where its neighbours are, keeps the order with the fewest crossings, and straightens it. */
function arrange(spots: Spot[], hops: [Spot, Spot][]): void {
  const layers = [...new Set(spots.map(({ layer }) => layer))].sort((a, b) => a - b);
  let rows = layers.map((layer) => spots.filter((spot) => spot.layer === layer));
  const near = new Map(spots.map((spot) => [spot, [] as Spot[]]));
  for (const [a, b] of hops) [near.get(a), near.get(b)].forEach((list, end) => list?.push(end ? a : b));
  const weightOf = (spot: Spot): number => (near.get(spot)?.length === 1 ? LOOSE_END : 1);
  const pull = (spot: Spot, side: number): number => {
    const others = near.get(spot)?.filter(({ layer }) => layer !== spot.layer - side) ?? [];
    const total = sum(others.map(weightOf));
    return total > 0 ? sum(others.map((other) => weightOf(other) * other.across)) / total : spot.across;
  };
  const sweep = (side: number, sorting: boolean): void => {
    for (const row of side > 0 ? rows.toReversed() : rows) {
      if (sorting) row.sort((a, b) => pull(a, side) - pull(b, side));
      settle(
        row,
        row.map((spot) => pull(spot, side)),
        row.map(weightOf),
      );
    }
  };
  let best = { rows, count: Infinity };
  for (let pass = 0; pass < SWEEPS; pass++) {
    sweep(pass % 2 ? 1 : -1, true);
    const count = crossings(hops);
    if (count < best.count) best = { rows: rows.map((row) => [...row]), count };
  }
  rows = best.rows;
  for (let pass = 0; pass <= 2 * SWEEPS; pass++) sweep(pass % 2 ? 1 : -1, false);
}

/** The spots that are joined to each other, set by set. */
function piecesOf(spots: Spot[], hops: [Spot, Spot][]): Spot[][] {
  const pieces = new Map(spots.map((spot) => [spot, [spot]]));
  for (const [a, b] of hops) {
    const [kept = [], joined = []] = [pieces.get(a), pieces.get(b)];
    if (kept === joined) continue;
    for (const spot of joined) pieces.set(spot, kept);
    kept.push(...joined);
  }
  return [...new Set(pieces.values())].map((piece) => spots.filter((spot) => pieces.get(spot) === piece));
}

/** Each node comes with its layer, and no link may join two of one layer. Unjoined pieces stand side by side. */
export function setOut(nodes: readonly (Extent & { layer: number })[], links: readonly Link[]): Layered {
  const spots = nodes.map((node): Spot => ({ ...node, along: 0, across: 0 }));
  const routes = links.map(([from, to]) => {
    const [first, last] = [spots[from], spots[to]];
    const passes = Array.from({ length: Math.abs(last.layer - first.layer) - 1 }, (_, index): Spot => {
      const layer = first.layer + Math.sign(last.layer - first.layer) * (index + 1);
      return { layer, length: 0, before: 3, after: 3, along: 0, across: 0 };
    });
    return [first, ...passes, last];
  });
  const all = [...new Set([...spots, ...routes.flat()])];
  const hops = routes.flatMap((route) =>
    route
      .slice(1)
      .map((spot, index): [Spot, Spot] =>
        spot.layer > route[index].layer ? [route[index], spot] : [spot, route[index]],
      ),
  );
  let breadth = -PIECE_SPACING;
  for (const piece of piecesOf(all, hops)) {
    arrange(
      piece,
      hops.filter(([spot]) => piece.includes(spot)),
    );
    const shift = breadth + PIECE_SPACING - Math.min(...piece.map(({ across, before }) => across - before));
    for (const spot of piece) spot.across += shift;
    breadth = Math.max(...piece.map(({ across, after }) => across + after));
  }
  const bands: Layered["bands"] = [];
  let length = 0;
  for (let layer = 0; all.some((spot) => spot.layer >= layer); layer++) {
    const row = all.filter((spot) => spot.layer === layer);
    const shifts = hops.flatMap(([a, b]) => (b.layer === layer ? Math.abs(a.across - b.across) : []));
    const shift = Math.max(0, ...shifts);
    const gap = shift < 1 ? GAP.straight : Math.min(GAP.most, GAP.bent + GAP.forShift * shift);
    const start = length > 0 ? length + gap : 0;
    length = start + Math.max(0, ...row.map((spot) => spot.length));
    bands.push([start, length]);
    for (const spot of row) spot.along = (start + length) / 2;
  }
  return { spots, routes, bands, length, breadth };
}
