import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { pageToHtml, scenarioView } from "../../../src/charts.ts";
import {
  builtinModel,
  builtinModelText,
  fit,
  parseModel,
  readSeries,
  scenario,
  simulate,
  withScenario,
} from "../../../src/index.ts";
import { epikin, epikinJson } from "../../support/command.ts";

const sir = builtinModel("sir");
const ward = (more = "") =>
  parseModel(`
    parameters:
      population: 1e6
      initialInfected: 1000
      severe: { value: 0.04, role: severity }
      stay: { value: 9, unit: day }
    compartments: { S: population - initialInfected, I: initialInfected, H: 0, R: 0, D: 0 }
    define: { admissions: severe * recovery }
    flows:
      infection: { from: S, to: I, rate: 0.4 * S * I / population }
      recovery: { from: I, to: { H: severe, R: 1 - severe }, after: fixed(5) }
      discharge: { from: H, to: { D: 0.2, R: 0.8 }, after: "erlang(stay, 3)" }
    observe: { incidence: infection, prevalence: I }
    ${more}
  `);
const worded = ward("outcomes: { H: { label: beds, total: bed-days }, admissions: admissions, D: deaths }");
const distancing = { scenarios: { distancing: [{ reduce: 0.3, from: 10 }] } };
const page = (result) => scenarioView(result).page();
const lead = (result) => page(result).blocks[0].text;
const cells = (result) => page(result).blocks.find(({ type }) => type === "table").table.rows;

describe("totals", () => {
  test.each([
    [undefined],
    [
      {
        names: ["a", "b"],
        sizes: [4e5, 6e5],
        contacts: [
          [5, 3],
          [2, 6],
        ],
      },
    ],
  ])("admissions, bed-days and deaths follow from the infections, in groups too (%#)", async (ageGroups) => {
    const [{ scenarios }] = (await scenario(worded, distancing, { until: 600, ageGroups })).models;
    for (const { cases, casesAverted, totals } of scenarios) {
      const each = { H: 0.04 * 9, admissions: 0.04, D: 0.04 * 0.2 };
      expect(totals.map(({ label }) => label)).toEqual(["bed-days", "admissions", "deaths"]);
      for (const { name, total, averted } of totals) {
        expect(total.estimate / (cases.estimate + 1000) / each[name]).toBeCloseTo(1, 4);
        expect(averted.estimate / each[name]).toBeCloseTo(casesAverted.estimate, -1.5);
      }
    }
  });

  test("any flow or level can be asked for, and only the time counted is summed", async () => {
    const options = { from: 20, until: 50, totals: ["discharge", "H", "D"] };
    const { totals } = (await scenario(ward(), distancing, options)).models[0].scenarios[0];
    const { states } = simulate(ward(), { until: 50, every: 0.01 });
    expect(totals.map(({ label }) => label)).toEqual(["discharge", "person-days in H", "arrivals in D"]);
    const area = states.H.slice(2000, 5000).reduce((sum, beds, k) => sum + 0.005 * (beds + states.H[2001 + k]), 0);
    const deaths = states.D[5000] - states.D[2000];
    const expected = [deaths / 0.2, area, deaths];
    totals.forEach(({ total }, k) => expect(total.estimate / expected[k]).toBeCloseTo(1, 4));
  });

  test("a vaccine against severe disease alone averts deaths and no infection; one of zero efficacy averts nothing", async () => {
    const vaccine = (severeEfficacy) => [{ vaccinate: 1e9, efficacy: 0, severeEfficacy }];
    const result = await scenario(worded, { scenarios: { severe: vaccine(0.75), idle: vaccine(0) } }, { until: 600 });
    const [baseline, severe, idle] = result.models[0].scenarios;
    expect(Math.abs(severe.casesAverted.estimate)).toBeLessThan(5);
    expect(severe.totals[2].averted.estimate / baseline.cases.estimate).toBeCloseTo(0.75 * 0.008, 5);
    expect({ ...idle, name: "baseline" }).toEqual(baseline);
  });

  test("an unknown name is refused with the nearest", async () => {
    await expect(scenario(worded, distancing, { totals: ["admisions"] })).rejects.toThrow(/"admissions"/);
    await expect(scenario(worded, distancing, { capacity: { h: 5 } })).rejects.toThrow(/"H"/);
    await expect(scenario(worded, distancing, { capacity: { H: [5, -1] } })).rejects.toThrow(/of H/);
  });
});

