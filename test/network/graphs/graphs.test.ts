import fc from "fast-check";
import { expect, test } from "vitest";
import { removeEdges } from "../../../src/network/distancing.ts";
import { drawGraph, planGraph } from "../../../src/network/graph-plan.ts";
import { listEdges, neighboursOf, pairKey, type Graph } from "../../../src/network/graph.ts";
import { describeGrid, gridGraph, neighbourhoods } from "../../../src/network/graphs/grid.ts";
import { layOut } from "../../../src/network/layout.ts";
import type { NetworkOptions } from "../../../src/network/options.ts";
import { describeGraph } from "../../../src/network/structure.ts";
import { randomStream } from "../../../src/numerics/random.ts";
import { correlation, mean, variance } from "../../../src/numerics/statistics.ts";
import { plainGrid } from "../plain-chain.ts";

const draw = (options: NetworkOptions, seed = 1) => drawGraph(planGraph(options), randomStream(seed));
const degrees = (graph: Graph) => Array.from({ length: graph.nodes }, (_, node) => neighboursOf(graph, node).length);
const rising = (keys: Iterable<number>) => [...keys].sort((a, b) => a - b);

function keysOf(graph: Graph): number[] {
  const { ends } = listEdges(graph);
  return rising(Array.from({ length: ends.length / 2 }, (_, edge) => pairKey(ends[2 * edge], ends[2 * edge + 1])));
}

test("a grid has the edges of its definition, and its closed forms agree with a search", () => {
  const grids = fc.record({
    side: fc.integer({ min: 2, max: 12 }),
    neighbours: fc.constantFrom(...neighbourhoods),
    reach: fc.integer({ min: 1, max: 5 }),
    wrap: fc.boolean(),
  });
  fc.assert(
    fc.property(grids, (grid) => {
      fc.pre(!grid.wrap || grid.side > 2 * grid.reach);
      const graph = gridGraph(grid);
      expect(keysOf(graph)).toEqual(
        rising(plainGrid(grid.side, grid.neighbours, grid.reach, grid.wrap).map(([a, b]) => pairKey(a, b))),
      );
      expect(describeGrid(grid)).toEqual(describeGraph(graph));
    }),
    { seed: 1, numRuns: 100 },
  );
});

test.each([1, 4, 9])(
  "a mixture joins each point to its %i nearest, and adds exactly the long edges asked for",
  (nearest) => {
    const { graph, positions, longEdges } = draw({ graph: "mixture", nodes: 300, nearest, longEdges: 40 });
    const { x, y } = positions!;
    const near = [...x.keys()].flatMap((node) => {
      const distance = (other: number) => Math.hypot(x[node] - x[other], y[node] - y[other]);
      return [...x.keys()]
        .sort((a, b) => distance(a) - distance(b))
        .slice(1, nearest + 1)
        .map((other) => pairKey(node, other));
    });
    expect(longEdges!.size).toBe(40);
    expect(keysOf(graph)).toEqual(rising([...new Set(near), ...longEdges!]));
  },
);

test("a grid gains exactly the long edges asked for, up to the complete graph", () => {
  for (const grid of [
    { side: 6, neighbours: "axial", reach: 2, wrap: true },
    { side: 6, neighbours: "diamond", reach: 2, wrap: false },
  ] as const) {
    const local = plainGrid(grid.side, grid.neighbours, grid.reach, grid.wrap).map(([a, b]) => pairKey(a, b));
    const unjoined = (36 * 35) / 2 - local.length;
    for (const count of [25, unjoined]) {
      const { graph, longEdges } = draw({ ...grid, longEdges: count });
      expect([longEdges!.size, keysOf(graph)]).toEqual([count, rising([...local, ...longEdges!])]);
    }
    expect(() => draw({ ...grid, longEdges: unjoined + 1 })).toThrow(`at most ${unjoined}`);
  }
});

