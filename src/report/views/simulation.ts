import { formatNumber, formatPercent } from "../../errors/wording.ts";
import type { Model, Strata } from "../../model/model.ts";
import { roleOf } from "../../model/parameter-roles.ts";
import { PATCH } from "../../model/strata/division.ts";
import type { SavedSimulation } from "../../study/saved-results.ts";
import type { Chart } from "../chart.ts";
import type { Block, Cell, Table, View } from "../page.ts";
import { patchesTable, strataBlocks, strataCharts } from "./strata.ts";
import { R0Facts } from "./reproduction.ts";

/** The parameters through which a measure acts, which say nothing to a reader. */
const MEASURE_WORKINGS = /^measure\d+_(course|reach|atRisk)/;
const MOST_COPIES = 20;

function linesChart(title: string, label: string, time: number[], series: [string, number[]][]): Chart {
  return {
    title,
    x: { label: "Time" },
    y: { label },
    marks: series.map(([name, y]) => ({ type: "line", name, x: time, y })),
  };
}

/** The compartments and what is observed, and then the flows. With groups, their totals. */
export function simulationCharts(run: SavedSimulation, model: Model): Chart[] {
  const { time, states, flows, model: name } = run;
  const compartments = model.strata?.compartments ?? model.compartments.map((compartment) => compartment.name);
  const counted = new Set([...compartments, model.observe.prevalence]);
  const counts = Object.entries(states).filter(([state]) => counted.has(state));
  const moving = Object.entries(flows).filter(
    ([flow, rates]) => model.strata?.flows.includes(flow) !== false && rates.some((rate) => rate !== 0),
  );
  return [
    linesChart(`${name}: simulated counts`, "People", time, counts),
    linesChart(`${name}: simulated flows`, "People per unit of time", time, moving),
    ...strataCharts(run, model),
  ];
}

export function summaryFacts({ summary, time }: Pick<SavedSimulation, "summary" | "time">): [string, Cell][] {
  const people = (count: number | null, most = Infinity): Cell =>
    count === null || summary.noShares || count > most
      ? count
      : `${formatNumber(count)} (${formatPercent(count / summary.population)} of the population)`;
  return [
    ...R0Facts(summary),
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

/** The copies of any parameter that has too many to list, and of first cases that are only shared out. */
function manyCopies({ plain, groups, division }: Strata): string[] {
  return plain.parameters.flatMap(({ name }) => {
    const copies = new Set(groups.map(({ names }) => names[name]));
    const isPlaced = division?.startIn && roleOf(plain, name) === "seed" && !Object.hasOwn(division.byGroup, name);
    return copies.size > MOST_COPIES || isPlaced ? [...copies] : [];
  });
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
  const { strata } = model;
  const crowd = new Set(strata && manyCopies(strata));
  const blocks = (): Block[] => [
    { type: "cautions", items: warnings },
    { type: "facts", items: summaryFacts(run) },
    { type: "charts", charts: simulationCharts(run, model) },
    ...strataBlocks(run, model),
    {
      type: "table",
      table: {
        columns: ["Parameter", "Value", "Unit"],
        rows: Object.entries(parameters)
          .filter(([name]) => !MEASURE_WORKINGS.test(name) && !crowd.has(name))
          .map(([name, value]) => [name, value, units[name] ?? ""]),
      },
    },
    ...(switched.length > 0 ? [{ type: "table", table: switches } as const] : []),
    { type: "paragraph", text: method },
  ];
  return {
    page: () => ({ title: `Simulation of ${run.model}`, subtitle: model.description, blocks: blocks() }),
    table: () => (strata?.dimensions.includes(PATCH) ? patchesTable(run, strata) : simulationTable(run)),
  };
}
