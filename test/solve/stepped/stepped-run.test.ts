import { describe, expect, test } from "vitest";
import { builtinModel, builtinModelNames, type Model, simulate } from "../../../src/index.ts";
import { resolveParameters, type Values } from "../../../src/model/parameters.ts";
import { Smoother } from "../../../src/numerics/gaussian/smoother.ts";
import { Tape } from "../../../src/numerics/gaussian/tape.ts";
import { hasMemory, integratorFor } from "../../../src/solve/integrator-for.ts";
import { type Moved, spreadingFlows } from "../../../src/solve/stepped/driven-model.ts";
import { stepEquations } from "../../../src/solve/stepped/step-equations.ts";
import { SteppedRun } from "../../../src/solve/stepped/stepped-run.ts";
import { Trail } from "../../../src/solve/stepped/trail.ts";
import { largestGap, modelOf } from "../../support/models.ts";

const DAYS = 80;
const IMPORTS = 1e-12;
/** The share of a kernel that its lags may cut off or misplace, however short the step. */
const CUT_OFF = 3e-3;

/** Values at which each model is not its own simplest case. */
const UNUSUAL: Values = {
  infectiousPeriod: 6,
  infectedExponent: 0.95,
  susceptibleExponent: 1.5,
  fractalExponent: 0.05,
  order: 0.8,
  orderS: 0.9,
  orderI: 0.9,
  orderR: 0.9,
  birthRate: 0.002,
  deathRate: 0.002,
  waningRate: 0.02,
  changeTime: 30,
  presymptomaticPeriod: 2,
};

const file = (name: string, flows: object, more: object = {}): Model =>
  modelOf({
    name,
    parameters: { beta: 0.5, N: 1e6 },
    compartments: { S: "N - 10", I: 10, R: 0 },
    flows: {
      infection: { from: "S", to: "I", rate: "beta * S * I / N" },
      recovery: { from: "I", to: "R", after: "gamma(6, 2.5)" },
      ...flows,
    },
    observe: { incidence: "infection", prevalence: "I" },
    ...more,
  });

const files = [
  file("a changing hazard among ages", { isolation: { from: "I", to: "R", rate: "0.04 * (1 + sin(t / 9)) * I" } }),
  file("a hazard that follows a count", { isolation: { from: "I", to: "R", rate: "0.3 * I * I / N" } }),
  file("a changing hazard in a fixed stay", {
    infection: { from: "S", to: "I", rate: "0.7 * beta * S * I / N" },
    recovery: { from: "I", to: "R", after: "fixed(6)" },
    isolation: { from: "I", to: "R", rate: "0.04 * (1 + sin(t / 9)) * I" },
  }),
  file("a table of stays", { recovery: { from: "I", to: "R", after: "table([3, 8], [0.4, 0.6])" } }),
  file("imported cases", { arrival: { to: "I", rate: 5 } }),
  file(
    "two flows of infection",
    {
      infection: { from: "S", to: "I", rate: "beta * S * (I + 0.3 * J) / N" },
      second: { from: "T", to: "J", rate: "beta * T * (0.2 * I + 2 * J) / N" },
      mending: { from: "J", to: "R", rate: "J / 4" },
    },
    { compartments: { S: "0.7 * N", T: "0.3 * N", I: 10, J: 0, R: 0 } },
  ),
  file(
    "stages in a row",
    {
      infection: { from: "S", to: "E", rate: "1.4 * beta * S * I / N" },
      onset: { from: "E", to: { I: 0.9, R: 0.1 }, after: "lognormal(3, 1.5)" },
      recovery: { from: "I", to: "R", after: "weibull(6, 2)" },
    },
    { compartments: { S: "N", E: 0, I: 10, R: 0 } },
  ),
];
// Steps follow the logarithm of each flow of infection, and a strain that has not arrived has none.
const catalogue = builtinModelNames()
  .filter((name) => name !== "sir-two-strain")
  .map((name) => builtinModel(name));
const cases = [...catalogue, ...files].map((model) => [model.name, model] as const);

const givenIn = (model: Model): Values =>
  Object.fromEntries(model.parameters.flatMap(({ name }) => (name in UNUSUAL ? [[name, UNUSUAL[name]]] : [])));

/** The mean rate of each flow of infection in each step, and the prevalence in its middle, from the ordinary solver. */
function solved(model: Model, step: number) {
  const options = { parameters: givenIn(model), until: model.start + DAYS, every: step / 2, tolerance: 1e-7 };
  const { cumulative, flows, states, switched } = simulate(model, options);
  const inSteps = (read: (row: number) => number): number[] =>
    Array.from({ length: DAYS / step }, (_, k) => read(2 * k));
  return {
    rates: spreadingFlows(model).map(({ name }) =>
      // A total through a Caputo derivative is no plain integral of the rate.
      model.compartments.some(({ order }) => order)
        ? inSteps((row) => (flows[name][row] + 4 * flows[name][row + 1] + flows[name][row + 2]) / 6)
        : inSteps((row) => (cumulative[name][row + 2] - cumulative[name][row]) / step),
    ),
    level: inSteps((row) => states[model.observe.prevalence!][row + 1]),
    switched,
  };
}

