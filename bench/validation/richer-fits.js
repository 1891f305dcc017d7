// node bench/validation/richer-fits.js [outbreaks]
// Fits simulated cases and deaths, both delayed, from an outbreak whose transmission falls at a time to be estimated.
// Prints how often each 95% profile interval holds the truth.
import { randomGamma, randomLcg, randomPoisson } from "d3-random";
import { builtinModel, fit, simulate } from "../../dist/index.js";

const [DAYS, FIRST_DAY, PARTS, DISPERSION, CHANGE] = [110, 20, 10, 20, 45];
const parameters = {
  population: 1e6,
  initialInfected: 20,
  R0: 1.9,
  infectiousPeriod: 5,
  changeTime: CHANGE,
  changeFactor: 0.45,
};
const { S } = simulate(builtinModel("sir-change"), { parameters, until: DAYS, every: 1 / PARTS }).states;

/** Each day's expected reports, after a gamma delay of shape 2. */
function expectedReports(share, mean) {
  const over = (time) => (time > 0 ? 1 - Math.exp((-2 * time) / mean) * (1 + (2 * time) / mean) : 0);
  return Array.from({ length: DAYS - FIRST_DAY }, (_, row) => {
    let total = 0;
    for (let part = 0; part < DAYS * PARTS; part++) {
      const since = FIRST_DAY + row - (part + 0.5) / PARTS;
      total += (S[part] - S[part + 1]) * (over(since + 1) - over(since));
    }
    return share * total;
  });
}

const expected = [expectedReports(0.3, 4), expectedReports(0.01, 14)];
const options = {
  set: { infectiousPeriod: 5, reporting: 0.3 },
  delay: ["gamma(4, 2)", "gamma(11, 2)"],
  free: ["reportingDelay2"],
  changeAt: ["estimate"],
};
const count = Number(process.argv[2] ?? 100);
const hits = {};
for (let seed = 1; seed <= count; seed++) {
  const random = randomLcg((seed * Math.SQRT2 * 1e4) % 1);
  const scatter = randomGamma.source(random)(DISPERSION, 1 / DISPERSION);
  const series = expected.map((means) => ({
    kind: "incidence",
    time: means.map((_, row) => FIRST_DAY + row + 1),
    values: means.map((mean) => randomPoisson.source(random)(mean * scatter())()),
    population: parameters.population,
  }));
  const { fits, timeOrigin } = fit(builtinModel("sir"), series, options);
  const truth = {
    R0: 1.9,
    changeFactor1: 0.45,
    changeTime1: CHANGE - timeOrigin,
    reporting2: 0.01,
    reportingDelay2: 14,
  };
  for (const [name, value] of Object.entries(truth)) {
    const { lower, upper } = fits[0].parameters[name];
    hits[name] = (hits[name] ?? 0) + ((lower ?? 0) <= value && value <= (upper ?? Infinity));
  }
}
for (const [name, part] of Object.entries(hits))
  console.log(`${name}: ${((100 * part) / count).toFixed(0)}% of ${count}`);
