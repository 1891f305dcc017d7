import { readFileSync } from "node:fs";
import { join } from "node:path";
import { checkAnswer, cli, measureProcess, scratch } from "../measure.js";

/** A whole `epikin sweep` of SIR to CSV. The last row's peak is checked against its closed form. */
function sweepOf(samples, ...more) {
  const words = `sweep simulate sir --vary R0=1.5:4 --vary infectiousPeriod=3:10 --seed 1 --out runs.csv`.split(" ");
  const measured = measureProcess(cli, ...words, "--samples", samples, ...more);
  const lines = readFileSync(join(scratch, "runs.csv"), "utf8").trimEnd().split("\n");
  const [R0, peak] = ["R0", "peak"].map((name) => Number(lines.at(-1).split(",")[lines[0].split(",").indexOf(name)]));
  checkAnswer("the number of rows", lines.length - 1, samples, 0);
  checkAnswer("the last peak", peak, 1e6 * (1 - (1 + Math.log(R0)) / R0), 20);
  return measured;
}

export default function* () {
  const base = sweepOf(100_000);
  yield { work: "100,000 SIR solves to CSV, whole process", value: base.seconds, unit: "s", atMost: 10 };
  yield { work: "  peak memory", value: base.megabytes, unit: "MB" };
  const larger = sweepOf(300_000);
  yield {
    work: "  peak memory of 300,000 over that of 100,000",
    value: larger.megabytes / base.megabytes,
    unit: "times",
    atMost: 1.25,
  };
  const alone = sweepOf(100_000, "--threads", 1);
  yield { work: "  speed on all cores over that on one thread", value: alone.seconds / base.seconds, unit: "times" };
}
