import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { withFlags } from "../../../src/cli/flag-wording.ts";
import { builtinModel, fit, type FitOptions, type Model, type Series } from "../../../src/index.ts";
import type { Band, Drift } from "../../../src/infer/drift/result.ts";
import type { Estimate } from "../../../src/numerics/estimate.ts";
import { mean, median, sum } from "../../../src/numerics/statistics.ts";
import { fitView } from "../../../src/report/views/fit.ts";
import { epikinJson, scratchFolder } from "../../support/command.ts";
import { modelOf } from "../../support/models.ts";
import { dateOf, delayedBy, lockdown, randomOutbreak } from "../../support/random-outbreak.ts";
import { caseSeries, scattered } from "../../support/simulated-cases.ts";

const [POPULATION, REPORTING] = [5e6, 0.3];
const sir = builtinModel("sir");
const KNOWN = { drift: true, set: { infectiousPeriod: 5, reporting: REPORTING } };
const locked = randomOutbreak({ days: 70, reproduction: lockdown });

const reportsOf = (counts: number[], seed = 1, share = REPORTING, dispersion = 50): number[] =>
  scattered(
    counts.map((count) => share * count),
    seed,
    dispersion,
  );
const seriesOf = (values: (number | null)[], more?: Partial<Series>): Series =>
  caseSeries(values, { population: POPULATION, ...more });
const dated = (values: number[]): Series => seriesOf(values, { time: values.map((_, day) => dateOf(day)) });

function drifting(series: Series | Series[], options: FitOptions = KNOWN, model: Model = sir) {
  const [row] = fit(model, series, options).fits;
  expect(row.converged).toBe(true);
  return { ...row, drift: row.drift! };
}

const codesOf = ({ concerns }: { concerns: { code: string }[] }): string[] => concerns.map(({ code }) => code);

/** How a band stands to the truth on each day: the share of days that it covers, its usual error and its usual width. */
function judge({ time, informed }: Drift, band: Band | null, truth: number[]) {
  const dayOf = (moment: string | number): number =>
    typeof moment === "number" ? Math.ceil(moment) - 1 : (Date.parse(moment) - Date.parse(dateOf(0))) / 864e5;
  const rows = [...time.keys()].filter((row) => row < informed && dayOf(time[row]) >= 0);
  const { estimate, lower, upper } = band!;
  const at = (row: number): number => truth[dayOf(time[row])];
  return {
    coverage: mean(rows.map((row) => Number(lower[row] <= at(row) && at(row) <= upper[row]))),
    error: median(rows.map((row) => Math.abs(Math.log(estimate[row] / at(row))))),
    width: median(rows.map((row) => upper[row] / lower[row])),
  };
}

function expectFollows(drift: Drift, band: Band | null, truth: number[], mostError = 0.08): void {
  const { coverage, error, width } = judge(drift, band, truth);
  expect(coverage).toBeGreaterThan(0.85);
  expect(error).toBeLessThan(mostError);
  expect(width).toBeLessThan(2);
}

function expectHolds({ lower, upper }: Estimate, truth: number): void {
  expect(lower).toBeLessThan(truth);
  expect(upper).toBeGreaterThan(truth);
}

