import { parentPort } from "node:worker_threads";
import type { Job } from "../numerics/jobs.ts";
import { serveBatches } from "./running/thread.ts";

/** The build turns this import into a fixed table of the files in `jobs/`, so a name can reach no other code. */
async function findJob(name: string): Promise<Job<unknown, unknown, unknown>> {
  try {
    return (await import(`./jobs/${name}.ts`)).default;
  } catch (cause) {
    throw new Error(`Found no job named "${name}": ${(cause as Error).message}`, { cause });
  }
}

if (parentPort) serveBatches(parentPort, findJob);
