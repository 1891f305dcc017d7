import { InputError } from "../../src/errors/input-error.ts";
import { builtinModel, builtinModelNames } from "../../src/model/catalogue.ts";
import { flowsIn } from "../../src/model/flow-sums.ts";
import type { Model } from "../../src/model/model.ts";
import type { Values } from "../../src/model/parameters.ts";
import { rolesOf } from "../../src/model/roles.ts";
import { simulate, type Simulation, type SimulationSummary } from "../../src/solve/simulate.ts";
import type { Settings } from "../link/settings.ts";
import { EDITED_MODEL } from "../model/settings.ts";
import { commandLine } from "../parts/command-line.ts";
import { timeStepFor } from "../parts/time-step.ts";
import { dialsOf, type Dial } from "./dials.ts";
import { changesFor, simulateChanges } from "./intervention.ts";

type Explore = Settings["explore"];

export interface ComparisonInput extends Omit<Explore, "log" | "capacity"> {
  modelText?: string;
}

export interface Solved {
  time: number[];
  /** The chosen quantity, if the model says what it is. */
  values?: number[];
  /** The same without the intervention. */
  baseline?: number[];
  summary: SimulationSummary;
  command: string;
  warnings: string[];
}

/** One model's part in the comparison. A fault in one leaves the others drawn, and its own sliders at hand. */
export interface Compared {
  name: string;
  description?: string;
  dials: Dial[];
  solved?: Solved;
  fault?: string;
}

let edited: { text?: string; model: Model } | undefined;

/** The editor's model is parsed once for each text, so that its compiled equations are kept. */
async function openModel(name: string, text: string | undefined): Promise<Model> {
  if (name !== EDITED_MODEL) return builtinModel(name);
  if (!edited || edited.text !== text) {
    const [{ parseModel }, { firstModelText }] = await Promise.all([
      import("../../src/model/parse-model.ts"),
      import("../model/first-model.ts"),
    ]);
    edited = { text, model: parseModel(text ?? firstModelText) };
  }
  return edited.model;
}

/** What the model observes. Where it does not say, all its infected compartments or all its infection flows. */
function quantityOf(run: Simulation, model: Model, quantity: Explore["quantity"]): number[] | undefined {
  const { infected, infections } = rolesOf(model);
  const observed = model.observe[quantity === "prevalence" ? "prevalence" : "incidence"];
  const parts = observed && quantity !== "prevalence" ? flowsIn(model, observed) : undefined;
  const names = observed
    ? (parts ?? [observed])
    : quantity === "prevalence"
      ? infected
      : infections.map(({ name }) => name);
  const columns = { prevalence: run.states, incidence: run.flows, cumulative: run.cumulative }[quantity];
  if (names.length === 0) return undefined;
  return run.time.map((_, row) => names.reduce((sum, name) => sum + columns[name][row], 0));
}

function solve(name: string, model: Model, parameters: Values, input: ComparisonInput): Solved & { resolved: Values } {
  const { until, quantity, intervention } = input;
  const options = { parameters, until, every: timeStepFor(until) };
  const plain = simulate(model, options);
  const changes = intervention.on ? changesFor(model, plain.parameters, intervention) : [];
  const run = changes.length > 0 ? simulateChanges(model, changes, options) : plain;
  const values = quantityOf(run, model, quantity);
  const observed = quantity === "prevalence" ? "prevalence" : "incidence";
  const remarks = [
    intervention.on && changes.length === 0 && "The intervention needs a parameter named transmission, beta or R0.",
    !values && `There is no curve to draw until the model file names its ${observed} under "observe".`,
  ];
  return {
    time: run.time,
    values,
    baseline: run === plain ? undefined : quantityOf(plain, model, quantity),
    summary: run.summary,
    command: commandLine("simulate", [name], {
      set: parameters,
      change: changes.map(({ parameter, value, time }) => `${parameter}=${value}@${time}`),
      until,
      every: options.every === 1 ? undefined : options.every,
    }),
    warnings: [...run.warnings, ...remarks.filter((remark) => remark !== false)],
    resolved: plain.parameters,
  };
}

async function compare(curve: Explore["curves"][number], input: ComparisonInput): Promise<Compared> {
  let compared: Compared = { name: curve.model, dials: [] };
  try {
    const model = await openModel(curve.model, input.modelText);
    const offered = Object.entries({ ...(curve.timeOrigin === undefined && input.set), ...curve.set });
    const given = Object.fromEntries(offered.filter(([name]) => model.parameters.some((own) => own.name === name)));
    compared = { name: model.name, description: model.description, dials: dialsOf(model, given) };
    const { resolved, ...solved } = solve(curve.model, model, given, input);
    return { ...compared, dials: dialsOf(model, given, resolved), solved };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...compared, fault: error.text };
  }
}

export async function compareModels(input: ComparisonInput): Promise<{ curves: Compared[]; catalogue: string[] }> {
  const curves: Compared[] = [];
  for (const curve of input.curves) curves.push(await compare(curve, input));
  for (const [index, compared] of curves.entries()) {
    const namesakes = input.curves.filter(({ model }) => model === input.curves[index].model);
    if (input.curves[index].model === EDITED_MODEL) compared.name += " (yours)";
    if (input.curves[index].timeOrigin !== undefined) compared.name += " (from a fit)";
    if (namesakes.length > 1) compared.name += ` #${namesakes.indexOf(input.curves[index]) + 1}`;
  }
  return { curves, catalogue: builtinModelNames() };
}
