import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  builtinModel,
  fit,
  fittedModel,
  scenario,
  readScenarios,
  withChanges,
  withGroups,
  type FitOptions,
  type Model,
} from "../../../src/index.ts";
import { traceFor } from "../../../src/infer/particle/histories.ts";
import { filterOf } from "../../../src/infer/particle/tasks.ts";
import { problemOf } from "../../../src/infer/sample/sample-job.ts";
import { EventDraws } from "../../../src/numerics/event-draws.ts";
import { randomStream } from "../../../src/numerics/random.ts";
import { mean, variance } from "../../../src/numerics/statistics.ts";
import { pageToHtml } from "../../../src/report/html.ts";
import { fitView } from "../../../src/report/views/fit.ts";
import { prepareProcess } from "../../../src/solve/stochastic/prepare-process.ts";
import { epikinJson, scratchFolder } from "../../support/command.ts";
import { modelOf, sirWith } from "../../support/models.ts";
import { binomial, type Moves, poisson, type Reading, solveMaster } from "./master-equation.ts";

const sir = builtinModel("sir");
const set = { population: 8, initialInfected: 2, R0: 2, infectiousPeriod: 2 };
const own = { population: 8, initialInfected: 2, transmission: 1 };
const VALUES = [1, 2, 0, 1, 0, 0];
const daily = (values: (number | null)[], kind: "incidence" | "prevalence" = "incidence") => ({
  kind,
  time: values.map((_, day) => day + 1),
  values,
});

/** States are [S, I, new infections]. */
const sirMoves =
  (contact: (time: number) => number = () => 1): Moves =>
  ([S, I], time) => [
    [(contact(time) * S * I) / 8, [-1, 1, 1]],
    [I / 2, [0, -1]],
  ];
const counting = (values: (number | null)[], chance: (seen: number, count: number) => number): Reading[] =>
  values.map((seen, day) => ({
    time: day + 1,
    chance: (state) => (seen === null ? 1 : chance(seen, state[2])),
    reset: [2],
  }));
const thinned = (share: number, values: (number | null)[] = VALUES) =>
  counting(values, (seen, count) => binomial(seen, count, share));
const noisy = counting(VALUES, (seen, count) => poisson(seen, 0.8 * count));

interface Case {
  model?: Model;
  series?: Parameters<typeof fit>[1];
  options: FitOptions;
  start?: number[];
  moves?: Moves;
  readings: Reading[];
  parts?: number;
  /** The places in the state of those who are infected. */
  infected?: number[];
}