describe("several capacities", () => {
  test("each gives what it gives alone, and a plan must keep to all", async () => {
    const together = await scenario(worded, distancing, { capacity: { H: [5000, 30000], I: 400000 } });
    const [, plan] = together.models[0].scenarios;
    for (const level of plan.levels)
      for (const { capacity, timeOver, verdict } of level.capacities) {
        const alone = (await scenario(worded, distancing, { watch: level.name, capacity })).models[0].scenarios[1];
        expect(timeOver.estimate).toBeCloseTo(alone.timeOverCapacity.estimate, 6);
        expect(verdict === "within").toBe(alone.peak.estimate <= capacity);
      }
    expect(plan.levels.flatMap(({ capacities }) => capacities.map(({ verdict }) => verdict))).toEqual([
      "over",
      "within",
      "within",
    ]);
    expect(plan.withinCapacity).toBe(false);
    expect(together.capacity).toBe(5000);
  });

  test("the weakest measure is that of the capacity that binds", async () => {
    const weakest = async (capacity) =>
      (await scenario(worded, distancing, { capacity, find: "weakest" })).models[0].scenarios[1].limit.value.estimate;
    const [beds, infected] = [await weakest({ H: 5000 }), await weakest({ I: 50000 })];
    expect(infected).toBeGreaterThan(1.05 * beds);
    expect(await weakest({ H: 5000, I: 50000 })).toBeCloseTo(infected, 3);
  });
});

