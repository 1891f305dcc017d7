import { formatNumber } from "../../errors/wording.ts";
import type { Job, RunControl, Runner, Tasks } from "../../numerics/jobs.ts";
import { claimJob } from "./checkpoint-claim.ts";
import { openFolder, readResults, resultWriter, type SavedResult } from "./checkpoint-folder.ts";
import { fingerprint, formerFingerprints } from "./plain-data.ts";
import { selectTasks } from "./select-tasks.ts";
import { ShardFinished, type Shard } from "./shard.ts";
import { checkUnlabelled } from "./unlabelled-results.ts";

export interface CheckpointOptions {
  folder: string;
  /** Does only this part of the first job, and then rejects with `ShardFinished`. */
  shard?: Shard;
  onNote?: (note: string) => void;
  /** A shard yields no results, so its progress is told here. */
  onShardProgress?: RunControl["onProgress"];
  /** @internal The command's seed, which is saved to tell one run's files from another's in a message. */
  seed?: number;
}

/** For each task, the number of the last file that holds its result, or −1. */
async function locateResults(files: string[], tasks: number): Promise<Int32Array> {
  const homes = new Int32Array(tasks).fill(-1);
  for (const [file, path] of files.entries()) for await (const [index] of readResults(path)) homes[index] = file;
  return homes;
}

async function advanceTo(reader: AsyncIterator<SavedResult, undefined>, index: number): Promise<unknown> {
  for (;;) {
    const { value } = await reader.next();
    if (!value) throw new Error("A checkpoint file changed while it was being read. Run the command again.");
    if (value[0] === index) return value[1];
  }
}

/** Every result in order, each from its file or else from `fresh`. */
async function* mergeResults<Result>(
  files: string[],
  homes: Int32Array,
  fresh: AsyncGenerator<Result>,
  takeUp: (saved: Result) => Result,
): AsyncGenerator<Result> {
  const readers = files.map(readResults);
  try {
    for (const [index, home] of homes.entries())
      yield home < 0 ? (await fresh.next()).value : takeUp((await advanceTo(readers[home], index)) as Result);
  } finally {
    await Promise.all([fresh, ...readers].map((source) => source.return(undefined)));
  }
}

/**
 * Wraps a runner so that each result is saved as it comes, and tasks whose results are saved are not run again.
 * Memory stays flat: four bytes for each task, and one line of each file.
 */
export function checkpointRunner(runner: Runner, input: CheckpointOptions): Runner {
  const { folder, shard, onNote, onShardProgress, seed } = input;
  let jobsBegun = 0;
  return {
    async *run<Shared, Task, Result>(
      job: Job<Shared, Task, Result>,
      shared: Shared,
      tasks: Tasks<Task>,
      signal?: AbortSignal,
    ) {
      const number = ++jobsBegun;
      openFolder(folder);
      const record = { name: job.name, tasks: tasks.length, fingerprint: fingerprint([shared], tasks), seed };
      const obsolete = job.supersedes?.(shared);
      const { stem, labelled, unlabelled, unmatched, isSuperseded } = claimJob(folder, number, record, {
        same: () => formerFingerprints(shared, tasks),
        superseded: () => (obsolete ? formerFingerprints(obsolete, tasks) : undefined),
        isRebuilt: job.isRebuilt?.(shared) ?? false,
      });
      if (isSuperseded)
        onNote?.(`${folder} holds results that an earlier release got wrong. They are left in place, but not used.`);
      const redo = (wanted: (index: number) => boolean): AsyncIterable<Result> =>
        runner.run(job, shared, selectTasks(tasks, wanted), signal);
      // The check is left to the run that gathers, so that it is not repeated by every shard.
      const sound = shard
        ? unlabelled
        : await checkUnlabelled([...unlabelled, ...unmatched], unmatched.length === 0, redo, onNote);
      const files = [...sound, ...labelled];
      const homes = await locateResults(files, tasks.length);
      const ours = (index: number): boolean => !shard || index % shard.count === shard.index - 1;
      const wanted = (index: number): boolean => ours(index) && homes[index] < 0;
      const [share, missing] = [selectTasks(tasks, ours).length, selectTasks(tasks, wanted)];
      if (missing.length < share)
        onNote?.(
          `${formatNumber(share - missing.length)} of ${formatNumber(share)} tasks were found saved in ${folder}.`,
        );

      async function* runMissing(): AsyncGenerator<Result> {
        const writer = resultWriter(stem);
        let [index, done] = [0, 0];
        try {
          for await (const result of runner.run(job, shared, missing, signal)) {
            while (!wanted(index)) index++;
            writer.save([index++, result]);
            if (shard) onShardProgress?.(++done, missing.length);
            else yield result;
          }
        } finally {
          writer.close();
        }
      }

      let hasMigrated = false;
      function takeUp(saved: Result): Result {
        const migrated = job.migrate?.(saved);
        if (migrated === undefined) return saved;
        if (!hasMigrated)
          onNote?.(
            `${folder} holds results of an earlier release. They are kept as they are, and may differ from today's, ` +
              "most of all in the intervals of fits. Use a new folder to compute them again.",
          );
        hasMigrated = true;
        return migrated;
      }

      if (!shard) return yield* mergeResults(files, homes, runMissing(), takeUp);
      if (missing.length > 0) yield* runMissing();
      throw new ShardFinished(shard, share, tasks.length, folder);
    },
  };
}