const inFull = { noise: "binomial", set: { ...set, reporting: 1 } } as const;
const mostly = { noise: "binomial", set: { ...set, reporting: 0.8 } } as const;
const mostlyOwn = { noise: "binomial", set: { ...own, reporting: 0.8 } } as const;
const twoStages: Moves = ([S, first, , second]) => [
  [(S * (first + second)) / 8, [-1, 1, 1]],
  [first, [0, -1, 0, 1]],
  [second, [0, 0, 0, -1]],
];
const CASES: Record<string, Case> = {
  "Poisson noise": { options: { ...mostly, noise: "poisson" }, readings: noisy },
  "every case counted": { options: inFull, readings: thinned(1) },
  "a missing day": {
    series: daily([1, null, 0, 1, 0, 0]),
    options: mostly,
    readings: thinned(0.8, [1, null, 0, 1, 0, 0]),
  },
  "uneven intervals": {
    series: { kind: "incidence", time: [1, 3.5, 4, 7], spans: [1, 2.5, 0.5, 3], values: [1, 2, 1, 0] },
    options: mostly,
    readings: thinned(0.8, [1, 2, 1, 0]).map((reading, row) => ({ ...reading, time: [1, 3.5, 4, 7][row] })),
  },
  "prevalence beside counts of two days": {
    series: [{ kind: "incidence", time: [2, 4], values: [3, 1] }, daily([2, 3, null, 0], "prevalence")],
    options: { noise: ["binomial", "poisson"], set: mostly.set },
    readings: [
      { time: 1, chance: ([, I]) => poisson(2, I) },
      { time: 2, chance: ([, I, count]) => poisson(3, I) * binomial(3, count, 0.8), reset: [2] },
      { time: 4, chance: ([, I, count]) => poisson(0, I) * binomial(1, count, 0.8), reset: [2] },
    ],
  },
  "a change within a day": {
    model: withChanges(sir, [{ parameter: "R0", value: 0.6, time: 1.5 }]),
    options: mostly,
    moves: sirMoves((time) => (time < 1.5 ? 1 : 0.3)),
    readings: thinned(0.8),
  },
  "a seasonal rate": {
    model: sirWith("exponential(2)", {
      flows: { infection: { from: "S", to: "I", rate: "transmission * (1 + 0.9 * sin(t)) * S * I / population" } },
    }),
    options: mostlyOwn,
    moves: sirMoves((time) => 1 + 0.9 * Math.sin(time)),
    readings: thinned(0.8),
    parts: 16,
  },
  "a trigger": {
    model: sirWith("exponential(2)", {
      triggers: { alarm: { on: "I > 2" } },
      flows: { infection: { from: "S", to: "I", rate: "transmission * if(alarm, 0.3, 1) * S * I / population" } },
    }),
    options: mostlyOwn,
    start: [6, 2, 0, 0],
    moves: ([S, I, , alarm]) => [
      [((alarm ? 0.3 : 1) * S * I) / 8, [-1, 1, 1, Number(!alarm && I === 2)]],
      [I / 2, [0, -1]],
    ],
    readings: thinned(0.8),
  },
  "a gamma stay, whose end is drawn again in each copy": {
    model: sirWith("gamma(2, 2)"),
    options: mostlyOwn,
    start: [6, 2, 0, 0],
    moves: twoStages,
    readings: thinned(0.8),
    infected: [1, 3],
  },
  "a reporting delay": {
    options: { ...mostly, delay: ["exponential(1)"], timeOrigin: 0, particles: 1500 },
    start: [6, 2, 0, 0],
    moves: ([S, I, , waiting]) => [
      [(S * I) / 8, [-1, 1, 0, 1]],
      [I / 2, [0, -1]],
      [waiting, [0, 0, 1, -1]],
    ],
    readings: thinned(0.8),
  },
  "two groups counted together, and a flow that splits": {
    model: modelOf({
      compartments: { S: 3, I: 2, T: 3, J: 0, R: 0 },
      define: { both: "first + second" },
      flows: {
        first: { from: "S", to: { I: 0.7, J: 0.3 }, rate: "S * (I + J / 2) / 6" },
        second: { from: "T", to: "J", rate: "T * (I / 2 + J) / 6" },
        recovery: { from: "I", to: "R", after: "exponential(2)" },
        cure: { from: "J", to: "R", after: "exponential(1)" },
      },
      observe: { incidence: "both" },
    }),
    options: { noise: "binomial", set: { reporting: 0.8 } },
    start: [3, 2, 0, 3, 0],
    moves: ([S, I, , T, J]) => [
      [(0.7 * S * (I + J / 2)) / 6, [-1, 1, 1]],
      [(0.3 * S * (I + J / 2)) / 6, [-1, 0, 1, 0, 1]],
      [(T * (I / 2 + J)) / 6, [0, 0, 1, -1, 1]],
      [I / 2, [0, -1]],
      [J, [0, 0, 0, 0, -1]],
    ],
    readings: thinned(0.8),
    infected: [1, 4],
  },
};

test.for(Object.entries(CASES))(
  "the likelihood and the chance of being over are the master equation's, with %s",
  ([, { model = sir, series = daily(VALUES), options, start = [6, 2, 0], moves = sirMoves(), ...rest }]) => {
    const { readings, parts, infected = [1] } = rest;
    const exact = solveMaster(start, moves, readings, parts);
    const [{ logLikelihood, particle }] = fit(model, series, {
      particles: 400,
      ...options,
      method: "particle",
      seed: 1,
    }).fits;
    const { logLikelihoodError, over } = particle!;
    expect(logLikelihoodError).toBeLessThan(0.04);
    expect(Math.abs(logLikelihood! - exact.logLikelihood)).toBeLessThan(4 * logLikelihoodError);
    const chance = exact.meanOf((state) => Number(infected.every((place) => state[place] === 0)));
    expect(over!.error).toBeLessThan(0.015);
    expect(Math.abs(over!.probability - chance)).toBeLessThan(4 * over!.error);
  },
);

