import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  builtinModel,
  builtinModelText,
  equilibria,
  fit,
  parseModel,
  reproduction,
  simulate,
} from "../../src/index.ts";
import { sum } from "../../src/numerics/statistics.ts";
import { modelOf } from "../support/models.ts";

const EXACT = { tolerance: 1e-10 };
const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
const ratio = (a: number | null | undefined, b: number) => a! / b;

/** The share infected, from z = 1 − exp(−R z). */
function finalShare(R: number): number {
  let z = 1;
  for (let round = 0; round < 2000; round++) z = -Math.expm1(-R * z);
  return z;
}

describe("seir-hospital", () => {
  const model = builtinModel("seir-hospital");

  test("spreads as seir does", () => {
    const parameters = { R0: 2, latentPeriod: 3, infectiousPeriod: 5 };
    const [own, plain] = [model, builtinModel("seir")].map((each) => simulate(each, { parameters, ...EXACT }));
    own.states.I.forEach((count, row) => expect(Math.abs(count - plain.states.I[row])).toBeLessThan(0.01));
    expect(own.summary).toMatchObject({ R0: 2, generationTime: 8 });
  });

  test.each(["erlang($1, 3)", "lognormal($1, 6)", "fixed($1)"])(
    "keeps Little's law and its shares with stays of %s",
    (law) => {
      const own = parseModel(builtinModelText("seir-hospital").replace(/erlang\((\w+Stay), \w+\)/g, law));
      const parameters = {
        admissionShare: 0.05,
        intensiveShare: 0.2,
        wardStay: 7,
        intensiveStay: 15,
        wardDeathShare: 0.1,
      };
      const { states, flows, summary } = simulate(own, { parameters, until: 400, every: 0.5, tolerance: 1e-7 });
      const admitted = 0.05 * summary.finalSize!;
      expect(ratio(sum(flows.admissions) / 2, admitted)).toBeCloseTo(1, 3);
      expect(ratio(sum(states.intensiveCare) / 2, admitted * 0.2 * 15)).toBeCloseTo(1, 3);
      expect(ratio(sum(states.beds) / 2, admitted * (0.8 * 7 + 0.2 * 15))).toBeCloseTo(1, 3);
      expect(ratio(states.D.at(-1), admitted * (0.8 * 0.1 + 0.2 * 0.25))).toBeCloseTo(1, 3);
    },
  );
});

describe("sir-two-strain", () => {
  const model = builtinModel("sir-two-strain");
  const late = { population: 1e9, arrivalTime: 600, arrivals: 100, R0: 2 };
  const secondWave = (parameters: Record<string, number>) => {
    const { cumulative } = simulate(model, {
      parameters: { ...late, ...parameters },
      until: 4000,
      every: 4000,
      ...EXACT,
    });
    return [cumulative.first2[1] / 1e9, cumulative.repeat2[1] / 1e9];
  };

  test("is sir until the second strain arrives", () => {
    const [own, plain] = [model, builtinModel("sir")].map((each) =>
      simulate(each, { parameters: { R0: 2 }, until: 120, ...EXACT }),
    );
    own.states.I.forEach((count, row) => expect(Math.abs(count - plain.states.I[row])).toBeLessThan(0.01));
  });

  test("R0 is the first strain's, or the larger if both are there at the start", () => {
    expect(reproduction(model, { R0: 2, advantage: 1.5 })).toMatchObject({ R0: 2 });
    expect(reproduction(model, { R0: 2, advantage: 1.5, arrivalTime: 0 }).R0).toBeCloseTo(3, 6);
    expect(reproduction(model).hostToHostR0).toBeUndefined();
  });

  test("the second strain invades only above its threshold, and then has the final size of two groups", () => {
    const [had, crossImmunity] = [finalShare(2), 0.6];
    const threshold = 1 / (2 * (1 - crossImmunity * had));
    expect(sum(secondWave({ crossImmunity, advantage: 0.95 * threshold }))).toBeLessThan(1e-5);
    const R = 2 * 1.3 * threshold;
    let [naive, again] = [1, 1];
    for (let round = 0; round < 2000; round++)
      [naive, again] = [-(1 - had) * Math.expm1(-R * (naive + again)), -had * Math.expm1(-0.4 * R * (naive + again))];
    const found = secondWave({ crossImmunity, advantage: 1.3 * threshold });
    expect(found[0]).toBeCloseTo(naive, 5);
    expect(found[1]).toBeCloseTo(again, 5);
  });

  test("a fit to the sum of both strains finds the advantage", () => {
    const { cumulative } = simulate(model, { until: 280, every: 7 });
    const total = (row: number) => sum(Object.values(cumulative).map((own) => own[row]));
    const time = Array.from({ length: 40 }, (_, week) => 7 * week + 7);
    const values = time.map((_, week) => Math.round(0.3 * (total(week + 1) - total(week))));
    const options = { set: { infectiousPeriod: 8.4, reporting: 0.3 }, noise: "poisson", intervals: false } as const;
    const start = { R0: 1.8, advantage: 1.3, arrivalTime: 100 };
    const [{ parameters }] = fit(
      model,
      { kind: "incidence", time, values, population: 1e6 },
      { ...options, start, starts: 1 },
    ).fits;
    expect(parameters.advantage.estimate).toBeCloseTo(1.5, 2);
    expect(parameters.arrivalTime.estimate).toBeCloseTo(120, 0);
  });

  test("an incidence that is no sum of flows is refused", () => {
    expect(() =>
      parseModel(builtinModelText("sir-two-strain").replace("incidence: infection", "incidence: force1")),
    ).toThrow(/force1 is no flow, nor a plain sum/);
  });
});

