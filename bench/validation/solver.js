// How far the default solution is from a much tighter one, over random settings. See docs/validation/solver.md.
import { builtinModel, simulate } from "../../dist/index.js";

const SETTINGS = 200;
const MODELS =
  "sir seir sir-power si-fractal sir-pade2 sir-erlang sir-delay spir-delay sir-gamma sir-fractional-infectivity sir-fractional-recovery sir-caputo";

let seed = 20_200_221;
const random = () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
const draws = {
  population: () => 1,
  initialInfected: () => 10 ** (-2 - 7 * random()),
  R0: () => 1.1 * 10 ** random(),
  infectiousPeriod: () => 5.5 + 8 * random(),
  infectedExponent: () => 0.6 + 0.4 * random(),
  fractalExponent: () => 0.8 * random(),
  shape: () => 0.4 * 20 ** random(),
  order: () => 0.4 + 0.6 * random(),
  orderI: () => 0.4 + 0.6 * random(),
};

function errorOf(model) {
  const drawn = model.parameters.filter(({ name }) => name in draws).map(({ name }) => [name, draws[name]()]);
  const options = { parameters: Object.fromEntries(drawn), every: 0.7 };
  const { states, solver } = simulate(model, options);
  const tight = simulate(model, { ...options, tolerance: solver.tolerance / 1000 }).states;
  const gaps = Object.entries(states).flatMap(([name, values]) =>
    values.map((value, row) => Math.abs(value - tight[name][row])),
  );
  return { error: Math.max(...gaps), tolerance: solver.tolerance };
}

console.log("| Model | Tolerance | Median error | Largest error |\n| --- | --- | --- | --- |");
for (const name of MODELS.split(" ")) {
  const results = Array.from({ length: SETTINGS }, () => errorOf(builtinModel(name))).sort((a, b) => a.error - b.error);
  const [median, largest] = [results[SETTINGS / 2], results.at(-1)].map(({ error }) => error.toExponential(1));
  console.log(`| \`${name}\` | ${results[0].tolerance.toExponential()} | ${median} | ${largest} |`);
}