test("infectivity that is a profile of age has the likelihood of whole runs, weighted", () => {
  const rate = "3 * transmission * S / population * weighted(I, gamma(2, 2))";
  const model = sirWith("exponential(3)", { flows: { infection: { from: "S", to: "I", rate } } });
  const options = {
    noise: "poisson",
    set: { ...own, reporting: 0.8 },
    method: "particle",
    particles: 100,
    seed: 1,
  } as const;
  const [{ logLikelihood, particle }] = fit(model, daily([1, 2, 0]), options).fits;
  const { process, run } = prepareProcess(model, { parameters: own, until: 3 });
  const [width, random] = [process.reported.length + process.routes.length, randomStream(2)];
  const weights = Array.from({ length: 4000 }, () => {
    const { rows } = run(random, [0, 1, 2, 3]);
    const total = (day: number) => rows[day * width + process.reported.length];
    return [1, 2, 0].reduce((weight, seen, day) => weight * poisson(seen, 0.8 * (total(day + 1) - total(day))), 1);
  });
  const error = Math.hypot(particle!.logLikelihoodError, Math.sqrt(variance(weights) / 4000) / mean(weights));
  expect(error).toBeLessThan(0.05);
  expect(Math.abs(logLikelihood! - Math.log(mean(weights)))).toBeLessThan(4 * error);
});

test.for([
  ["further batches", { ...mostly, noise: "poisson" }, noisy],
  ["guided runs", inFull, thinned(1)],
] as const)("with very few particles and %s, the estimate is still unbiased", ([, options, readings]) => {
  const subject = {
    model: sir,
    series: [daily(VALUES)],
    options: { ...options, method: "particle", seed: 1 } as const,
  };
  const filter = filterOf(problemOf(subject));
  const exact = solveMaster([6, 2, 0], sirMoves(), [...readings]).logLikelihood;
  const effort = { particles: 2, step: null, mostEvents: 1e6, mostCost: 1 };
  const ratios = Array.from({ length: 20_000 }, (_, repeat) =>
    Math.exp((filter.run([], effort, [1, repeat]).logLikelihood ?? -Infinity) - exact),
  );
  const error = Math.sqrt(variance(ratios) / ratios.length);
  expect(error).toBeLessThan(0.015);
  expect(Math.abs(mean(ratios) - 1)).toBeLessThan(4 * error);
});

test.for(Object.entries(CASES))(
  "a filter gives the same estimate when traced, after other work, and above a floor, with %s",
  ([, { model = sir, series = daily(VALUES), options }]) => {
    const subject = { model, series: [series].flat(), options: { ...options, method: "particle", seed: 1 } as const };
    const filter = filterOf(problemOf(subject));
    const effort = { particles: 12, step: null, mostEvents: 1e6, mostCost: 1 };
    const repeats = [1, 2, 3, 4, 5];
    const plain = repeats.map((repeat) => filter.run([], effort, [1, repeat]).logLikelihood);
    for (const repeat of repeats.toReversed()) {
      const [height, trace] = [plain[repeat - 1]!, traceFor(filter, 3, randomStream(repeat))];
      expect(filter.run([], effort, [1, repeat], height - 1e-9, trace).logLikelihood).toBe(height);
      expect(filter.run([], effort, [1, repeat], height + 30).failure).toBe("too-low");
    }
  },
);

test("leaps, where no exact run is possible, come close to the exact likelihood, and say so", () => {
  const rate = "transmission * S * I / population * weighted(I, exponential(2))^1e-9";
  const model = sirWith("exponential(2)", { flows: { infection: { from: "S", to: "I", rate } } });
  const options = { noise: "poisson", set: mostlyOwn.set, method: "particle", particles: 40, seed: 1 } as const;
  const [{ logLikelihood, particle, concerns }] = fit(model, daily([1, 2]), options).fits;
  const exact = solveMaster([6, 2, 0], sirMoves(), noisy.slice(0, 2)).logLikelihood;
  expect(Math.abs(logLikelihood! - exact)).toBeLessThan(0.03 + 4 * particle!.logLikelihoodError);
  expect(concerns.map(({ code }) => code)).toContain("filter-leaps");
});

