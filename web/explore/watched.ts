// What is drawn of one model, and what to call it.
import { InputError } from "../../src/errors/input-error.ts";
import { option } from "../../src/errors/option.ts";
import { flowsIn } from "../../src/model/flow-sums.ts";
import { amongHosts } from "../../src/model/hosts.ts";
import type { Model } from "../../src/model/model.ts";
import { rolesOf } from "../../src/model/roles.ts";
import type { Simulation } from "../../src/solve/simulate.ts";
import { columnsOf } from "../../src/solve/solution.ts";
import { quantitiesOf } from "../../src/study/scenario/quantities.ts";
import type { Subject } from "../../src/study/scenario/subjects.ts";
import type { Explore } from "./settings.ts";

/** The library's words for a prevalence that counts the infected. */
const INFECTED = "people infected";

export interface Watched {
  /** Absent for the sum of the infected compartments, in a model that has no name for it. */
  name?: string;
  /** Values with the same label can be compared. */
  label: string;
  /** Whether it counts infections, or the people who have one. */
  isInfections: boolean;
  /** Whether no series of the fit bears on it. */
  assumed: boolean;
}

export interface Drawn {
  /** The model's prevalence. */
  level?: Watched;
  /** The value whose peak is given. */
  gauge?: Watched;
  /** What the curve shows: the gauge, or else a sum of flows. */
  curve?: Watched & { isFlow?: boolean; isTotal?: boolean };
}

function describe(subject: Subject, watch?: string): Watched {
  const { model } = subject;
  const [{ label, assumed, watch: name }] = quantitiesOf(subject, model, { watch }).gauges;
  const isHeld = [model, model.strata?.plain].some((own) => own?.compartments.some((each) => each.name === label));
  const isInfections = label === INFECTED;
  return { name, label: isHeld ? `people in ${label}` : label, isInfections, assumed };
}

/** Each value that can be watched, with its words. A divided model's totals come before its groups. */
export function watchablesOf(model: Model): [name: string, label: string][] {
  const { states, flows } = columnsOf(model);
  const plain = model.strata?.plain ?? model;
  const first = [...plain.compartments, ...plain.definitions, ...plain.flows].map(({ name }) => name);
  const names = [...new Set([...first, ...states, ...flows])].filter(
    (name) => (states.includes(name) || flows.includes(name)) && !model.triggers.some((own) => own.name === name),
  );
  return names.map((name) => {
    const label = model.outcomes?.find((outcome) => outcome.name === name)?.label ?? name;
    return [name, `${label === name ? name : `${name}: ${label}`}${flowsIn(model, name) ? " (a flow)" : ""}`];
  });
}

/** The flow that the model observes, or else all infections of its hosts. */
function incidenceOf(subject: Subject, isTotal: boolean): Drawn["curve"] {
  const { model, timeUnit = "unit of time" } = subject;
  const infections = amongHosts(model).map(({ name }) => name);
  const name = model.observe.incidence ?? (infections.length === 1 ? infections[0] : undefined);
  const flows = name === undefined ? infections : (flowsIn(model, name) ?? [name]);
  if (flows.length === 0) return undefined;
  const isInfections = flows.length === infections.length && flows.every((flow) => infections.includes(flow));
  const noun = model.outcomes?.find((outcome) => outcome.name === name)?.label ?? `“${name}”`;
  const label = isTotal
    ? `${isInfections ? "infections" : noun} so far`
    : `${isInfections ? "new infections" : noun} per ${timeUnit}`;
  return {
    name,
    label,
    isInfections,
    assumed: name !== undefined && describe(subject, name).assumed,
    isFlow: true,
    isTotal,
  };
}

export function drawnOf(subject: Subject, { quantity, watch }: Pick<Explore, "quantity" | "watch">): Drawn {
  const { model } = subject;
  const { prevalence } = model.observe;
  const level =
    prevalence !== undefined || rolesOf(model).infected.length > 0 ? describe(subject, prevalence) : undefined;
  if (watch !== undefined) {
    if (!watchablesOf(model).some(([name]) => name === watch))
      throw new InputError(`It has no ${watch}. Choose another value under ${option("watch")}, or remove this model.`);
    const gauge = describe(subject, watch);
    return { level, gauge, curve: gauge };
  }
  if (quantity === "prevalence") return { level, gauge: level, curve: level };
  const curve = incidenceOf(subject, quantity === "cumulative");
  return { level, gauge: quantity === "incidence" && curve?.name !== undefined ? curve : level, curve };
}

/** `model` is the one that was run, in which a vaccine may have split a flow. */
export function columnOf(
  run: Simulation,
  model: Model,
  { name, isFlow, isTotal }: NonNullable<Drawn["curve"]>,
): number[] {
  const read = (part: string): number[] => (isTotal ? run.cumulative[part] : (run.flows[part] ?? run.states[part]));
  if (name !== undefined && read(name)) return read(name);
  const unnamed = isFlow ? amongHosts(model).map((flow) => flow.name) : rolesOf(model).infected;
  const parts = name === undefined ? unnamed : (flowsIn(model, name) ?? []);
  if (parts.length === 0)
    throw new InputError(`${name} is no plain sum of flows, so it has no total. Draw another quantity.`);
  const columns = parts.map(read);
  return run.time.map((_, row) => columns.reduce((sum, column) => sum + column[row], 0));
}