describe("a peak that is put off past the end", () => {
  test.each([
    ["rising at the end", [{ reduce: 0.7, from: 30, duration: 150 }], 200],
    ["falling at the end", [{ reduce: 0.7, from: 30, duration: 150 }], 150],
    ["held down for years", [{ reduce: 0.62, from: 30, duration: 1500 }], 365],
    [
      "growing very slowly",
      [
        { reduce: 0.59, until: 100 },
        { reduce: 0.57, from: 100 },
      ],
      100,
      1000,
    ],
    ["behind a vaccine that wanes", [{ vaccinate: 1e5, waning: 1000 }], 200],
  ])("is not within capacity when %s", async (_, plan, until, capacity = 50000) => {
    const file = { scenarios: { plan } };
    const result = await scenario([sir, builtinModel("sirs")], file, { capacity, until });
    const own = result.models[0].scenarios[1];
    const { time, states } = simulate(withScenario(sir, file), { until: 4000, tolerance: 1e-9 });
    expect(own.peak.estimate).toBeLessThan(capacity);
    expect(own.withinCapacity).toBe(false);
    expect(result.agreement[1].withinCapacity).toEqual([]);
    const [{ verdict, firstOver }] = own.levels[0].capacities;
    expect(verdict).toBe("put-off");
    expect(Math.abs(firstOver.estimate - time[states.I.findIndex((count) => count > capacity)])).toBeLessThan(2);
    expect(lead(result)).toContain("“plan” only puts the overload off");
    expect(cells(result).flat().join()).not.toMatch(/yes/);
  });

  test("is told also where the value is over capacity already, so that peaks compare", async () => {
    const file = { scenarios: { cut: [{ reduce: 0.45, from: 30, duration: 60 }] } };
    const result = await scenario(sir, file, { parameters: { R0: 1.4 }, capacity: 1e4, until: 180 });
    const [{ peak, laterPeak, capacities }] = result.models[0].scenarios[0].levels;
    expect([capacities[0].verdict, peak.estimate < 4e4]).toEqual(["over", true]);
    expect(laterPeak / 1e6).toBeCloseTo(1 - (1 + Math.log(1.4)) / 1.4, 4);
    expect(
      cells(result)[0]
        .join()
        .match(/later 45,[34]00/g),
    ).toHaveLength(2);
  });

  test("has no unit of time where the models' differ", async () => {
    const weekly = parseModel(builtinModelText("sir").replace("name: sir", "name: weekly").replaceAll("day", "week"));
    const result = await scenario([sir, weekly], distancing, { capacity: 1e5 });
    expect(result.concerns.map(({ code }) => code)).toContain("unlike-time-units");
    expect(lead(result)).not.toMatch(/day|week/);
  });

  test("is called put off only if it comes later than the baseline's", async () => {
    const result = await scenario(
      sir,
      { scenarios: { late: [{ reduce: 0.1, from: 80 }], mild: [{ reduce: 0.5 }] } },
      { capacity: 1e5, until: 20 },
    );
    expect(lead(result)).toContain("“late” goes over capacity");
    expect(
      cells(result)
        .slice(0, 2)
        .map((row) => row.slice(1)),
    ).toEqual([
      [expect.stringMatching(/later 233,000 or more/), expect.any(String), expect.stringMatching(/later 21,500\)/)],
      ["no (over from day 53)", "no (over from day 53)", "yes"],
    ]);
  });

  test("is no answer to a search, whatever the end", async () => {
    const file = { scenarios: { plan: [{ reduce: 0.5 }] } };
    const weakest = async (until) =>
      (await scenario(sir, file, { capacity: 50000, until, find: "weakest" })).models[0].scenarios[1].limit.value
        .estimate;
    expect(await weakest(30)).toBeCloseTo(await weakest(1000), 3);
  });

  test("but waves that return below the capacity are within it", async () => {
    const seasons = { scenarios: { plan: [{ reduce: 0.7, trigger: { on: "I > 20000", off: "I < 5000" } }] } };
    const { models } = await scenario(builtinModel("sirs"), seasons, { capacity: 25000 });
    expect(models[0].scenarios[1].levels[0].capacities[0].verdict).toBe("within");
  });
});