describe("a posterior", () => {
  const given = { population: 8, initialInfected: 2, infectiousPeriod: 2, reporting: 0.8 };
  const options = {
    noise: "binomial",
    set: given,
    prior: { R0: "uniform(0, 6)" },
    method: "particle",
    seed: 1,
  } as const;
  const result = fit(sir, daily(VALUES), options);
  const [{ sample, particle, outcomes }] = result.fits;

  test("has the mean, the chances and the infections of the master equation, summed over a grid", () => {
    const grid = Array.from({ length: 24 }, (_, at) => {
      const R0 = (at + 0.5) / 4;
      const { logLikelihood, meanOf } = solveMaster(
        [6, 2, 0],
        sirMoves(() => R0 / 2),
        thinned(0.8),
      );
      const quiet = meanOf(([S, I]) => (1 + (R0 * S) / 8) ** -I);
      const [over, infected] = [meanOf(([, I]) => Number(I === 0)), meanOf(([S]) => 8 - S)];
      return { weight: Math.exp(logLikelihood), R0, over, quiet, infected };
    });
    const exact = (key: keyof (typeof grid)[0]) =>
      mean(grid.map((row) => row.weight * row[key])) / mean(grid.map(({ weight }) => weight));
    expect(sample).toMatchObject({ method: "particle", converged: true });
    expect(Math.abs(mean(sample!.draws.R0) - exact("R0"))).toBeLessThan(0.12);
    expect(Math.abs(particle!.over!.probability - exact("over"))).toBeLessThan(0.02);
    expect(Math.abs(particle!.noMoreInfections!.probability - exact("quiet"))).toBeLessThan(0.03);
    const { infected } = sample!.outcomes as Record<string, number[]>;
    expect(Math.abs(mean(infected) - exact("infected"))).toBeLessThan(0.07);
    expect(outcomes!.finalSize).toMatchObject({ lower: 6, upper: 8 });
  });

  test("opens its summary with the chance that the outbreak is over, and can be drawn from once saved", () => {
    const percent = Math.round(100 * particle!.over!.probability);
    expect(fitView(result).summary!().blocks[0]).toMatchObject({
      text: expect.stringContaining(`The chance that the outbreak was over at time 6 is ${percent}%.`),
    });
    expect(fitView(result).table!().rows).toHaveLength(2000);
    const { draw } = fittedModel(JSON.parse(JSON.stringify(result.fits[0])));
    expect(draw(() => 0.5).parameters.R0).toBe(sample!.draws.R0[1000]);
  });

  test("is the same on two threads", () => {
    const file = join(scratchFolder(), "ward.csv");
    writeFileSync(file, `day,cases\n${VALUES.map((count, day) => `${day + 1},${count}\n`).join("")}`);
    const settings = Object.entries(given).flatMap(([name, value]) => ["--set", `${name}=${value}`]);
    const words = ["--method", "particle", "--noise", "binomial", "--prior", "R0=uniform(0, 6)", "--seed", 1];
    const [row] = epikinJson(["fit", file, ...settings, ...words, "--threads", 2]).fits;
    expect([row.sample, row.particle]).toEqual(JSON.parse(JSON.stringify([sample, particle])));
  });
});

test("a saved particle fit of format 1 can be shown, and plans can be run on it with a caution", async () => {
  const saved = JSON.parse(readFileSync(new URL("../../frozen/particle-fit-1.json", import.meta.url), "utf8"));
  expect(pageToHtml(fitView(saved).page())).toMatch(/outbreak was over on day 14.*people infected, reported or not/s);
  const plans = await readScenarios("{ format: 1, scenarios: { isolate: [{ reduce: 0.5, from: 14 }] } }");
  await expect(scenario(saved, plans, { capacity: 8 })).rejects.toThrow(/chance decides the peak/);
  const { warnings } = await scenario(saved, plans, { draws: 40, seed: 1 });
  expect(warnings.join()).toMatch(/can end by chance/);
});

test("a fit says where it may suppose cases that were not counted", () => {
  const set = { population: 30, initialInfected: 2, R0: 2.5, infectiousPeriod: 3, reporting: 1 };
  const codes = (values, noise) =>
    fit(
      builtinModel("sir"),
      { kind: "incidence", time: [1, 2, 3, 4, 5], values },
      { method: "particle", particles: 100, seed: 1, set, noise },
    )
      .concerns.map(({ code }) => code)
      .filter((code) => /count/.test(code));
  expect(codes([1, 2, 4, 3, 1], "binomial")).toEqual([]);
  expect(codes([1, null, 4, 3, 1], "poisson")).toEqual(["rough-counts", "uncounted-times"]);
});

