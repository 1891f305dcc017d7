import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { backtest, estimateRt, forecast } from "../../dist/index.js";
import { developmentRegions, origins } from "../development-regions.js";
import { hubSeason } from "../hub-seasons.js";
import { checkAnswer, cli, data, measureProcess, median, scratch, secondsPerCall } from "../measure.js";

export default async function* () {
  const regions = await developmentRegions();
  const italy = regions.find(({ region }) => region === "Italy");

  const lastWeek = italy.values.slice(-7).reduce((a, b) => a + b);
  checkAnswer("next week's median", (await forecast(italy)).forecasts[0].quantiles[11], lastWeek, 0.3 * lastWeek);
  const seconds = await secondsPerCall(() => forecast(italy));
  yield { work: "Forecast with its track record, 1,143 days", value: seconds, unit: "s", atMost: 1 };

  const run = () => measureProcess(cli, "forecast", data("jhu/2023-03-09"), "--region", "Italy", "--json").seconds;
  yield { work: "The same as a command, reading included", value: median([run(), run(), run()]), unit: "s", atMost: 1 };

  const file = join(scratch, "round.csv");
  writeFileSync(file, hubSeason("flusight-2024").copiesBefore("2025-05-31"));
  const rounds = [1, 2, 3].map(() => measureProcess(cli, "forecast", file, "--region", "all", "--json"));
  checkAnswer("the forecasts of a round", JSON.parse(rounds[0].output).forecasts.length, 53 * 4, 0);
  const work = "A hub's round as a command: 53 regions, 27 copies";
  yield { work, value: median(rounds.map((round) => round.seconds)), unit: "s", atMost: 5 };

  const rt = await secondsPerCall(() => estimateRt(italy, { serialMean: 4.8, serialSd: 2.3 }));
  yield { work: "Rt, 1,143 days", value: rt, unit: "s" };

  const start = performance.now();
  const { models } = await backtest(regions, origins);
  yield {
    work: "Backtest: 29 regions, 30 origins, 8 models, 1 thread",
    value: (performance.now() - start) / 1000,
    unit: "s",
  };
  const { relative } = models.find(({ model }) => model === "ensemble");
  yield { work: "Its ensemble's score", value: relative, unit: "of the flat baseline's", atMost: 0.63, goal: 0.6 };
}
