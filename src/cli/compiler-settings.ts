import { setFlagsFromString } from "node:v8";

/**
 * Fitting several models runs a few hundred functions for a moment each, and V8 then spends longer compiling them than
 * running the result. Inlining less makes that cheaper. An inlined `map` also makes another kind of array than the
 * built-in one does, which has everything that reads it compiled again.
 *
 * `--max-inlined-bytecode-size` must not be among these. V8 reads it twice for one call, and aborts the process if it
 * is lowered in between, while a function is being compiled in the background.
 */
const SETTINGS = ["--no-turbo-inline-array-builtins", "--max-inlined-bytecode-size-cumulative=100"];
/** Later versions have a quicker compiler of their own, and need not know these flags. */
const NEWEST_V8 = 11;

/** Sets the compiler of the whole process, threads included, for many short fits. No result changes. */
export function compileForManyFits(): void {
  if (Number.parseInt(process.versions.v8) <= NEWEST_V8) for (const flag of SETTINGS) setFlagsFromString(flag);
}
