// How often a briefing's intervals hold what a plan averts, in hospital outbreaks simulated person by person.
import { builtinModel, fit, scenario } from "../../dist/index.js";
import { COLUMNS, hospitalOutbreak } from "./hospital-outbreaks.js";

const [DAYS, AHEAD, CUT] = [70, 300, 0.15];
const outbreaks = Number(process.argv[2] ?? 30);
const NAMES = ["admissions", "beds", "deaths"];
const [held, errors] = [NAMES.map(() => 0), NAMES.map(() => [])];

for (let seed = 1; seed <= outbreaks; seed++) {
  const last = 1.25 + 0.25 * ((seed * 0.382) % 1);
  const R = (day) => 1.12 + (last - 1.12) / (1 + Math.exp((30 - day) / 6));
  // One seed gives both the same past.
  const [baseline, planned] = [1, 1 - CUT].map((left) =>
    hospitalOutbreak(seed, (day) => R(day) * (day < DAYS ? 1 : left), DAYS + AHEAD, { infectious: 250 }),
  );
  const known = { drift: true, generationTime: 6, set: { reporting: baseline.truth.reporting } };
  const saved = fit(builtinModel("seir-hospital"), baseline.series(Object.keys(COLUMNS), DAYS), known);
  const plans = { scenarios: { cut: [{ reduce: CUT }] } };
  const { models } = await scenario(saved, plans, { until: baseline.time.at(-1), every: AHEAD });
  NAMES.forEach((name, index) => {
    const total = ({ counts }) => counts[name].slice(DAYS).reduce((sum, count) => sum + count);
    const truth = total(baseline) - total(planned);
    const { estimate, lower, upper } = models[0].scenarios[1].totals.find((own) => own.name === name).averted;
    held[index] += lower <= truth && truth <= upper;
    errors[index].push(Math.abs(estimate / truth - 1));
  });
}
NAMES.forEach((name, index) => {
  const typical = errors[index].toSorted((a, b) => a - b)[outbreaks >> 1];
  console.log(`${name} averted: held in ${held[index]} of ${outbreaks}, median error ${(100 * typical).toFixed(0)}%`);
});
