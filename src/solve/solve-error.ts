import { InputError } from "../errors/input-error.ts";

/** A model cannot be solved at these parameters. A fit may catch it and look elsewhere. */
export class SolveError extends InputError {
  override name = "SolveError";
}
