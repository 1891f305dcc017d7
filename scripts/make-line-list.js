// Writes examples/line-list.csv: a simulated outbreak that doubles every 14 days, as it was known on 16 March 2025.
import { writeFileSync } from "node:fs";
import { randomGamma, randomLcg, randomPoisson } from "d3-random";

const DAYS = 70;
const source = randomLcg(0.2025);
const gamma = (mean, shape) => randomGamma.source(source)(shape, mean / shape);
const [toReport, toAdmission, toDeath] = [gamma(6, 3), gamma(5, 3), gamma(14, 4)];
const date = (time) =>
  time < DAYS ? new Date(Date.UTC(2025, 0, 6 + Math.floor(time))).toISOString().slice(0, 10) : "";

const rows = [];
for (let day = 0; day < DAYS; day++) {
  for (let left = randomPoisson.source(source)(1.5 * 2 ** (day / 14))(); left > 0; left--) {
    const onset = day + source();
    const report = onset + toReport();
    const admission = source() < 0.25 ? onset + toAdmission() : Infinity;
    const death = source() < 0.1 ? onset + toDeath() : Infinity;
    // Nobody is admitted after dying, and nobody is listed before being reported.
    const times = [onset, report, admission < death ? admission : Infinity, death];
    if (report < DAYS) rows.push(times);
  }
}
rows.sort((a, b) => a[1] - b[1]);
const lines = rows.map((times, row) => `${row + 1},${times.map(date).join(",")}\n`);
const header = "id,onset_date,report_date,admission_date,death_date\n";
writeFileSync(new URL("../examples/line-list.csv", import.meta.url), header + lines.join(""));