test("a user's mixture has its weights, means, variances and correlation", () => {
  const mixture = [
    { mean: [100, 5], variance: [4, 9], correlation: 0.5, weight: 3 },
    { mean: [-100, 0], variance: [1, 1] },
  ];
  const { x, y } = draw({ graph: "mixture", nodes: 20_000, mixture } as NetworkOptions).positions!;
  const [xs, ys] = [x, y].map((values) => values.filter((_, node) => x[node] > 0));
  expect(xs.length / 20_000).toBeCloseTo(0.75, 1.6);
  expect([mean(xs), mean(ys), variance(xs) / 4, variance(ys) / 9, correlation(xs, ys)]).toEqual(
    [100, 5, 1, 1, 0.5].map((value) => expect.closeTo(value, 1)),
  );
});

test("Erdős-Rényi degrees are binomial, up to the complete graph", () => {
  const sample = degrees(draw({ graph: "erdos-renyi", nodes: 40_000, degree: 2.5 }).graph);
  expect(mean(sample)).toBeCloseTo(2.5, 1);
  expect(variance(sample)).toBeCloseTo(2.5, 0.8);
  expect(degrees(draw({ graph: "erdos-renyi", nodes: 7, degree: 6 }).graph)).toEqual(Array(7).fill(6));
});

test("Watts-Strogatz rewiring keeps the number of edges and shrinks the diameter", () => {
  const [ring, small] = [0, 0.2].map((rewiring) => draw({ graph: "watts-strogatz", nodes: 2000, degree: 6, rewiring }));
  expect(describeGraph(ring.graph)).toMatchObject({ edges: 6000, diameter: 334, degree: { min: 6, max: 6 } });
  expect(describeGraph(small.graph).edges).toBe(6000);
  expect(describeGraph(small.graph).diameter).toBeLessThan(15);
  expect(Math.abs(small.longEdges!.size - 1200)).toBeLessThan(4 * Math.sqrt(6000 * 0.2 * 0.8));
  expect(describeGraph(draw({ graph: "watts-strogatz", nodes: 6, degree: 4, rewiring: 1 }).graph).edges).toBe(12);
});

test("Barabási-Albert degrees follow 2m(m + 1) / (k(k + 1)(k + 2))", () => {
  const sample = degrees(draw({ graph: "barabasi-albert", nodes: 40_000, degree: 4 }).graph);
  expect(mean(sample)).toBeCloseTo((4 * 39_998) / 40_000, 12);
  for (const k of [2, 3, 4, 8]) {
    expect(
      Math.abs(sample.filter((degree) => degree === k).length / 40_000 - 12 / (k * (k + 1) * (k + 2))),
    ).toBeLessThan(0.008);
  }
});

test("distancing removes its share of the edges, or of the long ones alone", () => {
  const drawn = draw({ graph: "mixture", nodes: 4000, longEdges: 500 });
  const all = keysOf(drawn.graph);
  const left = (share: number, edges: "all" | "long") =>
    keysOf(removeEdges(drawn, { share, edges, from: 1, to: 1 }, randomStream(2)));
  expect(left(1, "long")).toEqual(all.filter((key) => !drawn.longEdges!.has(key)));
  expect(Math.abs(left(0.3, "all").length - 0.7 * all.length)).toBeLessThan(4 * Math.sqrt(all.length * 0.21));
});

test("the layout of a grid's bare edges recovers its geometry", () => {
  const { x, y } = layOut(gridGraph({ side: 20, neighbours: "axial", reach: 1, wrap: false }));
  const others = [...x.keys()];
  const drawn = others.map((node) => Math.hypot(x[node] - x[21], y[node] - y[21]));
  expect(
    correlation(
      drawn,
      others.map((node) => Math.hypot((node % 20) - 1, Math.floor(node / 20) - 1)),
    ),
  ).toBeGreaterThan(0.98);
});

test("a layout gives every node of a graph in pieces a place of its own", () => {
  const { x, y } = layOut(draw({ graph: "erdos-renyi", nodes: 400, degree: 1 }).graph);
  expect([...x, ...y].every(Number.isFinite)).toBe(true);
  expect(new Set([...x].map((value, node) => `${value.toFixed(3)} ${y[node].toFixed(3)}`)).size).toBe(400);
});
