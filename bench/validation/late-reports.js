// node bench/validation/late-reports.js [word in the names of the sets]
// Scores nowcasts against the eventual counts, beside a plain chain ladder and the counts as reported.
import { pathToFileURL } from "node:url";
import { SETS } from "./late-report-cases.js";
import { nowcastOf } from "./nowcast-source.js";

const LEVELS = [0.01, 0.025, ...Array.from({ length: 19 }, (_, index) => (index + 1) / 20), 0.975, 0.99];
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const intervalScore = (quantiles, truth) =>
  (2 * total(quantiles.map((quantile, index) => ((truth < quantile) - LEVELS[index]) * (quantile - truth)))) / 23;

/** The last row's multiplier at each age in rows, from the latest 60 counts that were seen at that age and the next. */
function chainLadder({ time, triangle }) {
  const step = Date.parse(time.at(-1)) - Date.parse(time.at(-2));
  const [now, first] = [Date.parse(triangle.copies?.at(-1) ?? triangle.asOf), Date.parse(triangle.copies?.[0] ?? 0)];
  const [before, then] = [Array(41).fill(0), Array(41).fill(0)];
  triangle.time.forEach((date, entry) => {
    const oldest = Math.floor((now - Date.parse(date)) / step);
    const arrival = oldest - Math.floor((now - Date.parse(triangle.reported[entry])) / step + 0.3);
    for (let age = Math.max(0, oldest - 60); age < Math.min(41, oldest); age++) {
      if (now - (oldest - age) * step < first) continue;
      if (arrival <= age) before[age] += triangle.values[entry];
      if (arrival <= age + 1) then[age] += triangle.values[entry];
    }
  });
  return (age) => before.reduce((factor, base, at) => factor * (at >= age && base > 0 ? then[at] / base : 1), 1);
}

export function score(cases) {
  const sums = { count: 0, score: 0, median: 0, ladder: 0, reported: 0, in50: 0, in95: 0, below: 0, ms: 0 };
  for (const { series, latest, final } of cases) {
    const started = process.cpuUsage();
    const nowcast = nowcastOf(series);
    sums.ms += process.cpuUsage(started).user / 1000 / cases.length;
    const { time, values } = nowcast?.series ?? series;
    const ladder = chainLadder(series);
    for (let age = 0; age < latest; age++) {
      const row = time.length - 1 - age;
      const [reported, truth] = [values[row] ?? 0, final.get(time[row]) ?? 0];
      const draws = nowcast?.counts.find((count) => count.row === row)?.draws.toSorted() ?? [reported];
      const quantiles = LEVELS.map((level) => draws[Math.floor(level * draws.length)]);
      sums.count++;
      sums.score += intervalScore(quantiles, truth);
      sums.median += Math.abs(quantiles[11] - truth);
      sums.ladder += Math.abs(reported * ladder(age) - truth);
      sums.reported += Math.abs(reported - truth);
      sums.in50 += quantiles[6] <= truth && truth <= quantiles[16];
      sums.in95 += quantiles[1] <= truth && truth <= quantiles[21];
      sums.below += truth < quantiles[1];
    }
  }
  const percent = (key) => `${((100 * sums[key]) / sums.count).toFixed(0)}%`;
  return {
    counts: sums.count,
    score: Math.round(sums.score),
    "over no correction": Number((sums.score / sums.reported).toFixed(3)),
    "median's error over ladder's": Number((sums.median / sums.ladder).toFixed(2)),
    "in 50%": percent("in50"),
    "in 95%": percent("in95"),
    below: percent("below"),
    ms: Number(sums.ms.toFixed(1)),
  };
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  const table = {};
  for (const [name, load] of Object.entries(SETS))
    if (name.includes(process.argv[2] ?? "")) table[name] = score(await load());
  console.table(table);
}
