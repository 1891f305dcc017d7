// A converged posterior, from starting the command to its last output.
import { checkAnswer, cli, data, measureProcess, median } from "../measure.js";

function schoolInfluenza(seed) {
  const words = [
    "--column",
    "in_bed",
    "--kind",
    "prevalence",
    "--population",
    763,
    "--method",
    "bayes",
    "--seed",
    seed,
    "--json",
  ];
  const run = measureProcess(cli, "fit", data("classic/influenza_england_1978_school.csv"), ...words);
  const [{ sample, parameters }] = JSON.parse(run.output).fits;
  checkAnswer("convergence", Number(sample.converged), 1, 0);
  checkAnswer("the median of R0", parameters.R0.estimate, 3.62, 0.1);
  return run;
}

export default async function* () {
  const runs = [1, 2, 3, 4, 5].map(schoolInfluenza);
  const work = "School influenza, converged SIR posterior";
  yield { work, value: median(runs.map(({ seconds }) => seconds)), unit: "s", atMost: 2 };
  yield {
    work: `${work}, peak memory`,
    value: Math.max(...runs.map(({ megabytes }) => megabytes)),
    unit: "MB",
    atMost: 300,
  };
}
