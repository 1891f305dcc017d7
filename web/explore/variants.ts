// A model under the plan's measures, made so that a drag compiles nothing afresh.
import { Entry } from "../../src/model/document-entry.ts";
import { nameMaker } from "../../src/model/editing.ts";
import { constant, named, type Expression } from "../../src/model/expression.ts";
import { checkScenarios, measuresOf, type Scenarios } from "../../src/model/measures/scenarios.ts";
import type { Model } from "../../src/model/model.ts";
import type { Values } from "../../src/model/parameters.ts";
import { inSetting } from "../../src/solve/setting.ts";
import type { Subject } from "../../src/study/scenario/subjects.ts";
import { PLAN } from "./scenario-file.ts";

export interface Planned {
  model: Model;
  values: Values;
}

const MOST_KEPT = 16;
/** The solver takes parameters in these as it takes numbers, and lands on the same switches. */
const PLAIN_CALLS = [">=", "*", "-"];

const kept = new WeakMap<Model, Map<string, Model>>();

/** The times and strengths in the measures' courses become parameters. */
function withNumbersLifted(measured: Model, plain: Model): Planned {
  const fresh = nameMaker(measured);
  const values: Record<string, number> = {};
  const lift = (part: Expression): Expression => {
    if (part.type === "call")
      return PLAIN_CALLS.includes(part.callee) ? { ...part, arguments: part.arguments.map(lift) } : part;
    if (part.type !== "number") return part;
    const name = fresh(`measureNumber${Object.keys(values).length + 1}`);
    values[name] = part.value;
    return named(name);
  };
  const parameters = measured.parameters.map((own, place) =>
    place >= plain.parameters.length && own.course ? { ...own, course: lift(own.course) } : own,
  );
  const added = Object.keys(values).map((name) => ({ name, value: constant(0), fit: false }));
  return { model: { ...measured, parameters: [...parameters, ...added] }, values };
}

export function underPlan({ model: plain, values, clock }: Subject, file: Scenarios): Planned {
  const measures = measuresOf(checkScenarios(new Entry(file)), PLAN);
  const measured = inSetting(plain, measures, clock, { parameters: values }).model;
  const lifted = plain.strata ? { model: measured, values: {} } : withNumbersLifted(measured, plain);
  const key = JSON.stringify(lifted.model);
  const known = kept.get(plain) ?? new Map<string, Model>();
  const model = known.get(key) ?? lifted.model;
  if (known.size >= MOST_KEPT) known.clear();
  kept.set(plain, known.set(key, model));
  return { model, values: { ...values, ...lifted.values } };
}
