import type { Command } from "commander";
import { countOf } from "../../errors/wording.ts";
import { runWorker } from "../../node/running/queue-worker.ts";
import { addExample, addRunOptions, parseNumber } from "../options.ts";
import { addOutputOptions, emit, type OutputOptions } from "../output.ts";
import { printNote } from "../terminal.ts";

interface Options extends OutputOptions {
  queue: string;
  threads?: number;
  lease?: number;
  idle?: number;
}

const STOP_SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** The first Ctrl-C lets the batches under way finish. The second finds no handler, and ends the process. */
function stopOnSignal(): AbortSignal {
  const stop = new AbortController();
  const onSignal = (): void => {
    STOP_SIGNALS.forEach((name) => process.off(name, onSignal));
    printNote("Finishing the batches under way. Press Ctrl-C again to leave them to other workers.");
    stop.abort();
  };
  STOP_SIGNALS.forEach((name) => process.on(name, onSignal));
  return stop.signal;
}

export function define(command: Command): void {
  command
    .requiredOption(
      "--queue <url>",
      "the Redis server, as in redis://host:6379; a password may be in EPIKIN_REDIS_PASSWORD",
    )
    .option("--idle <seconds>", "stop after this long without work (default: wait for ever)", parseNumber)
    .option("--lease <seconds>", "silence after which its batches go to another worker (default: 20)", parseNumber);
  addRunOptions(command, { seed: false });
  addOutputOptions(command, { formats: ["json"] });
  addExample(
    command,
    "# on each machine",
    "epikin worker --queue redis://queue-host:6379",
    "# on one of them",
    "epikin sweep simulate sir --vary R0=1.2:4 --samples 100000 --queue redis://queue-host:6379 --out runs.csv",
  );
  command.action(async (options: Options) => {
    const { queue: url, threads, lease, idle } = options;
    const result = await runWorker({ url, threads, lease, idle, signal: stopOnSignal(), onNote: printNote });
    const title = `The worker did ${countOf(result.tasks, "task")} in ${countOf(result.batches, "batch", "batches")}.`;
    await emit(result, () => ({ page: () => ({ title, blocks: [] }) }), options);
  });
}
