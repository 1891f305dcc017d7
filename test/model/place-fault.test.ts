import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/errors/input-error.ts";
import { parseModel } from "../../src/model/parse-model.ts";
import { placeFault } from "../../src/model/place-fault.ts";
import { simulate } from "../../src/solve/simulate.ts";
import { epikin, scratchFolder } from "../support/command.ts";

const SOUND = `parameters:
  population: 1000
  seeds: 5
  stay: 4
  wait: { value: 3, unit: day }
  share: 0.2
  speed: 2 / wait
compartments:
  S: population - seeds
  I: seeds
  H: 0
  R: 0
define:
  load: H / population
flows:
  infection: { from: S, to: I, rate: speed * S * I / population }
  removal:
    from: I
    to: { H: share, R: 1 - share }
    after: gamma(stay, 3)
  discharge:
    from: H
    to: R
    rate: H / 10
`;
const GROUPS = "groups:\n  dimensions:\n    risk: { names: [low, high], sizes: [0.9, 0.1] }\n";

/** The refusal of a run, and the text with a mark at its place. */
function refusalOf(text: string, parameters = {}) {
  const model = parseModel(text);
  try {
    simulate(model, { until: 60, parameters });
  } catch (error) {
    const { place, message } = placeFault(error, text, model) as InputError;
    const line = place && text.split("\n")[place.line - 1];
    return { message, marked: line && `${line.slice(0, place.column! - 1)}▸${line.slice(place.column! - 1)}` };
  }
  throw new Error("The model was solved.");
}

describe("a fault in a model's values", () => {
  test.each([
    ["stay: ▸0", "stay: 4", "stay: 0"],
    ["{ value: ▸0, unit", "value: 3", "value: 0"],
    ["seeds: ▸-5", "seeds: 5", "seeds: -5"],
    ["▸S: population - seeds", "seeds: 5", "seeds: 5000"],
    ["H: ▸-3", "H: 0", "H: -3"],
    ["share: ▸1.2", "share: 0.2", "share: 1.2"],
    ["▸to: { H: share", "1 - share", "0.7"],
    ["▸after: gamma(stay, 0)", "stay, 3", "stay, 0"],
    ["▸after: table(", "gamma(stay, 3)", "table([1, 2], [0.5, 0.1])"],
    ["▸after: gamma(stay + t", "stay, 3", "stay + t, 3"],
    ["▸after: erlang(stay, 2.5)", "gamma(stay, 3)", "erlang(stay, 2.5)"],
    ["▸speed: log(-1)", "2 / wait", "log(-1)"],
    ["▸rate: log(", "H / 10", "log(H - 1)"],
    ["▸rate: H * steps(", "H / 10", "H * steps(t, [5, 2], [0.1, 0.2])"],
    ["▸rate: H * steps(", "H / 10", "H * steps(t, [5, R], [0.1, 0.2])"],
    ["▸load: recent(", "H / population", "recent(I, fixed(-1))"],
    ["H: ▸1.5", "define:", "orders:\n  H: 1.5\ndefine:"],
    ["I: ▸0.5", "define:", "orders:\n  I: 0.5\ndefine:"],
    ["births: { to: R, ▸rate", "flows:", "flows:\n  births: { to: R, rate: R ^ 2 + 1 }"],
  ])("is placed at %s", (place, from, to) => {
    expect(refusalOf(SOUND.replace(from, to)).marked).toContain(place);
  });

  test("a division by a parameter of 0 is placed at the parameter, and says so", () => {
    const { marked, message } = refusalOf(
      SOUND.replace("H / 10", "H / ward").replace("parameters:", "parameters:\n  ward: 0\n  unused: 0"),
    );
    expect(marked).toBe("  ward: ▸0");
    expect(message).toMatch(/^Line 2, column 9: parameters\.ward: This is 0\. .*division by zero/);
  });

  test("a model in groups is placed by the names in its file", () => {
    expect(refusalOf(SOUND.replace("stay: 4", "stay: 0") + GROUPS).marked).toBe("  stay: ▸0");
    expect(refusalOf(SOUND.replace("1 - share", "0.7") + GROUPS).marked).toContain("▸to:");
  });

  test("a sound value in the file is not blamed for one that was set", () => {
    expect(refusalOf(SOUND, { stay: -1 }).marked).toContain("▸after: gamma");
    expect(refusalOf(SOUND.replace("stay: 4", "stay: 0"), { stay: -1 }).marked).toContain("▸after: gamma");
  });

  test("any other error is left as it is", () => {
    const error = new InputError("until is too late.");
    expect(placeFault(error, SOUND, parseModel(SOUND))).toBe(error);
  });

  test.each([["simulate"], ["equilibria"], ["simulate", "--stochastic"]])("%s names its line", (command, ...flags) => {
    const file = join(scratchFolder(), "ward.yaml");
    writeFileSync(file, SOUND.replace("stay: 4", "stay: 0"));
    const { status, stderr } = epikin([command, file, ...flags]);
    expect(status).toBe(2);
    expect(stderr.replace(/\s+/g, " ")).toContain("ward.yaml: Line 4, column 9: parameters.stay: This is 0.");
  });
});

test.each([
  GROUPS.replace("] }", "], mixing: data/contacts.csv }"),
  "contacts: contacts.csv\n",
  "triggers:\n  shut: { on: t > table(contacts.csv) }\n",
])("a model that names another file is told that it cannot: %s", (addition) => {
  expect(() => parseModel(SOUND + addition)).toThrow(/^Line \d+.*cannot name another, such as ".*contacts\.csv"/);
});
