// Prints the table of peaks in docs/validation/forecasting.md, from submissions to FluSight's past rounds.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readRegions } from "../../dist/index.js";
import { cli, data, measureProcess, median, scratch } from "../measure.js";

const SEASONS = {
  "flusight-2023": ["2023-11-25", "2023-12-16", "2024-01-06", "2024-01-27"],
  "flusight-2024": ["2024-11-23", "2024-12-14", "2025-01-04", "2025-02-01"],
};
const out = join(scratch, "peaks.csv");
const hub = ["--hub", data("hubs/flusight-tasks.json"), "--target", "peak inc flu hosp", "--out", out, "--json"];

for (const [name, rounds] of Object.entries(SEASONS)) {
  const file = data(`hubs/${name}/as-of.csv.gz`);
  const final = await readRegions(readFileSync(file), { region: "all" });
  for (const round of rounds) {
    const { output } = measureProcess(cli, "forecast", file, "--region", "all", "--round", round, ...hub);
    const [first, last] = JSON.parse(output)
      .submission.notes.join()
      .match(/\d{4}-\d\d-\d\d/g)
      .slice(-2);
    const [columns, ...rows] = readFileSync(out, "utf8")
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(","));
    const cell = (row, column) => row[columns.indexOf(column)];
    const scored = final.map(({ region, time, values }) => ({
      peak: Math.max(...values.filter((_, week) => time[week] >= first && time[week] <= last)),
      quantiles: rows.filter((row) => cell(row, "location") === region).map((row) => Number(cell(row, "value"))),
    }));
    const held = scored.filter(({ peak, quantiles }) => quantiles[1] <= peak && peak <= quantiles[21]);
    const share = median(scored.map(({ peak, quantiles }) => quantiles[11] / peak));
    console.log(`| ${round} | ${share.toFixed(2)} | ${((100 * held.length) / scored.length).toFixed(0)}% |`);
  }
}
