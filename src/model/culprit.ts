// Some faults of a model show only once it has values, when its text is long gone. Such an error names its culprit, and
// whoever holds the text can then give it a line and a column: see place-fault.ts.
import { InputError } from "../errors/input-error.ts";

export interface Culprit {
  /** A parameter, compartment, defined value, flow or trigger. */
  name: string;
  /** A flow's law or its shares, or a compartment's order. Without it, the member's own formula. */
  key?: "after" | "to" | "order";
  /** Which of the law's arguments or of the shares, if one alone is at fault. */
  part?: number;
  /** The number that was refused. It may have been set from outside the file. */
  value?: number;
  /** For a formula with no finite value: the parameters that were 0. */
  zeros?: string[];
}

const culprits = new WeakMap<InputError, Culprit>();

export function culpritOf(error: unknown): Culprit | undefined {
  return error instanceof InputError ? culprits.get(error) : undefined;
}

/** Returns the error, which now has a culprit. Whatever is known of one already is nearer the fault, and is kept. */
export function blame<Thrown>(error: Thrown, culprit: Culprit | undefined): Thrown {
  if (culprit && error instanceof InputError && !culprits.has(error)) culprits.set(error, culprit);
  return error;
}
