// Writes the simulated counts of examples/town-cases.csv and examples/valley-cases.csv. A seed other than 1 may follow.
import { readFileSync, writeFileSync } from "node:fs";
import { randomLcg, randomPoisson } from "d3-random";
import { builtinModel, readPatches, simulate, simulateStochastic, withGroups } from "../dist/index.js";

const example = (name) => new URL(`../examples/${name}`, import.meta.url);
const seed = Number(process.argv[2] ?? 1);
const sir = builtinModel("sir");

// Weekly cases in each town, of which 30% are reported.
const towns = await readPatches(readFileSync(example("towns.csv")), { mixing: readFileSync(example("commuters.csv")) });
const { cumulative } = simulate(withGroups(sir, { patches: towns, startIn: ["Kingsport"] }), {
  parameters: { R0: 1.8, infectiousPeriod: 5, initialInfected: 20 },
  until: 140,
  every: 7,
});
const poisson = randomPoisson.source(randomLcg(seed / 1000));
const weekly = towns.names.flatMap((town) =>
  cumulative[`infection_${town}`].slice(1).map((total, week) => {
    const before = cumulative[`infection_${town}`][week];
    const date = new Date(Date.UTC(2025, 0, 12 + 7 * week)).toISOString().slice(0, 10);
    return `${date},${town},${poisson(0.3 * (total - before))()}\n`;
  }),
);
writeFileSync(example("town-cases.csv"), `date,region,cases\n${weekly.join("")}`);

// One random outbreak in the valley and one among as many people who mix freely, until a fifth have been infected.
const valley = await readPatches(readFileSync(example("valley.csv")), { gravity: { power: 5 } });
const settings = { valley: withGroups(sir, { patches: valley, startIn: ["village1"] }), mixed: sir };
const parameters = { R0: 2.5, infectiousPeriod: 5 };
const rows = [];
for (const [name, model] of Object.entries(settings)) {
  const run = await simulateStochastic(model, { parameters, until: 200, runs: 1, seed });
  const [totals, active] = [run.cumulative.infection.mean, run.bands.I.mean];
  for (let day = 1; totals[day] < 200_000; day++)
    rows.push(`${day},${name},${totals[day] - totals[day - 1]},${active[day]}\n`);
}
writeFileSync(example("valley-cases.csv"), `day,region,cases,active\n${rows.join("")}`);
