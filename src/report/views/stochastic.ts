import { formatNumber, formatPercent } from "../../errors/wording.ts";
import type { Model } from "../../model/model.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import type { Band, StochasticSimulation } from "../../solve/stochastic/simulate-stochastic.ts";
import type { Chart, Mark } from "../chart.ts";
import { formatEstimate } from "../estimate.ts";
import type { Block, Cell, Table, View } from "../page.ts";
import { randomStrataBlocks } from "./strata.ts";
import { R0Facts } from "./reproduction.ts";

const MOST_BARS = 50;
const MOST_BANDS = 8;
const HOW_TO_READ = "Lines are medians. The shades hold the central 50% and 95% of runs at each time.";

function bandsChart(title: string, time: number[], bands: [string, Band][]): Chart {
  const shades = bands.flatMap(([name, { quantiles }]): Mark[] => [
    { type: "band", name, x: time, lower: quantiles[0], upper: quantiles[4], opacity: 0.12 },
    { type: "band", name, x: time, lower: quantiles[1], upper: quantiles[3], opacity: 0.22 },
  ]);
  const medians = bands.map(([name, { quantiles }]): Mark => ({ type: "line", name, x: time, y: quantiles[2] }));
  return { title, caption: HOW_TO_READ, x: { label: "Time" }, y: { label: "People" }, marks: [...shades, ...medians] };
}

function sizesChart({ outbreakSizes, summary }: StochasticSimulation): Chart {
  const largest = outbreakSizes.reduce((most, size) => Math.max(most, size), 1);
  const width = Math.ceil((largest + 1) / MOST_BARS);
  const y = new Array<number>(Math.floor(largest / width) + 1).fill(0);
  for (const size of outbreakSizes) y[Math.floor(size / width)] += 100 / outbreakSizes.length;
  const marks: Mark[] = [{ type: "bars", x: y.map((_, bar) => bar * width + (width - 1) / 2), y }];
  if (summary.minorSize < largest) marks.push({ type: "rule", x: summary.minorSize - 0.5, label: "dies out below" });
  return { title: "Simulated outbreak sizes", x: { label: "New infections" }, y: { label: "Runs (%)" }, marks };
}

function stochasticCharts(run: StochasticSimulation, model: Model): Chart[] {
  const { prevalence } = model.observe;
  const { compartments } = model.strata?.plain ?? model;
  const counts = compartments.map(({ name }) => name).slice(0, MOST_BANDS);
  const bandsOf = (names: string[]): [string, Band][] => names.map((name) => [name, run.bands[name]]);
  const observed = prevalence !== undefined && Object.hasOwn(run.bands, prevalence) ? [prevalence] : [];
  return [
    ...observed.map((name) => bandsChart(`${run.model}: simulated prevalence`, run.time, bandsOf([name]))),
    ...(counts.length === compartments.length || observed.length === 0
      ? [bandsChart(`${run.model}: simulated counts`, run.time, bandsOf(counts))]
      : []),
    sizesChart(run),
  ];
}

function stochasticFacts({ summary, runs, seed, method, step }: StochasticSimulation): [string, Cell][] {
  const { estimate, lower, upper } = summary.diesOut;
  const range = (value: Estimate | null): Cell => value && formatEstimate(value);
  return [
    ...R0Facts(summary),
    [
      "Chance of dying out",
      `${formatPercent(estimate)} (${formatPercent(lower ?? 0)} to ${formatPercent(upper ?? 1)})`,
    ],
    ["Peak", range(summary.peak)],
    ["Time of peak", range(summary.peakTime)],
    ["Final size", range(summary.finalSize)],
    [
      "Runs",
      `${formatNumber(runs)}, ${step === null ? method : `in leaps of ${formatNumber(step)}`}, with seed ${seed}`,
    ],
  ];
}

function stochasticTable({ time, levels, bands, cumulative }: StochasticSimulation): Table {
  const totals = Object.entries(cumulative).map(([name, band]) => [`cumulative ${name}`, band] as const);
  const rows = [...Object.entries(bands), ...totals].flatMap(([name, { mean, quantiles }]) =>
    time.map((when, row) => [when, name, mean[row], ...quantiles.map((series) => series[row])]),
  );
  return { columns: ["time", "name", "mean", ...levels.map((level) => `q${level}`)], rows };
}

/** Bands over time, and the sizes of the outbreaks. */
export function stochasticView(run: StochasticSimulation, model: Model): View {
  const blocks = (): Block[] => [
    { type: "cautions", items: run.warnings },
    { type: "facts", items: stochasticFacts(run) },
    {
      type: "paragraph",
      text: `An outbreak dies out if it ends with fewer than ${formatNumber(run.summary.minorSize)} new infections. Peak and final size are the median and the central 95% of the other runs.`,
    },
    { type: "charts", charts: stochasticCharts(run, model) },
    ...randomStrataBlocks(run, model),
  ];
  return {
    page: () => ({ title: `Random runs of ${run.model}`, subtitle: model.description, blocks: blocks() }),
    table: () => stochasticTable(run),
  };
}
