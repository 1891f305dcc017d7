import { InputError } from "../errors/input-error.ts";
import { parseShard } from "../node/running/shard.ts";
import { threadRunner } from "../node/running/thread-runner.ts";
import type { RunControl, Runner } from "../numerics/jobs.ts";
import type { RunOptions } from "./options.ts";
import { showProgress } from "./progress.ts";
import { printNote } from "./terminal.ts";

/**
 * Does work where the options say. Ctrl-C is left to end the process at once, threads and all, even in the middle of
 * a long task: checkpoints and output files are written so that this is always safe.
 */
export async function runControlled<Result>(
  { threads, queue: url, checkpoint: folder, shard: shardText, seed }: RunOptions,
  label: string,
  work: (control: RunControl) => Result | Promise<Result>,
): Promise<Result> {
  const shard = shardText === undefined ? undefined : parseShard(shardText);
  if (shard && folder === undefined)
    throw new InputError("--shard needs --checkpoint FOLDER, where each shard saves its part.");
  const progress = showProgress(label);
  const local = threadRunner({ threads });
  try {
    let runner: Runner = local;
    if (url !== undefined)
      runner = (await import("../node/running/queue-runner.ts")).queueRunner({ url, onNote: printNote });
    if (folder !== undefined) {
      const { checkpointRunner } = await import("../node/running/checkpoint-runner.ts");
      runner = checkpointRunner(runner, { folder, shard, seed, onNote: printNote, onShardProgress: progress.update });
    }
    return await work({ runner, onProgress: progress.update });
  } finally {
    progress.clear();
    local.close();
  }
}
