// How often a column named only "cases" is told rightly as new counts or as a running total.
import { randomGamma, randomLcg, randomPoisson } from "d3-random";
import { inspectData, readRegions } from "../../dist/index.js";
import { openSource } from "../../dist/node.js";
import { data } from "../measure.js";

async function report(name, kind, runs, time = "day") {
  const tally = { right: 0, refused: 0, "wrong, with a warning": 0, "wrong in silence": 0 };
  for (const values of runs) {
    const { series, settings } = await inspectData(
      `${time},cases\n${values.map((value, day) => `${day},${value}`).join("\n")}`,
    );
    if (!series) tally.refused++;
    else if (settings.kind === kind) tally.right++;
    else tally[series.warnings.length > 0 ? "wrong, with a warning" : "wrong in silence"]++;
  }
  console.log(name.padEnd(40), JSON.stringify(tally));
}

const countries = await readRegions(await openSource(data("jhu/2020-09-13")), { region: "all", runningTotal: true });
for (const days of [10, 20, 40, 200]) {
  const totals = countries.map(({ values }) => values.slice(values.findIndex((value) => value > 0)).slice(0, days));
  const increments = totals.map((values) => values.map((value, day) => value - (values[day - 1] ?? 0)));
  await report(`JHU running totals, ${days} days`, "cumulative", totals);
  await report(`JHU new cases, ${days} days`, "incidence", increments);
}

const poisson = randomPoisson.source(randomLcg(0.5));
for (const [days, rate] of [
  [12, 0.3],
  [30, 0.2],
]) {
  const growth = () => Array.from({ length: days }, (_, day) => poisson(3 * Math.exp(rate * day))());
  await report(`simulated growth at ${rate}, ${days} days`, "incidence", Array.from({ length: 200 }, growth));
}

const weekly = countries.map(({ values }) =>
  values
    .slice(values.findIndex((value) => value > 0))
    .filter((_, day) => day % 7 === 6)
    .slice(0, 12),
);
await report("JHU running totals, 12 weeks", "cumulative", weekly, "week");
const random = randomLcg(0.25);
const scatter = randomGamma.source(random)(100, 0.01);
const takeOffs = Array.from({ length: 200 }, () => {
  const [first, growth] = [3 * 30 ** random(), 1.2 + 0.4 * random()];
  return Array.from({ length: 12 }, (_, week) => poisson(first * growth ** week * scatter())());
});
await report("simulated take-off, 12 weeks", "incidence", takeOffs, "week");
