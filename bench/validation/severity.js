// Coverage of the 95% intervals of a delay between dates and of the fatality ratio, on outbreaks simulated case by case.
// Usage: node bench/validation/severity.js [delays|lists|series|changing] [runs]
import { randomGamma, randomLcg, randomLogNormal, randomPoisson, randomWeibull } from "d3-random";
import { durations, InputError, readTable, severity } from "../../dist/index.js";

const [part, runs = 120] = [process.argv[2], process.argv[3] && Number(process.argv[3])];
const random = randomLcg(0.15);
const poisson = (mean) => randomPoisson.source(random)(mean)();
const gamma = (mean, shape) => randomGamma.source(random)(shape, mean / shape);
const dates = Array.from({ length: 400 }, (_, day) => new Date(Date.UTC(2025, 0, 1 + day)).toISOString().slice(0, 10));

const LAWS = {
  gamma: (mean) => gamma(mean, 3),
  lognormal: (mean) => randomLogNormal.source(random)(Math.log(mean) - 0.18, 0.6),
  weibull: (mean) => randomWeibull.source(random)(2, 0, mean / 0.886226925),
};
const COURSES = {
  "doubling in 5 days": (day) => 2 ** (day / 5),
  "doubling in 10 days": (day) => 2 ** (day / 10),
  steady: () => 1,
  "halving in 14 days": (day) => 2 ** (-day / 14),
  "a whole wave": (day, days) => Math.exp(-(((day - 0.45 * days) / (0.12 * days)) ** 2) / 2),
};

/** The times of onset of about so many cases. */
function onsets(course, size, days) {
  const heights = Array.from({ length: 4 * days }, (_, i) => COURSES[course]((i + 0.5) / 4, days));
  const total = heights.reduce((a, b) => a + b);
  return heights.flatMap((height, i) =>
    Array.from({ length: poisson((size * height) / total) }, () => (i + random()) / 4),
  );
}

const covers = ({ lower, upper }, truth) => (lower ?? 0) <= truth && truth <= (upper ?? Infinity);
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const percent = (share) => `${(100 * share).toFixed(1)}%`;

