import { isMainThread, parentPort, threadId } from "node:worker_threads";
import { InputError } from "../../src/errors/input-error.ts";
import { serveBatches } from "../../src/node/running/thread.ts";
import type { Job } from "../../src/numerics/jobs.ts";

export interface Probe {
  /** How long each task blocks its thread, without using the processor. */
  milliseconds: number;
  refuse?: number[];
  exitAt?: number;
}

/** Squares its task, and says which thread did. */
export const probeJob: Job<Probe, number, { square: number; thread: number }> = {
  name: "probe",
  prepare:
    ({ milliseconds, refuse = [], exitAt }) =>
    (task) => {
      if (milliseconds) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
      if (refuse.includes(task)) throw new InputError(`Task ${task} is refused.`, { line: task });
      if (task === exitAt) process.exit(3);
      return { square: task * task, thread: threadId };
    },
};

if (!isMainThread && parentPort) serveBatches(parentPort, async () => probeJob as Job<unknown, unknown, unknown>);
