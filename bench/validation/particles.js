// node bench/validation/particles.js calibration|coverage [outbreaks]
// Particle posteriors of simulated ward outbreaks. The outbreaks come from a simulator of individuals written here.
//   calibration  Simulation-based calibration (Talts et al. 2018): parameters are drawn from the priors, so the true
//                value's rank among the draws should be uniform. The chance that an outbreak is over is checked too.
//   coverage     One true R0 and the default prior for it: how often the 95% interval holds it.
import { randomBeta, randomBinomial, randomExponential, randomLcg, randomLogNormal } from "d3-random";
import { builtinModel, fit } from "../../dist/index.js";

const [POPULATION, FIRST_CASES, DAYS, BINS] = [30, 2, 20, 10];
/** Nobody would fit fewer. A choice made on the data alone leaves a posterior as it is. */
const FEWEST_CASES = 5;
/** The 99% point of chi-squared on 9 degrees of freedom. */
const CRITICAL = 21.67;

const lognormal = (mean, sd) => {
  const variance = Math.log1p((sd / mean) ** 2);
  const draw = (random) => randomLogNormal.source(random)(Math.log(mean) - variance / 2, Math.sqrt(variance))();
  return [`lognormal(${mean}, ${sd})`, draw];
};
const priors = {
  R0: lognormal(2.5, 1),
  infectiousPeriod: lognormal(3, 1),
  reporting: ["beta(8, 2)", (random) => randomBeta.source(random)(8, 2)()],
};
const studies = {
  calibration: { count: 200, priors },
  coverage: { count: 100, priors: {}, set: { infectiousPeriod: 3 }, truth: { R0: 2.5, reporting: 0.8 } },
};

/** Everyone's times of infection and recovery. Each case makes contacts at random, and infects those not yet infected. */
function outbreak({ R0, infectiousPeriod }, random) {
  const stay = randomExponential.source(random)(1 / infectiousPeriod);
  const exposed = Array.from({ length: POPULATION }, (_, person) => (person < FIRST_CASES ? 0 : Infinity));
  const cases = [];
  for (let from; (from = Math.min(...exposed.filter((time) => time !== null))) < Infinity;) {
    exposed[exposed.indexOf(from)] = null;
    const to = from + stay();
    cases.push({ from, to });
    for (let time = from; (time -= (Math.log(1 - random()) * infectiousPeriod) / R0) < to;) {
      const other = Math.floor(random() * POPULATION);
      if (exposed[other] !== null) exposed[other] = Math.min(exposed[other], time);
    }
  }
  return cases;
}

function simulated({ priors: own, set, truth: fixed }, random) {
  for (;;) {
    const truth = { ...set, ...fixed };
    for (const [name, [, draw]] of Object.entries(own)) truth[name] = draw(random);
    const cases = outbreak(truth, random);
    const days = cases.slice(FIRST_CASES).map(({ from }) => Math.floor(from));
    const values = Array.from({ length: DAYS }, (_, day) =>
      randomBinomial.source(random)(days.filter((own) => own === day).length, truth.reporting)(),
    );
    truth.finalSize = cases.length;
    if (values.reduce((sum, value) => sum + value) >= FEWEST_CASES)
      return { truth, values, isOver: cases.every(({ to }) => to <= DAYS) };
  }
}

const study = studies[process.argv[2]];
if (!study) throw new Error(`Give one of ${Object.keys(studies).join(", ")}.`);
const count = Number(process.argv[3] ?? study.count);
const results = [];
for (let seed = 1; seed <= count; seed++) {
  const random = randomLcg((seed * Math.SQRT2 * 1e4) % 1);
  const { truth, values, isOver } = simulated(study, random);
  const series = { kind: "incidence", time: values.map((_, day) => day + 1), values, population: POPULATION };
  const [{ sample, particle, parameters }] = fit(builtinModel("sir"), series, {
    method: "particle",
    noise: "binomial",
    set: { initialInfected: FIRST_CASES, ...study.set },
    prior: Object.fromEntries(Object.entries(study.priors).map(([name, [text]]) => [name, text])),
    seed,
  }).fits;
  // Ties, which a final size has, are broken at random.
  const rankOf = (draws, value) =>
    (draws.filter((draw) => draw < value).length + random() * (1 + draws.filter((draw) => draw === value).length)) /
    (draws.length + 1);
  const columns = Object.entries({ ...sample.draws, finalSize: sample.outcomes.finalSize });
  const ranks = Object.fromEntries(columns.map(([name, draws]) => [name, rankOf(draws, truth[name])]));
  const holdsR0 = parameters.R0.lower <= truth.R0 && truth.R0 <= parameters.R0.upper;
  results.push({ converged: sample.converged, ranks, holdsR0, isOver, chance: particle.over.probability });
}

const total = (some, valueOf) => some.reduce((sum, result) => sum + Number(valueOf(result)), 0);
const held = total(results, ({ holdsR0 }) => holdsR0);
console.log(`${total(results, ({ converged }) => converged)} of ${count} posteriors converged.`);
console.log(`The 95% interval held the true R0 in ${held}.\n`);
if (study.truth) process.exit(held >= 0.9 * count && held <= 0.99 * count ? 0 : 1);

console.log("| Quantity | 50% interval covers | 95% interval covers | χ² of the ranks |\n|---|---|---|---|");
for (const name of Object.keys(results[0].ranks)) {
  const covered = (level) =>
    `${((100 * total(results, ({ ranks }) => Math.abs(ranks[name] - 0.5) <= level / 2)) / count).toFixed(1)}%`;
  const bins = Array.from({ length: BINS }, (_, bin) =>
    total(results, ({ ranks }) => Math.floor(ranks[name] * BINS) === bin),
  );
  const chiSquared = bins.reduce((sum, seen) => sum + (seen - count / BINS) ** 2 / (count / BINS), 0);
  console.log(`| \`${name}\` | ${covered(0.5)} | ${covered(0.95)} | ${chiSquared.toFixed(1)} |`);
  if (chiSquared > CRITICAL) process.exitCode = 1;
}

console.log("\n| Chance of being over | Outbreaks | Expected to be over | Were over |\n|---|---|---|---|");
for (const [from, to] of [
  [0, 20],
  [20, 50],
  [50, 80],
  [80, 100],
]) {
  const some = results.filter(({ chance }) => 100 * chance >= from && (100 * chance < to || to === 100));
  const [expected, seen] = [total(some, ({ chance }) => chance), total(some, ({ isOver }) => isOver)];
  console.log(`| ${from} to ${to}% | ${some.length} | ${expected.toFixed(1)} | ${seen} |`);
  if (Math.abs(seen - expected) > 0.5 + 3 * Math.sqrt(total(some, ({ chance }) => chance * (1 - chance))))
    process.exitCode = 1;
}
