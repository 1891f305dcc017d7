// One solve against SciPy, GSL, deSolve and NumPy at equal accuracy, and how a long memory run scales.
import { readFileSync } from "node:fs";
import { builtinModel, simulate, simulateStochastic } from "../../dist/index.js";
import { checkAnswer, cli, measureProcess, secondsPerCall, versus } from "../measure.js";

const trajectories = JSON.parse(readFileSync(new URL("../../test/reference/trajectories.json", import.meta.url)));

/** The peers' workload for a model. It is checked against the reference values, and at the day that the peer prints. */
async function row(name, peer, day, labels) {
  const { parameters, time, states, tolerance } = trajectories.find(({ model }) => model === name);
  const model = builtinModel(name);
  const work = () => simulate(model, { parameters, until: 150 });
  const run = work();
  for (const [state, values] of Object.entries(states))
    values.forEach((value, at) => checkAnswer(`${state}(${time[at]})`, run.states[state][time[at]], value, tolerance));
  const { ratio, seconds, check } = await versus(peer, work);
  checkAnswer(`I(${day})`, run.states.I[day], check, 2 * tolerance);
  return { ...labels, value: ratio, note: `${(1e6 * seconds).toFixed(0)} µs` };
}

async function* longRuns() {
  const model = builtinModel("sir-caputo");
  const { parameters } = trajectories.find(({ model: name }) => name === "sir-caputo");
  const seconds = [];
  for (const until of [365, 3650, 36500])
    seconds.push(await secondsPerCall(() => simulate(model, { parameters, until })));
  yield { work: "Caputo SIR, 10 years over 1", value: seconds[1] / seconds[0], unit: "times as long", atMost: 15 };
  yield { work: "Caputo SIR, 100 years over 10", value: seconds[2] / seconds[1], unit: "times as long", atMost: 15 };
  const settings = Object.entries(parameters).flatMap(([name, value]) => ["--set", `${name}=${value}`]);
  const { megabytes } = measureProcess(cli, "simulate", "sir-caputo", ...settings, "--until", 36500, "--json");
  yield { work: "Caputo SIR, 100 years, peak memory", value: megabytes, unit: "MB", atMost: 200 };
}

async function randomEvents() {
  const options = { parameters: { population: 1e5, initialInfected: 20 }, runs: 10, seed: 1, until: 1000, every: 10 };
  const work = () => simulateStochastic(builtinModel("sir"), options);
  const { outbreakSizes, method } = await work();
  checkAnswer("runs that were not exact", Number(method !== "exact"), 0, 0);
  checkAnswer("the first outbreak's size", outbreakSizes[0], 89264, 1000);
  const events = outbreakSizes.reduce((sum, size) => sum + 2 * size + 20, 0);
  return {
    work: "Exact random SIR",
    value: events / (await secondsPerCall(work)) / 1e6,
    unit: "million events/s",
    atLeast: 5,
  };
}

export default async function* () {
  yield await row("sir", ["sir_scipy.py", "ode"], 50, { work: "SIR solve", unit: "× SciPy odeint", atLeast: 7 });
  yield await row("sir", ["ode_gsl.c", "ode"], 50, { work: "SIR solve", unit: "× GSL in C", goal: 1 });
  yield await row("sir-delay", ["sir_desolve.R", "delay"], 40, {
    work: "Delay SIR",
    unit: "× deSolve, compiled",
    atLeast: 3,
    goal: 10,
  });
  yield await row("sir-caputo", ["caputo_numpy.py", "caputo"], 30, {
    work: "Caputo SIR",
    unit: "× NumPy baseline",
    atLeast: 5,
    goal: 30,
  });
  yield* longRuns();
  yield await randomEvents();
}
