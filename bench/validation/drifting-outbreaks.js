// Simulated outbreaks from a plain daily renewal process, which shares no code with the product.
import { randomGamma, randomLcg, randomNormal, randomPoisson } from "d3-random";

const WEEKDAY = [1.1, 1.2, 1.15, 1.1, 1.05, 0.8, 0.6];
const RUN_UP = 25;

/** What an analyst would be told of these outbreaks. */
export const KNOWN = { generationTime: 5, generationSd: 2.5, delay: ["lognormal(6, 3)"] };

/** A density as shares of whole days, each time split between the two days nearest to it. */
function inDays(density) {
  const shares = Array(46).fill(0);
  for (let time = 0.01; time < 45; time += 0.02) {
    shares[Math.floor(time)] += density(time) * (1 - (time % 1));
    shares[Math.ceil(time)] += density(time) * (time % 1);
  }
  const total = shares.reduce((sum, share) => sum + share);
  return shares.map((share) => share / total);
}

const generation = inDays((time) => time ** 3 * Math.exp(-0.8 * time));
const delay = inDays(
  (time) => Math.exp(-((Math.log(time / 6) + Math.log(1.25) / 2) ** 2) / (2 * Math.log(1.25))) / time,
);
const recall = (history, shares, skipped) =>
  shares.reduce((sum, share, lag) => sum + share * (history.at(-1 - Math.max(0, lag - skipped)) ?? 0), 0);

/** Each gives R on every day with everyone susceptible, from a function that draws evenly between two numbers. */
export const courses = {
  lockdown(between) {
    const [before, after, when, pace] = [between(1.4, 1.9), between(0.65, 0.85), between(35, 55), between(1, 5)];
    return (day) => after + (before - after) / (1 + Math.exp((day - when) / pace));
  },
  waves(between) {
    const [size, period, phase] = [between(0.15, 0.3), between(60, 120), between(-1, 1)];
    return (day) => Math.exp(0.03 + size * Math.cos((2 * Math.PI * day) / period + phase));
  },
  wander(between, normal) {
    const levels = [between(0.1, 0.3)];
    return (day) => Math.exp((levels[day] ??= 0.98 * levels[day - 1] + 0.025 * normal()));
  },
  steady: (between) =>
    (
      (R) => () =>
        R
    )(between(0.95, 1.2)),
  fast: (between) =>
    (
      (R) => () =>
        R
    )(between(1.7, 2.3)),
};

/** `course` is one of `courses`, by name or itself. `size` is the daily infections at about the start. */
export function outbreak(seed, course, { days = 120, population = 5e7, exponent = 1, reporting = 0.3, size } = {}) {
  const random = randomLcg((seed * Math.SQRT2 * 1e4) % 1);
  const between = (low, high) => low + (high - low) * random();
  const poisson = (mean) => (mean > 0 ? randomPoisson.source(random)(mean)() : 0);
  const reproduction = (courses[course] ?? course)(between, randomNormal.source(random)());
  const [first, dispersion] = [size ?? (population < 1e6 ? 200 : 10 ** between(1.3, 2.7)), 10 ** between(1, 2)];
  const scatter = randomGamma.source(random)(dispersion, 1 / dispersion);
  const growth = Math.log(reproduction(0)) / 4.7;
  const infections = Array.from({ length: RUN_UP }, (_, day) => first * Math.exp(growth * (day - 2 * RUN_UP)));
  const [rt, values] = [[], []];
  let susceptible = population;
  for (let day = -RUN_UP; day < days; day++) {
    const pressure = Math.max(1e-9, recall(infections, generation, 1));
    const R = reproduction(Math.max(0, day)) * (susceptible / population) * (pressure / first) ** (exponent - 1);
    infections.push(Math.min(susceptible, poisson(R * pressure)));
    susceptible -= infections.at(-1);
    if (day < 0) continue;
    rt.push(R);
    values.push(poisson(reporting * recall(infections, delay, 0) * WEEKDAY[day % 7] * scatter()));
  }
  const time = values.map((_, day) => new Date(Date.UTC(2024, 0, 1 + day)).toISOString().slice(0, 10));
  return { series: { kind: "incidence", time, values, population }, rt, infected: population - susceptible };
}
