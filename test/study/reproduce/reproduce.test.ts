import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as library from "../../../src/index.ts";
import { findPaperData } from "../../../src/node/paper-data.ts";
import { pageToHtml } from "../../../src/report/html.ts";
import { reproduceView } from "../../../src/report/views/reproduce/report.ts";
import { compareNumber } from "../../../src/study/reproduce/comparison.ts";
import { reproduce } from "../../../src/study/reproduce/reproduce.ts";
import { countryExponents } from "../../../src/study/reproduce/taghvaei-countries.ts";
import { graphTables } from "../../../src/study/reproduce/taghvaei-tables.ts";
import { scratchFolder } from "../../support/command.ts";
import { needData } from "../../support/needs.ts";
import { reference } from "../../support/reference.ts";

test("a number agrees within its last digit, or within three standard errors more", () => {
  const agrees = (value: number | null, standardError?: number) =>
    compareNumber("", "", "0.70", value, { standardError }).agrees;
  expect([agrees(0.709), agrees(0.711), agrees(0.739, 0.01), agrees(0.741, 0.01), agrees(null)]).toEqual([
    true,
    false,
    true,
    false,
    false,
  ]);
});

test("every model, fit and reader that it calls is part of the public library", () => {
  const folder = new URL("../../../src/study/reproduce/", import.meta.url);
  const imports = readdirSync(folder).flatMap((file) => [
    ...readFileSync(new URL(file, folder), "utf8").matchAll(
      /import \{([^}]*)\} from "\.\.\/(?!\.\.\/(?:errors|numerics))/g,
    ),
  ]);
  const names = imports
    .flatMap(([, list]) => list.split(",").map((name) => name.trim()))
    .filter((name) => name && !name.startsWith("type "));
  expect(names).toContain("simulate");
  expect(names.filter((name) => !(name in library))).toEqual([]);
});

test("without data a part names its file, and the rest is made", async () => {
  const result = await reproduce({ paper: "nikolaou" });
  const [{ comparisons, missing }] = result.papers;
  expect(missing).toEqual([expect.stringMatching(/Bombay.*fitsir/)]);
  expect(comparisons.filter(({ agrees }) => !agrees).map(({ source }) => source)).toEqual([
    "Table 1",
    "Text",
    "Text",
    "Text",
    "Figure 8",
  ]);
  const html = pageToHtml(reproduceView(result).page());
  for (const number of [1, 3, 4, 5, 6, 7, 8, 9, 10, 11]) expect(html).toContain(`Figure ${number}:`);
}, 60_000);

test("an unreadable file spoils only its own part", async () => {
  const [{ comparisons, missing }] = (await reproduce({ paper: "mcgann", seed: 1, data: { hpv: "a,b\n1,2\n" } }))
    .papers;
  expect(missing).toEqual([expect.stringMatching(/T_UPPER/)]);
  expect(comparisons.map(({ agrees }) => agrees)).toEqual(new Array(10).fill(true));
}, 60_000);

test("the mean exponents of table 2 agree with the paper", async () => {
  const { comparisons } = await graphTables.compute({ data: {} as never, seed: 1, runs: 20, control: {} });
  expect(comparisons.filter(({ quantity }) => quantity.endsWith("mean γ")).map(({ agrees }) => agrees)).toEqual(
    new Array(10).fill(true),
  );
}, 60_000);

test("of several JHU releases the earliest that reaches the date is taken, and a late one draws a warning", async () => {
  const folder = scratchFolder();
  for (const [name, last] of Object.entries({ a: "3/9/23", b: "4/3/20", c: "4/10/20" })) {
    mkdirSync(join(folder, name));
    writeFileSync(join(folder, name, "time_series_covid19_confirmed_global.csv"), `Country/Region,1/22/20,${last}\r\n`);
  }
  const { data, warnings } = await findPaperData(folder);
  expect(warnings).toEqual([expect.stringMatching(/2020-04-10 stands in/)]);
  expect(data.jhuSeptember).toBeUndefined();
});

test("table 3d differs only by its swapped parameter counts, and the preprint's exponents match SciPy's", async (context) => {
  const { data } = await findPaperData(needData(context));
  const { comparisons, figures } = await countryExponents.compute({
    data: data as Required<typeof data>,
    seed: 1,
    runs: 10,
    control: {},
  });
  for (const { source, quantity, agrees, reason } of comparisons) {
    if (source === "Table 3d") expect(quantity.includes("AIC") ? reason?.includes("swaps") : agrees).toBe(true);
  }
  const expected = reference("covid-exponents-preprint").map((row: { gamma: number }) => ({
    ...row,
    gamma: expect.closeTo(row.gamma, 10),
  }));
  expect(figures.preprint.results).toMatchObject(expected);
}, 60_000);

test("57 countries are ranked on 4 April 2020, Australia and South Korea first", async (context) => {
  const { data } = await findPaperData(needData(context));
  const { results } = (await reproduce({ paper: "kosmidis", data })).figures.fractalRanking!.ranking;
  expect(results).toHaveLength(57);
  expect(results.slice(0, 2)).toMatchObject(
    reference("fractal-fits")
      .slice(-2)
      .map(({ region, h }: { region: string; h: number }) => ({ region, h: expect.closeTo(h, 3) })),
  );
}, 60_000);