/** Prints one row. Each trial gives an estimate, the naive figure, the truth, and whether some other interval covers. */
async function report(label, trial, count = runs) {
  const results = [];
  for (let run = 0; run < count; run++) {
    try {
      results.push(await trial(run));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  const share = (flags) => (flags.length > 0 ? percent(flags.filter(Boolean).length / flags.length) : "–");
  const relative = (pick) => median(results.map((result) => pick(result) / result.truth))?.toFixed(2) ?? "–";
  const cells = [
    share(results.map(({ found, truth }) => covers(found, truth))),
    relative(({ found }) => found.estimate),
    relative(({ naive }) => naive),
    share(results.flatMap(({ others }) => others)),
    count - results.length,
  ];
  console.log(`| ${[...label, ...cells].join(" | ")} |`);
}

const lawOf = (run) => Object.keys(LAWS)[run % 3];
/** Of each law with a mean of 1. */
const PERCENTILE_95 = { gamma: 2.0986, lognormal: 2.241, weibull: 1.953 };

async function delays() {
  console.log("Mean delay of 6 days: course, unended | coverage, estimate, naive, 95th percentile's coverage, refused");
  const [days, mean] = [50, 6];
  const rows = [
    ...Object.keys(COURSES)
      .slice(0, 4)
      .map((course) => [course]),
    ["doubling in 5 days", "ongoing"],
  ];
  for (const [course, blank] of rows)
    await report([course, blank ?? "missing"], async (run) => {
      const size = run % 2 ? 100 : 1000;
      const draw = LAWS[lawOf(run)](mean);
      const lines = onsets(course, size, days).flatMap((onset) => {
        const end = onset + draw();
        return end < days || blank ? `${dates[Math.floor(onset)]},${end < days ? dates[Math.floor(end)] : ""}\n` : [];
      });
      const isOpen = lines.some((line) => line.endsWith(",\n"));
      const options = { start: "onset", end: "report", asOf: dates[days - 1], blank: isOpen ? blank : undefined };
      const { delay } = durations(await readTable(`onset,report\n${lines.join("")}`), options);
      const others = [covers(delay.quantiles.at(-1), mean * PERCENTILE_95[lawOf(run)])];
      return { found: delay.mean, naive: delay.naiveMean, truth: mean, others };
    });
}

/** Cases, with the time of each death. `ratioAt` gives the ratio for a time of onset. */
function outbreak(course, size, days, ratioAt, draw) {
  const cases = onsets(course, size, days).map((onset) => ({
    onset,
    death: random() < ratioAt(onset) ? onset + draw() : Infinity,
  }));
  const truthIn = (from, to) => {
    const within = cases.filter(({ onset }) => onset >= from && onset < to);
    return within.reduce((total, { onset }) => total + ratioAt(onset), 0) / within.length;
  };
  const judge = ({ ratios: [{ ratio, naive, periods }] }) => ({
    found: ratio,
    naive,
    truth: truthIn(0, days),
    others: periods.flatMap(({ start, end, ratio }) =>
      ratio ? covers(ratio, truthIn(dates.indexOf(start), dates.indexOf(end) + 1)) : [],
    ),
  });
  return { cases, judge };
}

async function fromList({ cases, judge }, days) {
  const rows = cases.map(
    ({ onset, death }) => `${dates[Math.floor(onset)]},${death < days ? dates[Math.floor(death)] : ""}\n`,
  );
  return judge(severity(await readTable(`onset,death\n${rows.join("")}`), { deaths: "death", asOf: dates[days - 1] }));
}

/** With `scatter`, each day's deaths are reported with a random factor of mean 1, whose shape that is. */
function fromSeries({ cases, judge }, days, { delay, step = 1, scatter }) {
  const count = (key, noise) => {
    const daily = new Array(days).fill(0);
    for (const each of cases) if (each[key] < days) daily[Math.floor(each[key])]++;
    const time = dates.slice(0, days).filter((_, day) => (day + 1) % step === 0);
    const values = time.map(() => 0);
    daily.forEach(
      (value, day) => (values[Math.floor(day / step)] += noise ? Math.floor(value * noise() + random()) : value),
    );
    return { kind: "incidence", time, values };
  };
  return judge(severity({ cases: count("onset"), deaths: count("death", scatter && gamma(1, scatter)) }, { delay }));
}

const HEADING = "coverage, estimate, naive, periods' coverage, refused";

async function lists() {
  console.log(`Fatality ratio from a line list: course | ${HEADING}`);
  const kinds = [
    [500, 0.1],
    [5000, 0.05],
    [300, 0.6],
    [2000, 0.02],
  ];
  for (const course of Object.keys(COURSES).slice(0, 4))
    await report([course], (run) => {
      const [size, ratio] = kinds[run % 4];
      return fromList(
        outbreak(course, size, 63, () => ratio, LAWS[lawOf(run)](14)),
        63,
      );
    });
}

async function series() {
  console.log(`Fatality ratio of 3% from two series: course, counts, delay | ${HEADING}`);
  const trial = (course, size, days, options) => (run) =>
    fromSeries(
      outbreak(course, size, days, () => 0.03, options.delay ? gamma(14, 4) : LAWS[lawOf(run)](14)),
      days,
      options,
    );
  const delay = "gamma(14, 4)";
  for (const course of Object.keys(COURSES).slice(1)) {
    await report([course, "small", "given"], trial(course, 2000, 49, { delay }), 3 * runs);
    await report([course, "scattered", "given"], trial(course, 20000, 84, { delay, scatter: 4 }), 3 * runs);
    await report([course, "weekly", "given"], trial(course, 20000, 84, { delay, step: 7 }), 3 * runs);
  }
  for (const course of ["doubling in 10 days", "a whole wave"])
    await report([course, "scattered", "estimated"], trial(course, 20000, 84, { scatter: 4 }));
}

async function changing() {
  console.log(`A ratio that halves in 42 days: course, data | ${HEADING}`);
  const falling = (course, size) => outbreak(course, size, 84, (day) => 0.2 * 2 ** (-day / 42), gamma(14, 4));
  for (const course of ["doubling in 10 days", "a whole wave"]) {
    await report([course, "line list"], () => fromList(falling(course, 3000), 84));
    await report([course, "series, delay given"], () =>
      fromSeries(falling(course, 20000), 84, { delay: "gamma(14, 4)" }),
    );
  }
  await report(["a whole wave", "series, delay estimated"], () => fromSeries(falling("a whole wave", 20000), 84, {}));
}

for (const [name, run] of Object.entries({ delays, lists, series, changing })) if (!part || part === name) await run();
