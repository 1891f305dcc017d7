// node bench/validation/posterior.js [outbreaks]
// Simulation-based calibration (Talts et al. 2018). Parameters are drawn from the priors and data from the model. If the
// sampler is right, the true value's rank among the posterior's draws is uniform.
import { randomBeta, randomGamma, randomLcg, randomLogNormal, randomPoisson } from "d3-random";
import { builtinModel, fit } from "../../dist/index.js";

const [POPULATION, DAYS, BINS] = [10_000, 40, 10];
/** The 99% point of chi-squared on 9 degrees of freedom. */
const CRITICAL = 21.67;

const lognormal = (mean, sd) => (random) => {
  const variance = Math.log1p((sd / mean) ** 2);
  return randomLogNormal.source(random)(Math.log(mean) - variance / 2, Math.sqrt(variance))();
};
const priors = {
  initialInfected: ["lognormal(10, 5)", lognormal(10, 5)],
  R0: ["lognormal(2.5, 0.6)", lognormal(2.5, 0.6)],
  infectiousPeriod: ["lognormal(4, 1)", lognormal(4, 1)],
  reporting: ["beta(3, 7)", (random) => randomBeta.source(random)(3, 7)()],
  dispersion: ["gamma(20, 4)", (random) => randomGamma.source(random)(4, 5)()],
};

/** Each day's infections, by the classical Runge-Kutta method. */
function infections({ initialInfected, R0, infectiousPeriod }) {
  const slope = ([S, I]) =>
    [(-R0 * S * I) / POPULATION, (R0 * S * I) / POPULATION - I].map((x) => x / infectiousPeriod);
  const move = (state, by, step) => state.map((x, i) => x + step * by[i]);
  let state = [POPULATION - initialInfected, initialInfected];
  return Array.from({ length: DAYS }, () => {
    const [before] = state;
    for (let part = 0, step = 1 / 20; part < 20; part++) {
      const a = slope(state);
      const b = slope(move(state, a, step / 2));
      const c = slope(move(state, b, step / 2));
      const d = slope(move(state, c, step));
      state = state.map((x, i) => x + (step * (a[i] + 2 * b[i] + 2 * c[i] + d[i])) / 6);
    }
    return before - state[0];
  });
}

const count = Number(process.argv[2] ?? 200);
const mapPriors = (pick) => Object.fromEntries(Object.entries(priors).map(([name, prior]) => [name, pick(prior)]));
const ranks = mapPriors(() => []);
let converged = 0;
for (let seed = 1; seed <= count; seed++) {
  const random = randomLcg((seed * Math.SQRT2 * 1e4) % 1);
  const truth = mapPriors(([, draw]) => draw(random));
  const scatter = randomGamma.source(random)(truth.dispersion, 1 / truth.dispersion);
  const values = infections(truth).map((mean) => randomPoisson.source(random)(truth.reporting * mean * scatter())());
  const series = { kind: "incidence", time: values.map((_, day) => day + 1), values, population: POPULATION };
  const [{ sample }] = fit(builtinModel("sir"), series, {
    method: "bayes",
    prior: mapPriors(([text]) => text),
    seed,
  }).fits;
  converged += sample.converged;
  for (const [name, draws] of Object.entries(sample.draws))
    ranks[name].push(draws.filter((draw) => draw < truth[name]).length / (draws.length + 1));
}

console.log(`${converged} of ${count} posteriors converged.\n`);
console.log(
  "| Parameter | Prior | 50% interval covers | 95% interval covers | χ² of the ranks |\n|---|---|---|---|---|",
);
for (const [name, own] of Object.entries(ranks)) {
  const covered = (level) =>
    `${((100 * own.filter((rank) => Math.abs(rank - 0.5) <= level / 2).length) / count).toFixed(1)}%`;
  const bins = Array.from({ length: BINS }, (_, bin) => own.filter((rank) => Math.floor(rank * BINS) === bin).length);
  const chiSquared = bins.reduce((sum, seen) => sum + (seen - count / BINS) ** 2 / (count / BINS), 0);
  console.log(
    `| \`${name}\` | \`${priors[name][0]}\` | ${covered(0.5)} | ${covered(0.95)} | ${chiSquared.toFixed(1)} |`,
  );
  if (chiSquared > CRITICAL) process.exitCode = 1;
}
