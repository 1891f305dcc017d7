import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { withFlags } from "../../../src/cli/flag-wording.ts";
import { readSeries } from "../../../src/index.ts";
import { builtinModel } from "../../../src/model/catalogue.ts";
import { pageToHtml } from "../../../src/report/html.ts";
import { analysisView } from "../../../src/report/views/analysis.ts";
import { analyze, type Analysis } from "../../../src/study/analyze/analyze.ts";
import { needData } from "../../support/needs.ts";
import {
  caseSeries,
  expectedCases,
  kindsOf,
  KNOWN_PERIOD,
  lockedDownOutbreak,
  plainOutbreak,
  POPULATION,
  scattered,
} from "../../support/simulated-cases.ts";
import { datedSeries } from "../../support/waves.ts";

const models = (...names: string[]) => ({ models: names.map(builtinModel), starts: 2 });
const quick = { ...KNOWN_PERIOD, ...models("sir") };
const accountOf = ({ fits, account }: Analysis) => fits.find(({ model }) => model === account)!;
const supportedIn = ({ assumptions }: Analysis) =>
  Object.entries(assumptions).flatMap(([name, { verdict }]) => (verdict === "supported" ? name : []));
const htmlOf = (analysis: Analysis) => pageToHtml(analysisView(analysis, { command: "epikin analyze x.csv" }).page());

/** The three numbers of "2.5 (2.1 to 3)", after some words. */
function quoted(findings: string[], before: string) {
  const match = new RegExp(`${before}([\\d.,]+)%?[a-z ]* \\(([\\d.,]+)%? to ([\\d.,]+)%?\\)`).exec(findings.join("\n"));
  expect(match, `${before} in ${findings.join("\n")}`).not.toBeNull();
  const [, lower, upper] = match!.slice(1).map((text) => Number(text.replaceAll(",", "")));
  return { holds: (value: number) => lower <= value && value <= upper, lower, upper };
}

/** Expected daily cases of a process in steps of a tenth of a day, where `force` gives infections from those by age. */
function stepped(force: (byAge: number[], susceptible: number) => number, days: number, population: number) {
  const byAge = [200];
  const cases = Array<number>(days).fill(0);
  for (let step = 0, susceptible = population; step < 10 * days; step++) {
    const infections = force(byAge, susceptible / population) / 10;
    byAge.unshift(infections);
    susceptible -= infections;
    cases[Math.floor(step / 10)] += 0.3 * infections;
  }
  return cases;
}

