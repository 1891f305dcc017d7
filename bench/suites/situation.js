import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { situation } from "../../dist/index.js";
import { developmentRegions } from "../development-regions.js";
import { checkAnswer, cli, data, measureProcess, median, scratch, secondsPerCall } from "../measure.js";
import { KNOWN, outbreak } from "../validation/drifting-outbreaks.js";

const OPTIONS = { ...KNOWN, delay: KNOWN.delay[0] };
const FLAGS = ["--generation-time", 5, "--generation-sd", 2.5, "--delay", OPTIONS.delay];

export default async function* () {
  const { series, rt } = outbreak(1, "lockdown");
  const [{ rt: estimated }] = (await situation(series, OPTIONS)).regions;
  checkAnswer("Rt on day 90", estimated[90].estimate, rt[90], 0.1);
  const seconds = await secondsPerCall(() => situation(series, OPTIONS));
  yield { work: "A simulated lockdown, 120 days", value: seconds, unit: "s", atMost: 0.3 };

  const file = join(scratch, "cases.csv");
  writeFileSync(file, `date,cases\n${series.time.map((date, day) => `${date},${series.values[day]}\n`).join("")}`);
  const run = () => measureProcess(cli, "situation", file, ...FLAGS, "--out", "situation.html").seconds;
  yield { work: "The same as a command, with its page", value: median([run(), run(), run()]), unit: "s", atMost: 1 };

  const italy = (await developmentRegions()).find(({ region }) => region === "Italy");
  const long = await secondsPerCall(() => situation(italy, OPTIONS));
  yield { work: "Italy, 1,143 days", value: long, unit: "s", atMost: 3 };

  const words = [data("jhu/2023-03-09"), "--region", "all", "--from", "2022-11-10", ...FLAGS, "--json"];
  const all = measureProcess(cli, "situation", ...words, "--out", "all.html");
  checkAnswer("the number of regions", JSON.parse(all.output).regions.length, 201, 0);
  yield { work: "All 201 JHU regions, 120 days, as a command", value: all.seconds, unit: "s", atMost: 45 };
  yield { work: "Its peak memory", value: all.megabytes, unit: "MB", atMost: 500 };
}
