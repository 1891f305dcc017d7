import { inlineRunner, type Runner } from "../../numerics/jobs.ts";

const LONG_JOB_MS = 400;

/**
 * Keeps a run of jobs on the calling thread until one of them proves long, and then hands the rest to `runner`. A new
 * thread must compile everything again, which costs more than the whole of a quick posterior.
 */
export function patientRunner(runner: Runner): Runner {
  let current = inlineRunner;
  return {
    async *run(job, shared, tasks, signal) {
      const began = Date.now();
      yield* current.run(job, shared, tasks, signal);
      if (Date.now() - began > LONG_JOB_MS) current = runner;
    },
  };
}
