import { describe, expect, test } from "vitest";
import { parseChanges } from "../../../src/cli/change-option.ts";
import { builtinModel, simulate, withChanges } from "../../../src/index.ts";
import { MOST_CHANGES } from "../../../src/model/measures/changes.ts";
import { reference } from "../../support/reference.ts";

interface Case {
  model: string;
  parameters: Record<string, number>;
  arguments: string[];
  tolerance: number;
  time: number[];
  states: Record<string, number[]>;
}

const sir = builtinModel("sir");
const change = (name: string, ...texts: string[]): ReturnType<typeof builtinModel> =>
  withChanges(builtinModel(name), parseChanges(texts));

describe("withChanges", () => {
  test.each<Case>(reference("changes"))("$model with $arguments matches the reference", (entry) => {
    const model = change(entry.model, ...entry.arguments.filter((word) => word !== "--change"));
    const { states } = simulate(model, { parameters: entry.parameters, until: 200, every: 10 });
    for (const [name, values] of Object.entries(entry.states))
      values.forEach((value, row) =>
        expect(Math.abs(states[name][row + 1] - value)).toBeLessThan(entry.tolerance * 1e6),
      );
  });

  test.each(["sir-delay", "sir-gamma", "sir-fractional-recovery"])(
    "in %s, nobody is infected while transmission is 0",
    (name) => {
      const { S } = simulate(change(name, "transmission=0.3@35", "transmission=0@30"), { until: 40, every: 5 }).states;
      expect(S[7]).toBeCloseTo(S[6], 6);
      expect(S[8]).toBeLessThan(S[7] - 100);
    },
  );

  test("a course that the model already has acts on the new value", () => {
    const changed = simulate(change("sir-change", "transmission=0.5@0"), { until: 60 });
    const set = simulate(builtinModel("sir-change"), { parameters: { transmission: 0.5 }, until: 60 });
    expect(changed.summary.finalSize).toBeCloseTo(set.summary.finalSize as number, 3);
  });

  test("a change that could do nothing is refused", () => {
    expect(() => change("sir", "initialInfected=5@10")).toThrow(/no flow uses it/);
    expect(() => withChanges(sir, parseChanges(["R0=1@10"]), { transmission: 0.3 })).toThrow(
      /Change transmission instead/,
    );
  });

  test("a shorter infectious period warns that R0 is kept", () => {
    expect(simulate(change("sir", "infectiousPeriod=4@10")).warnings.join()).toMatch(
      /transmission follows infectiousPeriod/,
    );
  });

  test.each([
    [["r0=1@5"], /Did you mean "R0"/],
    [["R0=-1@5"], /at least 0/],
    [["R0=1@-5"], /time of the change/],
    [["R0=1@5", "R0=2@5"], /twice/],
    [["R0=1"], /R0=0.8@30/],
  ])("%j is refused", (texts, message) => expect(() => change("sir", ...texts)).toThrow(message));

  test("the number of changes is limited", () => {
    const many = (length: number): string[] => Array.from({ length }, (_, day) => `R0=${1 + (day % 2)}@${day}`);
    expect(simulate(change("sir", ...many(MOST_CHANGES))).summary.finalSize).toBeGreaterThan(10);
    expect(() => change("sir", ...many(MOST_CHANGES + 1))).toThrow(/limit is 200/);
  });
});
