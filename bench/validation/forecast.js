// Prints the tables of docs/validation/forecasting.md. With --fitted, also those of catalogue models, which take a minute or two.
import { randomBinomial, randomGamma, randomLcg, randomPoisson } from "d3-random";
import { backtest, builtinModel, estimateRt, simulate } from "../../dist/index.js";
import { developmentRegions, origins } from "../development-regions.js";

const percent = (share) => `${(100 * share).toFixed(1)}%`;
const print = (...cells) => console.log(`| ${cells.join(" | ")} |`);
const printScores = (label, { relative, coverage50, coverage95 }) =>
  print(label, relative.toFixed(3), percent(coverage50), percent(coverage95));
const isEnsemble = ({ model }) => model === "ensemble";
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const shifted = (date, days) => new Date(Date.parse(date) + days * 86_400_000).toISOString().slice(0, 10);

async function ensembleScores(regions, options) {
  return (await backtest(regions, { ...origins, models: ["ensemble"], ...options })).models.find(isEnsemble);
}

/** Totals of the weeks that end on Saturdays. */
function weekly({ region, kind, time, values }) {
  const rows = [...time.keys()].filter((row) => row > 6 && new Date(time[row]).getUTCDay() === 6);
  return {
    region,
    kind,
    time: rows.map((row) => time[row]),
    values: rows.map((row) => total(values.slice(row - 6, row + 1))),
  };
}

/** Keeps each case with the chance that leaves about `cases` in all. */
function thinned(series, cases, random) {
  const [binomial, chance] = [randomBinomial.source(random), cases / total(series.values)];
  return { ...series, values: series.values.map((count) => count && binomial(Math.max(0, count), chance)()) };
}

/** Holds cases back, and releases them on 4 days in 10, with stalls of 5 to 20 days about every 100. */
function batched(series, random) {
  let [held, stall] = [0, 0];
  const values = series.values.map((count) => {
    held += count ?? 0;
    if (random() < 0.01) stall = 5 + 15 * random();
    const released = stall-- > 0 || random() > 0.4 ? 0 : held;
    held -= released;
    return released;
  });
  return { ...series, values };
}

/** Scores each origin with only the last `weeks` weeks of data. The baseline has no more than that either. */
async function shortHistoryScores(regions, weeks) {
  const rows = [];
  for (let origin = origins.firstOrigin; origin <= origins.lastOrigin; origin = shifted(origin, 28)) {
    const cut = regions.map(({ region, kind, time, values }) => {
      const range = [time.indexOf(origin) + 1 - 7 * weeks, time.indexOf(origin) + 29];
      return { region, kind, time: time.slice(...range), values: values.slice(...range) };
    });
    rows.push(...(await backtest(cut, { models: ["ensemble"], firstOrigin: origin, lastOrigin: origin })).byRegion);
  }
  const summed = (region, model) =>
    total(rows.filter((row) => row.region === region && row.model === model).map(({ wis }) => wis));
  const logRatios = regions.map(({ region }) => Math.log(summed(region, "ensemble") / summed(region, "baseline")));
  const own = rows.filter(isEnsemble);
  const share = (key) => total(own.map((row) => row[key])) / own.length;
  return {
    relative: Math.exp(total(logRatios) / regions.length),
    coverage50: share("coverage50"),
    coverage95: share("coverage95"),
  };
}

/** Ten simulated SIR outbreaks, each starting on its own weekday, with a fifth of the cases reported. */
function outbreaks(R0, infectiousPeriod, random) {
  const parameters = { population: 5e5, R0, infectiousPeriod };
  const { S } = simulate(builtinModel("sir"), { parameters, until: 400, every: 1 }).states;
  const infections = Array.from({ length: 400 }, (_, day) => Math.max(0, S[day] - S[day + 1]));
  const [poisson, noise] = [randomPoisson.source(random), randomGamma.source(random)(20, 1 / 20)];
  return Array.from({ length: 10 }, (_, run) => {
    const expected = infections.slice(
      run % 7,
      infections.findLastIndex((count) => count >= 10),
    );
    return {
      kind: "incidence",
      time: [...expected.keys()],
      values: expected.map((count) => poisson(0.2 * count * noise())()),
    };
  });
}

