// One fit against SciPy, and the time and memory of the main job.
import { readFileSync } from "node:fs";
import { builtinModel, fit, readSeries } from "../../dist/index.js";
import { checkAnswer, cli, data, measureProcess, versus } from "../measure.js";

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

function* italy(label, models, seconds) {
  const words = [
    "--region",
    "Italy",
    "--from",
    "2020-02-21",
    "--to",
    "2020-06-30",
    "--set",
    "infectiousPeriod=8.4",
    "--json",
  ];
  const run = measureProcess(
    cli,
    "analyze",
    data("jhu/2020-09-13"),
    ...words,
    ...models.flatMap((name) => ["--model", name]),
  );
  checkAnswer(
    "models that did not converge",
    JSON.parse(run.output).fits.filter(({ converged }) => !converged).length,
    0,
    0,
  );
  yield { work: `Italy analysis, ${label}`, value: run.seconds, unit: "s", atMost: seconds };
  yield { work: `Italy analysis, ${label}, peak memory`, value: run.megabytes, unit: "MB", atMost: 300 };
}

export default async function* () {
  yield await schoolInfluenza();
  yield* italy("six models", FIRST_SIX, 5);
  yield* italy("all eleven models", [], 15);
}
