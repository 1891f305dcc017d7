// Writes examples/outbreak.csv: simulated daily cases from an SIR outbreak whose transmission falls on day 40.
import { writeFileSync } from "node:fs";
import { randomGamma, randomLcg, randomPoisson } from "d3-random";
import { builtinModel, simulate } from "../dist/index.js";

const parameters = {
  population: 500_000,
  initialInfected: 20,
  R0: 1.8,
  infectiousPeriod: 5,
  changeTime: 40,
  changeFactor: 0.45,
};
const [reporting, dispersion, days] = [0.4, 40, 100];

const source = randomLcg(0.2025);
const [scatter, poisson] = [randomGamma.source(source)(dispersion, 1 / dispersion), randomPoisson.source(source)];
const { S } = simulate(builtinModel("sir-change"), { parameters, until: days, every: 1 }).states;
const rows = Array.from({ length: days }, (_, day) => {
  const date = new Date(Date.UTC(2025, 0, 6 + day)).toISOString().slice(0, 10);
  return `${date},${poisson(reporting * (S[day] - S[day + 1]) * scatter())()}\n`;
});
writeFileSync(new URL("../examples/outbreak.csv", import.meta.url), `date,cases\n${rows.join("")}`);
