import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { call, constant, type Expression, named } from "../../model/expression.ts";
import { nameMaker } from "../../model/editing.ts";
import type { Model, Parameter } from "../../model/model.ts";
import { rolesOf } from "../../model/roles.ts";
import { delaySd } from "../../observe/delay.ts";
import { beforeDividing } from "../../model/strata/stratify.ts";
import type { Observations } from "../../observe/observations.ts";

const LARGEST_FACTOR = 20;
/** An estimated delay, or its spread, stays within this ratio of the one given, which decided how early the model starts. */
const DELAY_RANGE = 3;

/** Adds parameters, whose names the model must not have taken. */
function withParameters(model: Model, added: Parameter[]): Model {
  const fresh = nameMaker(model);
  const taken = added.find(({ name }) => fresh(name) !== name);
  if (taken)
    throw new InputError(
      `${model.name} already uses the name ${taken.name}, which this fit needs. Rename it in the model file.`,
    );
  return { ...model, parameters: [...model.parameters, ...added] };
}

/** Multiplies every transmission flow by a factor that is 1 at first and steps to a new value at each change. */
function withTransmissionChanges(model: Model, { changes, duration }: Observations): Model {
  const { transmissions, infections } = rolesOf(model);
  const changed = (transmissions.length > 0 ? transmissions : infections).filter(({ rate }) => rate);
  if (changed.length === 0)
    throw new InputError(
      `${option("changeAt")}: no flow of ${model.name} is a transmission. Give a parameter a course in the model file instead.`,
    );
  const parameters = changes.flatMap((time, index): Parameter[] => [
    { name: `changeFactor${index + 1}`, value: constant(0.5), min: 0, max: LARGEST_FACTOR, fit: true },
    {
      name: `changeTime${index + 1}`,
      value: constant(model.start + (time ?? (duration * (index + 1)) / (changes.length + 1))),
      min: model.start,
      fit: time === null,
    },
  ]);
  // Nested, so that a change placed before the one listed ahead of it is lost, and estimated times keep their order.
  const course = changes.reduceRight<Expression>(
    (later, _, index) =>
      call(
        "if",
        call("<", named("t"), named(`changeTime${index + 1}`)),
        index === 0 ? named("transmissionFactor") : named(`changeFactor${index}`),
        later,
      ),
    named(`changeFactor${changes.length}`),
  );
  const flows = model.flows.map((flow) =>
    flow.rate && changed.includes(flow) ? { ...flow, rate: call("*", named("transmissionFactor"), flow.rate) } : flow,
  );
  // A formula, so that it is not listed among the values taken from the model file.
  const one = call("+", constant(1), constant(0));
  return withParameters({ ...model, flows }, [
    ...parameters,
    { name: "transmissionFactor", value: one, min: 0, fit: false, course },
  ]);
}

/** The parameters that stand for reporting delays, and the times of changes that the user gave. */
export function givenByFlags({ streams, changes }: Observations): string[] {
  return [
    ...streams.flatMap(({ delay }) => [delay?.parameter ?? [], delay?.sdParameter ?? []].flat()),
    ...changes.flatMap((time, index) => (time === null ? [] : `changeTime${index + 1}`)),
  ];
}

const extended = new WeakMap<Observations, WeakMap<Model, Model>>();

/** The model with the changes in transmission and the parameters of the delays that the fit was asked for. */
export function extendModel(model: Model, data: Observations): Model {
  const near = (name: string, value: number): Parameter => ({
    name,
    value: constant(value),
    min: value / DELAY_RANGE,
    max: value * DELAY_RANGE,
    fit: false,
  });
  const delays = data.streams.flatMap(({ delay }): Parameter[] => {
    if (!delay?.parameter) return [];
    const mean = near(delay.parameter, delay.values[0]);
    return delay.sdParameter ? [mean, near(delay.sdParameter, delaySd(delay))] : [mean];
  });
  if (delays.length === 0 && data.changes.length === 0) return model;
  const known = extended.get(data) ?? new WeakMap<Model, Model>();
  const result =
    known.get(model) ??
    beforeDividing(model, (plain) =>
      withParameters(data.changes.length > 0 ? withTransmissionChanges(plain, data) : plain, delays),
    );
  extended.set(data, known.set(model, result));
  return result;
}
