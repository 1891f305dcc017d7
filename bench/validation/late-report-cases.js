// The series on which nowcasts are scored. Each set is a list of { series, latest, final }, where `final` maps a date
// to its eventual count and `latest` is how many of the last rows are scored.
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { randomBinomial, randomGamma, randomLcg, randomNormal, randomPoisson } from "d3-random";
import { data } from "../measure.js";
import { readRegions, readSeries } from "./nowcast-source.js";

const DAY = 86_400_000;
export const after = (date, days) => new Date(Date.parse(date) + days * DAY).toISOString().slice(0, 10);
export const every = (first, days, count) => Array.from({ length: count }, (_, index) => after(first, index * days));
export const fileOf = (rows) => rows.join("\n");

function rowsOf(path) {
  const bytes = readFileSync(data(path));
  const lines = String(path.endsWith(".gz") ? gunzipSync(bytes) : bytes).trim();
  return lines.split(/\r?\n/).map((line) => line.replaceAll('"', "").split(","));
}

/** Rows of a date, a date of report and a count, cut at each of `dates`. */
async function cut([header, ...rows], dates, latest) {
  const final = new Map();
  for (const [date, , count = 1] of rows) final.set(date, (final.get(date) ?? 0) + Number(count));
  const cases = [];
  for (const asOf of dates) {
    const series = await readSeries(fileOf([header, ...rows.filter((row) => row[1] <= asOf)]), { asOf });
    cases.push({ series, latest, final });
  }
  return cases;
}

export const lateReports = (file, dates, latest) => cut(rowsOf(`late-reports/${file}`), dates, latest);

/** As a small age group would have them: each case is kept with this chance. */
function thinned(file, chance, dates, latest) {
  const binomial = randomBinomial.source(randomLcg(0.5));
  const [header, ...rows] = rowsOf(`late-reports/${file}`);
  const kept = rows.map(([date, reported, count]) => [date, reported, binomial(Math.max(0, count), chance)()]);
  return cut([header, ...kept.filter((row) => row[2] > 0)], dates, latest);
}

/** Every state at every second copy from the fifth, against the last copy, which is at least six weeks later. */
export async function hub(name) {
  const file = readFileSync(data(`hubs/${name}/as-of.csv.gz`));
  const states = (await readRegions(file, { region: "all" })).filter(({ triangle }) => triangle);
  const dates = states[0].triangle.copies.slice(4, -6).filter((_, index) => index % 2 === 0);
  const finals = new Map(
    states.map(({ region, time, values }) => [region, new Map(time.map((date, row) => [date, values[row]]))]),
  );
  const cases = [];
  for (const asOf of dates)
    for (const series of await readRegions(file, { region: "all", asOf }))
      if (series.triangle && !/^(US|United States)$/.test(series.region))
        cases.push({ series, latest: 1, final: finals.get(series.region) });
  return cases;
}

/**
 * Simulated daily waves of about `size` cases a day, with gamma delays of shape 2 whose mean on the day of the event is
 * `delay(day)`. Sunday's reports come on Monday, and a share `withdrawn` of the cases is struck out within ten days.
 */
export async function simulated({ days = 100, size = 100, delay = () => 5, withdrawn = 0, runs = 40 }) {
  const cases = [];
  for (let run = 1; run <= runs; run++) {
    const random = randomLcg(run / (runs + 1));
    const [gamma, poisson] = [randomGamma.source(random), randomPoisson.source(random)];
    const [normal, binomial] = [randomNormal.source(random)(), randomBinomial.source(random)];
    const [dates, changes] = [every(after("2024-01-01", run), 1, days + 150), new Map()];
    const report = (day, when, change) => {
      const key = `${dates[day]},${dates[when + Number((when + run) % 7 === 6)]}`;
      changes.set(key, (changes.get(key) ?? 0) + change);
    };
    for (let day = 0, level = 0, growth = 0.04 * normal(); day < days; day++) {
      level += growth = 0.97 * growth - 0.001 * level + 0.008 * normal();
      const count = poisson(size * Math.exp(level) * gamma(50, 1 / 50)())();
      const [wait, struck] = [gamma(2, delay(day) / 2), binomial(count, withdrawn)()];
      report(day, day, 0);
      for (let each = 0; each < count; each++) {
        const when = day + Math.min(120, Math.floor(random() + wait()));
        report(day, when, 1);
        if (each < struck) report(day, when + 2 + Math.floor(8 * random()), -1);
      }
    }
    const rows = [...changes].map(([key, count]) => [...key.split(","), count]);
    cases.push(...(await cut([["reference_date", "report_date", "count"], ...rows], [dates[days - 1]], 7)));
  }
  return cases;
}

const [ADMISSIONS, DENGUE] = ["germany_covid19_admissions_2021.csv.gz", "puerto_rico_dengue_1990s.csv.gz"];

export const SETS = {
  "admissions, the peer's dates": () => lateReports(ADMISSIONS, every("2021-08-10", 6, 24), 7),
  "admissions, other dates": () => lateReports(ADMISSIONS, every("2021-05-20", 3, 75), 7),
  "admissions, thinned to 3%": () => thinned(ADMISSIONS, 0.03, every("2021-05-20", 5, 45), 7),
  "dengue, the peer's dates": () => lateReports(DENGUE, every("1991-01-06", 105, 30), 2),
  "dengue, other dates": () => lateReports(DENGUE, every("1990-07-01", 21, 160), 2),
  "HUS, 27 May to 15 June": () => lateReports("germany_hus_2011_line_list.csv", every("2011-05-27", 1, 20), 7),
  "FluSight 2023": () => hub("flusight-2023"),
  "FluSight 2024": () => hub("flusight-2024"),
  "COVID-19 hub 2024": () => hub("covid-2024"),
  "simulated, steady delay": () => simulated({}),
  "simulated, 5 cases a day": () => simulated({ size: 5 }),
  "simulated, delay falls from 9 to 4 days": () => simulated({ delay: (day) => 9 - day / 20 }),
  "simulated, delay rises from 4 to 9 days": () => simulated({ delay: (day) => 4 + day / 20 }),
  "simulated, a fifth withdrawn": () => simulated({ delay: () => 2, withdrawn: 0.2 }),
  "simulated, 14 days old": () => simulated({ days: 14, delay: () => 7 }),
};
