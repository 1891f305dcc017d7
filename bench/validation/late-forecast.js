// Prints the table of forecasts from incomplete counts in docs/validation/forecasting.md.
import { readFileSync } from "node:fs";
import { forecast, readSeries } from "../../dist/index.js";
import { data } from "../measure.js";

const DAY = 86_400_000;
const shifted = (date, days) => new Date(Date.parse(date) + days * DAY).toISOString().slice(0, 10);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const FILES = [
  ["COVID-19 admissions in Germany", "germany_covid19_admissions_2021.csv.gz", "2021-06-15", 5, 14],
  ["Dengue in Puerto Rico", "puerto_rico_dengue_1990s.csv.gz", "1992-01-05", 84, 30],
];

function weekTotal({ time, values }, end) {
  return values.reduce((sum, value, row) => sum + (time[row] <= end && time[row] > shifted(end, -7) ? value : 0), 0);
}

for (const [title, name, first, every, origins] of FILES) {
  const file = readFileSync(data(`late-reports/${name}`));
  const final = await readSeries(file);
  const rows = { "as reported": [], corrected: [] };
  for (let origin = 0; origin < origins; origin++) {
    const known = await readSeries(file, { asOf: shifted(first, every * origin) });
    const { kind, time, values } = known;
    for (const [label, series] of [
      ["as reported", { kind, time, values }],
      ["corrected", known],
    ]) {
      const { levels, forecasts } = await forecast(series, series === known ? {} : { reportDelay: 0 });
      for (const { quantiles, targetEndDate } of forecasts) {
        const observed = weekTotal(final, targetEndDate);
        rows[label].push({
          score: 2 * mean(quantiles.map((value, at) => (Number(observed < value) - levels[at]) * (value - observed))),
          in50: Number(quantiles[6] <= observed && observed <= quantiles[16]),
          in95: Number(quantiles[1] <= observed && observed <= quantiles[21]),
        });
      }
    }
  }
  for (const [label, own] of Object.entries(rows)) {
    const [score, in50, in95] = ["score", "in50", "in95"].map((key) => mean(own.map((row) => row[key])));
    console.log(
      `| ${title} | ${label} | ${score.toFixed(1)} | ${(100 * in50).toFixed(0)}% | ${(100 * in95).toFixed(0)}% |`,
    );
  }
}
