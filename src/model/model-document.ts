import { checkModel, MODEL_FORMAT } from "./check-model.ts";
import { Entry } from "./document-entry.ts";
import type { Expression } from "./expression.ts";
import type { Flow, Model, Parameter } from "./model.ts";
import { printExpression, printLaw } from "./print-expression.ts";
import { writeGroups } from "./strata/groups-document.ts";

/** The contents of a model file. This, and not a `Model`, is the form in which a model is stored. */
export type ModelDocument = Record<string, unknown>;

function formula(expression?: Expression): number | string | undefined {
  return expression?.type === "number" ? expression.value : expression && printExpression(expression);
}

function section<Member extends { name: string }>(
  members: Member[],
  write: (member: Member) => unknown,
): object | undefined {
  return members.length > 0 ? Object.fromEntries(members.map((member) => [member.name, write(member)])) : undefined;
}

function writeParameter({
  value,
  min,
  max,
  whole,
  fit,
  role,
  drift,
  unit,
  description,
  prior,
  course,
}: Parameter): unknown {
  const written = prior && `${prior.distribution}(${prior.arguments.join(", ")})`;
  const rest = {
    min,
    max,
    whole,
    fit: fit || undefined,
    role,
    drift: drift || undefined,
    unit,
    description,
    prior: written,
    course: formula(course),
  };
  return Object.values(rest).some((field) => field !== undefined) ? { value: formula(value), ...rest } : formula(value);
}

function writeFlow({ from, to, rate, after }: Flow): unknown {
  const shares = to.map(({ compartment, share }) => ({ name: compartment, share: formula(share) }));
  const target = shares.length === 1 && shares[0].share === 1 ? shares[0].name : section(shares, ({ share }) => share);
  return { from, to: target, rate: formula(rate), after: after && printLaw(after) };
}

/** A model as the contents of a file: as JSON, it is a model file. */
export function toModelDocument(model: Model): ModelDocument {
  const { plain, division } = model.strata ?? {};
  if (plain && division)
    return JSON.parse(
      JSON.stringify({ ...toModelDocument({ ...plain, name: model.name }), groups: writeGroups(division) }),
    );
  const contained = model.contains.map(({ model: name, parameters }) => ({
    name,
    formulas: Object.entries(parameters),
  }));
  const document = {
    format: MODEL_FORMAT,
    name: model.name,
    description: model.description,
    start: model.start || undefined,
    parameters: section(model.parameters, writeParameter),
    compartments: section(model.compartments, ({ initial }) => formula(initial)),
    orders: section(
      model.compartments.filter(({ order }) => order),
      ({ order }) => formula(order),
    ),
    define: section(model.definitions, ({ value }) => formula(value)),
    triggers: section(model.triggers, ({ on, off }) => ({ on: formula(on), off: formula(off) })),
    flows: section(model.flows, writeFlow),
    observe: model.observe,
    outcomes: section(model.outcomes ?? [], ({ label, total }) => (total === undefined ? label : { label, total })),
    contains: section(contained, ({ formulas }) =>
      Object.fromEntries(formulas.map(([name, value]) => [name, formula(value)])),
    ),
  };
  return JSON.parse(JSON.stringify(document));
}

/** Checks a stored model. */
export function fromModelDocument(document: unknown): Model {
  return checkModel(new Entry(document));
}
