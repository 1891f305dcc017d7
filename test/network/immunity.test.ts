import fc from "fast-check";
import { expect, test } from "vitest";
import { parseModel } from "../../src/model/parse-model.ts";
import { readGraph } from "../../src/network/files/read-graph.ts";
import { startNetworkRun } from "../../src/network/live-run.ts";
import { graphKinds, type NetworkOptions } from "../../src/network/options.ts";
import { simulateNetwork } from "../../src/network/simulate-network.ts";
import { sweepNetwork } from "../../src/network/sweep-network.ts";
import { pageToHtml } from "../../src/report/html.ts";
import { networkView } from "../../src/report/views/network.ts";
import { simulate } from "../../src/solve/simulate.ts";

const run = (options: NetworkOptions) => simulateNetwork({ seed: 1, equations: false, ...options });

test("on any graph the share is exact, the first cases stay as they were, and the immune are never infected", () => {
  fc.assert(
    fc.property(fc.constantFrom(...graphKinds), fc.nat(80), fc.nat(), (graph, count, seed) => {
      const size = graph === "grid" ? { side: 10, longEdges: seed % 2 } : { nodes: 100 };
      const options = { graph, ...size, initialCluster: 3, transmission: 0.8, recovery: 0, steps: 8, seed };
      const live = startNetworkRun({ ...options, initialImmune: count / 100 });
      const first = live.states().join("");
      expect(first.replaceAll("2", "0")).toBe(startNetworkRun(options).states().join(""));
      while (live.advance());
      expect(live.states().join("").replaceAll("1", "0")).toBe(first.replaceAll("1", "0"));
      expect([first.split("2").length - 1, ...new Set(live.counts.R)]).toEqual([count, count]);
      expect(live.counts.S[8]).toBe(live.states().filter((state) => state === 0).length);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test("on a random graph the new infections solve z = s(1 − exp(−R0 z)), and do not count the immune", async () => {
  const graph = { graph: "erdos-renyi", nodes: 20_000, degree: 10, sameGraph: true } as const;
  const epidemic = { transmission: 0.4, recovery: 1, initialCluster: 10, steps: 60, runs: 10 };
  const { summary } = await run({ ...graph, ...epidemic, initialImmune: 0.4 });
  let share = 1;
  for (let round = 0; round < 100; round++) share = 0.6 * (1 - Math.exp(-4 * share));
  expect(summary.infections / 20_000).toBeCloseTo(share, 2);
});

test("the equations start with the same immune, and the page and the pictures say who is in R", async () => {
  const result = await simulateNetwork({ side: 60, reach: 2, initialImmune: 0.25, runs: 20, seed: 1, snapshots: [0] });
  const { power, massAction, modelFile } = result.equations!;
  for (const { S, R } of [power, massAction]) expect([S[0], R[0]]).toEqual([expect.closeTo(result.mean.S[0]), 900]);
  const { states, summary } = simulate(parseModel(modelFile), { until: 49 });
  expect(states.I[49]).toBeCloseTo(power.I[49], 1);
  expect(summary.finalSize).toBeLessThan(2700.01);
  expect(result.snapshots!.frames[0].states.filter((state) => state === 2)).toHaveLength(900);
  const page = pageToHtml(networkView(result).page());
  expect(page).toMatch(/25% of all nodes[^]*900 immune[^]*immune or recovered/);
  expect(page).not.toMatch(/>recovered</);
});

test("under homogeneous mixing, plain SIR with the immune follows the runs", async () => {
  const graph = { graph: "erdos-renyi", nodes: 2000, degree: 200, sameGraph: true } as const;
  const epidemic = { transmission: 0.001, recovery: 0.04, initialFraction: 0.02, steps: 80, lag: 1, runs: 20 };
  const { equations, summary } = await run({ ...graph, ...epidemic, initialImmune: 0.3, equations: true });
  expect(equations!.massAction.error).toBeLessThan(0.1 * summary.peak);
});

test("a named immune node blocks a path, and more immunity leaves fewer infections", async () => {
  const graph = await readGraph("anna ben\nben cara\ncara dora\n");
  const certain = { graph, initialNodes: ["anna"], transmission: 1, recovery: 0, steps: 3 };
  expect((await run({ ...certain, immuneNodes: ["cara"] })).mean).toMatchObject({ I: [1, 2, 2, 2], R: [1, 1, 1, 1] });
  const { points } = await sweepNetwork({ side: 40, runs: 10, seed: 1, vary: { initialImmune: [0, 0.5] } });
  expect(points[1].summary.infections).toBeLessThan(points[0].summary.infections / 4);
});

test("a share that the first cases leave no room for is cut, with a warning", async () => {
  const { mean, warnings } = await run({ side: 4, initialCluster: 3, initialImmune: 1, steps: 1, runs: 2 });
  expect([mean.S[0], mean.I[0], mean.R[0]]).toEqual([0, 3, 13]);
  expect(warnings.join()).toMatch(/In 2 runs of 2, the first cases left too few nodes/);
});

test.each<[NetworkOptions, RegExp]>([
  [{ initialImmune: 30 }, /`initialImmune` is 30.*at most 1/],
  [{ immuneNodes: ["ann"] }, /`immuneNodes` names "ann", which is not in the graph/],
  [{ immuneNodes: [5, 7], initialNodes: ["7"] }, /"7" is in both/],
  [{ side: 2, immuneNodes: [0, 1, 2, 3] }, /names every node/],
])("%j is refused", async (options, message) => {
  await expect(run(options)).rejects.toThrow(message);
});
