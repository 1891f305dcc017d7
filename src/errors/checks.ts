import { InputError } from "./input-error.ts";
import { suggestName } from "./nearest-name.ts";

export interface NumberRule {
  min?: number;
  max?: number;
  /** An exclusive lower limit. */
  above?: number;
  whole?: boolean;
}

/** Whether a value is a finite number that obeys the rule. */
export function obeys(value: unknown, { min, max, above, whole }: NumberRule): value is number {
  return (
    typeof value === "number" &&
    Number.isFinite(value) &&
    (min === undefined || value >= min) &&
    (max === undefined || value <= max) &&
    (above === undefined || value > above) &&
    (!whole || Number.isInteger(value))
  );
}

/** Returns the value, or refuses it with the actual and the expected. */
export function checkNumber(name: string, value: unknown, rule: NumberRule = {}): number {
  if (obeys(value, rule)) return value;
  const limits = [
    rule.above !== undefined && `above ${rule.above}`,
    rule.min !== undefined && `at least ${rule.min}`,
    rule.max !== undefined && `at most ${rule.max}`,
  ].filter(Boolean);
  const expected = `${rule.whole ? "a whole" : "a finite"} number${limits.length ? `, ${limits.join(" and ")}` : ""}`;
  throw new InputError(
    `${name} is ${typeof value === "string" ? `"${value}"` : String(value)}, but must be ${expected}.`,
  );
}

/** Returns the value if it is one of the choices, or refuses it and names the nearest. */
export function checkChoice<Choice extends string>(name: string, value: string, choices: readonly Choice[]): Choice {
  const found = choices.find((choice) => choice === value);
  if (found === undefined)
    throw new InputError(`Unknown ${name} "${String(value)}". ${suggestName(String(value), choices)}`);
  return found;
}
