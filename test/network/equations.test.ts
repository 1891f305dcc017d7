import fc from "fast-check";
import { expect, test } from "vitest";
import { parseModel } from "../../src/model/parse-model.ts";
import { graphKinds } from "../../src/network/options.ts";
import { simulateNetwork } from "../../src/network/simulate-network.ts";
import { pageToHtml } from "../../src/report/html.ts";
import { networkView } from "../../src/report/views/network.ts";
import { simulate } from "../../src/solve/simulate.ts";

test("on a grid, sir-power follows the runs closely and plain SIR does not", async () => {
  const { equations, exponents, summary } = await simulateNetwork({ waning: 0.01, runs: 200, seed: 1 });
  const { power, massAction, modelFile } = equations!;
  expect(power.error).toBeLessThan(0.1 * summary.peak);
  expect(massAction.error).toBeGreaterThan(4 * power.error);
  expect(simulate(parseModel(modelFile), { until: 49 }).parameters).toEqual(power.parameters);
  expect(power.parameters.infectedExponent).toBeCloseTo(exponents!.gamma.median, 5);
});

test("equations that miss the runs come with a warning", async () => {
  const lockdown = { distancing: 1, distancingFrom: 8, distancingTo: 40 };
  expect((await simulateNetwork({ side: 40, runs: 10, seed: 1, ...lockdown })).warnings.join()).toMatch(
    /sums them up poorly/,
  );
});

test("under homogeneous mixing, plain SIR gets back transmission = β × degree", async () => {
  const graph = { graph: "erdos-renyi", nodes: 2000, degree: 400, sameGraph: true } as const;
  const { equations } = await simulateNetwork({
    ...graph,
    transmission: 0.0005,
    recovery: 0.05,
    initialFraction: 0.02,
    steps: 30,
    lag: 1,
    runs: 20,
    seed: 1,
  });
  expect(equations!.massAction.parameters.transmission / 0.2).toBeCloseTo(1, 0.7);
});

test("any graph and any chances give counts that add up, finite numbers throughout, and a page", async () => {
  const chance = fc.constantFrom(0, 0.02, 0.3, 1);
  const settings = fc.record({
    transmission: chance,
    recovery: chance,
    waning: chance,
    initialFraction: chance,
    runs: fc.integer({ min: 1, max: 3 }),
    lag: fc.nat(1),
    seed: fc.nat(),
  });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...graphKinds), settings, async (graph, options) => {
      const result = await simulateNetwork({
        graph,
        ...(graph === "grid" ? { side: 10 } : { nodes: 100 }),
        ...options,
        steps: 20,
        snapshots: [20],
      });
      const { S, I, R } = result.mean;
      expect(S[20] + I[20] + R[20]).toBeCloseTo(100, 9);
      JSON.stringify(result, (name, value) =>
        typeof value === "number" && !Number.isFinite(value) ? expect.fail(`${name} is ${value}`) : value,
      );
      expect(pageToHtml(networkView(result).page())).not.toMatch(/NaN|undefined/);
    }),
    { seed: 1, numRuns: 50 },
  );
});
