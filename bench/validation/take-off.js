// Prints the figures for take-offs in docs/validation/forecasting.md.
import { readFileSync } from "node:fs";
import { forecast, readRegions } from "../../dist/index.js";
import { data } from "../measure.js";

const file = readFileSync(data("jhu/2020-09-13/time_series_covid19_confirmed_global.csv"));
const countries = (await readRegions(file, { region: "all" })).filter(({ region }) => region < "K");

for (const step of [1, 7]) {
  let [rises, falls, held, forecasts] = [0, 0, 0, 0];
  for (const { time, values, timeName, decisions } of countries) {
    const week = (end) => values.slice(end - 6, end + 1).reduce((sum, value) => sum + value);
    const isSteep = (end) => end >= 21 && end < values.length - 14 && week(end) > Math.max(500, 3 * week(end - 7));
    const end = values.findIndex((_, row) => isSteep(row));
    if (end < 0) continue;
    const rows = [...values.keys()].filter((row) => row >= step && row <= end && (end - row) % step === 0);
    const counts = rows.map((row) => (step === 1 ? values[row] : week(row)));
    const series = { kind: "incidence", time: rows.map((row) => time[row]), values: counts, timeName, decisions };
    const ahead = (await forecast(series, { horizon: 2 })).forecasts;
    for (const { horizon, quantiles } of ahead) {
      forecasts++;
      held += Number(quantiles[1] <= week(end + 7 * horizon) && week(end + 7 * horizon) <= quantiles[21]);
    }
    if (week(end + 7) <= 1.5 * week(end)) continue;
    rises++;
    falls += Number(ahead[0].quantiles[11] < week(end));
  }
  const coverage = `${((100 * held) / forecasts).toFixed(0)}% of ${forecasts}`;
  console.log(`| ${step === 1 ? "Daily counts" : "Weekly totals"} | ${falls} of ${rises} | ${coverage} |`);
}
