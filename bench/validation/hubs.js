// Prints the tables of the hubs' seasons and of ILINet in docs/validation/forecasting.md. It takes about 15 minutes.
import { readFileSync } from "node:fs";
import { backtest, forecast, readRegions, readSeries } from "../../dist/index.js";
import { HUB_SEASONS, hubScores, hubSeason, intervalScore } from "../hub-seasons.js";
import { data } from "../measure.js";

const sum = (values) => values.reduce((total, value) => total + value, 0);
const percent = (share) => `${(100 * share).toFixed(1)}%`;
const print = (...cells) => console.log(`| ${cells.join(" | ")} |`);
const ilinet = await readSeries(readFileSync(data("agency/cdc_ILINet.csv")), { column: "ILITOTAL" });

const WAYS = {
  epikin: (regions) => forecast(regions),
  "without the other regions": (regions) => forecast(regions, { borrow: false }),
  "without the earlier copies": (regions) => forecast(regions.map((series) => ({ ...series, triangle: undefined }))),
  "with ILINet as a related series": (regions) => forecast(regions, { related: ilinet }),
};

for (const name of HUB_SEASONS) {
  const [{ copiesBefore }, { models, rounds }] = [hubSeason(name), hubScores(name)];
  const scored = new Map(Object.keys(WAYS).map((way) => [way, []]));
  for (const [day, rows] of rounds) {
    const regions = await readRegions(copiesBefore(day), { region: "all" });
    for (const [way, own] of scored) {
      const { forecasts } = await WAYS[way](regions);
      const find = ({ location, end }) =>
        forecasts.find((each) => each.region === location && each.targetEndDate === end);
      own.push(...rows.map((row) => ({ ...row, quantiles: find(row).quantiles })));
    }
  }
  console.log(`\n${name}`);
  for (const [way, rows] of scored) {
    const score = sum(rows.map(({ quantiles, observed }) => intervalScore(quantiles, observed)));
    const held = (low) =>
      rows.filter((row) => row.quantiles[low] <= row.observed && row.observed <= row.quantiles[22 - low]);
    const relative = score / sum(rows.map(({ scores }) => scores[0]));
    print(way, relative.toFixed(3), ...[6, 1].map((low) => percent(held(low).length / rows.length)));
  }
  for (const [at, model] of [...models.entries()].slice(1)) {
    const rows = [...rounds.values()].flat().filter(({ scores }) => scores[at] >= 0);
    print(model, (sum(rows.map(({ scores }) => scores[at])) / sum(rows.map(({ scores }) => scores[0]))).toFixed(3));
  }
}

console.log("\nILINet");
for (const [firstOrigin, lastOrigin] of [["2010-10-09"], ["2004-10-09", "2010-09-30"]]) {
  const [{ relative, coverage50, coverage95 }] = (
    await backtest(ilinet, { models: ["ensemble"], firstOrigin, lastOrigin, every: 2 })
  ).models;
  print(`From ${firstOrigin}`, relative.toFixed(3), percent(coverage50), percent(coverage95));
}
