import { readFileSync } from "node:fs";
import { parseModel } from "../../src/index.ts";

/** A model from the contents of its file. */
export const modelOf = (document: object) => parseModel(JSON.stringify(document));

/** SIR in fractions, with any law of recovery, and any of its parts replaced. */
export function sirWith(
  after: string,
  { parameters = {}, flows = {}, compartments = {}, ...rest }: Record<string, object> = {},
) {
  return modelOf({
    parameters: { population: 1, initialInfected: 1e-4, transmission: 0.4, ...parameters },
    compartments: { S: "population - initialInfected", I: "initialInfected", R: 0, ...compartments },
    flows: {
      infection: { from: "S", to: "I", rate: "transmission * S * I / population" },
      recovery: { from: "I", to: "R", after },
      ...flows,
    },
    observe: { incidence: "infection", prevalence: "I" },
    ...rest,
  });
}

export function largestGap(first: ArrayLike<number>, second: ArrayLike<number>) {
  if (first.length !== second.length || first.length === 0)
    throw new Error("The series differ in length, or are empty.");
  return Array.from(first).reduce((gap, value, row) => Math.max(gap, Math.abs(value - second[row])), 0);
}

/** The share infected in all, by iterating 1 − z = s0 · exp(−R0 · z). */
export function finalShare(R0: number, firstCases: number) {
  let share = 1;
  for (let round = 0; round < 5000; round++) share = 1 - (1 - firstCases) * Math.exp(-R0 * share);
  return share;
}

/** A million people of whom ten are infected, with any rate of infection and law of recovery. */
export const outbreakWith = (rate: string, after: string, flows: object = {}, more: object = {}) =>
  modelOf({
    compartments: { S: 999_990, I: 10, R: 0 },
    flows: { infection: { from: "S", to: "I", rate }, recovery: { from: "I", to: "R", after }, ...flows },
    observe: { incidence: "infection", prevalence: "I" },
    ...more,
  });

/** A model file in test/inputs. */
export const inputModel = (name: string) =>
  parseModel(readFileSync(new URL(`../inputs/${name}.yaml`, import.meta.url), "utf8"));