describe("Rt is covered", () => {
  test.each([1, 2, 3])("through a lockdown, which is found within three days (seed %d)", (seed) => {
    const { infections, rt } = randomOutbreak({ days: 70, reproduction: lockdown, seed });
    const { drift, outcomes, parameters } = drifting(seriesOf(reportsOf(infections, seed)));
    expectFollows(drift, drift.rt, rt);
    expect(drift.changes).toHaveLength(1);
    expect(Math.abs(Number(drift.changes[0]) - 30)).toBeLessThanOrEqual(3);
    expectHolds(parameters.R0, 2.2);
    expectHolds(outcomes!.infected!, sum(infections));
    expect([outcomes!.peak, outcomes!.finalSize]).toEqual([null, null]);
  });

  test("through four waves", () => {
    const reproduction = (time: number): number => (time < 20 ? 2 : 1.04 + 0.4 * Math.cos((time - 20) / 11));
    const { infections, rt } = randomOutbreak({ days: 280, reproduction });
    const row = drifting(seriesOf(reportsOf(infections)));
    expectFollows(row.drift, row.drift.rt, rt);
    expect(row.supported).toBe(true);
  });

  test.each([
    ["weekly", [7, 14, 21, 28, 35, 42, 49, 56, 63, 70]],
    ["uneven", [3, 6, 8, 13, 14, 19, 22, 27, 29, 33, 34, 40, 44, 47, 53, 55, 60, 66, 70]],
  ])("from %s totals", (_, time) => {
    const daily = reportsOf(locked.infections);
    const totals = time.map((end, row) => sum(daily.slice(time[row - 1] ?? 0, end)));
    const { drift } = drifting(seriesOf(totals, { time }));
    expectFollows(drift, drift.rt, locked.rt, 0.12);
  });

  test("across a gap of twelve days, where the band of infections widens", () => {
    const { drift } = drifting(
      seriesOf(reportsOf(locked.infections).map((count, day) => (day >= 42 && day < 54 ? null : count))),
    );
    expectFollows(drift, drift.rt, locked.rt);
    const widthAt = (day: number): number =>
      drift.infections.upper[drift.time.indexOf(day as never)] /
      drift.infections.lower[drift.time.indexOf(day as never)];
    expect(widthAt(48)).toBeGreaterThan(widthAt(40));
  });

  test("through holidays, a weekly rhythm and a backlog", () => {
    const factors = [0.7, 1, 1.2, 1.3, 1.2, 0.9, 0.7];
    const values = reportsOf(locked.infections.map((count, day) => count * factors[day % 7]));
    for (const day of [24, 45, 46]) [values[day], values[day + 1]] = [0, values[day] + values[day + 1]];
    values[58] += 20 * values[57];
    const row = drifting(dated(values), { ...KNOWN, weekday: true });
    expectFollows(row.drift, row.drift.rt, locked.rt);
    expect(codesOf(row)).toEqual(expect.arrayContaining(["skipped-reports", "backlogs"]));
    row.curves[0].weekdayFactors!.forEach((factor, day) =>
      expect(Math.abs(factor / factors[day] - 1)).toBeLessThan(0.15),
    );
  });

  const waves = randomOutbreak({
    days: 280,
    reproduction: (time) => (time < 30 ? 1.8 : 1 + 0.2 * Math.cos(time / 15)),
  });

  test("when the weekly pattern of reports changes over the months", () => {
    const factorsAt = (day: number) => [1, 1, 1, 1, 1, -2.5, -2.5].map((share) => 1 + (0.2 * share * day) / 280);
    const counts = waves.infections.map((count, day) => count * factorsAt(day)[day % 7]);
    const row = drifting(dated(reportsOf(counts, 1, REPORTING, 500)), { ...KNOWN, weekday: true });
    expectFollows(row.drift, row.drift.rt, waves.rt);
    // One pattern throughout would put the weekend at 0.75, and not 0.55.
    row.curves[0].weekdayFactors!.forEach((factor, day) =>
      expect(Math.abs(factor - factorsAt(252)[day])).toBeLessThan(0.08),
    );
  });

  test("through holidays on which a third of cases go unreported", () => {
    const isHoliday = (day: number) => day % 40 >= 35;
    const counts = waves.infections.map((count, day) => count * (isHoliday(day) ? 0.67 : 1));
    const row = drifting(dated(reportsOf(counts, 1, REPORTING, 500)));
    expectFollows(row.drift, row.drift.rt, waves.rt);
    expect(row.parameters.reportingLulls.lower).toBeGreaterThan(0.05);
    expect(codesOf(row)).not.toContain("wild-lulls");
    const wild = waves.infections.map((count, day) => count * (day % 10 < 5 ? 0.4 : 1.6));
    expect(codesOf(drifting(dated(reportsOf(wild))))).toContain("wild-lulls");
  });

  test("from cases and deaths with their own delays, whose ratio is found", () => {
    const chances = (meanDelay: number, shape: number): number[] => {
      const density = Array.from({ length: 50 }, (_, lag) => lag ** (shape - 1) * Math.exp((-lag * shape) / meanDelay));
      return density.map((height) => height / sum(density));
    };
    const cases = seriesOf(reportsOf(delayedBy(locked.infections, chances(5, 4))), { name: "cases" });
    const deaths = seriesOf(reportsOf(delayedBy(locked.infections, chances(15, 6)), 2, 0.01), { name: "deaths" });
    const { drift, parameters } = drifting([cases, deaths], { ...KNOWN, delay: ["gamma(5, 4)", "gamma(15, 6)"] });
    expectFollows(drift, drift.rt, locked.rt);
    expectHolds(parameters.reporting2, 0.01);
    expect(drift.time.length - drift.informed).toBeGreaterThanOrEqual(5);
  });

  test("from two series, which fix the number infected only if one's share is known", () => {
    const both = (seed: number) =>
      [0.1, 0.01].map((share, index) =>
        seriesOf(reportsOf(locked.infections, 2 * seed + index + 1, share), { name: ["cases", "deaths"][index] }),
      );
    const open = drifting(both(0), { drift: true, set: { infectiousPeriod: 5 } });
    expectHolds(open.outcomes!.infected!, sum(locked.infections));
    expectHolds(open.parameters.reporting2, 0.01);
    const shares = [0, 1, 2, 3, 4, 5].map(
      (seed) =>
        drifting(both(seed), { drift: true, set: { infectiousPeriod: 5, reporting2: 0.01 } }).parameters.reporting,
    );
    expect(shares.filter(({ lower, upper }) => lower! < 0.1 && upper! > 0.1).length).toBeGreaterThanOrEqual(5);
    for (const { lower, upper } of shares) expect(upper! / lower!).toBeLessThan(1.5);
  });

  test("from hospital beds, with a warning that they are not the infectious", () => {
    const row = drifting(seriesOf(reportsOf(locked.infectious), { kind: "prevalence", name: "in_hospital" }));
    expectFollows(row.drift, row.drift.rt, locked.rt);
    expect(codesOf(row)).toContain("occupancy");
  });

  test("from prevalence", () => {
    const { drift } = drifting(seriesOf(reportsOf(locked.infectious, 1, REPORTING, 200), { kind: "prevalence" }));
    expectFollows(drift, drift.rt, locked.rt);
  });

  test.each(["poisson", "lognormal", "least-squares"] as const)("with %s noise", (noise) => {
    const values = reportsOf(locked.infections, 1, REPORTING, noise === "lognormal" ? 50 : 1e9);
    const { drift } = drifting(seriesOf(values), { ...KNOWN, noise });
    expectFollows(drift, drift.rt, locked.rt);
  });

  test.each([
    ["sir-delay", { infectiousPeriod: 10 }, (age: number) => Math.min(1, age / 10)],
    [
      "renewal",
      { infectiousPeriod: 5, generationVariation: Math.SQRT1_2 },
      (age: number) => 1 - (1 + 0.4 * age) * Math.exp(-0.4 * age),
    ],
    [
      // The profile is age^(−1/2) · exp(−age / 10), whose integral is an error function (Winitzki's form).
      "sir-fractional-infectivity",
      { infectiousPeriod: 10, order: 0.5 },
      (age: number) => Math.sqrt(-Math.expm1((-(age / 10) * (4 / Math.PI + 0.0147 * age)) / (1 + 0.0147 * age))),
    ],
  ])("in %s", (name, set, done) => {
    const { infections, rt } = randomOutbreak({ days: 70, reproduction: lockdown, done });
    const options = { drift: true, set: { ...set, reporting: REPORTING } };
    const { drift, outcomes } = drifting(seriesOf(reportsOf(infections)), options, builtinModel(name));
    expectFollows(drift, drift.rt, rt);
    expectHolds(outcomes!.R0!, 2.2);
  });
});

