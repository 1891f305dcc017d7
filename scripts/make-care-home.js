// Writes examples/care-home.csv: one random SIR outbreak among 60 residents, with every case counted.
import { writeFileSync } from "node:fs";
import { builtinModel, simulateStochastic } from "../dist/index.js";

const parameters = { population: 60, initialInfected: 1, R0: 2, infectiousPeriod: 3 };
const [days, seed] = [35, 2];

const { cumulative } = await simulateStochastic(builtinModel("sir"), { parameters, until: days, runs: 1, seed });
const totals = cumulative.infection.mean;
const rows = Array.from({ length: days }, (_, day) => {
  const date = new Date(Date.UTC(2025, 1, 3 + day)).toISOString().slice(0, 10);
  return `${date},${totals[day + 1] - totals[day]}\n`;
});
writeFileSync(new URL("../examples/care-home.csv", import.meta.url), `date,cases\n${rows.join("")}`);
