// One fit against SciPy, and the time and memory of the main job.
import { readFileSync } from "node:fs";
import { builtinModel, fit, readSeries } from "../../dist/index.js";
import { checkAnswer, cli, data, measureProcess, secondsPerCall, versus } from "../measure.js";
import { outbreak } from "../validation/drifting-outbreaks.js";

const FIRST_SIX = ["sir", "seir", "sir-delay", "sir-pade2", "sir-power", "si-fractal"];

async function schoolInfluenza() {
  const bytes = readFileSync(data("classic/influenza_england_1978_school.csv"));
  const series = await readSeries(bytes, { column: "in_bed", kind: "prevalence" });
  const options = {
    set: { population: 763, initialInfected: 1 },
    noise: "least-squares",
    start: { R0: 3, infectiousPeriod: 2.2 },
    starts: 1,
    intervals: false,
  };
  const work = () => fit(builtinModel("sir"), series, options).fits[0].parameters.R0.estimate;
  const { ratio, seconds, check } = await versus(["sir_scipy.py", "fit"], work);
  checkAnswer("R0", work(), check, 1e-3);
  const note = `${(1000 * seconds).toPrecision(2)} ms`;
  return {
    work: "School influenza fit, one start",
    value: ratio,
    unit: "× SciPy least_squares",
    atLeast: 5,
    goal: 20,
    note,
  };
}

/** The whole command, on every core. */
function* analysis(work, words, seconds, megabytes) {
  const run = measureProcess(cli, "analyze", ...words, "--json");
  const { fits } = JSON.parse(run.output);
  checkAnswer("models that did not converge", fits.filter(({ converged }) => !converged).length, 0, 0);
  yield { work, value: run.seconds, unit: "s", atMost: seconds };
  yield { work: `${work}, peak memory`, value: run.megabytes, unit: "MB", atMost: megabytes };
}

async function driftByLength() {
  const options = { generationTime: 5, generationSd: 2.5, drift: true };
  const seconds = async (days) => {
    const all = [1, 2, 3].map((seed) => outbreak(seed, "waves", { days }).series);
    const work = () => all.map((series) => fit(builtinModel("renewal"), series, options).fits[0]);
    checkAnswer("fits that did not converge", work().filter(({ converged }) => !converged).length, 0, 0);
    return (await secondsPerCall(work)) / all.length;
  };
  const rounds = [];
  for (let round = 0; round < 3; round++) rounds.push([await seconds(100), await seconds(1000)]);
  const [, [short, long]] = rounds.sort((a, b) => a[1] / a[0] - b[1] / b[0]);
  const note = `${short.toPrecision(2)} s and ${long.toPrecision(2)} s`;
  return {
    work: "A fit with drift, 1,000 days",
    value: long / short,
    unit: "× the time of 100 days",
    atMost: 15,
    note,
  };
}

/** The whole command, with intervals and draws. */
function* hospitals() {
  const columns = ["nuovi_positivi", "totale_ospedalizzati", "terapia_intensiva", "deceduti"];
  const run = measureProcess(
    cli,
    "fit",
    data("agency/dpc-covid19-ita-andamento-nazionale.csv"),
    ..."--model seir-hospital --drift --population 59.6e6 --generation-time 6 --from 2020-08-15 --to 2020-11-05 --json".split(
      " ",
    ),
    ...columns.flatMap((column) => ["--column", column]),
  );
  checkAnswer(
    "beds on the last day, over those counted",
    JSON.parse(run.output).fits[0].curves[1].expected.at(-1) / 25_647,
    1,
    0.02,
  );
  const work = "Italy's cases, beds, intensive care and deaths, 83 days";
  yield { work, value: run.seconds, unit: "s", atMost: 10 };
  yield { work: `${work}, peak memory`, value: run.megabytes, unit: "MB", atMost: 300 };
}

export default async function* () {
  yield await schoolInfluenza();
  const italy = [
    data("jhu/2020-09-13"),
    ..."--region Italy --from 2020-02-21 --to 2020-06-30 --set infectiousPeriod=8.4".split(" "),
  ];
  const germany = [
    data("jhu/2023-03-09"),
    ..."--region Germany --from 2020-02-26 --to 2021-11-15 --generation-time 6.5".split(" "),
  ];
  yield* analysis("Italy analysis, six models", [...italy, ...FIRST_SIX.flatMap((name) => ["--model", name])], 5, 300);
  yield* analysis("Italy analysis, all eleven models", italy, 6, 300);
  yield* analysis("Germany analysis, 629 days", germany, 15, 400);
  yield await driftByLength();
  yield* hospitals();
}
