import type { Tasks } from "../../numerics/jobs.ts";
import { failedOutcome, toError, type Outcome } from "./batch.ts";

/** Somewhere that batches of one job's tasks are done, in any order. */
export interface Executor {
  /** How long a batch should take: long enough to make the cost of sending it small. */
  batchMilliseconds: number;
  /** How many batches may be under way, or finished and waiting for their turn. */
  window(): number;
  hasRoom(): boolean;
  run(tasks: unknown[]): Promise<Outcome>;
}

const LARGEST_BATCH = 2000;
const FASTEST_GROWTH = 4;

/**
 * Feeds tasks to an executor and yields the results in the tasks' order. Batches start as single tasks and grow to
 * fill the executor's time. Of several failures, the earliest task's is thrown, as it would be on one thread.
 */
export async function* runInOrder(
  tasks: Tasks<unknown>,
  executor: Executor,
  signal?: AbortSignal,
): AsyncGenerator<unknown> {
  const source = tasks[Symbol.iterator]();
  const batches: { outcome?: Outcome }[] = [];
  let [unsent, batchSize] = [tasks.length, 1];
  let wake = (): void => undefined;

  const send = (): void => {
    const batch: { outcome?: Outcome } = {};
    const size = Math.min(batchSize, unsent);
    unsent -= size;
    batches.push(batch);
    const settle = (outcome: Outcome): void => {
      batch.outcome = outcome;
      if (outcome.failure) unsent = 0;
      const fitting = Math.floor((size * executor.batchMilliseconds) / Math.max(outcome.milliseconds, 1e-3));
      batchSize = Math.max(1, Math.min(fitting, FASTEST_GROWTH * Math.max(size, batchSize), LARGEST_BATCH));
      wake();
    };
    executor
      .run(Array.from({ length: size }, () => source.next().value))
      .catch(failedOutcome)
      .then(settle);
  };

  const onAbort = (): void => wake();
  signal?.addEventListener("abort", onAbort);
  try {
    while (unsent > 0 || batches.length > 0) {
      signal?.throwIfAborted();
      while (unsent > 0 && batches.length < executor.window() && executor.hasRoom()) send();
      const outcome = batches[0]?.outcome;
      if (outcome) {
        batches.shift();
        yield* outcome.results;
        if (outcome.failure) throw toError(outcome.failure);
      } else await new Promise<void>((resume) => (wake = resume));
    }
  } finally {
    signal?.removeEventListener("abort", onAbort);
  }
}