describe("host-vector", () => {
  const model = builtinModel("host-vector");

  test("from host to host, R0 is Ross and Macdonald's, and per generation it is the root of that", () => {
    const property = fc.property(between(0.1, 2), between(0.1, 20), between(1, 30), between(2, 40), (a, m, n, L) => {
      const found = reproduction(model, { bitingRate: a, vectorsPerHost: m, vectorIncubation: n, vectorLifespan: L });
      const macdonald = m * a * a * 0.5 * 0.5 * 6 * L * (L / (L + n));
      expect(ratio(found.hostToHostR0, macdonald)).toBeCloseTo(1, 8);
      expect(ratio(found.R0, Math.sqrt(macdonald))).toBeCloseTo(1, 8);
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
    for (const result of [simulate(model).summary, equilibria(model)])
      expect(result).toMatchObject({ generationsInCycle: 2, hostToHostR0: 3.456 });
  });

  test("with many short-lived vectors, few of them infected, the hosts' final size is that of sir", () => {
    const parameters = {
      vectorsPerHost: 1000,
      vectorRisk: 0.0001,
      bitingRate: 4,
      vectorLifespan: 1,
      vectorIncubation: 1,
    };
    const { summary } = simulate(model, { parameters, until: 1000, tolerance: 1e-9 });
    expect(summary.population).toBe(1e6);
    expect(summary.finalSize! / 1e6).toBeCloseTo(finalShare(2.4), 3);
  });

  test("a fit gives the interval from host to host, and counts only hosts", () => {
    const { infection } = simulate(model, { until: 280, every: 7 }).cumulative;
    const values = infection.slice(1).map((total, week) => Math.round(0.3 * (total - infection[week])));
    const series = { kind: "incidence" as const, time: values.map((_, week) => 7 * week + 7), values, population: 1e6 };
    const [{ outcomes, warnings }] = fit(model, series, {
      set: { infectiousPeriod: 6 },
      noise: "poisson",
      starts: 1,
    }).fits;
    expect(outcomes!.hostToHostR0!.estimate).toBeCloseTo(3.456, 2);
    expect(outcomes!.hostToHostR0!.upper).toBeCloseTo(outcomes!.R0!.upper! ** 2, 9);
    expect(outcomes!.finalSize!.estimate).toBeLessThan(1e6);
    expect(warnings.join()).toMatch(/are per generation/);
  });

  test("the cycle is read from the matrix: three kinds in a ring have one, and any direct spread ends it", () => {
    const kinds = ["A", "B", "C"];
    const ring = (direct: number) =>
      modelOf({
        compartments: Object.fromEntries(
          kinds.flatMap((kind) => [
            [`S${kind}`, 1000],
            [`I${kind}`, 1],
          ]),
        ),
        flows: Object.fromEntries(
          kinds.flatMap((kind, k) => [
            [
              `catch${kind}`,
              {
                from: `S${kind}`,
                to: `I${kind}`,
                rate: `S${kind} * (${k + 1} * I${kinds[(k + 1) % 3]} + ${direct} * I${kind}) / 1001`,
              },
            ],
            [`leave${kind}`, { from: `I${kind}`, to: `S${kind}`, rate: `I${kind}` }],
          ]),
        ),
        observe: {},
      });
    expect(reproduction(ring(0)).generationsInCycle).toBe(3);
    expect(reproduction(ring(0)).hostToHostR0).toBeCloseTo(6, 6);
    expect(reproduction(ring(0.1)).hostToHostR0).toBeUndefined();
  });
});
