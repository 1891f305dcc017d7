// What a comparison follows and totals in one model, in the words of its `outcomes`.
import { NAMED_UNITS } from "../../data/time-unit.ts";
import { checkChoice, checkNumber } from "../../errors/checks.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { namesIn } from "../../model/expression.ts";
import { ingredientsOf } from "../../model/measures/influence.ts";
import type { Model } from "../../model/model.ts";
import { rolesOf } from "../../model/roles.ts";
import { isAssumed } from "./assumed.ts";
import type { Capacities, ScenarioOptions } from "./options.ts";
import type { Gauge } from "./run.ts";
import type { Subject } from "./subjects.ts";
import type { Summed } from "./tally.ts";

export interface Quantity {
  name: string;
  label: string;
  assumed: boolean;
}

export interface Quantities {
  /** The first is the watched value. One with several capacities is there once for each. */
  gauges: (Gauge & Quantity)[];
  totals: (Summed & Quantity)[];
}

/** The unit of time that a model's parameters name. */
export const timeUnitOf = ({ parameters }: Model): string | undefined =>
  NAMED_UNITS.find((word) => parameters.some(({ unit }) => unit === word || unit === `1/${word}`));

/** Each capacity, with the name of its value unless that is the watched one. */
export function capacitiesOf(given: Capacities = []): Gauge[] {
  return [given].flat().flatMap((item): Gauge[] => {
    const named = typeof item === "number" ? [[undefined, item] as const] : Object.entries(item);
    return named.flatMap(([watch, levels]) =>
      [levels].flat().map((level) => ({
        watch,
        capacity: checkNumber(`${option("capacity")}${watch ? ` of ${watch}` : ""}`, level, { above: 0 }),
      })),
    );
  });
}

/** A name, and all that the defined values among them are made from. */
const madeFrom = ({ definitions }: Model, name: string): Set<string> =>
  ingredientsOf(new Map(definitions.map((defined) => [defined.name, namesIn(defined.value)])), [name]);

function kindOf(model: Model, name: string): Summed["kind"] {
  const parts = madeFrom(model, name);
  if (model.flows.some((flow) => parts.has(flow.name))) return "events";
  const held = model.compartments.filter((compartment) => parts.has(compartment.name));
  const isLeft = held.some((compartment) => model.flows.some(({ from }) => from === compartment.name));
  return held.length > 0 && !isLeft ? "arrivals" : "time";
}

/** Whether a value counts the infected, and nobody else. */
function countsInfected(model: Model, name: string): boolean {
  const parts = madeFrom(model, name);
  const held = model.compartments.filter((compartment) => parts.has(compartment.name));
  return (
    name === model.observe.prevalence &&
    held.length > 0 &&
    held.every((own) => rolesOf(model).infected.includes(own.name))
  );
}

/** `baseline` is the model as it is run, which may have more names than the subject's, such as those of its groups. */
export function quantitiesOf(subject: Subject, baseline: Model, options: ScenarioOptions): Quantities {
  const { model: plain, timeUnit: unit } = subject;
  const { outcomes = [] } = plain;
  const known = [...baseline.compartments, ...baseline.definitions, ...baseline.flows].map(({ name }) => name);
  const own = [...plain.compartments, ...plain.definitions, ...plain.flows].map(({ name }) => name);
  const kind = (name: string): Summed["kind"] => kindOf(own.includes(name) ? plain : baseline, name);
  const outcome = (name: string): (typeof outcomes)[number] | undefined =>
    outcomes.find((other) => other.name === name);
  const levels = outcomes.filter(({ name }) => kind(name) === "time").map(({ name }) => name);
  const capacities = capacitiesOf(options.capacity);
  const isNamed = capacities.length > 0 && capacities.every(({ watch }) => watch !== undefined);
  const watch = options.watch ?? (isNamed ? capacities[0].watch : levels[0]);
  const { infected } = rolesOf(plain);
  if (watch === undefined && plain.observe.prevalence === undefined && infected.length === 0)
    throw new InputError(`It names no prevalence. Choose the value whose peak matters with ${option("watch")}.`);
  const watched = watch ?? plain.observe.prevalence ?? infected.join(" + ");
  const labelOf = (name: string): string =>
    outcome(name)?.label ?? (!known.includes(name) || countsInfected(plain, name) ? "people infected" : name);

  const names = [watched, ...capacities.flatMap((gauge) => gauge.watch ?? []), ...levels];
  for (const gauge of capacities)
    if (gauge.watch !== undefined) checkChoice("value for a capacity", gauge.watch, known);
  if (watch !== undefined) checkChoice("value to watch", watch, known);
  const gauges = [...new Set(names)].flatMap((name) => {
    const limits = capacities.flatMap((gauge) => ((gauge.watch ?? watched) === name ? gauge.capacity : []));
    const label =
      known.includes(name) && kind(name) === "events"
        ? `${labelOf(name)} per ${unit ?? "unit of time"}`
        : labelOf(name);
    return (limits.length > 0 ? [...new Set(limits)] : [undefined]).map((capacity) => ({
      name,
      label,
      assumed: isAssumed(subject, name),
      watch: name === watched ? watch : name,
      capacity,
    }));
  });

  const totalled = [...outcomes.map(({ name }) => name), ...(options.totals ?? [])];
  const totals = [...new Set(totalled)].map((name) => {
    const summed = {
      name: checkChoice("value to total", name, known),
      kind: kind(name),
      assumed: isAssumed(subject, name),
    };
    if (summed.kind === "events") return { ...summed, label: labelOf(name) };
    if (summed.kind === "arrivals") return { ...summed, label: outcome(name)?.label ?? `arrivals in ${name}` };
    const worded = unit === timeUnitOf(plain) || timeUnitOf(plain) === undefined ? outcome(name)?.total : undefined;
    return { ...summed, label: worded ?? `person-${unit ? `${unit}s` : "time"} in ${outcome(name)?.label ?? name}` };
  });
  return { gauges, totals };
}