describe("on top of drift", () => {
  test("a power law's exponent is found, and there is then no Rt", () => {
    const { infections } = randomOutbreak({ days: 90, reproduction: () => 9, exponent: 0.8, population: 5e7 });
    const options = { drift: true, set: { ...KNOWN.set, susceptibleExponent: 1 } };
    const series = seriesOf(reportsOf(infections, 1, REPORTING, 200), { population: 5e7 });
    const { parameters, drift } = drifting(series, options, builtinModel("sir-power"));
    expectHolds(parameters.infectedExponent, 0.8);
    expect(parameters.infectedExponent.upper).toBeLessThan(1);
    expect(drift.rt).toBeNull();
  });

  test.each([1, 2])("no drift is found where there is none (seed %d)", (seed) => {
    const { infections, rt } = randomOutbreak({ days: 100, reproduction: () => 1.8, seed });
    const { drift, parameters } = drifting(seriesOf(reportsOf(infections, seed)));
    expectFollows(drift, drift.rt, rt, 0.04);
    expect(drift.changes).toEqual([]);
    expect(Math.max(...drift.paths[0].estimate.map((factor) => Math.abs(Math.log(factor))))).toBeLessThan(0.1);
    expect(parameters.driftRough.estimate).toBeLessThan(0.05);
  });

  test("a search that fails where immunity runs out does not win over one that converged", () => {
    const set = { infectiousPeriod: 5, orderS: 0.9, orderI: 0.9, orderR: 0.9 };
    const series = seriesOf(reportsOf(locked.infections), { population: 500_000 });
    const { logLikelihood, outcomes } = drifting(series, { drift: true, set }, builtinModel("sir-caputo"));
    expect(logLikelihood).toBeLessThan(0);
    expect(outcomes!.R0!.lower).toBeGreaterThan(1);
    expect(outcomes!.infected!.upper).toBeLessThanOrEqual(500_000);
  });

  test("a survey gives the share reported, which the counts alone leave open", () => {
    const series = seriesOf(reportsOf(locked.infections, 1, 0.08));
    const options = { drift: true, set: { infectiousPeriod: 5 } };
    const positive = Math.round((20_000 * sum(locked.infections.slice(0, 60))) / POPULATION);
    const surveyed = drifting(series, { ...options, surveys: [{ date: 60, tested: 20_000, positive }] });
    const ratioOf = ({ lower, upper }: Estimate): number => upper! / lower!;
    expectHolds(surveyed.parameters.reporting, 0.08);
    expect(ratioOf(surveyed.parameters.reporting)).toBeLessThan(1.8);
    const alone = drifting(series, options);
    expect(ratioOf(alone.parameters.reporting)).toBeGreaterThan(8);
    expect(codesOf(alone)).toContain("reporting-prior");
    expect(codesOf(surveyed)).not.toContain("reporting-prior");
  });

  test("a survey's lag is told, and is a caution where infections grew fast during it", () => {
    const series = dated(reportsOf(locked.infections));
    const concernsOn = (day: number) => {
      const positive = Math.round((POPULATION / 10) * (sum(locked.infections.slice(0, day - 13)) / POPULATION));
      const surveys = [{ date: dateOf(day), tested: POPULATION / 10, positive }];
      return drifting(series, { ...KNOWN, surveys }).concerns.filter(({ code }) => code.startsWith("survey"));
    };
    expect(concernsOn(68).map(({ code }) => code)).toEqual(["survey-lag"]);
    const [{ code, facts }] = concernsOn(32);
    const growth = sum(locked.infections.slice(0, 33)) / sum(locked.infections.slice(0, 19));
    expect(code).toBe("survey-in-growth");
    expect(Math.abs(Math.log(Number(facts.growth) / growth))).toBeLessThan(0.25);
  });
});