test("a collapse is named by its time and its cause", () => {
  const options = { ...inFull, method: "particle", particles: 100, seed: 1 } as const;
  expect(() => fit(sir, daily([1, 2, 5, 0]), options)).toThrow(
    /collapsed at 3.*the data have 5 there.*negative-binomial/,
  );
  const brief = { ...options, set: { ...own, reporting: 1 } };
  expect(() => fit(sirWith("fixed(1)"), daily([1, 0, 0, 1]), brief)).toThrow(/collapsed at 2.*had died out/);
  const narrow = { ...options, noise: "least-squares", set: { ...inFull.set, population: 60, sigma: 0.3 } } as const;
  const [concern] = fit(sir, daily([3, 4, 33], "prevalence"), narrow).concerns;
  expect(concern).toMatchObject({ code: "filter-collapsed", facts: { time: 3 } });
});

test("a model in patches is fitted to its total, and has no cases from outside", () => {
  // Two patches that mix evenly are one population.
  const patches = {
    names: ["A", "B"],
    sizes: [4, 4],
    mixing: [
      [1, 1],
      [1, 1],
    ],
  };
  const options = { ...mostly, method: "particle", particles: 300, seed: 1 } as const;
  const [{ logLikelihood, particle }] = fit(withGroups(sir, { patches }), daily(VALUES), options).fits;
  const exact = solveMaster([6, 2, 0], sirMoves(), thinned(0.8)).logLikelihood;
  expect(Math.abs(logLikelihood! - exact)).toBeLessThan(4 * particle!.logLikelihoodError);
  expect(particle!.over).toMatchObject({ compartments: ["I_A", "I_B"], isFinal: true });
});

test("values that keep below what was foreseen are a poor fit", () => {
  const fast = { population: 500, initialInfected: 20, R0: 3, infectiousPeriod: 4, reporting: 1, dispersion: 3 };
  const options = { set: fast, method: "particle", particles: 20, seed: 1 } as const;
  const codesFor = (values: number[]) => fit(sir, daily(values), options).concerns.map(({ code }) => code);
  expect(codesFor([6, 7, 9, 12, 14, 16, 16, 14, 11, 9])).toContain("values-unforeseen");
  expect(codesFor([17, 30, 38, 60, 55, 70, 50, 41, 33, 17])).not.toContain("values-unforeseen");
});

test("where cases come from outside, an outbreak that is over can begin again", () => {
  const model = sirWith("fixed(1)", { flows: { imported: { from: "S", to: "I", rate: "0.05 * S" } } });
  const options = { ...mostlyOwn, method: "particle", particles: 50, seed: 1 } as const;
  const [{ particle }] = fit(model, daily([1, 0, 0, 0, 1]), options).fits;
  expect(particle).toMatchObject({ over: { isFinal: false }, noMoreInfections: null });
});

test.for<[string, number[], FitOptions, RegExp]>([
  ["binomial noise about a curve", VALUES, { method: "bayes", noise: "binomial" }, /no events.*method: "particle"/],
  ["particles without a filter", VALUES, { method: "bayes", particles: 100 }, /applies only to a particle filter/],
  ["part of a person", [1, 2.5, 3], { noise: "binomial" }, /2.5 at 2, but binomial noise counts whole people/],
  ["a large outbreak", [1e4, 1e5, 1e6, 1e5], {}, /too large for a particle filter.*bootstrap/],
  ["too many particles", VALUES, { ...mostly, particles: 1e9 }, /at most .* to bound memory/],
])("%s is refused", ([, values, options, message]) => {
  expect(() => fit(sir, daily(values), { method: "particle", ...options })).toThrow(message);
});

test("the ziggurat's waits are exponential, out into the tail", () => {
  const [draws, edges, rounds] = [new EventDraws(), [0.02, 0.1, 0.5, 1, 2, 4, 7, 9], 10_000];
  const beyond = edges.map(() => 0);
  for (let round = 0; round < rounds; round++) {
    draws.refill();
    for (let at = 0; at < draws.values.length; at += 2)
      for (let edge = 0; edge < edges.length && draws.values[at] > edges[edge]; edge++) beyond[edge]++;
  }
  const count = (rounds * draws.values.length) / 2;
  edges.forEach((edge, at) => {
    const chance = Math.exp(-edge);
    expect(Math.abs(beyond[at] - count * chance)).toBeLessThan(4 * Math.sqrt(count * chance * (1 - chance)));
  });
});
