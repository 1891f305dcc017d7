import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as charts from "../../src/charts-library.ts";
import { asFlag, withFlags } from "../../src/cli/flag-wording.ts";
import { InputError } from "../../src/errors/input-error.ts";
import { notice } from "../../src/errors/notice.ts";
import { asLibraryOption, option, optionsIn, wordOptions } from "../../src/errors/option.ts";
import { mergeCautions } from "../../src/infer/by-region.ts";
import { readingCautions } from "../../src/infer/case-totals.ts";
import * as library from "../../src/library.ts";
import { toError, toFailure } from "../../src/node/running/batch.ts";
import { inFormWords } from "../../web/parts/field-labels.ts";
import { caseSeries, KNOWN_PERIOD, plainOutbreak } from "../support/simulated-cases.ts";

test.each([
  [option("population"), "`population`", "--population", "“Population”"],
  [option("dateOrder", "dmy"), '`dateOrder: "dmy"`', "--date-order dmy", "“Date order” dmy"],
  [option("set", { reporting: "VALUE" }), "`set: { reporting: VALUE }`", "--set reporting=VALUE", "“Share reported”"],
  [option("intervals", false), "`intervals: false`", "--no-intervals", "the command's --no-intervals"],
  [option("R0"), "`R0`", "--R0", "the command's --R0"],
  [option("free", ["R0"]), '`free: ["R0"]`', "--free R0", "“Also estimate” R0"],
  [option("sheet", "𐀀 ]"), '`sheet: "𐀀 ]"`', "--sheet 𐀀 ]", "“Sheet” 𐀀 ]"],
])("each front end words reference %# in its own way", (reference, ...words) => {
  const message = `Give ${reference}.`;
  const worded = [wordOptions(message, asLibraryOption), withFlags(message), inFormWords(message)];
  expect(worded).toEqual(words.map((each) => `Give ${each}.`));
});

test("a user's text is never taken for a reference", async () => {
  // The reference itself, as it would arrive in a file, and what each front end makes of it.
  const names = [new TextDecoder().decode(new TextEncoder().encode(option("from"))), "--from", "`from`", "𐀀[from𐀀]"];
  for (const name of names) {
    const error = await library.readSeries("day,cases\n1,5\n2,9\n", { column: name }).catch((thrown) => thrown);
    for (const message of [error.message, withFlags(error.text), inFormWords(error.text)])
      expect(message).toContain(`"${name}"`);
    expect(optionsIn(error.text)).toEqual(["column"]);
  }
  expect(withFlags("\ud800[from {\ud800]")).toBe("\ud800[from {\ud800]");
});

test("a notice and an error keep their references through JSON and between threads", () => {
  const made = notice("population", "open", `Give ${option("population")}.`, { most: Infinity });
  expect(made).toMatchObject({ severity: "warning", options: ["population"], facts: { most: null } });
  for (const copy of [JSON.parse(JSON.stringify(made)), structuredClone(made)]) expect(copy).toEqual(made);
  const error = toError(JSON.parse(JSON.stringify(toFailure(new InputError(made.message))))) as InputError;
  expect([error.message, withFlags(error.text)]).toEqual(["Give `population`.", "Give --population."]);
});

test("wording copies only what it changes", () => {
  const result = Object.freeze({ curve: [1, null], rows: [{ note: option("runs") }, { note: "" }] });
  const worded = withFlags(result);
  expect(worded.rows[0].note).toBe("--runs");
  expect(worded.curve).toBe(result.curve);
  expect(worded.rows[1]).toBe(result.rows[1]);
});

test("the warnings of many regions' series are merged where they are the same, and stay few where they differ", () => {
  const cautions = Array.from({ length: 100 }, (_, index) =>
    readingCautions(caseSeries([1], { warnings: ["Alike.", `Own ${index}.`] })).map((caution) => ({
      ...caution,
      region: `R${index}`,
    })),
  );
  const merged = mergeCautions(cautions.flat());
  expect(merged).toHaveLength(6);
  expect(merged[0]).toMatch(/^R0: Alike. Likewise: .* and 94 more/);
  expect(merged[5]).toMatch(/other warnings for R4, .* and 91 more/);
});

test("what the published library gives names its own options, and holds no flag and no reference", async () => {
  const [models, series] = [["sir", "seir"].map(library.builtinModel), { ...plainOutbreak(), population: undefined }];
  const result = library.fit(models, series, KNOWN_PERIOD);
  const rows: unknown[] = [];
  const swept = await library.sweep(
    { of: "fit", models: [models[0]], series: [series] },
    { vary: { infectiousPeriod: [5] }, onRow: (row) => rows.push(row) },
  );
  const pages = [charts.fitView(result).page(), charts.sweepView(swept).page()];
  for (const text of [result, rows, swept, pages].map((data) => JSON.stringify(data))) {
    expect(text).toContain("Give `population`");
    expect(text).not.toMatch(/\\ud800|--[a-z]/);
  }
});

test("every option that a message refers to is a flag of the command", () => {
  const sources = (folder: string): string =>
    readdirSync(folder, { recursive: true, encoding: "utf8" })
      .flatMap((file) => (/(?<!flag-wording)\.ts$/.test(file) ? readFileSync(`${folder}/${file}`, "utf8") : []))
      .join("\n");
  const declared = new Set(sources("src/cli").match(/(?<=["`]|, )--[\w-]+/g));
  const keys = new Set(sources("src").match(/(?<=(?<![.\w])option\(")\w+/g));
  const flags = [...keys].flatMap((key) => asFlag(key).match(/--[\w-]+/g)!);
  expect(keys.size).toBeGreaterThan(80);
  expect(flags.filter((flag) => !declared.has(flag) && !declared.has(flag.replace("--", "--no-")))).toEqual([]);
});
