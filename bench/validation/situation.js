// node bench/validation/situation.js [simulated] [regions] [hindsight] [hubs]
// Scores the situation report's Rt and verdicts: against simulated truths, against itself three weeks later, and
// against the final counts of three forecast hub seasons.
import { readRegions, situation } from "../../dist/index.js";
import { developmentRegions } from "../development-regions.js";
import { HUB_SEASONS, hubSeason } from "../hub-seasons.js";
import { median } from "../measure.js";
import { KNOWN, outbreak } from "./drifting-outbreaks.js";

const OPTIONS = { ...KNOWN, delay: KNOWN.delay[0] };
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const percent = (share) => `${(100 * share).toFixed(1)}%`;

/** The weighted interval score of a median and one 95% interval. */
const scoreOf = ({ estimate, lower, upper }, truth) =>
  (Math.abs(truth - estimate) / 2 + 0.025 * (upper - lower) + Math.max(lower - truth, 0) + Math.max(truth - upper, 0)) /
  1.5;
const holds = ({ lower, upper }, truth) => lower <= truth && truth <= upper;

function describe(pairs) {
  const [score, held] = [scoreOf, holds].map((judge) => mean(pairs.map((pair) => Number(judge(...pair)))));
  return `score ${score.toFixed(4)}, coverage ${percent(held)}`;
}

/** From the fourth week on. */
function pairsOf(region, { series, rt }) {
  const days = new Map(region.rt.map((day) => [day.date, day]));
  return series.time.slice(21, 119).flatMap((date, at) => (days.has(date) ? [[days.get(date), rt[21 + at]]] : []));
}

/** How many verdicts of growing or falling were given, and how many of those were right. */
function describeVerdicts(cases) {
  const given = cases.filter(([{ trend }]) => trend !== "unclear");
  const right = given.filter(([{ trend }, truth]) => (trend === "growing") === truth > 1);
  return `${given.length} verdicts in ${cases.length}, ${right.length} right`;
}

const verdictOf = (region, { series, rt }) => [region, rt[series.time.indexOf(region.latest?.date)]];

const forms = {
  daily: (series) => series,
  holidays(series) {
    const values = [...series.values];
    for (const day of [45, 80, 117]) [values[day], values[day + 1]] = [0, values[day] + values[day + 1]];
    return { ...series, values };
  },
  weekly({ kind, time, values }) {
    const ends = [...time.keys()].filter((day) => day % 7 === 6);
    const totals = ends.map((end) => values.slice(end - 6, end + 1).reduce((sum, count) => sum + count));
    return { kind, time: ends.map((end) => time[end]), values: totals };
  },
};

