import { InputError } from "../../src/errors/input-error.ts";
import { option } from "../../src/errors/option.ts";
import { countOf, formatNumber, listWords } from "../../src/errors/wording.ts";
import { vectorsIn } from "../../src/model/hosts.ts";
import type { Model } from "../../src/model/model.ts";
import { parseModel } from "../../src/model/parse-model.ts";
import { placeFault } from "../../src/model/place-fault.ts";
import { printExpression, printLaw } from "../../src/model/print-expression.ts";
import { rolesOf } from "../../src/model/roles.ts";
import type { Chart } from "../../src/report/chart.ts";
import type { Cell, Table } from "../../src/report/page.ts";
import { simulationCharts, summaryFacts } from "../../src/report/views/simulation.ts";
import { simulate, type Simulation } from "../../src/solve/simulate.ts";
import { timeUnitOf } from "../../src/study/scenario/quantities.ts";
import type { Failure } from "../compute/tasks.ts";
import { commandLine } from "../parts/command-line.ts";
import type { Origin } from "../parts/origin.tsx";
import { listValues } from "../parts/saved-figure.ts";
import { timeStepFor } from "../parts/time-step.ts";
import { additionsFor, type Addition } from "./additions.ts";
import { drawFlows, type Diagram } from "./flow-diagram.ts";
import { EDITED_MODEL, firstModel } from "./settings.ts";

/** Of compartments and flows together. */
const MOST_DRAWN = 150;

export interface Trial {
  /** The same diagram to the right and downwards. A very large model has none. */
  diagrams: Diagram[];
  flows: Table;
  /** For a model in groups, which is drawn undivided. */
  division?: string;
  charts: Chart[];
  facts: [string, Cell][];
  warnings: string[];
  start: number;
  timeUnit?: string;
  origin: Origin;
}

export interface Fault extends Failure {
  additions?: Addition[];
}

function flowTable({ flows }: Model): Table {
  const rows = flows.map(({ name, from, to, rate, after }) => [
    name,
    from ?? null,
    to
      .map(({ compartment, share }) => (to.length > 1 ? `${compartment} (${printExpression(share)})` : compartment))
      .join(", ") || null,
    rate ? printExpression(rate) : `after ${printLaw(after)}`,
  ]);
  return { columns: ["Flow", "From", "To", "Rate or dwell law"], rows };
}

const labelOf = ({ outcomes = [] }: Model, name: string): string =>
  outcomes.find((outcome) => outcome.name === name)?.label ?? name;

/** The command's charts, in the model's own unit of time and its words for its outcomes. */
function chartsOf(run: Simulation, model: Model, plain: Model, unit: string | undefined): Chart[] {
  const who = vectorsIn(plain).size > 0 ? "Hosts or vectors" : "People";
  const axes = new Map([
    ["Time", unit && `${unit[0].toUpperCase()}${unit.slice(1)}`],
    ["Time of peak", unit && `Time of peak, in ${unit}s`],
    ["People", who],
    ["People per unit of time", `${who} per ${unit ?? "unit of time"}`],
  ]);
  return simulationCharts(run, model).map(({ x, y, marks, ...rest }) => ({
    ...rest,
    x: { ...x, label: axes.get(x.label) ?? x.label },
    y: { ...y, label: axes.get(y.label) ?? y.label },
    marks: marks.map((mark) => ({ ...mark, name: mark.name && labelOf(plain, mark.name) })),
  }));
}

/** The command's figures. The peak says what it is of, since a model may observe beds and not infections. */
function factsOf(run: Simulation, plain: Model, unit: string | undefined): [string, Cell][] {
  const { peakTime, generationTime } = run.summary;
  const { prevalence } = plain.observe;
  const watched = prevalence === undefined ? rolesOf(plain).infected.join(" + ") : labelOf(plain, prevalence);
  const end = run.time[run.time.length - 1];
  const moment = (time: number): string => `${unit ?? "time"} ${formatNumber(time)}`;
  const isCut = peakTime === end;
  const own = new Map<string, [string, Cell?]>([
    [
      "Mean generation time",
      ["Generation time", unit && generationTime !== null ? `${formatNumber(generationTime)} ${unit}s` : undefined],
    ],
    ["Peak", [watched ? `${isCut ? "Highest so far" : "Peak"}: ${watched}` : "Peak"]],
    [
      "Time of peak",
      [
        "Time of peak",
        isCut ? `not reached (by ${moment(end)})` : unit && peakTime !== null ? moment(peakTime) : undefined,
      ],
    ],
    ["Final size", [`Infections by ${moment(end)}`]],
  ]);
  return summaryFacts(run)
    .filter(([label]) => label !== "Times")
    .map(([label, value]) => {
      const [name, shown = value] = own.get(label) ?? [label];
      return [name, typeof shown === "string" ? shown.replace(" of the population", "") : shown];
    });
}

function trialOf(model: Model, until: number): Trial {
  const { start, strata } = model;
  if (until <= start)
    throw new InputError(
      `The model starts at ${formatNumber(start)}, so it must be run to a later time, such as ${option("until", start + firstModel.until)}.`,
    );
  const every = timeStepFor(until - start);
  const run = simulate(model, { until, every });
  const plain = strata?.plain ?? model;
  const timeUnit = timeUnitOf(plain);
  const isDrawn = plain.compartments.length + plain.flows.length <= MOST_DRAWN;
  const division = strata && `${countOf(strata.groups.length, "group")}, by ${listWords(strata.dimensions)}`;
  const values = plain.parameters.flatMap(({ name }) => (name in run.parameters ? [[name, run.parameters[name]]] : []));
  return {
    diagrams: isDrawn ? [drawFlows(plain, "right"), drawFlows(plain, "down")] : [],
    flows: flowTable(plain),
    division: division && `Each is divided into ${division}.`,
    charts: chartsOf(run, model, plain, timeUnit),
    facts: factsOf(run, plain, timeUnit),
    warnings: run.warnings,
    start,
    timeUnit,
    origin: {
      subject: [model.name],
      facts: { Model: model.name, Groups: division, Values: listValues(Object.fromEntries(values)) },
      commands: [commandLine("simulate", [EDITED_MODEL], { until, every: every === 1 ? undefined : every })],
    },
  };
}

/** Checks a model file, and solves it with its own values. A fault is an answer too, with its place and any remedies. */
export function tryModel({ text, until }: { text: string; until: number }): { trial?: Trial; fault?: Fault } {
  let model: Model | undefined;
  try {
    model = parseModel(text);
    return { trial: trialOf(model, until) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { text: message, place } = model ? placeFault(error, text, model) : error;
    return { fault: { message, place, additions: place && !model ? additionsFor(text, place) : undefined } };
  }
}
