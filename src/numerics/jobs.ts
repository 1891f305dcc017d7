/**
 * Work that splits into independent tasks. The shared input, each task and each result are plain data, so that they
 * can go to a thread or a queue; there the job is found again by its name (`src/node/jobs/<name>.ts`).
 */
export interface Job<Shared, Task, Result> {
  name: string;
  /** Whether one task usually takes a tenth of a second or more, so that threads are worth starting at once. */
  heavy?: boolean;
  /** Called once on each thread that takes part. */
  prepare(shared: Shared): (task: Task) => Result | Promise<Result>;
  /** Turns a result that an earlier release saved into today's form. Gives nothing for one that is in that form already. */
  migrate?(saved: Result): Result | undefined;
  /** @internal The inputs that an earlier release made of the same request, where its results were wrong. */
  supersedes?(shared: Shared): Shared | undefined;
  /** @internal Whether the first release made other inputs of the same request, which cannot be made again. */
  isRebuilt?(shared: Shared): boolean;
}

/** An array of tasks, or a list that makes them as it goes. It can be gone through more than once. */
export type Tasks<Task> = Iterable<Task> & { readonly length: number };

/** The tasks 0, 1, … `length` − 1, without an array to hold them. */
export function indexTasks(length: number): Tasks<number> {
  return {
    length,
    *[Symbol.iterator]() {
      for (let index = 0; index < length; index++) yield index;
    },
  };
}

/** Something that runs a job's tasks: this thread, a pool of threads, or a queue. */
export interface Runner {
  /** Yields one result for each task, in the tasks' order, and holds only a bounded number at a time. */
  run<Shared, Task, Result>(
    job: Job<Shared, Task, Result>,
    shared: Shared,
    tasks: Tasks<Task>,
    signal?: AbortSignal,
  ): AsyncIterable<Result>;
}

/** Options of every long computation. */
export interface RunControl {
  /** Where the tasks run. By default, on the calling thread. */
  runner?: Runner;
  /** Stops the work between tasks; the call then rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (done: number, total: number) => void;
}

const LONGEST_BUSY_MS = 50;

/** Runs tasks on the calling thread, pausing now and then so that a signal can arrive. */
export const inlineRunner: Runner = {
  async *run(job, shared, tasks, signal) {
    const work = job.prepare(shared);
    let paused = Date.now();
    for (const task of tasks) {
      if (signal && Date.now() - paused > LONGEST_BUSY_MS) {
        await new Promise((resume) => setTimeout(resume));
        paused = Date.now();
      }
      signal?.throwIfAborted();
      yield await work(task);
    }
  },
};

/** Runs the tasks under the caller's control and yields their results in order. */
export async function* streamJob<Shared, Task, Result>(
  job: Job<Shared, Task, Result>,
  shared: Shared,
  tasks: Tasks<Task>,
  { runner = inlineRunner, signal, onProgress }: RunControl = {},
): AsyncGenerator<Result> {
  let done = 0;
  onProgress?.(done, tasks.length);
  for await (const result of runner.run(job, shared, tasks, signal)) {
    onProgress?.(++done, tasks.length);
    yield result;
  }
}

/** Like `streamJob`, for results few enough to keep. */
export async function runJob<Shared, Task, Result>(
  job: Job<Shared, Task, Result>,
  shared: Shared,
  tasks: Tasks<Task>,
  control?: RunControl,
): Promise<Result[]> {
  const results: Result[] = [];
  for await (const result of streamJob(job, shared, tasks, control)) results.push(result);
  return results;
}
