import { expect, test } from "vitest";
import { builtinModel, builtinModelNames, InputError, simulate } from "../../src/index.ts";
import { randomStream } from "../../src/numerics/random.ts";

const DRAWS = Number(process.env.EPIKIN_FUZZ ?? 5);

test.for(builtinModelNames())(
  "%s gives finite counts or says why there are none, at and between its bounds",
  (name) => {
    const model = builtinModel(name);
    const bounded = model.parameters.filter(({ min, max }) => min !== undefined && max !== undefined);
    const random = randomStream(1, name.length);
    const between = (min: number, max: number) => min + (max - min) * random() ** 4;
    const settings = [
      ...bounded.flatMap(({ name, min, max }) => [{ [name]: min! }, { [name]: max! }]),
      ...Array.from({ length: DRAWS }, () =>
        Object.fromEntries(
          bounded.map(({ name, min, max, whole }) => [name, (whole ? Math.round : Number)(between(min!, max!))]),
        ),
      ),
    ];
    let solved = 0;
    for (const parameters of settings) {
      try {
        const { states, summary, warnings } = simulate(model, { parameters, until: 100, every: 10 });
        const counts = model.compartments.flatMap(({ name }) => states[name]);
        expect([...counts, summary.peak].every(Number.isFinite), JSON.stringify(parameters)).toBe(true);
        if (Math.min(...counts) < -1e-4 * summary.population) expect(warnings.join()).toMatch(/below zero/);
        solved++;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.message, JSON.stringify(parameters)).toMatch(/grow without limit|presymptomaticPeriod/);
      }
    }
    expect(solved).toBeGreaterThan(settings.length / 3);
  },
);