/** How often the last window's interval holds the R of a simulated Poisson renewal process. */
function rtCoverage(reproduction, isWeekly, random, runs = 1000) {
  const serialTable = [0, 0.05, 0.15, 0.25, 0.25, 0.15, 0.1, 0.05];
  const poisson = randomPoisson.source(random);
  let held = 0;
  for (let run = 0; run < runs; run++) {
    const values = Array(7).fill(reproduction < 1 ? 200 : 10);
    while (values.length < 42)
      values.push(poisson(reproduction * total(serialTable.map((weight, lag) => lag && weight * values.at(-lag))))());
    const daily = { kind: "incidence", values, time: values.map((_, day) => shifted("2021-01-03", day)) };
    const { lower, upper } = estimateRt(isWeekly ? weekly(daily) : daily, { serialTable }).windows.at(-1);
    held += Number(lower <= reproduction && reproduction <= upper);
  }
  return percent(held / runs);
}

const cases = await developmentRegions();
const { models, byHorizon, byRegion } = await backtest(cases, origins);
console.log("Models");
for (const row of models) printScores(row.model, row);
console.log("\nHorizons");
for (const row of byHorizon.filter(isEnsemble)) printScores(row.horizon, row);
console.log("\nBest and worst regions");
const ranked = byRegion.filter(isEnsemble).toSorted((a, b) => a.relative - b.relative);
for (const row of [ranked[0], ranked.at(-1)]) printScores(row.region, row);

console.log("\nOther origins and kinds of data");
const random = randomLcg(0.5);
for (const days of [4, 7, 14, 21]) {
  const firstOrigin = shifted(origins.firstOrigin, days);
  printScores(`From ${firstOrigin}`, await ensembleScores(cases, { firstOrigin }));
}
printScores("Every week", await ensembleScores(cases, { every: 1 }));
printScores("Weekly totals", await ensembleScores(cases.map(weekly)));
printScores("Deaths", await ensembleScores(await developmentRegions("deaths")));
printScores("Thinned", await ensembleScores(cases.map((series) => thinned(series, 3000, random))));
printScores("Batches", await ensembleScores(cases.map((series) => batched(thinned(series, 1e5, random), random))));
printScores("Six weeks of history", await shortHistoryScores(cases, 6));
printScores(
  "First wave",
  await ensembleScores(cases, { firstOrigin: "2020-03-07", lastOrigin: "2020-06-27", every: 1 }),
);
printScores("Later", await ensembleScores(cases, { firstOrigin: "2022-10-29", lastOrigin: "2023-02-04", every: 1 }));

console.log("\nSimulated outbreaks: R0 and infectious period");
for (const [R0, period] of [
  [1.3, 4],
  [2.5, 8],
  [3, 5],
])
  for (const row of (await backtest(outbreaks(R0, period, random), { models: ["ensemble", "recent-sir"] })).models)
    if (row.model !== "baseline") printScores(`${R0}, ${period} days: ${row.model}`, row);

console.log("\nCoverage of Rt: daily and weekly counts");
for (const R of [0.8, 1, 1.5]) print(R, rtCoverage(R, false, random), rtCoverage(R, true, random));

if (process.argv.includes("--fitted")) {
  console.log("\nCatalogue models, in Italy");
  const italy = cases.find(({ region }) => region === "Italy");
  const fitted = await backtest(italy, { ...origins, models: ["ensemble", "sir", "growth-power", "si-fractal"] });
  for (const row of fitted.models) printScores(`${row.model} (${row.forecasts} forecasts)`, row);
}
