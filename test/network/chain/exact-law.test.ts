import { expect, test } from "vitest";
import { GridChain } from "../../../src/network/chain/grid-chain.ts";
import { planExperiment } from "../../../src/network/experiment.ts";
import { readGraph } from "../../../src/network/files/read-graph.ts";
import type { NetworkOptions } from "../../../src/network/options.ts";
import { prepareRuns } from "../../../src/network/runs.ts";
import { randomStream } from "../../../src/numerics/random.ts";
import { exactLaw, misfit, plainGrid, plainRun, type Edge } from "../plain-chain.ts";

const RUNS = 20_000;
const chances = { transmission: 0.37, recovery: 0.3, waning: 0.45 };
const first = [1, 0, 0, 0, 0];
const kite: Edge[] = [
  [0, 1, 0.5],
  [0, 2, 2],
  [1, 2, 1],
  [1, 3, 3.5],
  [2, 3, 0],
  [3, 4, 1],
];
const unweighted = kite.map(([a, b]): Edge => [a, b]);
const text = (rows: unknown[][]) => rows.map((row) => row.join(" ")).join("\n");

/** The states at the end of each run of the product. */
function finalStates(options: NetworkOptions) {
  const { experiment } = planExperiment({ ...chances, initialNodes: [0], seed: 1, ...options });
  const maker = prepareRuns(experiment);
  return (index: number) => {
    const run = maker.start(index);
    for (let step = 0; step < experiment.steps; step++) run.step();
    return run.states();
  };
}

test("the plain version follows the exact 3^n chain, and the comparison notices a 5% error in one chance", () => {
  const law = exactLaw(first, () => unweighted, chances, 6);
  const random = randomStream(1);
  expect(misfit(law, RUNS, () => plainRun(first, unweighted, chances, 6, random)[6])).toBeLessThan(4);
  const wrong = { ...chances, recovery: 1.05 * chances.recovery };
  expect(misfit(law, RUNS, () => plainRun(first, unweighted, wrong, 6, random)[6])).toBeGreaterThan(4);
});

test.each([2, 9])("booking events follows the exact chain over %i steps, with reinfection", async (steps) => {
  const graph = await readGraph(text(unweighted));
  expect(
    misfit(
      exactLaw(first, () => unweighted, chances, steps),
      RUNS,
      finalStates({ graph, steps }),
    ),
  ).toBeLessThan(4);
});

test("an edge of weight w acts as w contacts", async () => {
  const graph = await readGraph(text(kite));
  const sample = finalStates({ graph, weighted: true, steps: 6 });
  expect(
    misfit(
      exactLaw(first, () => kite, chances, 6),
      RUNS,
      sample,
    ),
  ).toBeLessThan(4);
});

test("distancing takes the long edges away in exactly its steps", async () => {
  const graph = await readGraph(text(unweighted));
  const law = exactLaw(first, (step) => (step >= 4 && step <= 5 ? unweighted.slice(0, 5) : unweighted), chances, 6);
  const sample = finalStates({
    graph,
    steps: 6,
    distancing: 1,
    distancingEdges: "long",
    distancingFrom: 4,
    distancingTo: 5,
  });
  expect(misfit(law, RUNS, sample)).toBeLessThan(4);
});

test.each([false, true])("a replay infects along each step's own contacts (weighted: %s)", async (weighted) => {
  const contacts = [
    [100, 0, 1],
    [105, 1, 0],
    [109, 0, 2],
    [110, 1, 3],
    [119, 2, 1],
    [130, 3, 4],
    [131, 2, 0],
  ];
  const frames: Edge[][] = [
    [
      [0, 1, weighted ? 2 : 1],
      [0, 2],
    ],
    [
      [1, 3],
      [1, 2],
    ],
    [],
    [
      [3, 4],
      [0, 2],
    ],
  ];
  const graph = await readGraph(text(contacts));
  const law = exactLaw(first, (step) => frames[(step - 1) % 4], chances, 6);
  expect(misfit(law, RUNS, finalStates({ graph, replay: 10, weighted, steps: 6 }))).toBeLessThan(4);
});

test("bit-planes follow the exact chain on a 2 × 2 grid", () => {
  const law = exactLaw([1, 0, 0, 0], () => plainGrid(2, "square", 1, false), chances, 7);
  expect(misfit(law, RUNS, finalStates({ side: 2, neighbours: "square", steps: 7 }))).toBeLessThan(4);
});

test("SIMD bit-planes follow the exact chain on a 3 × 3 grid, where a node has up to four infected neighbours", async () => {
  const start = [0, 1, 0, 1, 0, 1, 0, 1, 0];
  const chain = new GridChain({ side: 3, neighbours: "axial", reach: 1, wrap: false }, chances);
  expect(await chain.accelerate()).toBe(true);
  const random = randomStream(2);
  const sample = () => {
    chain.start([1, 3, 5, 7], random);
    chain.step();
    return chain.states();
  };
  expect(
    misfit(
      exactLaw(start, () => plainGrid(3, "axial", 1, false), chances, 1),
      2 * RUNS,
      sample,
    ),
  ).toBeLessThan(4);
});

test.each<NetworkOptions>([
  {},
  { distancing: 0, distancingFrom: 2, distancingTo: 3 },
  { longEdges: 2, sameGraph: true },
])("nodes that start immune wane and are infected as the exact chain says: %j", (method) => {
  const edges = plainGrid(2, method.longEdges ? "square" : "axial", 1, false);
  const law = exactLaw([1, 2, 0, 2], () => edges, chances, 4);
  expect(misfit(law, RUNS, finalStates({ side: 2, immuneNodes: [1, 3], steps: 4, ...method }))).toBeLessThan(4);
});

test("so they do in a replay of weighted contacts", async () => {
  const graph = await readGraph("time source target weight\n0 0 1 2\n0 0 2 1\n1 1 2 3\n");
  const frames: Edge[][] = [
    [[1, 2, 3]],
    [
      [0, 1, 2],
      [0, 2],
    ],
  ];
  const law = exactLaw([1, 2, 0], (step) => frames[step % 2], chances, 4);
  const sample = finalStates({ graph, replay: 1, weighted: true, immuneNodes: [1], steps: 4 });
  expect(misfit(law, RUNS, sample)).toBeLessThan(4);
});

test("each run draws its own long edge on a grid, and distancing can take just that away", () => {
  const grid = plainGrid(2, "axial", 1, false);
  const diagonals: Edge[] = [
    [0, 3],
    [1, 2],
  ];
  const law = new Map<string, number>();
  for (const diagonal of diagonals) {
    const given = exactLaw([1, 0, 0, 0], (step) => (step === 2 ? grid : [...grid, diagonal]), chances, 3);
    for (const [key, probability] of given) law.set(key, (law.get(key) ?? 0) + probability / 2);
  }
  const distancing = { distancing: 1, distancingEdges: "long", distancingFrom: 2, distancingTo: 2 } as const;
  expect(misfit(law, RUNS, finalStates({ side: 2, longEdges: 1, steps: 3, ...distancing }))).toBeLessThan(4);
});
