// Reading: one region from a long file must take little memory, and time in proportion to the rows.
import { closeSync, openSync, rmSync, statSync, writeSync } from "node:fs";
import { join } from "node:path";
import { readRegions, readSeries } from "../../dist/index.js";
import { openSource } from "../../dist/node.js";
import { checkAnswer, cli, data, measureProcess, scratch, secondsPerCall } from "../measure.js";

const DAYS = 1000;
const count = (region, day) => (region * 31 + day * 17) % 997;

/** A simulated long file, in order of date, so that every region's rows are spread through all of it. */
function writeLongFile(regions) {
  const path = join(scratch, `long-${regions}.csv`);
  const file = openSync(path, "w");
  writeSync(file, "date,code,region,new_cases,new_deaths,cases_per_100k,population\n");
  for (let day = 0; day < DAYS; day++) {
    const date = new Date(Date.UTC(2020, 0, 1 + day)).toISOString().slice(0, 10);
    let text = "";
    for (let region = 0; region < regions; region++) {
      const cases = count(region, day);
      text += `${date},R${region},Simulated region ${region},${cases},${cases >> 5},${(cases / 7).toFixed(2)},700000\n`;
    }
    writeSync(file, text);
  }
  closeSync(file);
  return path;
}

function readOneRegion(regions) {
  const path = writeLongFile(regions);
  const run = measureProcess(cli, "read", path, "--region", "R77", "--json");
  const { values } = JSON.parse(run.output);
  checkAnswer("rows", values.length, DAYS, 0);
  checkAnswer("wrong values", values.filter((value, day) => value !== count(77, day)).length, 0, 0);
  const fileMegabytes = statSync(path).size / 1e6;
  rmSync(path);
  return { ...run, fileMegabytes };
}

export default async function* reading() {
  const [small, large] = [readOneRegion(520), readOneRegion(5200)];
  const size = `${Math.round(large.fileMegabytes)} MB`;
  yield { work: `one region from a ${size} long file, peak memory`, value: large.megabytes, unit: "MB", atMost: 400 };
  yield { work: `one region from a ${size} long file`, value: large.seconds, unit: "s" };
  yield { work: "10 times the rows", value: large.seconds / small.seconds, unit: "times the time", atMost: 12 };

  const folder = await openSource(data("jhu/2023-03-09"));
  const italy = await readSeries(folder, { region: "Italy" });
  checkAnswer("Italy on 2020-03-21", italy.values[italy.time.indexOf("2020-03-21")], 6557, 0);
  yield {
    work: "one country from JHU CSSE, 1,143 days",
    value: await secondsPerCall(() => readSeries(folder, { region: "Italy" })),
    unit: "s",
  };
  yield {
    work: "all countries from JHU CSSE, 1,143 days",
    value: await secondsPerCall(() => readRegions(folder, { region: "all" })),
    unit: "s",
  };
}
