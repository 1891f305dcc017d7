// Coverage of the 95% intervals of `exponent`, `fractal` and `durations`, on simulated data.
import { randomLcg, randomNormal, randomPoisson } from "d3-random";
import { durations, exponent, fractal, mittagLefflerLaw } from "../../dist/index.js";

const random = randomLcg(0.42);
const normal = randomNormal.source(random)();
const poisson = randomPoisson.source(random);
const days = (count) => Array.from({ length: count }, (_, day) => day);

/** Successive standard normal draws, each correlated with the one before. */
function autoregressive(correlation) {
  let value = normal();
  return () => (value = correlation * value + Math.sqrt(1 - correlation ** 2) * normal());
}

function coverage(runs, truth, interval) {
  const covered = days(runs).filter(() => {
    const { lower, upper } = interval();
    return lower <= truth && truth <= (upper ?? Infinity);
  });
  return `${((100 * covered.length) / runs).toFixed(1)}%`;
}

function gammaInterval(count, correlation) {
  const [time, noise] = [days(count), autoregressive(correlation)];
  const active = time.map((day) => Math.exp(10 * (1 - (1 - day / count) ** 2)));
  const values = active.map((level) => level ** 0.8 * Math.exp(0.4 * noise()));
  return exponent({ cases: { kind: "incidence", time, values }, active: { kind: "prevalence", time, values: active } })
    .results[0];
}

/** Mass action, with Poisson counts whose mean rises from `first` to `last` over 60 days. */
function smallCountFit(first, last) {
  const time = days(60);
  const means = time.map((day) => first * (last / first) ** (day / 59));
  const cases = { kind: "incidence", time, values: means.map((mean) => poisson(mean)()) };
  return exponent({ cases, active: { kind: "prevalence", time, values: means.map((mean) => 10 * mean) } }).results[0];
}

function hInterval({ count, h, a, logC }, spread, correlation) {
  const [time, noise, population] = [days(count + 1), autoregressive(correlation), 2e7];
  const total = (t) => (t === 0 ? 0 : population / (1 + Math.exp(logC + (a * t ** (1 - h)) / (h - 1))));
  const draw = (t) => poisson((total(t) - total(t - 1)) * Math.exp(spread * noise() - spread ** 2 / 2))();
  return fractal({ kind: "incidence", time, values: time.map((t) => (t === 0 ? 1 : draw(t))), population }).results[0];
}

function orderInterval(count, visit) {
  const law = mittagLefflerLaw(8.351, 0.874);
  const observed = days(count).map(() => {
    const time = law.sample(random);
    if (time > 36) return { lower: 36, upper: null };
    return visit ? { lower: visit * Math.floor(time / visit), upper: visit * Math.ceil(time / visit) } : time;
  });
  return durations(observed).fits.find(({ distribution }) => distribution === "mittag-leffler").parameters.order;
}

console.log("exponent: coverage of γ at autocorrelation 0, 0.5, 0.8 and 0.9 (1,000 runs)");
for (const count of [15, 35, 70, 200]) {
  console.log(
    ` ${count} days`,
    ...[0, 0.5, 0.8, 0.9].map((rho) => coverage(1000, 0.8, () => gammaInterval(count, rho))),
  );
}

console.log("fractal: coverage of h with Poisson noise, with 30% more, and with that autocorrelated 0.6 (200 runs)");
for (const curve of [
  { count: 64, h: 3.8, a: 2.8e5, logC: 5.3 },
  { count: 30, h: 1.37, a: 8, logC: 3.1 },
  { count: 40, h: 0, a: 0.18, logC: 15 },
]) {
  const noises = [
    [0, 0],
    [0.3, 0],
    [0.3, 0.6],
  ];
  console.log(` h = ${curve.h}`, ...noises.map((noise) => coverage(200, curve.h, () => hInterval(curve, ...noise))));
}

console.log("durations: coverage of the Mittag-Leffler order, 100 durations followed to 36 (200 runs)");
console.log(
  " exact",
  coverage(200, 0.874, () => orderInterval(100, 0)),
);
console.log(
  " seen every 6",
  coverage(200, 0.874, () => orderInterval(100, 6)),
);

console.log("exponent under mass action with small counts: mean γ, coverage, and share warned (1,000 runs)");
for (const [first, last] of [
  [0.1, 3],
  [0.1, 100],
  [0.5, 30],
  [1, 100],
  [3, 300],
]) {
  const fits = days(1000).map(() => smallCountFit(first, last));
  const percent = (holds) => `${(fits.filter(holds).length / 10).toFixed(1)}%`;
  console.log(
    ` ${first} to ${last} cases a day`,
    (fits.reduce((total, { gamma }) => total + gamma, 0) / 1000).toFixed(2),
    percent(({ lower, upper }) => lower <= 1 && 1 <= upper),
    percent(({ warnings }) => warnings.some((warning) => warning.includes("no new case"))),
  );
}