describe("a parameter with the drift key", () => {
  const fileWith = (parameters: object, more: object = {}): Model =>
    modelOf({
      parameters: {
        population: POPULATION,
        initialInfected: { value: 10, min: 0, fit: true },
        transmission: { value: 0.3, min: 0, fit: true },
        recoveryRate: 0.2,
        ...parameters,
      },
      compartments: { S: "population - initialInfected", I: "initialInfected", R: 0 },
      flows: {
        infection: { from: "S", to: "I", rate: "transmission * S * I / population" },
        recovery: { from: "I", to: "R", rate: "recoveryRate * I" },
      },
      observe: { incidence: "infection", prevalence: "I" },
      ...more,
    });
  const everyone = { set: { reporting: 1, reporting2: 1 } };

  test("follows a recovery rate that doubles", () => {
    const rateAt = (time: number): number => 0.2 + 0.2 / (1 + Math.exp((40 - time) / 6));
    const { infections, infectious } = randomOutbreak({
      days: 80,
      reproduction: () => 1.8,
      period: (time) => 1 / rateAt(time),
    });
    const series = [
      seriesOf(reportsOf(infections, 1, 1)),
      seriesOf(reportsOf(infectious, 2, 1), { kind: "prevalence" }),
    ];
    const model = fileWith({ recoveryRate: { value: 0.1, min: 0, fit: true, drift: true } });
    const { drift, parameters } = drifting(series, everyone, model);
    expect(drift.paths.map(({ parameter }) => parameter)).toEqual(["recoveryRate"]);
    expectFollows(
      drift,
      drift.paths[0],
      infections.map((_, day) => rateAt(day + 0.5)),
    );
    expectHolds(parameters.transmission, 0.36);
    expect(drift.rt).toBeNull();
  });

  test("follows transmission itself, with a band as narrow as that of Rt", () => {
    const model = fileWith({ transmission: { value: 0.3, min: 0, fit: true, drift: true } });
    const { drift } = drifting(seriesOf(reportsOf(locked.infections)), { set: { reporting: REPORTING } }, model);
    const path = judge(
      drift,
      drift.paths[0],
      locked.rt.map((_, day) => lockdown(day + 0.5) / 5),
    );
    expect(path.coverage).toBeGreaterThan(0.85);
    expect(path.width).toBeCloseTo(judge(drift, drift.rt, locked.rt).width, 1);
  });

  test("follows a share that is tested, beside drifting transmission", () => {
    const shareAt = (time: number): number => 0.1 + 0.4 / (1 + Math.exp((35 - time) / 10));
    const shares = locked.infections.map((_, day) => shareAt(day + 0.5));
    const tested = locked.infections.map((count, day) => count * shares[day]);
    const model = fileWith(
      { share: { value: 0.3, min: 0, max: 1, fit: true, drift: true } },
      {
        compartments: { S: "population - initialInfected", I: "initialInfected", R: 0, T: 0 },
        flows: {
          infection: { from: "S", to: "I", rate: "transmission * S * I / population" },
          recovery: { from: "I", to: "R", rate: "recoveryRate * I" },
          testing: { to: "T", rate: "share * infection" },
        },
      },
    );
    const series = [seriesOf(reportsOf(locked.infections, 1, 1)), seriesOf(reportsOf(tested, 2, 1))];
    const { drift } = drifting(series, { ...everyone, drift: true, observe: ["infection", "testing"] }, model);
    expectFollows(drift, drift.paths[1], shares);
    expectFollows(
      drift,
      drift.paths[0],
      shares.map((_, day) => lockdown(day + 0.5) / 2.2),
      0.12,
    );
  });
});

