// node bench/validation/incomplete-tails.js
// How often the last counts of a series with one date are taken to be incomplete, where they are and where they are not.
import { readdirSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { randomGamma, randomLcg, randomPoisson } from "d3-random";
import { data } from "../measure.js";
import { courses, outbreak } from "./drifting-outbreaks.js";
import { every } from "./late-report-cases.js";
import { incompleteTail, readRegions, readSeries, timeAxis } from "./nowcast-source.js";

const DATES = every("2024-01-01", 1, 200);
const range = (count) => Array.from({ length: count }, (_, index) => index);
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const daily = (values) => ({ kind: "incidence", time: DATES.slice(0, values.length), values, timeName: "date" });
const first = (series, rows) => ({
  ...series,
  time: series.time.slice(0, rows),
  values: series.values.slice(0, rows),
  spans: series.spans?.slice(0, rows),
});

function weekly(series) {
  const ends = range(series.time.length).filter((row) => row >= 6 && (series.time.length - 1 - row) % 7 === 0);
  const values = ends.map((row) => total(series.values.slice(row - 6, row + 1)));
  return { ...series, time: ends.map((row) => series.time[row]), values, spans: undefined };
}

/** As the reader gives a line list: it ends at its last case. */
const asList = (series) => ({
  ...first(series, series.values.findLastIndex((value) => value > 0) + 1),
  decisions: ["Each row is one case."],
});
const byOnset = (series) => ({ ...series, timeName: "onset" });

/** Cases by onset that grow by `growth` a day to `size` a day, of which those reported by the last day are counted. */
const truncated = (size, growth) =>
  range(100).map((run) => {
    const random = randomLcg((run + 1) / 101);
    const [poisson, gamma] = [randomPoisson.source(random), randomGamma.source(random)];
    const shape = [2, 4, 9][run % 3];
    const wait = gamma(shape, 6 / shape);
    return daily(
      range(63).map((day) => {
        const count = poisson(size * Math.exp(growth * (day - 62)) * gamma(50, 1 / 50)())();
        return range(count).filter(() => day + random() + wait() < 63).length;
      }),
    );
  });

function simulatedComplete(names) {
  const whole = range(12).flatMap((seed) => names.map((name) => outbreak(seed + 1, name).series));
  return whole.flatMap((series) => range(16).map((cut) => first({ ...series, timeName: "date" }, 40 + 5 * cut)));
}

async function countries() {
  const folder = data("jhu/2023-03-09");
  const files = readdirSync(folder).map((name) => ({ name, content: readFileSync(`${folder}/${name}`) }));
  const all = await readRegions(files, { region: "all" });
  const cuts = all.flatMap((series, index) => range(12).map((cut) => first(series, 60 + (index % 59) + 59 * cut)));
  return cuts.filter(({ values }) => total(values.slice(-28)) >= 100);
}

async function classics() {
  const names = ["bombay_plague_1905_weekly_deaths", "flu_baltimore_1918_daily", "measles_hagelloch_1861_daily"];
  return Promise.all(names.map((name) => readSeries(readFileSync(data(`classic/${name}.csv`)))));
}

export async function sets() {
  const all = {};
  const forms = (name, series) => {
    all[`${name}: table, "date"`] = series;
    all[`${name}: list, "date"`] = series.map(asList);
    all[`${name}: list, "onset"`] = series.map(asList).map(byOnset);
    all[`${name}: weekly table, "date"`] = series.map(weekly);
    all[`${name}: weekly table, "onset"`] = series.map(weekly).map(byOnset);
  };
  for (const size of [300, 30, 10]) forms(`late, growing to ${size} a day`, truncated(size, 0.07));
  forms("late, steady at 30 a day", truncated(30, 0));
  forms("complete, simulated", simulatedComplete(Object.keys(courses)));
  forms("complete, simulated lockdowns", simulatedComplete(["lockdown"]));
  all["complete, JHU countries"] = await countries();
  all["complete, JHU countries as new counts"] = all["complete, JHU countries"].map((series) => ({
    ...series,
    decisions: [],
  }));
  all["complete, JHU countries as new counts, weekly"] = all["complete, JHU countries as new counts"].map(weekly);
  all["complete, classic outbreaks"] = await classics();
  all["complete, classic outbreaks at every date"] = all["complete, classic outbreaks"].flatMap((series) =>
    range(series.time.length - 8).map((cut) => first(series, 9 + cut)),
  );
  return all;
}

export function rates(all) {
  const tails = all.map((series) => incompleteTail(series, timeAxis(series))).filter(Boolean);
  const marked = tails.filter(({ look }) => look !== "paused").map(({ rows }) => rows);
  const percent = (count) => `${((100 * count) / all.length).toFixed(1)}%`;
  return {
    series: all.length,
    "one row": percent(marked.filter((rows) => rows === 1).length),
    "more rows": percent(marked.filter((rows) => rows > 1).length),
    "median rows": marked.toSorted((a, b) => a - b)[marked.length >> 1] ?? 0,
  };
}

if (import.meta.url === pathToFileURL(process.argv[1]).href)
  console.table(Object.fromEntries(Object.entries(await sets()).map(([name, all]) => [name, rates(all)])));
