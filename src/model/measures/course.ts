import { type Expression, named, namesIn, rewrite } from "../expression.ts";
import type { Parameter } from "../model.ts";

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