test("a simulated SIR outbreak gets its true R0, peak and size, and only immunity is claimed", async () => {
  const series = { ...datedSeries(plainOutbreak().values.slice(0, 70)), population: POPULATION };
  const analysis = await analyze(series, { ...KNOWN_PERIOD, starts: 2 });
  const { fits, findings, rt, forecast, theory, withoutDepletion } = analysis;
  expect(fits.filter(({ converged }) => converged)).toHaveLength(12);
  expect(fits.map(({ aic }) => aic)).toEqual(fits.map(({ aic }) => aic!).toSorted((a, b) => a - b));
  expect(fits.find(({ model }) => model === "sir")!.deltaAic).toBeLessThan(2);
  expect(supportedIn(analysis)).toEqual(["depletion"]);
  expect(quoted(findings, "R0 is ").holds(2)).toBe(true);
  expect(quoted(findings, "peaks at ").holds(POPULATION * (1 - (1 + Math.LN2) / 2))).toBe(true);
  expect(quoted(findings, "; ").holds(0.7968 * POPULATION)).toBe(true);
  expect(withoutDepletion).toBeNull();
  expect(analysis.concerns.map(({ code }) => code)).not.toContain("causes-of-change");
  expect(rt!.serialInterval.mean).toBeCloseTo(5, 0);
  expect(forecast!.forecasts).toHaveLength(4);
  expect(Math.abs(theory!.models.sir.R0! - 2)).toBeLessThan(0.15);

  const html = htmlOf(analysis);
  const places = [
    "R0 is",
    "Verdict",
    "Cases caused by each case",
    "What each assumption would change",
    "The ranking",
    "epikin analyze x",
  ].map((text) => html.indexOf(text));
  expect(places[0]).toBeGreaterThan(0);
  expect(places).toEqual(places.toSorted((a, b) => a - b));
  expect(html.slice(html.indexOf("<main>"), html.indexOf("The next four weeks"))).not.toMatch(
    /AIC|sir-|order 1|<details/,
  );
  for (const { model } of fits) expect(html).toContain(`data-chart="${model}, log scale"`);
  expect(html).not.toMatch(/NaN|Infinity|\[object|<script|(src|href)="http/);
});

test("a lockdown is found with its size, and is taken for neither a power law nor memory", async () => {
  const analysis = await analyze(lockedDownOutbreak(), { ...KNOWN_PERIOD, ...models("sir", "sir-power") });
  const { findings } = analysis;
  expect(supportedIn(analysis)).toEqual(["changing-transmission"]);
  expect(quoted(findings, "fell to ").holds(24)).toBe(true);
  expect(quoted(findings, "R0 is ").holds(2.5)).toBe(true);
  // A power law ranks first only by an implausible immunity, which the account does without.
  const [best] = analysis.fits;
  expect([best.model, best.supported, kindsOf(best)[0]]).toEqual(["sir-power", false, "depletion"]);
  expect(kindsOf(accountOf(analysis))).toEqual(["assumed"]);
  expect(analysis.withoutDepletion).toBe(accountOf(analysis));
  expect(analysis.concerns.map(({ code }) => code)).toContain("causes-of-change");
  // The rejected models' peaks and sizes are nowhere tabulated.
  expect(htmlOf(analysis)).not.toMatch(/Peak infected|Final size/);
});

test("what an assumption would change agrees with the closed forms at the same growth", async () => {
  const { assumptions } = await analyze(lockedDownOutbreak(), quick);
  const { implies, parameter } = assumptions["period-shape"];
  const [growth, shape] = [(implies!.without.R0! - 1) / 5, parameter!.value.estimate];
  const R0 = (growth * 5) / (1 - (1 + (growth * 5) / shape) ** -shape);
  expect(implies!.with.R0).toBeCloseTo(R0, 3);
  expect(implies!.with.herdImmunity).toBeCloseTo(1 - 1 / R0, 3);
  expect(assumptions["power-law"].implies!.with.R0).toBeNull();
  expect(assumptions["power-law"].implies!.with.peak).toBeLessThan(implies!.without.peak!);
});

test("a true power law is supported with its exponent, and then no change in transmission is claimed", async () => {
  const infectious = (byAge: number[]) => byAge.reduce((sum, count, age) => sum + count * Math.exp(-age / 50), 0);
  const means = stepped((byAge) => 0.5 * 200 * (infectious(byAge) / 200) ** 0.8, 120, 5e7);
  const analysis = await analyze(caseSeries(scattered(means, 2, 100), { population: 5e7 }), quick);
  expect(supportedIn(analysis)).toEqual(["power-law"]);
  const { lower, upper } = analysis.assumptions["power-law"].parameter!.value;
  expect([lower! < 0.8, upper! > 0.8]).toEqual([true, true]);
  expect(analysis.warnings.join()).toContain("does not show how people mix");
});

test("transmission that falls as a power of time supports fractal kinetics", async () => {
  const means = expectedCases({ days: 80, population: 5e7, reproduction: (time) => 9 / (time + 1) ** 0.6 });
  const analysis = await analyze(caseSeries(scattered(means, 1, 200), { population: 5e7 }), quick);
  expect(supportedIn(analysis)).toEqual(["fractal"]);
});

test("counts of those ill show a fixed period, which the account then takes", async () => {
  const ill: number[] = [];
  stepped(
    (byAge, susceptible) => {
      const count = byAge.slice(0, 50).reduce((sum, each) => sum + each);
      if (byAge.length % 10 === 1 && byAge.length > 1) ill.push(count);
      return 0.45 * susceptible * count;
    },
    42,
    200_000,
  );
  const analysis = await analyze(
    caseSeries(scattered(ill, 1, 300), { kind: "prevalence", population: 200_000 }),
    models("sir"),
  );
  expect(analysis.assumptions["period-shape"].verdict).toBe("supported");
  expect(analysis.account).toBe("sir-gamma-drift");
  expect([analysis.rt, analysis.forecast!.regions[0].kind]).toEqual([null, "prevalence"]);
  expect(analysis.omitted.rt).toContain("needs new cases");
});

test("the account does not rest on an immunity that needs 99 infections in 100 unseen", async () => {
  const series = caseSeries(scattered(expectedCases({ reporting: 0.01 })));
  const analysis = await analyze(series, quick);
  expect(accountOf(analysis).outcomes!.infected!.estimate).toBeLessThan(0.1 * POPULATION);
  expect(analysis.withoutDepletion).toBe(accountOf(analysis));
  expect(analysis.assumptions.depletion.verdict).toBe("cannot-tell");
  expect(analysis.findings.join()).toContain("these counts cannot show");
  expect(analysis.findings.join()).not.toContain("peaks at");
});

test("a survey fixes the number infected, and divides the fall in Rt", async () => {
  const reproduction = (time: number) => (time < 40 ? 2 : 0.9);
  const means = expectedCases({ reproduction, reporting: 0.1 });
  const share = means.reduce((sum, mean) => sum + mean) / 0.1 / POPULATION;
  const surveys = [{ date: 90, tested: 5000, positive: Math.round(5000 * share) }];
  const analysis = await analyze(caseSeries(scattered(means)), { ...quick, surveys });
  expect(quoted(analysis.findings, "So far ").holds(share * POPULATION)).toBe(true);
  const immunity = (100 * Math.log(1 - share)) / Math.log(0.45 * (1 - share));
  expect(quoted(analysis.findings, "immunity accounts for ").holds(immunity)).toBe(true);
  expect(supportedIn(analysis)).toEqual(["changing-transmission", "depletion"]);
  await expect(analyze({ ...plainOutbreak(), population: undefined }, { ...quick, surveys })).rejects.toThrow(
    /population/,
  );
});

test("without a population, a wave that immunity may have ended is not put down to changed transmission", async () => {
  const analysis = await analyze({ ...plainOutbreak(), population: undefined }, quick);
  expect(supportedIn(analysis)).toEqual([]);
  expect(analysis.findings[0]).toContain("or because people became immune");
});

test("nor is the Bombay plague, whose evidence is much the same with a population as without", async (context) => {
  const series = await readSeries(readFileSync(needData(context, "classic/bombay_plague_1905_weekly_deaths.csv")));
  const changeIn = async (population?: number) =>
    (await analyze({ ...series, population }, models("sir"))).assumptions["changing-transmission"];
  const [unknown, known] = [await changeIn(), await changeIn(100_000)];
  expect([unknown.verdict, known.verdict]).toEqual(["cannot-tell", "cannot-tell"]);
  expect(Math.abs(unknown.evidence! - known.evidence!)).toBeLessThan(3);
});

test("without a generation time there is a doubling time, and no R0 anywhere above the detail", async () => {
  const analysis = await analyze(caseSeries(scattered(expectedCases({ days: 30 }))), models("sir"));
  expect(quoted(analysis.findings, "doubled every ").holds(5 * Math.LN2)).toBe(true);
  expect(analysis.findings.join()).toContain("R0 cannot be told");
  expect(withFlags(analysis.warnings.join())).toContain("--generation-time");
  const html = htmlOf(analysis);
  expect(html.slice(0, html.indexOf("The detail"))).not.toMatch(/R0 (is )?\d/);
});

test("a narrower generation time gives the higher R0 of the Euler-Lotka equation, and a disease's is cited", async () => {
  const series = caseSeries(scattered(expectedCases({ days: 40, population: 5e7 }), 1, 200), { population: 5e7 });
  for (const generationSd of [2, 5]) {
    const analysis = await analyze(series, { ...models("sir"), generationTime: 5, generationSd });
    const shape = (5 / generationSd) ** 2;
    expect(accountOf(analysis).outcomes!.R0!.estimate / (1 + 1 / shape) ** shape).toBeCloseTo(1, 1);
  }
  const { warnings } = await analyze(series, { ...models("sir"), disease: "flu" });
  expect(warnings.join()).toMatch(/generation time 2.8 days.*Lessler/);
});

test("the R0 from before a rise in transmission is not given as the outbreak's", async () => {
  const means = expectedCases({ days: 50, reproduction: (time) => (time < 25 ? 0.9 : 2.2) }).map((mean) => 10 * mean);
  const { findings } = await analyze(caseSeries(scattered(means), { population: 5e7 }), quick);
  expect(quoted(findings, "rose to ").holds(2.2 / 0.9)).toBe(true);
  expect(findings.join()).not.toContain("R0 is ");
});

test("too few values for drift leave the best plain fit as the account, with no verdict", async () => {
  const analysis = await analyze(caseSeries([3, 5, 9, 14, 25, 41]), {
    set: { infectiousPeriod: 5, reporting: 1 },
    ...models("sir"),
  });
  expect(analysis.account).toBe("sir");
  expect(new Set(Object.values(analysis.assumptions).map(({ verdict }) => verdict))).toEqual(new Set(["cannot-tell"]));
  expect(analysis.warnings[0]).toContain("Too few points");
  expect(htmlOf(analysis)).not.toMatch(/NaN|undefined</);
});

test("an Rt that was asked for is refused for counts of those ill", async () => {
  const series = caseSeries([3, 9, 25, 70, 160, 250, 280, 240], { kind: "prevalence", population: 800 });
  await expect(analyze(series, { ...models("sir"), serialMean: 3, serialSd: 1 })).rejects.toThrow(
    /prevalence|new cases/,
  );
});

test("names from the user's file stay text in the report", async () => {
  const html = htmlOf(await analyze({ ...plainOutbreak(), name: "<img src=x>", region: "<b>Ward</b>" }, quick));
  expect(html).toContain("&lt;b&gt;Ward");
  expect(html).not.toMatch(/<img|<b>/);
});