describe("bad input", () => {
  const series = seriesOf(reportsOf(locked.infections));
  const survey = { date: 50, tested: 1000, positive: 20 };
  const messageOf = (work: () => unknown): string => {
    try {
      work();
    } catch (error) {
      return withFlags((error as { text: string }).text);
    }
    return "no error";
  };

  test.each<[string, Series, FitOptions, RegExp]>([
    ["too few points", seriesOf([1, 3, 4, 9, 15]), KNOWN, /Too few points.*only 5/],
    [
      "a survey after the data",
      series,
      { ...KNOWN, surveys: [{ ...survey, date: 200 }] },
      /outside the time of the data/,
    ],
    [
      "a survey before the data",
      series,
      { ...KNOWN, surveys: [{ ...survey, date: -9 }] },
      /outside the time of the data/,
    ],
    [
      "a survey without a population",
      { ...series, population: undefined },
      { ...KNOWN, surveys: [survey] },
      /Give --population/,
    ],
    ["a survey without drift", series, { surveys: [survey] }, /Add --drift/],
    ["a survey with its counts swapped", series, { ...KNOWN, surveys: [{ ...survey, tested: 10 }] }, /swapped/],
    ["a posterior", series, { ...KNOWN, method: "bayes" }, /--method/],
    ["a bootstrap", series, { ...KNOWN, method: "bootstrap" }, /--method/],
  ])("%s is refused with a remedy", (_, data, options, message) => {
    expect(messageOf(() => fit(sir, data, options))).toMatch(message);
  });

  test("drift in an argument of gamma(…) is refused, with the laws that allow it", () => {
    const document = {
      parameters: { beta: { value: 0.4, fit: true }, stay: { value: 5, drift: true } },
      compartments: { S: 1e6, I: 10, R: 0 },
      flows: {
        infection: { from: "S", to: "I", rate: "beta * S * I / 1e6" },
        recovery: { from: "I", to: "R", after: "gamma(stay, 2.5)" },
      },
      observe: { incidence: "infection" },
    };
    expect(messageOf(() => fit(modelOf(document), series))).toMatch(/gamma\(…\).*erlang/);
  });
});

