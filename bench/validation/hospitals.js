// Fits of seir-hospital with drift. Run with "italy", "simulated [variant] [outbreaks]" or "delays [outbreaks]".
import { readFileSync } from "node:fs";
import { randomLcg } from "d3-random";
import { builtinModel, fit, fittedModel, readSeries, simulate } from "../../dist/index.js";
import { data } from "../measure.js";
import { COLUMNS, hospitalOutbreak } from "./hospital-outbreaks.js";

const model = builtinModel("seir-hospital");
const KNOWN = { drift: true, generationTime: 6 };
const percent = (ratio) => `${ratio < 1 ? "" : "+"}${(100 * (ratio - 1)).toFixed(1)}%`;
const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.round(share * (values.length - 1))];
const holds = ({ lower, upper }, truth) => (lower ?? -Infinity) <= truth && truth <= (upper ?? Infinity);

/** Levels on the last day of the data and so many days later, with nothing changed, from 80 of the fit's draws. */
function runOn({ fits: [row] }, ahead) {
  const { model, best, draws } = fittedModel(row);
  const end = row.drift.knots.at(-1);
  const run = ({ parameters }) => simulate(model, { parameters, until: end + Math.max(...ahead), tolerance: 1e-9 });
  const [centre, ...others] = [best, ...draws.slice(0, 80)].map(run);
  return (name, days) => {
    const read = ({ time, states }) => states[name][time.indexOf(end + days)];
    return {
      estimate: read(centre),
      lower: quantile(others.map(read), 0.025),
      upper: quantile(others.map(read), 0.975),
    };
  };
}

function timed(work) {
  const before = process.cpuUsage().user;
  return [work(), (process.cpuUsage().user - before) / 1e6];
}

async function italy(...ends) {
  const bytes = readFileSync(data("agency/dpc-covid19-ita-andamento-nazionale.csv"));
  const columns = ["nuovi_positivi", "totale_ospedalizzati", "terapia_intensiva", "deceduti"];
  const read = (options) =>
    Promise.all(columns.map((column) => readSeries(bytes, { column, population: 59.6e6, ...options })));
  const all = await read({});
  for (const to of ends.length > 0
    ? ends
    : ["10-05", "10-15", "10-25", "11-05", "11-15", "11-25", "12-15"].map((day) => `2020-${day}`)) {
    const series = await read({ from: "2020-08-15", to });
    const [result, seconds] = timed(() => fit(model, series, KNOWN));
    const level = runOn(result, [21]);
    console.log(`${to}: ${seconds.toFixed(1)} s, ${result.concerns.map(({ code }) => code).join(", ")}`);
    for (const [index, name] of [
      [1, "beds"],
      [2, "intensiveCare"],
    ]) {
      const cells = [0, 7, 14, 21].map((days) => {
        const [{ estimate, lower, upper }, seen] = [
          level(name, days),
          all[index].values[all[index].time.indexOf(to) + days],
        ];
        return `${seen}: ${percent(estimate / seen)} (${percent(lower / seen)} to ${percent(upper / seen)})`;
      });
      console.log(`  ${name}: ${cells.join(" | ")}`);
    }
  }
}

/** Transmission that rises or falls smoothly, and is steady from ten days before the end of the data. */
function courseOf(seed, days) {
  const random = randomLcg((seed * 0.7548776662) % 1);
  const [first, last] = [1.1 + 0.15 * random(), 1 + 0.4 * random()];
  return (day) => first + (last - first) * Math.min(1, Math.max(0, day / (days - 10)));
}

const VARIANTS = {
  five: {},
  four: { columns: ["cases", "beds", "intensive_care", "deaths"] },
  "no-cases": { columns: ["admissions", "beds", "deaths"] },
  skewed: { skewed: true },
  milder: { severity: (day) => 1.5 ** Math.min(1, Math.max(0, (60 - day) / 60)) },
};

function report(rows) {
  for (const name of Object.keys(rows[0])) {
    const own = rows.flatMap((row) => (row[name]?.[0] ? [row[name]] : []));
    if (own.length === 0) continue;
    const ratios = own.map(([{ estimate }, truth]) => estimate / truth);
    const held = own.filter(([estimate, truth]) => holds(estimate, truth)).length;
    const width = quantile(
      own.map(([{ lower, upper }]) => (upper ?? Infinity) / (lower ?? 0)),
      0.5,
    );
    const error = quantile(
      ratios.map((ratio) => Math.abs(ratio - 1)),
      0.5,
    );
    console.log(
      `  ${name}: bias ${percent(quantile(ratios, 0.5))}, error ${(100 * error).toFixed(1)}%, held ${held} of ${own.length}, upper/lower ${width.toFixed(2)}`,
    );
  }
}

function simulated(variant = "five", outbreaks = 40) {
  const { columns = Object.keys(COLUMNS), ...options } = VARIANTS[variant];
  const [rows, codes, days] = [[], {}, 70];
  let total = 0;
  for (let seed = 1; seed <= outbreaks; seed++) {
    const { truth, counts, series } = hospitalOutbreak(seed, courseOf(seed, days), days + 14, {
      infectious: 150,
      ...options,
    });
    const set = columns.includes("cases") ? { reporting: truth.reporting } : {};
    const [result, seconds] = timed(() => fit(model, series(columns, days), { ...KNOWN, set }));
    total += seconds;
    for (const { code } of result.concerns) codes[code] = (codes[code] ?? 0) + 1;
    if (!result.fits[0].converged) continue;
    const [{ parameters }, level] = [result.fits[0], runOn(result, [14])];
    const names = Object.keys(truth).filter((name) => /Share|Stay|Wait/.test(name));
    rows.push({
      ...Object.fromEntries(names.map((name) => [name, [parameters[name], truth[name]]])),
      "beds at the end": [level("beds", 0), counts.beds[days - 1]],
      "beds 14 days later": [level("beds", 14), counts.beds[days + 13]],
    });
  }
  console.log(`${variant}: ${(total / outbreaks).toFixed(1)} s a fit; warnings ${JSON.stringify(codes)}`);
  report(rows);
}

/** Deaths that are reported late, with the stays known, in a wave that is cut short. */
function delays(outbreaks = 40) {
  const [delay, set] = [
    { mean: 9, sd: 6 },
    { admissionWait: 5, wardStay: 8, intensiveStay: 12, deathWait: 4, intensiveShare: 0.15, reporting: 0.4 },
  ];
  const options = { generationTime: 6, set, delay: [0, "gamma(6, 4)"], free: ["reportingDelay2", "reportingDelaySd2"] };
  for (const own of [{ drift: true }, { changeAt: ["2025-10-05"] }]) {
    const rows = [];
    for (let seed = 1; seed <= outbreaks; seed++) {
      const { series } = hospitalOutbreak(seed, (day) => (day < 35 ? 1.55 : 0.6), 100, {
        infectious: 100,
        admissionShare: 0.1,
        wardDeathShare: 0.2,
        delay,
      });
      const [{ parameters }] = fit(model, series(["cases", "deaths"]), { ...options, ...own }).fits;
      rows.push({ mean: [parameters.reportingDelay2, delay.mean], sd: [parameters.reportingDelaySd2, delay.sd] });
    }
    console.log(own.drift ? "with drift" : "with a known date of change");
    report(rows);
  }
}

const [task, ...words] = process.argv.slice(2);
await { italy, simulated, delays }[task](...words);
