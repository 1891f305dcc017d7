// The particle filter beside a plain one in C, and a converged particle posterior as a command.
import { readFileSync } from "node:fs";
import { builtinModel, fitInParallel, readSeries } from "../../dist/index.js";
import { checkAnswer, cli, data, measureProcess, median, runPeer } from "../measure.js";

const SCHOOL = "classic/influenza_england_1978_school.csv";
/** As in the peer. */
const PARTICLES = 2000;

/** A fit at given values, with the median time of one of the filters behind its likelihood. It draws histories too, untimed. */
async function timeFilters(series, options) {
  const times = [];
  const runner = {
    async *run(job, shared, tasks) {
      const work = job.prepare(shared);
      for (const task of tasks) {
        const start = performance.now();
        const result = await work(task);
        if (task.kind === "filters") times.push((performance.now() - start) / 1000 / task.input.length);
        yield result;
      }
    },
  };
  const all = { ...options, method: "particle", particles: PARTICLES };
  const [{ logLikelihood }] = (await fitInParallel(builtinModel("sir"), series, all, { runner })).fits;
  return { seconds: median(times), logLikelihood };
}

async function compare(workload, series, options) {
  await timeFilters(series, { ...options, seed: 0 });
  const rounds = [];
  for (let seed = 1; seed <= 5; seed++) {
    const peer = runPeer("particle_filter.c", workload, ...series.values.map(String));
    const ours = await timeFilters(series, { ...options, seed });
    checkAnswer("the log-likelihood", ours.logLikelihood, peer.check, 0.1);
    rounds.push({ ratio: peer.seconds / ours.seconds, seconds: ours.seconds });
  }
  const milliseconds = 1000 * median(rounds.map(({ seconds }) => seconds));
  const value = median(rounds.map(({ ratio }) => ratio));
  return { value, unit: "× the C filter", atLeast: 0.5, note: `${milliseconds.toPrecision(3)} ms a filter` };
}

function schoolPosterior(seed) {
  const words = ["--column", "in_bed", "--kind", "prevalence", "--population", 763, "--method", "particle"];
  const run = measureProcess(cli, "fit", data(SCHOOL), ...words, "--seed", seed, "--json");
  const [{ sample, parameters }] = JSON.parse(run.output).fits;
  checkAnswer("convergence", Number(sample.converged), 1, 0);
  checkAnswer("the median of R0", parameters.R0.estimate, 3.76, 0.1);
  return run;
}

export default async function* () {
  const values = [1, 2, 4, 3, 5, 2, 2, 1, 0, 1, 0, 0, 0, 0];
  const ward = { kind: "incidence", time: values.map((_, day) => day + 1), values };
  const inWard = { population: 30, initialInfected: 2, R0: 2.5, infectiousPeriod: 3, reporting: 0.8 };
  yield { work: "A ward of 30, 2,000 particles", ...(await compare("ward", ward, { set: inWard, noise: "poisson" })) };

  const school = await readSeries(readFileSync(data(SCHOOL)), { column: "in_bed", kind: "prevalence" });
  const set = { population: 763, initialInfected: 2, R0: 3.8, infectiousPeriod: 2, dispersion: 20 };
  yield { work: "School influenza, 2,000 particles", ...(await compare("school", school, { set })) };

  const runs = [1, 2, 3].map(schoolPosterior);
  const times = runs.map(({ seconds }) => seconds);
  const work = "School influenza, converged particle posterior";
  const note = `slowest of ${times.map((seconds) => seconds.toFixed(0)).join(", ")} s`;
  yield { work, value: Math.max(...times), unit: "s", atMost: 60, note };
  yield { work: `${work}, peak memory`, value: Math.max(...runs.map(({ megabytes }) => megabytes)), unit: "MB" };
}
