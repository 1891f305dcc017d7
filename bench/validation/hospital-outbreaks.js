// Simulated hospital series, person by person. The process shares no code with the product.
import { randomExponential, randomGamma, randomLcg, randomLogNormal, randomPoisson } from "d3-random";

const STEPS_IN_A_DAY = 20;
const WEEKDAY = [0.85, 1.1, 1.15, 1.1, 1.1, 0.95, 0.75];
/** A Monday. */
const FIRST_DAY = Date.UTC(2025, 8, 1);
/** The days of spread before the data begin. */
const RUN_UP = 40;

export const COLUMNS = {
  cases: "incidence",
  admissions: "incidence",
  beds: "prevalence",
  intensive_care: "prevalence",
  deaths: "incidence",
};

export const USUAL = {
  population: 1e6,
  infectious: 60,
  latentPeriod: 2,
  infectiousPeriod: 4,
  reporting: 0.4,
  dispersion: 100,
  admissionShare: 0.025,
  admissionWait: 5,
  wardStay: 8,
  intensiveShare: 0.15,
  intensiveStay: 12,
  wardDeathShare: 0.08,
  deathWait: 4,
};

/**
 * Daily counts for `days` days. `R` gives the reproduction number without immunity on each day, from 0 at the first
 * count, and `severity` a factor on the share admitted. Stays are gamma with shape 2, or with `skewed` log-normal with an sd as
 * large as the mean. Deaths are reported after a further gamma `delay`, if its mean and sd are given.
 */
export function hospitalOutbreak(seed, R, days, { severity = () => 1, skewed = false, delay, ...given } = {}) {
  const truth = { ...USUAL, ...given };
  const random = randomLcg((seed * 0.6180339887) % 1);
  const [poisson, gamma] = [randomPoisson.source(random), randomGamma.source(random)];
  const wait = (mean) => randomExponential.source(random)(1 / mean)();
  const twoStages = (mean) => gamma(2, mean / 2)();
  const stay = skewed
    ? (mean) => randomLogNormal.source(random)(Math.log(mean / Math.SQRT2), Math.sqrt(Math.LN2))()
    : twoStages;
  const counts = Object.fromEntries(Object.keys(COLUMNS).map((name) => [name, Array(days).fill(0)]));
  const count = (name, time) => time >= 0 && time < days && counts[name][Math.floor(time)]++;
  const occupy = (name, from, to) => {
    for (let day = Math.max(0, Math.floor(from)); day + 1 < to && day < days; day++) counts[name][day]++;
  };
  const changes = new Int32Array((RUN_UP + days) * STEPS_IN_A_DAY);
  const stepAt = (time) => Math.round((time + RUN_UP) * STEPS_IN_A_DAY);

  function follow(onset, earliest) {
    const end = onset + wait(truth.infectiousPeriod);
    changes[Math.max(earliest, stepAt(onset))]++;
    changes[Math.max(earliest, stepAt(end))]--;
    count("cases", end);
    if (random() >= truth.admissionShare * severity(end)) return;
    const admitted = end + twoStages(truth.admissionWait);
    const isIntensive = random() < truth.intensiveShare;
    const left = admitted + stay(isIntensive ? truth.intensiveStay : truth.wardStay);
    count("admissions", admitted);
    occupy("beds", admitted, left);
    if (isIntensive) occupy("intensive_care", admitted, left);
    const odds = ((isIntensive ? 3 : 1) * truth.wardDeathShare) / (1 - truth.wardDeathShare);
    const late = delay ? gamma((delay.mean / delay.sd) ** 2, delay.sd ** 2 / delay.mean)() : 0;
    if (random() < odds / (1 + odds)) count("deaths", left + wait(truth.deathWait) + late);
  }

  for (let person = 0; person < truth.infectious; person++) follow(-RUN_UP, 0);
  let [susceptible, infectious] = [truth.population - truth.infectious, 0];
  for (let step = 0; step < changes.length; step++) {
    const time = (step + 0.5) / STEPS_IN_A_DAY - RUN_UP;
    infectious += changes[step];
    const rate = (R(time) * infectious * susceptible) / truth.population / truth.infectiousPeriod;
    for (let left = Math.min(susceptible, poisson(rate / STEPS_IN_A_DAY)()); left > 0; left--, susceptible--)
      follow(time + wait(truth.latentPeriod), step + 1);
  }
  counts.cases = counts.cases.map((all, day) =>
    poisson(all * truth.reporting * WEEKDAY[day % 7] * gamma(truth.dispersion, 1 / truth.dispersion)())(),
  );
  const time = Array.from({ length: days }, (_, day) => new Date(FIRST_DAY + day * 864e5).toISOString().slice(0, 10));
  /** The first days of some columns, ready to fit. */
  const series = (names, length = days) =>
    names.map((name) => ({
      name,
      kind: COLUMNS[name],
      time: time.slice(0, length),
      values: counts[name].slice(0, length),
      population: truth.population,
    }));
  return { truth, time, counts, series };
}