const trials = {
  async simulated() {
    for (const [name, form] of Object.entries(forms)) {
      const [all, verdicts] = [[], []];
      for (const course of ["lockdown", "waves", "wander", "steady"]) {
        const pairs = [];
        for (let seed = 1; seed <= 25; seed++) {
          const truth = outbreak(seed, course);
          const [region] = (await situation(form(truth.series), OPTIONS)).regions;
          pairs.push(...pairsOf(region, truth));
          verdicts.push(verdictOf(region, truth));
        }
        console.log(`${name}, ${course}: ${describe(pairs)}`);
        all.push(...pairs);
      }
      console.log(`${name}, all: ${describe(all)}; ${describeVerdicts(verdicts)}`);
    }
  },

  async regions() {
    for (const [name, apart] of Object.entries({ alike: 0.03, loosely: 0.1, unrelated: undefined })) {
      const tallies = { alone: { pairs: [], verdicts: [] }, borrowing: { pairs: [], verdicts: [] } };
      for (let country = 1; country <= 8; country++) {
        const wave = (day, phase) => 0.2 * Math.cos((2 * Math.PI * day) / (70 + 6 * country) + phase);
        const course = (between, normal) => {
          const [phase, own] = [apart ? country : between(0, 7), [(apart ?? 0.03) * normal()]];
          // Each region's own part wanders about 0, with `apart` as its sd.
          const step = (day) => (own[day] ??= 0.9 * own[day - 1] + 0.436 * (apart ?? 0.03) * normal());
          return (day) => Math.exp(wave(day, phase) + step(day));
        };
        const sizes = [10, 10, 15, 15, 20, 30, 100, 300, 300, 1000, 1000, 3000];
        const truths = sizes.map((size, at) => outbreak(100 * country + at, course, { size }));
        for (const [way, tally] of Object.entries(tallies)) {
          const all = truths.map(({ series }) => series);
          const { regions } = await situation(all, { ...OPTIONS, borrow: way === "borrowing" });
          for (let at = 0; sizes[at] <= 30; at++) {
            tally.pairs.push(...pairsOf(regions[at], truths[at]));
            tally.verdicts.push(verdictOf(regions[at], truths[at]));
          }
        }
      }
      for (const [way, { pairs, verdicts }] of Object.entries(tallies))
        console.log(`small regions, ${name}, ${way}: ${describe(pairs)}; ${describeVerdicts(verdicts)}`);
    }
  },

  async hindsight() {
    const [lastDays, informedDays, verdicts] = [[], [], []];
    for (const [place, whole] of (await developmentRegions()).entries())
      for (let end = 200 + 3 * place; end < 900; end += 90) {
        const upTo = async (last) => {
          const cut = (list) => list?.slice(last - 150, last + 1);
          const series = {
            kind: "incidence",
            time: cut(whole.time),
            values: cut(whole.values),
            spans: cut(whole.spans),
          };
          return (await situation(series, OPTIONS)).regions[0];
        };
        const [then, later] = [await upTo(end), await upTo(end + 21)];
        const inHindsight = (date) => later.rt.find((day) => day.date === date).estimate;
        if (!then.latest) continue;
        lastDays.push([then.rt.at(-1), inHindsight(then.rt.at(-1).date)]);
        informedDays.push([then.latest.rt, inHindsight(then.latest.date)]);
        verdicts.push([then, inHindsight(then.latest.date)]);
      }
    const width = median(lastDays.map(([{ lower, upper }]) => upper / lower));
    console.log(`hindsight, last day: ${describe(lastDays)}, upper over lower ${width.toFixed(2)}`);
    console.log(`hindsight, day of the verdict: ${describe(informedDays)}; ${describeVerdicts(verdicts)}`);
  },

  /** Every third place, from each week's copy alone. The truth is the final counts' slope over the fortnight around the verdict. */
  async hubs() {
    for (const name of HUB_SEASONS) {
      const { published, copyOf } = hubSeason(name);
      const final = await readRegions(copyOf(published.at(-1)), { region: "all" });
      const [verdicts, held] = [[], []];
      for (const day of published.slice(0, -4)) {
        const some = (await readRegions(copyOf(day), { region: "all" })).filter((_, at) => at % 3 === 0);
        const recent = some.map(({ region, kind, time, values }) => ({
          region,
          kind,
          time: time.slice(-40),
          values: values.slice(-40),
        }));
        for (const region of (await situation(recent, { generationTime: 4, borrow: false })).regions) {
          if (region.probabilityGrowing === null) continue;
          const { time, values } = final.find((each) => each.region === region.region);
          const week = time.findIndex((end) => end >= region.latest.date);
          const growth = Math.log((values[week + 1] + 0.5) / (values[week - 1] + 0.5)) / 14;
          if (!(values[week] >= 30 && Number.isFinite(growth))) continue;
          verdicts.push([region, Math.exp(growth)]);
          held.push(Number(holds(region.latest.growthRate, growth)));
        }
      }
      console.log(`${name}: growth's coverage ${percent(mean(held))}; ${describeVerdicts(verdicts)}`);
    }
  },
};

const named = process.argv.slice(2);
for (const name of named.length > 0 ? named : Object.keys(trials)) await trials[name]();