/** Runs in steps along `rates`, with one quantity moved by `shift`. On the tape, that changes by `change`. */
function stepped(model: Model, step: number, rates: number[][], { moved = null as Moved, shift = 0, change = 0 } = {}) {
  const given = givenIn(model);
  const values = resolveParameters(model, given);
  const asked = [...spreadingFlows(model).map(({ name }) => `${name} expected`), model.observe.prevalence!];
  const system = stepEquations(model, values, new Set(Object.keys(given)), [moved], asked);
  const [tape, steps] = [new Tape(), rates[0].length];
  const grid = { start: model.start, earliest: model.start, step, steps };
  const run = new SteppedRun(
    system,
    tape,
    grid,
    model.parameters.map(({ name }) => values[name]),
  );
  const trails = asked.map(() => new Trail(steps));
  const unit = tape.variable(change);
  const rateEntries: number[][] = rates.map(() => []);
  run.imports = IMPORTS;
  for (let k = 0; k < steps; k++) {
    rates.forEach((own, flow) => (run.rates[flow] = own[k]));
    run.shifts.fill(shift);
    run.shiftEntries.fill(unit);
    run.advance(k, () => 0);
    trails.forEach((trail, index) => run.read(index, k, trail));
    rateEntries.forEach((own, flow) => own.push(run.rateEntries[flow]));
  }
  const smoother = new Smoother(tape);
  smoother.filter();
  const means = smoother.means();
  const changes = (entries: ArrayLike<number>): number[] => Array.from(entries, (entry) => means[entry] ?? 0);
  const level = trails[rates.length];
  return {
    forces: trails.slice(0, -1).map(({ values }) => values.slice(1)),
    level: level.values.slice(1),
    rateChanges: rateEntries.map(changes),
    levelChanges: changes(level.entries.slice(1)),
  };
}

const relativeGap = (found: ArrayLike<number>, wanted: number[]): number =>
  largestGap(found, wanted) / Math.max(...wanted.map(Math.abs));

const hasKernel = (model: Model): boolean =>
  hasMemory(integratorFor(model, resolveParameters(model, givenIn(model)), new Set(), []));

function errorAt(model: Model, step: number): number {
  const { rates, level } = solved(model, step);
  const run = stepped(model, step, rates);
  return Math.max(relativeGap(run.level, level), ...rates.map((own, flow) => relativeGap(run.forces[flow], own)));
}

describe("fed the infections of the ordinary solver", () => {
  test.each(cases)("%s gives back its force of infection and its prevalence, to second order", (_, model) => {
    const [coarse, fine] = [1, 0.5].map((step) => errorAt(model, step));
    expect(coarse).toBeLessThan(0.02);
    expect(fine).toBeLessThan(coarse / 3 + (hasKernel(model) ? CUT_OFF : 0));
  });

  test("a fixed stay holds the last days' cases, however few they are beside the wave before", () => {
    const rates = Array.from({ length: 200 }, (_, day) => 1e4 * Math.exp(-0.3 * day));
    const { level } = stepped(file("trough", { recovery: { from: "I", to: "R", after: "fixed(6)" } }), 1, [rates]);
    for (const day of [20, 100, 199]) {
      const window = rates.slice(day - 6, day + 1).reduce((sum, rate, k) => sum + (k % 6 === 0 ? rate / 2 : rate), 0);
      expect(level[day] / window).toBeCloseTo(1, 9);
    }
  });

  test("a trigger switches at the end of the step that is nearest to when it should", () => {
    const model = file(
      "triggered",
      {
        infection: { from: "S", to: "I", rate: "beta * (1 - 0.3 * closed) * S * I / N" },
        recovery: { from: "I", to: "R", rate: "I / 6" },
      },
      { triggers: { closed: { on: "I > 20000", off: "I < 15000" } } },
    );
    const step = 0.25;
    const { rates, switched } = solved(model, step);
    const [force] = stepped(model, step, rates).forces;
    const wrong = rates[0].flatMap((rate, k) =>
      k > 40 && Math.abs(force[k] / rate - 1) > 0.02 ? (k + 0.5) * step : [],
    );
    expect(switched.length).toBe(2);
    for (const time of wrong)
      expect(Math.min(...switched.map((own) => Math.abs(own.time - time)))).toBeLessThan(step / 2);
  });
});

describe("the linearisation", () => {
  const NUDGE = 1e-4;

  /** Newton's method by the tape: the infections at which the steps agree with the model, and the run along them. */
  function settled(model: Model, first: number[][], moved: Moved, shift: number) {
    let rates = first;
    for (let round = 0; round < 12; round++) {
      const run = stepped(model, 1, rates, { moved, shift, change: 0 });
      if (
        rates.every((own, flow) => own.every((rate, k) => Math.abs((run.forces[flow][k] + IMPORTS) / rate - 1) < 1e-9))
      )
        return { rates, level: run.level };
      rates = rates.map((own, flow) => own.map((rate, k) => rate * Math.exp(run.rateChanges[flow][k] / rate)));
    }
    throw new Error("The steps did not settle.");
  }

  function expectDifferences(model: Model, moved: Moved): void {
    const { rates } = settled(model, solved(model, 1).rates, moved, 0);
    const [above, below] = [NUDGE, -NUDGE].map((shift) => settled(model, rates, moved, shift));
    const slopes = (up: ArrayLike<number>, down: ArrayLike<number>): number[] =>
      Array.from(up, (value, k) => (value - down[k]) / (2 * NUDGE));
    const { rateChanges, levelChanges } = stepped(model, 1, rates, { moved, shift: 0, change: 1 });
    expect(relativeGap(levelChanges, slopes(above.level, below.level))).toBeLessThan(1e-4);
    rateChanges.forEach((own, flow) =>
      expect(relativeGap(own, slopes(above.rates[flow], below.rates[flow]))).toBeLessThan(1e-4),
    );
  }

  test.each(cases)("of %s by all transmission agrees with differences", (_, model) => expectDifferences(model, null));

  test.each([
    ["sir", "infectiousPeriod"],
    ["sirs", "waningRate"],
    ["sir-power", "infectedExponent"],
    ["sir-fractional-recovery", "deathRate"],
  ])("of %s by %s agrees with differences", (name, moved) => expectDifferences(builtinModel(name), moved));
});
