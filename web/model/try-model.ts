import { parseModel } from "../../src/model/parse-model.ts";
import { printExpression, printLaw } from "../../src/model/print-expression.ts";
import type { Chart } from "../../src/report/chart.ts";
import type { Cell, Table } from "../../src/report/page.ts";
import { simulationCharts, summaryFacts } from "../../src/report/views/simulation.ts";
import { simulate } from "../../src/solve/simulate.ts";
import { EDITED_MODEL } from "./settings.ts";
import { commandLine } from "../parts/command-line.ts";
import type { Origin } from "../parts/origin.tsx";
import { listValues } from "../parts/saved-figure.ts";
import { timeStepFor } from "../parts/time-step.ts";
import { drawFlows, type Diagram } from "./flow-diagram.ts";

export interface Trial {
  diagram: Diagram;
  flows: Table;
  charts: Chart[];
  facts: [string, Cell][];
  warnings: string[];
  origin: Origin;
}

/** Checks a model file, and solves it with its own values. */
export function tryModel({ text, until }: { text: string; until: number }): Trial {
  const model = parseModel(text);
  const every = timeStepFor(until);
  const run = simulate(model, { until, every });
  const rows = model.flows.map(({ name, from, to, rate, after }) => [
    name,
    from ?? null,
    to
      .map(({ compartment, share }) => (to.length > 1 ? `${compartment} (${printExpression(share)})` : compartment))
      .join(", ") || null,
    rate ? printExpression(rate) : `after ${printLaw(after)}`,
  ]);
  return {
    diagram: drawFlows(model),
    flows: { columns: ["Flow", "From", "To", "Rate or dwell law"], rows },
    charts: simulationCharts(run, model),
    facts: summaryFacts(run)
      .filter(([label]) => label !== "Times")
      .map(([label, value]) => [
        label.replace("Mean g", "G"),
        typeof value === "string" ? value.replace(" of the population", "") : value,
      ]),
    warnings: run.warnings,
    origin: {
      subject: [model.name],
      facts: { Model: model.name, Values: listValues(run.parameters) },
      commands: [commandLine("simulate", [EDITED_MODEL], { until, every: every === 1 ? undefined : every })],
    },
  };
}
