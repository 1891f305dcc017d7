import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import type { Failure, InputOf, OutputOf, Progress, Reply, Request, TaskName } from "./tasks.ts";

/** Work that is no longer wanted may run this long, since a new worker has to load and warm up again. */
const PATIENCE_MS = 700;

export interface TaskState<Name extends TaskName> {
  /** The last success, with the input that gave it. It outlasts a later failure. */
  done?: { input: InputOf<Name>; output: OutputOf<Name> };
  failure?: Failure;
  progress?: Progress;
  busy: boolean;
}

/** One worker that always works towards the latest input, skipping those that came while it was busy. */
class Lane<Name extends TaskName> {
  state: TaskState<Name> = { busy: false };
  private worker?: Worker;
  private wanted?: InputOf<Name>;
  private running?: { input: InputOf<Name>; overdue?: boolean; timer?: ReturnType<typeof setTimeout> };
  private readonly name: Name;
  private readonly onChange: () => void;

  constructor(name: Name, onChange: () => void) {
    this.name = name;
    this.onChange = onChange;
  }

  want(input: InputOf<Name> | undefined): void {
    this.wanted = input;
    if (this.running && (input === undefined || this.running.overdue)) this.stop();
    if (input === undefined) this.state = { done: this.state.done, busy: false };
    else if (!this.running) this.start(input);
  }

  stop(): void {
    this.worker?.terminate();
    clearTimeout(this.running?.timer);
    this.worker = this.running = undefined;
  }

  load(): void {
    this.open().postMessage({ name: this.name } satisfies Request);
  }

  private open(): Worker {
    if (!this.worker) {
      const worker = (this.worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }));
      worker.onmessage = ({ data }: MessageEvent<Reply>) => worker === this.worker && this.receive(data);
      worker.onerror = () => {
        this.receive({ failure: { message: "The computation could not start. Check the server, and reload." } });
        this.stop();
      };
    }
    return this.worker;
  }

  private start(input: InputOf<Name>): void {
    this.running = { input };
    this.state = { ...this.state, progress: undefined, busy: true };
    this.open().postMessage({ name: this.name, input } satisfies Request);
  }

  private receive(reply: Reply): void {
    const { running } = this;
    if (!running) return;
    if ("progress" in reply) {
      running.timer ??= setTimeout(() => {
        running.overdue = true;
        if (this.wanted !== running.input) this.want(this.wanted);
      }, PATIENCE_MS);
      if (reply.progress.total === 0) return;
      this.state = { ...this.state, progress: reply.progress };
    } else {
      clearTimeout(running.timer);
      this.running = undefined;
      this.state =
        "failure" in reply
          ? { done: this.state.done, failure: reply.failure, busy: false }
          : { done: { input: running.input, output: reply.output as OutputOf<Name> }, busy: false };
      if (this.wanted !== undefined && this.wanted !== running.input) this.start(this.wanted);
    }
    this.onChange();
  }
}

/**
 * Runs a task in a worker whenever its input is a new object. No input cancels it. An `early` task loads its code at
 * once, for a user who will wait on its first answer.
 */
export function useTask<Name extends TaskName>(
  name: Name,
  input: InputOf<Name> | undefined,
  { early = false } = {},
): TaskState<Name> {
  const [, setRevision] = useState(0);
  const [lane] = useState(() => new Lane(name, () => setRevision((revision) => revision + 1)));
  // Sent during the render, so that the worker computes while the page draws the slider that moved.
  useMemo(() => lane.want(input), [input]);
  useLayoutEffect(() => {
    if (early) lane.load();
    return () => lane.stop();
  }, []);
  return lane.state;
}
