// Shares a job's tasks among further workers of this script. They end with the worker that made them, as on a cancel.
import { InputError } from "../../src/errors/input-error.ts";
import { inlineRunner, type Job, type Runner, type Tasks } from "../../src/numerics/jobs.ts";
import type { Reply, Request } from "./tasks.ts";

const MOST_WORKERS = 6;

/** The jobs that a worker can find by name. Any other runs where it was asked for. */
const jobLoaders: Record<string, () => Promise<{ prepare(shared: never): (task: never) => unknown }>> = {
  analysis: async () => (await import("../../src/study/analyze/analysis-job.ts")).analysisJob,
  situation: async () => (await import("../../src/study/situation/region.ts")).situationJob,
  fit: async () => (await import("../../src/infer/fit/fit.ts")).fitJob,
  sample: async () => (await import("../../src/infer/sample/sample-job.ts")).sampleJob,
};

interface Errand {
  /** Comes with a worker's first task of each job. */
  job?: { name: string; shared: unknown };
  task: unknown;
}

let prepared: ((task: never) => unknown) | undefined;

/** Runs in a worker of the pool. */
export async function runErrand({ job, task }: Errand): Promise<unknown> {
  if (job) prepared = (await jobLoaders[job.name]()).prepare(job.shared as never);
  return prepared?.(task as never);
}

function ask(worker: Worker, input: Errand): Promise<unknown> {
  return new Promise((resolve, reject) => {
    worker.onerror = () => reject(new Error("A worker could not start."));
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ("output" in data) resolve(data.output);
      if ("failure" in data) reject(new InputError(data.failure.message));
    };
    worker.postMessage({ name: "runErrand", input } satisfies Request);
  });
}

class Pool implements Runner {
  readonly workers: Worker[] = [];

  async *run<Shared, Task, Result>(
    job: Job<Shared, Task, Result>,
    shared: Shared,
    tasks: Tasks<Task>,
  ): AsyncGenerator<Result> {
    const cores = typeof Worker === "undefined" ? 1 : navigator.hardwareConcurrency || 1;
    const size = Math.min(tasks.length, MOST_WORKERS, cores);
    if (size < 2 || !Object.hasOwn(jobLoaders, job.name)) return yield* inlineRunner.run(job, shared, tasks);
    while (this.workers.length < size) this.workers.push(new Worker(location.href, { type: "module" }));
    const idle = [...this.workers];
    const unprepared = new Set(idle);
    const waiting: ((worker: Worker) => void)[] = [];
    const results = Array.from(tasks, async (task) => {
      const worker = idle.pop() ?? (await new Promise<Worker>((take) => waiting.push(take)));
      const result = await ask(worker, {
        task,
        job: unprepared.delete(worker) ? { name: job.name, shared } : undefined,
      });
      waiting.shift()?.(worker);
      return result as Result;
    });
    // Each failure is thrown in its turn below, and until then must not count as unhandled.
    void Promise.allSettled(results);
    for (const result of results) yield await result;
  }
}

/** The workers last as long as the work, since a sampler runs many short jobs in turn. */
export async function withPool<Result>(work: (runner: Runner) => Promise<Result>): Promise<Result> {
  const pool = new Pool();
  try {
    return await work(pool);
  } finally {
    for (const worker of pool.workers) worker.terminate();
  }
}
