import { expect, test } from "vitest";
import { builtinModel, type Model, simulate, simulateStochastic } from "../../src/index.ts";
import { summaryFacts } from "../../src/report/views/simulation.ts";
import { finalShare, inputModel, modelOf } from "../support/models.ts";

const factsOf = (model: Model) => Object.fromEntries(summaryFacts(simulate(model)));

const withoutS = (rate: string, parameters: object = {}) =>
  modelOf({
    parameters,
    compartments: { I: 10, R: 0 },
    flows: { infection: { to: "I", rate }, recovery: { from: "I", to: "R", rate: "I / 8" } },
    observe: { incidence: "infection", prevalence: "I" },
  });

test("susceptibles who are only a formula are part of the population", async () => {
  const model = inputModel("s-as-define");
  const { summary, warnings } = simulate(model);
  expect(summary.finalSize! / summary.population).toBeCloseTo(finalShare(2.4, 1e-5), 5);
  expect(warnings).toEqual([]);
  expect(factsOf(model).Peak).toBe("218,559 (21.9% of the population)");
  expect((await simulateStochastic(model, { runs: 1, until: 5, seed: 1 })).summary.population).toBe(1e6);
});

test.each([
  ["0.3 * I * (N - (I + R)) / N", { N: 5000 }],
  ["0.3 * I * (1 - (I + R) / population)", { population: 5000 }],
])("the population is read from the rate %s", (rate, parameters) => {
  expect(simulate(withoutS(rate, parameters)).summary.population).toBe(5000);
});

test("no share is given where the population is unknown, or has vectors in it", () => {
  const hostAndVector = modelOf({
    compartments: { S: 990, I: 10, R: 0, M: 50_000, V: 0 },
    flows: {
      infection: { from: "S", to: "I", rate: "0.01 * S * V / 1000" },
      uptake: { from: "M", to: "V", rate: "0.1 * M * I / 1000" },
      recovery: { from: "I", to: "R", rate: "I / 8" },
      renewal: { from: "V", to: "M", rate: "V / 10" },
    },
    observe: { incidence: "infection", prevalence: "I" },
  });
  for (const model of [builtinModel("growth-power"), withoutS("0.3 * I * (1 - (I + R) / 5000)"), hostAndVector]) {
    const { summary, concerns } = simulate(model);
    expect([summary.noShares, concerns.some(({ code }) => code === "reinfection")]).toEqual([true, false]);
    expect(factsOf(model)).toMatchObject({ Peak: summary.peak, "Final size": summary.finalSize });
  }
});
