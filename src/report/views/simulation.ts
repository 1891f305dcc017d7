import { formatNumber, formatPercent } from "../../errors/wording.ts";
import type { Model } from "../../model/model.ts";
import type { Stratum } from "../../solve/strata.ts";
import type { SavedSimulation } from "../../study/saved-results.ts";
import type { Chart } from "../chart.ts";
import type { Block, Cell, Table, View } from "../page.ts";

/** The parameters through which a measure acts, which say nothing to a reader. */
const MEASURE_WORKINGS = /^measure\d+_(course|reach|atRisk)/;

function linesChart(title: string, label: string, time: number[], series: [string, number[]][]): Chart {
  return {
    title,
    x: { label: "Time" },
    y: { label },
    marks: series.map(([name, y]) => ({ type: "line", name, x: time, y })),
  };
}

function strataChart(model: string, strata: Stratum[]): Chart {
  return {
    title: `${model}: final size by age group`,
    x: { label: "Age group", scale: "category" },
    y: { label: "Infected, % of the group", min: 0 },
    marks: [{ type: "bars", x: strata.map(({ name }) => name), y: strata.map(({ finalSize }) => 100 * finalSize) }],
  };
}

function strataBlocks({ strata, summary }: SavedSimulation): Block[] {
  if (!strata) return [];
  const rows = strata.map(({ name, population, finalSize }) => [name, population, formatPercent(finalSize)]);
  const scale = formatNumber(summary.contactScale ?? NaN, 6);
  return [
    { type: "table", table: { columns: ["Age group", "Population", "Final size"], rows } },
    {
      type: "paragraph",
      text: `The contact matrix was multiplied by ${scale}, so that the whole keeps the model's R0.`,
    },
  ];
}

/** The compartments and what is observed, and then the flows. With age groups, their totals. */
export function simulationCharts({ time, states, flows, strata, model: name }: SavedSimulation, model: Model): Chart[] {
  const compartments = model.strata?.compartments ?? model.compartments.map((compartment) => compartment.name);
  const counted = new Set([...compartments, model.observe.prevalence]);
  const counts = Object.entries(states).filter(([state]) => counted.has(state));
  const moving = Object.entries(flows).filter(
    ([flow, rates]) => model.strata?.flows.includes(flow) !== false && rates.some((rate) => rate !== 0),
  );
  return [
    linesChart(`${name}: simulated counts`, "People", time, counts),
    linesChart(`${name}: simulated flows`, "People per unit of time", time, moving),
    ...(strata ? [strataChart(name, strata)] : []),
  ];
}

export function summaryFacts({ summary, time }: Pick<SavedSimulation, "summary" | "time">): [string, Cell][] {
  const people = (count: number | null, most = Infinity): Cell =>
    count === null || summary.noShares || count > most
      ? count
      : `${formatNumber(count)} (${formatPercent(count / summary.population)} of the population)`;
  return [
    ["R0", summary.R0],
    ["Mean generation time", summary.generationTime],
    // A peak above the first population is one of a population that has grown.
    ["Peak", people(summary.peak, summary.population)],
    ["Time of peak", summary.peakTime],
    ["Final size", people(summary.finalSize)],
    ["Times", `${formatNumber(time[0])} to ${formatNumber(time[time.length - 1], 6)}`],
  ];
}

export function simulationTable({ time, states, flows, cumulative }: SavedSimulation): Table {
  const totals = Object.entries(cumulative).map(([name, values]) => [`cumulative ${name}`, values] as const);
  const series = [["time", time] as const, ...Object.entries(states), ...Object.entries(flows), ...totals];
  return { columns: series.map(([name]) => name), rows: time.map((_, row) => series.map(([, values]) => values[row])) };
}

export function simulationView(run: SavedSimulation, model: Model): View {
  const { parameters, units, solver, switched, warnings } = run;
  const estimate = solver.error === null ? "" : ` Its error is estimated at ${formatNumber(solver.error, 2)}.`;
  const reached = (solver.error ?? 0) <= solver.tolerance ? "to" : "but not to";
  const method = `Solved in ${formatNumber(solver.steps)} ${solver.method} steps, ${reached} ${formatNumber(solver.tolerance)} of the population.${estimate}`;
  const switches: Table = {
    columns: ["Trigger", "Turns", "Time"],
    rows: switched.map(({ trigger, on, time }) => [trigger, on ? "on" : "off", time]),
  };
  const blocks = (): Block[] => [
    { type: "cautions", items: warnings },
    { type: "facts", items: summaryFacts(run) },
    { type: "charts", charts: simulationCharts(run, model) },
    ...strataBlocks(run),
    {
      type: "table",
      table: {
        columns: ["Parameter", "Value", "Unit"],
        rows: Object.entries(parameters)
          .filter(([name]) => !MEASURE_WORKINGS.test(name))
          .map(([name, value]) => [name, value, units[name] ?? ""]),
      },
    },
    ...(switched.length > 0 ? [{ type: "table", table: switches } as const] : []),
    { type: "paragraph", text: method },
  ];
  return {
    page: () => ({ title: `Simulation of ${run.model}`, subtitle: model.description, blocks: blocks() }),
    table: () => simulationTable(run),
  };
}