describe("the briefing", () => {
  test("opens with its conclusion, and keeps notes below the table", async () => {
    const plans = {
      scenarios: {
        ...distancing.scenarios,
        "<b>strict</b>": [{ reduce: 0.6, from: 10 }],
        late: [{ reduce: 0.5, from: 900 }],
      },
    };
    const result = await scenario(worded, plans, { capacity: 5000 });
    const { blocks } = page(result);
    expect(blocks.slice(0, 7).map(({ type }) => type)).toEqual([
      "paragraph",
      "cautions",
      "charts",
      "heading",
      "facts",
      "heading",
      "table",
    ]);
    expect(lead(result)).toMatch(
      /^With no measures, the capacity of 5,000 beds is passed around day \d+, and the peak is about [\d,]+ around day \d+\. “<b>strict<\/b>” stays within capacity; “distancing” and “late” go over capacity\. “<b>strict<\/b>” averts about [\d,]+ deaths and about [\d,]+ admissions by day 365\.$/,
    );
    expect(blocks[1].items).toEqual([expect.stringMatching(/"late" no measure acts/)]);
    expect(blocks.findLast(({ type }) => type === "list").items.join()).toMatch(/peak comes before/);
    expect(blocks[4].items[1]).toEqual(["distancing", "Cut transmission by 30% from day 10 on."]);
    expect(pageToHtml(page(result))).not.toContain("<b>");
  });

  test("says where the plans and the models are in doubt", async () => {
    const file = { scenarios: { distancing: [{ reduce: 0.35, from: 10 }] } };
    const result = await scenario([sir, builtinModel("sir-delay")], file, { capacity: 100000 });
    expect(lead(result)).toContain("“distancing” may go over capacity");
    const [own] = result.models;
    const withChance = (chanceWithinCapacity) =>
      lead({
        ...result,
        models: [{ ...own, scenarios: own.scenarios.with(1, { ...own.scenarios[1], chanceWithinCapacity }) }],
      });
    expect(withChance(0.99)).toContain("“distancing” stays within capacity.");
    expect(withChance(0.93)).toContain("“distancing” probably stays within capacity (93% likely).");
    expect(withChance(0.6)).toContain("“distancing” may go over capacity (60% likely to stay within).");
  });

  test("never rounds a peak that is just over capacity onto it", async () => {
    const { peak } = (await scenario(sir, distancing)).models[0].scenarios[1];
    const capacity = Math.floor(peak.estimate / 1000) * 1000;
    const parameters = { population: (1e6 * (capacity + 20)) / peak.estimate };
    const rows = cells(await scenario(sir, distancing, { capacity, parameters }));
    expect(Number(rows[0][2].replaceAll(",", ""))).toBeGreaterThan(capacity);
  });

  test("runs the data into each plan, as the fit would report them", async () => {
    const series = await readSeries(readFileSync("examples/outbreak.csv"), { population: 500000 });
    const saved = fit(builtinModel("sir-change"), series, { set: { infectiousPeriod: 5 }, delay: ["gamma(3, 2)"] });
    const result = await scenario(
      saved,
      { scenarios: { open: [{ change: "transmission", factor: 2 }] } },
      { draws: 40, seed: 1 },
    );
    const [{ values, reports }] = result.models[0].series;
    const [baseline, open] = reports.curves;
    expect(values).toEqual(series.values);
    for (const row of [10, 50, values.length - 1])
      for (const curve of [baseline, open])
        expect(curve.estimate[row] / saved.fits[0].curves[0].trend[row]).toBeCloseTo(1, 2);
    expect(open.lower.at(-1)).toBeGreaterThan(baseline.upper.at(-1));
    const charts = page(result).blocks[2].charts;
    expect(charts.flatMap(({ marks }) => marks).find(({ type }) => type === "points").y).toEqual(series.values);
  });

  test("does not lead with deaths that no series shows", async () => {
    const columns = ["cases", "beds"].map((column) => readSeries(readFileSync("examples/hospital.csv"), { column }));
    const options = { set: { population: 1e6, reporting: 0.4 }, generationTime: 6, starts: 1, intervals: false };
    const saved = fit(builtinModel("seir-hospital"), await Promise.all(columns), options);
    const result = await scenario(saved, { scenarios: { masks: [{ reduce: 0.1 }] } }, { draws: 0 });
    const { totals } = result.models[0].scenarios[1];
    expect(totals.filter(({ assumed }) => assumed).map(({ name }) => name)).toEqual(["intensiveCare", "deaths"]);
    expect(lead(result)).toMatch(/averts about [\d,]+ admissions and about [\d,]+ infections/);
    expect(page(result).blocks[1].items.join()).toContain("intensive-care beds and deaths are only illustrative");
    const roomy = await scenario(
      saved,
      { scenarios: { masks: [{ reduce: 0.1 }] } },
      { draws: 0, capacity: { intensiveCare: 1e5 } },
    );
    expect(lead(roomy)).toMatch(/^No data on intensive-care beds were fitted.*may go over capacity\.$/);
  });

  test("takes capacities and totals on the command line", () => {
    const words = ["scenario", "examples/flatten.yaml", "--model", "seir-hospital", "--capacity"];
    const { models } = epikinJson([...words, "beds=2000", "--capacity", "intensiveCare=200", "--total", "infection"]);
    const [{ levels, totals, cases }] = models[0].scenarios;
    expect(levels.map(({ capacities }) => capacities[0].capacity)).toEqual([2000, 200]);
    expect(totals.at(-1).total).toEqual(cases);
    expect(epikin([...words, "beds=many"]).stderr).toMatch(/--capacity.*number/s);
  });
});