test("the command gives the same on one thread and two, and in a sweep", () => {
  const cwd = scratchFolder();
  const [north, south] = [1, 2].map((seed) => reportsOf(locked.infections.slice(0, 50), seed));
  const rowsOf = (values: number[], region = ""): string =>
    values.map((count, day) => `${region}${dateOf(day)},${count}\n`).join("");
  writeFileSync(join(cwd, "one.csv"), `date,cases\n${rowsOf(north)}`);
  writeFileSync(join(cwd, "two.csv"), `region,date,cases\n${rowsOf(north, "north,")}${rowsOf(south, "south,")}`);
  const flags = ["--drift", "--generation-time", 5, "--population", POPULATION];
  const [one, two] = [1, 2].map((threads) =>
    epikinJson(["fit", "one.csv", ...flags, "--model", "sir", "--model", "sir-delay", "--threads", threads], { cwd }),
  );
  expect(two.fits).toEqual(one.fits);
  const swept = epikinJson(["sweep", "fit", "two.csv", "--region", "all", ...flags], { cwd });
  const own = one.fits.find(({ model }: { model: string }) => model === "sir");
  expect(swept.rows.map(({ region }: { region: string }) => region)).toEqual(["north", "south"]);
  expect(swept.rows[0]).toMatchObject({ R0: own.parameters.R0.estimate, infected: own.outcomes.infected.estimate });
});

test("the view shows intervals, priors and paths, and no outcome that drift leaves open", () => {
  const result = fit(sir, seriesOf(reportsOf(locked.infections)), { drift: true, generationTime: 5 });
  const [{ drift, parameters }] = result.fits;
  const view = fitView(result);
  const text = JSON.stringify(view.summary!().blocks.filter(({ type }) => type !== "charts"));
  expect(text).toContain(`${parameters.R0.lower!.toPrecision(3).replace(/0$/, "")} to `);
  for (const label of ["Infected so far", "Wander of transmission", "Prior of", "Sudden changes"])
    expect(text).toContain(label);
  expect(text).not.toMatch(/driftRough|Peak infected|Final size/);
  const { marks } = view.charts!().find(({ y }) => y.label === "Rt")!;
  expect(marks).toContainEqual({ type: "rule", y: 1 });
  expect(marks).toContainEqual({ type: "span", from: drift!.time[drift!.informed - 1], to: 70 });
  const { columns, rows } = view.table!();
  const rt = rows.filter((row) => row[columns.indexOf("quantity")] === "Rt");
  expect(rt.map((row) => row[columns.indexOf("expected")])).toEqual(drift!.rt!.estimate);
  expect(new Set(rows.map(({ length }) => length))).toEqual(new Set([columns.length]));
});
