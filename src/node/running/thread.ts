import { Worker, type MessagePort } from "node:worker_threads";
import type { Job } from "../../numerics/jobs.ts";
import { failedOutcome, runBatch, type Outcome, type Work } from "./batch.ts";

/** A job's name and shared input, under a key by which a thread remembers that it has prepared them. */
export interface Assignment {
  key: string;
  name: string;
  shared: unknown;
}

/** The assignment comes with the first batch of each key. */
interface Request {
  assignment?: Assignment;
  tasks: unknown[];
}

/** The thread's side: answers each request with an outcome, in the order asked. */
export function serveBatches(
  port: MessagePort,
  findJob: (name: string) => Promise<Job<unknown, unknown, unknown>>,
): void {
  let prepared: Promise<Work>;
  let earlier = Promise.resolve();
  const answer = async ({ assignment, tasks }: Request): Promise<void> => {
    if (assignment) prepared = findJob(assignment.name).then((job) => job.prepare(assignment.shared));
    try {
      port.postMessage(await runBatch(await prepared, tasks));
    } catch (error) {
      port.postMessage(failedOutcome(error));
    }
  };
  port.on("message", (request: Request) => (earlier = earlier.then(() => answer(request))));
}

/** A thread that does batches one after another. While idle it does not keep the process alive. */
export class JobThread {
  alive = true;
  readonly #worker: Worker;
  readonly #waiting: ((outcome: Outcome) => void)[] = [];
  #key?: string;

  constructor(file = new URL("./job-thread.js", import.meta.url)) {
    this.#worker = new Worker(file, { execArgv: [] })
      .on("message", (outcome: Outcome) => {
        this.#waiting.shift()?.(outcome);
        if (this.load === 0) this.#worker.unref();
      })
      .on("error", (error) => this.#fail(error))
      .on("exit", (code) => this.#fail(new Error(`A thread ended unexpectedly, with code ${code}.`)));
    this.#worker.unref();
  }

  /** The number of batches sent and not yet answered. */
  get load(): number {
    return this.#waiting.length;
  }

  async run(assignment: Assignment, tasks: unknown[]): Promise<Outcome> {
    if (!this.alive) return failedOutcome(new Error("A thread ended unexpectedly."));
    const request: Request = { assignment: assignment.key === this.#key ? undefined : assignment, tasks };
    this.#worker.postMessage(request);
    this.#key = assignment.key;
    this.#worker.ref();
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  stop(): void {
    this.#fail(new Error("The thread was stopped."));
    this.#worker.unref();
    void this.#worker.terminate();
  }

  #fail(error: Error): void {
    this.alive = false;
    for (const resolve of this.#waiting.splice(0)) resolve(failedOutcome(error));
  }
}
