import { expect, test } from "vitest";
import { withFlags } from "../../src/cli/flag-wording.ts";
import { planExperiment } from "../../src/network/experiment.ts";
import { startNetworkRun } from "../../src/network/live-run.ts";
import type { NetworkOptions } from "../../src/network/options.ts";
import { prepareRuns } from "../../src/network/runs.ts";
import { simulateNetwork } from "../../src/network/simulate-network.ts";
import { fingerprint } from "../../src/node/running/plain-data.ts";
import { inlineRunner } from "../../src/numerics/jobs.ts";
import { misfit, plainStarts } from "./plain-chain.ts";

const run = (options: NetworkOptions) => simulateNetwork({ seed: 1, equations: false, ...options });

function startsOf(options: NetworkOptions) {
  const maker = prepareRuns(planExperiment({ seed: 1, ...options }).experiment);
  return (index: number) => maker.start(index).states();
}

test.each<NetworkOptions>([{ side: 32 }, { graph: "erdos-renyi", nodes: 1024, sameGraph: true }])(
  "by default the first cases are binomial given at least one, with mean np / (1 − (1 − p)^n): %j",
  async (graph) => {
    const { mean, sd, band, warnings, settings } = await run({ ...graph, steps: 1, runs: 4000 });
    expect(Math.abs(mean.I[0] - 1.024 / (1 - 0.999 ** 1024))).toBeLessThan((4 * sd.I[0]!) / Math.sqrt(4000));
    expect([band.lower.I[0], settings.atLeastOneCase]).toEqual([1, true]);
    expect(warnings.join()).not.toMatch(/no case/);
    expect(withFlags(warnings.join())).toMatch(/the 36% of draws that give none.*--initial-fraction 0.001/);
  },
);

test("a run that has a case under the paper's draws is the same by default, and the warning names the way", async () => {
  const common = { side: 32, steps: 10, runs: 30, keepRuns: 30 };
  const [paper, usual] = [await run({ ...common, initialFraction: 0.001 }), await run(common)];
  const hasCase = (_: unknown, index: number) => paper.keptRuns[index].I[0] > 0;
  expect(usual.keptRuns.filter(hasCase)).toEqual(paper.keptRuns.filter(hasCase));
  expect(usual.keptRuns.every(({ I }) => I[0] > 0)).toBe(true);
  expect(withFlags(paper.warnings.join())).toMatch(/began with no case.*--at-least-one-case/);
  expect((await run({ ...common, initialFraction: 0.001, atLeastOneCase: true })).mean).toEqual(usual.mean);
  expect((await run({ ...common, atLeastOneCase: false })).mean).toEqual(paper.mean);
});

test.each([
  { initialFraction: 0.15, immuneNodes: [], initialImmune: 0 },
  { initialFraction: 1e-12, immuneNodes: [0, 4, 8], initialImmune: 0 },
  { initialFraction: 0.1, immuneNodes: [1, 2], initialImmune: 4 / 9 },
])("each state at step 0 has its exact chance: %j", (options) => {
  const law = plainStarts(9, options.initialFraction, options.immuneNodes, Math.round(9 * options.initialImmune));
  expect(misfit(law, 10_000, startsOf({ side: 3, atLeastOneCase: true, ...options }))).toBeLessThan(4);
});

test("a random first case is any node that is not named immune, and a cluster grows around those", () => {
  const law = new Map([
    ["2120", 0.5],
    ["2021", 0.5],
  ]);
  expect(misfit(law, 1000, startsOf({ side: 2, immuneNodes: [2, 0] }))).toBeLessThan(4);
  const walled = startNetworkRun({ side: 3, initialNodes: [0], initialCluster: 5, immuneNodes: [1, 4, 7] });
  expect(walled.states().join("")).toBe("120120120");
});

test("the default has the checkpoints of the paper's draws only where no run differs", async () => {
  const identity = async (options: NetworkOptions) => {
    let found = "";
    const runner: typeof inlineRunner = {
      ...inlineRunner,
      run(job, shared, ...others) {
        found = fingerprint([shared]);
        return inlineRunner.run(job, shared, ...others);
      },
    };
    await simulateNetwork({ steps: 1, runs: 20, seed: 1, ...options }, { runner });
    return found;
  };
  expect(await identity({ side: 100 })).toBe(await identity({ side: 100, initialFraction: 0.001 }));
  expect(await identity({ side: 32 })).not.toBe(await identity({ side: 32, initialFraction: 0.001 }));
});

test("at least one case cannot be had from a chance of 0", async () => {
  await expect(run({ initialFraction: 0, atLeastOneCase: true })).rejects.toThrow(/`initialFraction` above 0/);
});
