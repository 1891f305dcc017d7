import { flagOf } from "../../src/cli/flag-wording.ts";
import { shellCommand } from "../../src/report/shell.ts";

type Item = string | number | readonly string[];
type Value = Item | boolean | undefined | Readonly<Record<string, Item>>;

/** Each `name=value` of a record, in which a name may have several values. */
export const pairsOf = (record: Readonly<Record<string, Item>> = {}): string[] =>
  Object.entries(record).flatMap(([name, values]) => [values].flat().map((each) => `${name}=${each}`));

function wordsOf(flag: string, value: Value): string[] {
  if (value === undefined || value === false) return [];
  if (value === true) return [flag];
  if (typeof value !== "object") return [flag, String(value)];
  const repeats = Array.isArray(value) ? value : pairsOf(value as Record<string, Item>);
  return repeats.flatMap((each) => [flag, each]);
}

/** The command for a library call. Options have the names of their flags; a list or a record repeats its flag. */
export function commandLine(command: string, operands: string[], options: Record<string, Value>): string {
  const flags = Object.entries(options).flatMap(([name, value]) => wordsOf(flagOf(name), value));
  return shellCommand([command, ...operands.map((operand) => operand.replace(/^-/, "./-")), ...flags]);
}
