// Checks of what untyped JavaScript may pass. They look at types and names only: ranges belong to each function.
import { suggestName } from "../errors/nearest-name.ts";

/** Gives nothing for a good value, and otherwise the end of a sentence that starts with the value's name. */
export type Shape = (value: unknown) => string | undefined;

/** One shape for each key of a type, so that a new option does not compile until it has one. */
export type Shapes<Type> = { [Key in keyof Required<Type>]: Shape };

export function isObject(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}

function describe(value: unknown): string {
  if (value === undefined) return "missing";
  if (value instanceof Promise) return "a promise (is an await missing?)";
  if (Array.isArray(value)) return value.length === 0 ? "an empty list" : "a list";
  if (typeof value === "string") return `the text ${JSON.stringify(value.slice(0, 40))}`;
  if (isObject(value)) return "an object";
  if (typeof value === "object" && value !== null) return `of type ${value.constructor?.name}`;
  return typeof value === "function" || typeof value === "bigint" ? `a ${typeof value}` : String(value);
}

export function shape(expected: string, holds: (value: unknown) => boolean): Shape {
  return (value) => (holds(value) ? undefined : ` is ${describe(value)}, but must be ${expected}.`);
}

export const number = shape("a finite number", Number.isFinite);
export const text = shape("text", (value) => typeof value === "string");
export const flag = shape("true or false", (value) => typeof value === "boolean");
export const callback = shape("a function", (value) => typeof value === "function");
export const textOrNumber = shape("text or a finite number", (value) => !text(value) || !number(value));
export const object = shape("an object", isObject);
const list = shape("a list", Array.isArray);

/** For a value that the function itself checks in full. */
export const anything: Shape = () => undefined;

export function optional(inner: Shape): Shape {
  return (value) => (value === undefined ? undefined : inner(value));
}

export function nullable(inner: Shape): Shape {
  return (value) => (value === null ? undefined : inner(value));
}

export function listOf(item: Shape): Shape {
  return (value) => {
    if (!Array.isArray(value)) return list(value);
    for (let index = 0; index < value.length; index++) {
      const fault = item(value[index]);
      if (fault) return `[${index}]${fault}`;
    }
    return undefined;
  };
}

/** One item, or a list of at least one. */
export function oneOrMore(item: Shape): Shape {
  const items = listOf(item);
  return (value) => (Array.isArray(value) && value.length > 0 ? items(value) : item(value));
}

export function recordOf(member: Shape): Shape {
  return (value) => {
    if (!isObject(value)) return object(value);
    for (const key in value) {
      const fault = member(value[key]);
      if (fault) return `.${key}${fault}`;
    }
    return undefined;
  };
}

/** An object with these members, and perhaps others. */
export function having(expected: string, members: Record<string, Shape>): Shape {
  const whole = shape(expected, isObject);
  return (value) => {
    if (!isObject(value)) return whole(value);
    for (const key in members) {
      const fault = members[key](value[key]);
      if (fault) return `.${key}${fault} Give ${expected}.`;
    }
    return undefined;
  };
}

/** Optional members and no others, since a misspelt option would be ignored and its default used in silence. */
export function options<Type>(members: Shapes<Type>): Shape {
  const known = new Map<string, Shape>(Object.entries(members));
  return optional((value) => {
    if (!isObject(value)) return object(value);
    for (const key in value) {
      if (value[key] === undefined) continue;
      const member = known.get(key);
      if (!member) return ` has no option "${key}". ${suggestName(key, known.keys())}`;
      const fault = member(value[key]);
      if (fault) return `.${key}${fault}`;
    }
    return undefined;
  });
}
