import { expect, test } from "vitest";
import { builtinModel, simulate, simulateStochastic, withChanges } from "../../../src/index.ts";
import { epikin, epikinJson } from "../../support/command.ts";
import { largestGap, modelOf, sirWith } from "../../support/models.ts";
import { reference } from "../../support/reference.ts";

test.for<Record<string, never>>(reference("outbreak-sizes"))(
  "$model has the exact law of outbreak sizes among 20 people",
  async ({ model, parameters, probability }) => {
    const runs = 10_000;
    const { outbreakSizes } = await simulateStochastic(builtinModel(model), {
      parameters,
      runs,
      seed: 1,
      until: 1e4,
      every: 5e3,
    });
    (probability as number[]).forEach((chance, size) => {
      const share = outbreakSizes.filter((found) => found === size).length / runs;
      expect(Math.abs(share - chance)).toBeLessThan(4 * Math.sqrt((chance * (1 - chance)) / runs));
    });
  },
);

const people = { population: 5000, initialInfected: 250 };
const MODELS = {
  sir: builtinModel("sir"),
  "a fixed stay": builtinModel("sir-delay"),
  "two stages of a fixed stay": builtinModel("spir-delay"),
  "a gamma stay": builtinModel("sir-gamma"),
  "a power-law profile": builtinModel("sir-fractional-infectivity"),
  "a lockdown": withChanges(builtinModel("sir"), [{ parameter: "R0", value: 0.5, time: 10 }]),
  "a seasonal rate and deaths": sirWith("lognormal(6, 3)", {
    flows: {
      infection: { from: "S", to: "I", rate: "0.4 * (1 + 0.8 * cos(t / 2)) * S * I / population" },
      death: { from: "I", rate: "0.05 * I" },
    },
  }),
};

for (const method of ["exact", "leap"] as const) {
  test.for(Object.entries(MODELS))(
    `the mean of ${method} runs approaches the equations, with %s`,
    async ([, model]) => {
      const options = { parameters: people, until: 40, every: 2 };
      const { bands } = await simulateStochastic(model, { ...options, method, runs: 30, seed: 1 });
      const { states } = simulate(model, options);
      for (const name of ["S", "I"])
        expect(largestGap(bands[name].mean, states[name]) / people.population).toBeLessThan(0.012);
    },
  );
}

test("one case dies out with the branching process's chance: 1 / R0, and less for a fixed stay", async () => {
  const options = {
    parameters: { population: 1000, initialInfected: 1, R0: 2 },
    runs: 1500,
    seed: 1,
    until: 1000,
    every: 500,
  };
  for (const [name, chance] of [
    ["sir", 0.5],
    ["sir-delay", 0.2032],
  ] as const) {
    const { diesOut } = (await simulateStochastic(builtinModel(name), options)).summary;
    expect(Math.abs(diesOut.estimate - chance)).toBeLessThan(0.04);
    expect(diesOut.upper! - diesOut.lower!).toBeCloseTo(3.92 * Math.sqrt((chance * (1 - chance)) / 1500), 2);
  }
});

test("arrivals that stay a while are Poisson in number, as in an M/G/∞ queue", async () => {
  const model = modelOf({
    compartments: { A: 0 },
    flows: { arrive: { to: "A", rate: 2 }, leave: { from: "A", after: "weibull(5, 2)" } },
  });
  const { bands } = await simulateStochastic(model, { until: 30, every: 30, runs: 4000, seed: 1 });
  expect(bands.A.mean[1]).toBeCloseTo(5 * Math.sqrt(Math.PI), 0.5);
  expect([1, 2, 3].map((level) => bands.A.quantiles[level][1])).toEqual([7, 9, 11]);
});

test.for([
  ["sir-pade2", /sir-delay/],
  ["sir-sigmoid", /sir-erlang/],
  ["sir-caputo", /sir-fractional-recovery/],
] as const)("%s has no random process, and the nearest that has is named", async ([name, nearest]) => {
  await expect(simulateStochastic(builtinModel(name))).rejects.toThrow(nearest);
});

test("a seed gives the same runs on any number of threads", () => {
  const words = "simulate sir-delay --set population=2000 --stochastic --runs 400 --seed 7 --until 60 --every 20".split(
    " ",
  );
  expect(epikinJson([...words, "--threads", 2])).toEqual(epikinJson([...words, "--threads", 1]));
  expect(epikin(["simulate", "sir", "--runs", 5])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Add --stochastic/),
  });
});
