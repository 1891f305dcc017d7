// Compares `simulateNetwork` with the independently computed ensembles of test/reference/, and its two methods with
// each other. Each gap is given in standard errors, so about 1 in 20 should pass 2.
import { readFileSync } from "node:fs";
import { simulateNetwork } from "../../dist/index.js";

const cases = JSON.parse(readFileSync(new URL("../../test/reference/network-ensembles.json", import.meta.url), "utf8"));
const common = { waning: 0.01, initialFraction: 0.001, steps: 49, equations: false };
const gap = (a, b, sd, runsA, runsB) => ((a - b) / (sd * Math.sqrt(1 / runsA + 1 / runsB))).toFixed(1);

console.log("graph, long edges, β, α: γ (reference) gap; final I (reference) gap");
for (const [seed, { graph, longEdges, transmission, recovery, ...expected }] of cases.entries()) {
  const [kind, neighbours, reach] = graph.split(" ");
  const shape =
    kind === "grid" ? { neighbours, reach: Number(reach), runs: 6000 } : { graph: kind, longEdges, runs: 600 };
  const { exponents, mean } = await simulateNetwork({ ...common, ...shape, transmission, recovery, seed });
  const against = (value, name, digits) =>
    `${value.toFixed(digits)} (${expected[`${name}Mean`].toFixed(digits)}) ` +
    gap(value, expected[`${name}Mean`], expected[`${name}Sd`], shape.runs, expected.runs);
  const figures = `${against(exponents.gamma.mean, "gamma", 3)}; ${against(mean.I[49], "finalInfected", 0)}`;
  console.log(`${graph}, ${longEdges}, ${transmission}, ${recovery}: ${figures}`);
}

// Distancing that removes nothing sends a grid through the event method.
const [planes, events] = [
  await simulateNetwork({ ...common, runs: 100_000, seed: 100 }),
  await simulateNetwork({ ...common, runs: 10_000, seed: 101, distancing: 0 }),
];
for (const [name, read] of Object.entries({
  γ: ({ exponents }) => exponents.gamma,
  "final I": ({ mean, sd }) => ({ mean: mean.I[49], sd: sd.I[49] }),
})) {
  const [a, b] = [read(planes), read(events)];
  console.log(
    `${name}: bit-planes ${a.mean.toPrecision(4)}, events ${b.mean.toPrecision(4)}, gap ${gap(a.mean, b.mean, a.sd, 1e5, 1e4)}`,
  );
}
const lagged = await simulateNetwork({ ...common, runs: 6000, seed: 102, lag: 1 });
console.log(`γ at lag 1: ${lagged.exponents.gamma.mean.toFixed(3)}`);
