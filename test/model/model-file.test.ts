import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import {
  builtinModel,
  builtinModelNames,
  builtinModelText,
  InputError,
  parseModel,
  simulate,
} from "../../src/index.ts";
import { FLOW_KEYS, MODEL_KEYS, PARAMETER_KEYS } from "../../src/model/check-model.ts";
import { fromModelDocument, toModelDocument } from "../../src/model/model-document.ts";
import { LONGEST_DOCUMENT } from "../../src/model/read-document.ts";
import { randomStream } from "../../src/numerics/random.ts";

const read = (path: string) => readFileSync(new URL(path, import.meta.url), "utf8");
const frozen = read("../frozen/model-1.yaml");
const schema = JSON.parse(read("../../schema/model.schema.json"));
const sir = builtinModelText("sir");

function faultOf(text: string) {
  try {
    parseModel(text);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  throw new Error("The model was accepted.");
}

test("a model file of format 1 opens whole, and runs", () => {
  const model = parseModel(frozen);
  const { parameters, ...rest } = parse(frozen);
  const { parameters: written, ...writtenRest } = toModelDocument(model);
  expect([written, writtenRest]).toEqual([parameters, rest]);
  const run = simulate(model, { until: 200 });
  expect(run.switched.map(({ on }) => on)).toEqual([true, false]);
});

test.for(builtinModelNames())("%s is the same from its file, from the catalogue, and after being stored", (name) => {
  const model = builtinModel(name);
  expect(parseModel(builtinModelText(name))).toEqual(model);
  expect(fromModelDocument(toModelDocument(model))).toEqual(model);
});

test("the schema has the checker's keys, takes every good file, and refuses a flow with both a rate and a law", () => {
  const valid = new Ajv({ strictTypes: false }).compile(schema);
  const { parameter, flow } = schema.definitions;
  expect([schema, parameter, flow].map(({ properties }) => Object.keys(properties))).toEqual([
    MODEL_KEYS,
    PARAMETER_KEYS,
    FLOW_KEYS,
  ]);
  for (const text of [frozen, ...builtinModelNames().map(builtinModelText)])
    expect(valid(parse(text)), JSON.stringify(valid.errors)).toBe(true);
  expect(valid(parse(sir.replace("after: exp", "rate: 1, after: exp")))).toBe(false);
  expect(valid(parse(sir.replace("  R: 0", "  2R: 0")))).toBe(false);
});

test.for([
  ["transmission * S", "transmision * S", 'Did you mean "transmission"'],
  ["to: R", "to: r", 'Did you mean "R"'],
  ["exponential(", "exponental(", 'Did you mean "exponential"'],
  ["observe:", "observed:", 'Did you mean "observe"'],
  ["format: 1", "format: 2", "Update epikin"],
  ["R: 0", "R: t", "is the time"],
])("writing %s as %s is refused at that place", ([good, bad, message]) => {
  const text = sir.replace(good, bad);
  const at = text.indexOf(bad) + (/: ./.test(bad) ? bad.indexOf(" ") + 1 : 0);
  const lines = text.slice(0, at).split("\n");
  expect(faultOf(text)).toMatchObject({
    message: expect.stringContaining(message),
    place: { line: lines.length, column: lines.at(-1)!.length + 1 },
  });
});

test("a cycle is named", () => {
  expect(faultOf("compartments: { A: 1 }\ndefine: { x: y + A, y: 2 * z, z: x }").message).toMatch(/x → y → z → x/);
});

test("a file as Windows saves it is the same model", () => {
  expect(parseModel(`\uFEFF${sir.replaceAll("\n", "\r\n")}`)).toEqual(builtinModel("sir"));
});

test("the longest file is read, and a longer one or an explosion of aliases is refused", () => {
  const padded = (length: number) => `${sir}#`.padEnd(length, "x");
  expect(parseModel(padded(LONGEST_DOCUMENT)).name).toBe("sir");
  expect(faultOf(padded(LONGEST_DOCUMENT + 1)).message).toMatch(/the limit is/);
  const levels = Array.from(
    { length: 30 },
    (_, level) => `k${level + 1}: &a${level + 1} [${`*a${level}, `.repeat(9)}]`,
  );
  expect(faultOf(["k0: &a0 [1]", ...levels].join("\n")).message).toMatch(/aliases/);
  expect(faultOf(`compartments: ${"[".repeat(50_000)}`).message).toMatch(/Line 1/);
});

test("a damaged model file gives finite counts or a plain error", () => {
  const random = randomStream(1, 0);
  const pick = <Item>(items: Item[]) => items[Math.floor(random() * items.length)];
  const sources = [frozen, ...builtinModelNames().map(builtinModelText)].map((text) => text.split(/(\w+(?:\.\d+)?)/));
  const slips = [
    "",
    "0",
    "-1",
    "1e308",
    "1e-300",
    ".nan",
    "null",
    "[]",
    "{}",
    "t",
    "I",
    "S / 0",
    "log(-1)",
    "__proto__",
    ":",
    "\n",
    "\t",
    '"',
    "fixed(1)",
    "&a",
    "*a",
  ];
  let solved = 0;
  for (let round = 0; round < Number(process.env.EPIKIN_FUZZ ?? 5) * 100; round++) {
    const parts = [...pick(sources)];
    const at = 1 + 2 * Math.floor((random() * (parts.length - 1)) / 2);
    parts[at] = random() < 0.5 ? pick(slips) : pick(parts.filter((_, index) => index % 2 === 1));
    try {
      const model = parseModel(parts.join(""));
      const { states } = simulate(model, { until: model.start + 30, every: 10 });
      expect(model.compartments.flatMap(({ name }) => states[name]).every(Number.isFinite)).toBe(true);
      solved++;
    } catch (error) {
      if (!(error instanceof InputError)) throw new Error(parts.join(""), { cause: error });
    }
  }
  expect(solved).toBeGreaterThan(50);
});
