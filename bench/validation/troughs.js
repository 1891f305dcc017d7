// Later waves and pulses against the values of troughs.py. See docs/validation/solver.md.
import { readFileSync } from "node:fs";
import { parseModel, simulate } from "../../dist/index.js";

const EVERY = 0.25;
const [, , only = ""] = process.argv;
const cases = JSON.parse(readFileSync(new URL("../../test/reference/troughs.json", import.meta.url)));

/** The highest wave from a time on, by a parabola through three outputs. */
function summit({ time, states: { I } }, after) {
  const top = I.reduce((best, value, row) => (time[row] >= after && value > I[best] ? row : best), I.length - 1);
  const [a, b, c] = I.slice(top - 1, top + 2);
  const shift = (a - c) / (2 * (a - 2 * b + c));
  return { peak: b - ((a - c) * shift) / 4, peakTime: time[top] + shift * EVERY };
}

console.log("| Case | Trough | Final size | Peak | Its time | Steps | CPU seconds | Warnings |");
console.log("| --- | --- | --- | --- | --- | --- | --- | --- |");
for (const expected of cases.filter(({ name }) => name.includes(only))) {
  const { name, model, until, after, log10Trough } = expected;
  const started = process.cpuUsage();
  const run = simulate(parseModel(JSON.stringify(model)), { until, every: EVERY });
  const seconds = (process.cpuUsage(started).user / 1e6).toFixed(2);
  const found = { finalSize: run.summary.finalSize, ...summit(run, after) };
  const errors = Object.entries(found).map(([key, value]) => Math.abs(value / expected[key] - 1).toExponential(0));
  const codes = run.concerns
    .map(({ code }) => code)
    .filter((code) => /tolerance|lost|missed|rough|changed|zero/.test(code));
  const trough = log10Trough === null ? "" : `1e${log10Trough}`;
  console.log(`| ${[name, trough, ...errors, run.solver.steps, seconds, codes.join(", ")].join(" | ")} |`);
}
