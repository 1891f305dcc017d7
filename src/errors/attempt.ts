import { InputError } from "./input-error.ts";

/** A result, or the reason that its input allows none. It is plain data, so that it can leave a thread. */
export type Attempt<Result> = { result: Result } | { refusal: string };

export function attempt<Result>(work: () => Result): Attempt<Result> {
  try {
    return { result: work() };
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.text };
    throw error;
  }
}
