// A fit with drift, as a model that the ordinary solver can run. Up to the end of the data its infections are those that
// were fitted, so that no error grows over the waves; from there the model takes over, with each path where it ended.
import { InputError } from "../../errors/input-error.ts";
import { hasCare } from "../../model/care.ts";
import { shifted } from "../../model/drift.ts";
import { nameMaker } from "../../model/editing.ts";
import { call, constant, type Expression, named, rewrite } from "../../model/expression.ts";
import type { Model, Parameter } from "../../model/model.ts";
import { roleOf } from "../../model/parameter-roles.ts";
import { evaluateConstant, findParameter, type Values } from "../../model/parameters.ts";
import { powerIn } from "../../model/proportion.ts";
import { spreadingFlows } from "../../solve/stepped/driven-model.ts";
import type { Drift, Past } from "./result.ts";

export interface Replay {
  /** It starts when the first cases begin to arrive, which can be before the fitted model does. */
  model: Model;
  /** Every value of one past, with those that were fixed. */
  valuesOf(past: Past): Values;
}

/** A model that starts earlier, with its clock standing still until its own start. */
function startingAt(model: Model, start: number): Model {
  if (start >= model.start) return model;
  const clock = call("max", named("t"), constant(model.start));
  const held = (formula: Expression): Expression =>
    rewrite(formula, (part) => (part.type === "name" && part.name === "t" ? clock : undefined));
  return {
    ...model,
    start,
    parameters: model.parameters.map((own) => (own.course ? { ...own, course: held(own.course) } : own)),
    definitions: model.definitions.map(({ name, value }) => ({ name, value: held(value) })),
    flows: model.flows.map((flow) => {
      const to = flow.to.map(({ compartment, share }) => ({ compartment, share: held(share) }));
      return flow.rate ? { ...flow, to, rate: held(flow.rate) } : { ...flow, to };
    }),
  };
}

/**
 * The parameter that can take a path's last level as its own value, so that a measure which sets it means what it says.
 * For all transmission, that is one to which infections are proportional, and on which nothing else depends.
 */
function carrierOf(model: Model, moved: string | null, given: ReadonlySet<string>): string | undefined {
  const spreading = spreadingFlows(model);
  const settled = new Set([...given, ...spreading.map(({ name }) => name)]);
  const isIdleIn = (name: string, formulas: Expression[]): boolean =>
    formulas.map(powerIn(model, name, settled)).every((power) => power === 0);
  const initials = model.compartments.map(({ initial }) => initial);
  if (moved !== null)
    return given.has(moved) && !findParameter(model, moved).course && isIdleIn(moved, initials) ? moved : undefined;
  const others = model.flows.flatMap((flow) => [
    ...(spreading.includes(flow) ? [] : flow.rate ? [flow.rate] : flow.after.arguments),
    ...flow.to.map(({ share }) => share),
  ]);
  return model.parameters.find(
    ({ name, drift }) =>
      given.has(name) &&
      !drift &&
      roleOf(model, name) === "transmission" &&
      isIdleIn(name, [...initials, ...others, ...model.triggers.flatMap(({ on, off }) => (off ? [on, off] : on))]) &&
      spreading.every(({ rate }) => powerIn(model, name, given)(rate as Expression) === 1),
  )?.name;
}

/** `fixed` holds the values that all pasts share. */
export function replayOf(fitted: Model, { knots, paths, best }: Drift, fixed: Values): Replay {
  const moved = paths.flatMap(({ parameter }) => parameter ?? []);
  const isDeclared = (name: string): boolean =>
    fitted.parameters.some((own) => own.name === name && (own.drift || hasCare(fitted)));
  if (best.infections.length !== spreadingFlows(fitted).length || !moved.every(isDeclared))
    throw new InputError(`The saved fit is damaged, so save it again. Its paths are not those of ${fitted.name}.`);
  const given = new Set(Object.keys({ ...fixed, ...best.values }));
  const carriers = paths.map(({ parameter }) => carrierOf(fitted, parameter, given));
  const model = startingAt(fitted, knots[0]);
  const fresh = nameMaker(model);
  const added: Parameter[] = [];
  const add = (wanted: string, value: number, more?: Partial<Parameter>): string => {
    added.push({ name: fresh(wanted), value: constant(value), fit: false, ...more });
    return added[added.length - 1].name;
  };
  const stepsThrough = (values: Expression[]): Expression =>
    call("steps", named("t"), ...knots.map(constant), ...values);

  // A path has a shift for each stretch, and one for ever after. That of all transmission needs only the last.
  const shifts = paths.map((_, path) => [...best.lived[path], 0].map((__, k) => add(`shift${path + 1}_${k + 1}`, 0)));
  const parameters = model.parameters.map((parameter): Parameter => {
    const path = paths.findIndex((each) => each.parameter === parameter.name);
    if (path < 0) return carriers.includes(parameter.name) ? { ...parameter, min: 0, max: undefined } : parameter;
    const course = shifted(parameter, parameter.course ?? named(parameter.name), stepsThrough(shifts[path].map(named)));
    return { ...parameter, drift: undefined, course };
  });
  const overall = paths.findIndex(({ parameter }) => parameter === null);
  const factor = overall < 0 ? constant(1) : call("exp", named(shifts[overall][0]));
  // As courses, which R0 leaves out.
  const isPast = call("<", named("t"), constant(knots[knots.length - 1]));
  const running = named(add("sinceTheData", 1, { course: call("if", isPast, constant(0), factor) }));
  const spreading = spreadingFlows(model);
  const rates = spreading.map(({ name }, flow) => best.infections[flow].map((_, k) => add(`${name}_${k + 1}`, 0)));
  const flows = model.flows.map((flow) => {
    if (!flow.rate || !spreading.includes(flow)) return flow;
    const course = stepsThrough([...rates[spreading.indexOf(flow)].map(named), constant(0)]);
    const replayed = named(add(`${flow.name}Fitted`, 0, { course, replays: true }));
    const own = call("if", call(">", running, constant(0)), call("*", running, flow.rate), constant(0));
    return { ...flow, rate: call("+", own, replayed) };
  });

  const valuesOf = (past: Past): Values => {
    const values = { ...fixed, ...past.values };
    paths.forEach(({ parameter }, path) => {
      const [carrier, last] = [carriers[path], past.shifts[path]];
      [...past.lived[path], last].forEach((shift, k) => (values[shifts[path][k]] = carrier ? shift - last : shift));
      if (carrier === undefined) return;
      const value = shifted(findParameter(model, carrier), constant(values[carrier]), constant(last));
      values[carrier] = parameter === null ? values[carrier] * Math.exp(last) : evaluateConstant(value, {});
    });
    rates.forEach((names, flow) => names.forEach((name, k) => (values[name] = past.infections[flow][k])));
    return values;
  };
  return { model: { ...model, parameters: [...parameters, ...added], flows, contains: [] }, valuesOf };
}
