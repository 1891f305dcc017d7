import { type Expression, named, namesIn, rewrite } from "../expression.ts";
import type { Model, Parameter } from "../model.ts";

/**
 * A parameter with its value altered over time. A course that it already has, such as a seasonal one, goes on acting
 * on the altered value; one that ignores the baseline is itself what is altered.
 */
export function alterCourse(parameter: Parameter, alter: (value: Expression) => Expression): Parameter {
  const { name, course = named(name) } = parameter;
  if (!namesIn(course).includes(name)) return { ...parameter, course: alter(course) };
  const altered = alter(named(name));
  return {
    ...parameter,
    course: rewrite(course, (part) => (part.type === "name" && part.name === name ? altered : undefined)),
  };
}

/** Returns a function that hands out names which neither the model nor an earlier call has taken. */
export function nameMaker({
  parameters,
  compartments,
  definitions,
  flows,
  triggers,
}: Model): (wanted: string) => string {
  const taken = new Set([parameters, compartments, definitions, flows, triggers].flat().map(({ name }) => name));
  return (wanted) => {
    let name = wanted;
    for (let copy = 2; taken.has(name); copy++) name = `${wanted}_${copy}`;
    taken.add(name);
    return name;
  };
}
