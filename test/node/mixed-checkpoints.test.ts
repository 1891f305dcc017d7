import { cpSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkpointRunner, type CheckpointOptions } from "../../src/node/running/checkpoint-runner.ts";
import { ShardFinished } from "../../src/node/running/shard.ts";
import { indexTasks, inlineRunner, runJob, type Job } from "../../src/numerics/jobs.ts";
import { epikin, epikinJson, scratchFolder } from "../support/command.ts";

const TASKS = 24;
const multiples = (factor: number) => Array.from({ length: TASKS }, (_, task) => ({ value: factor * (task + 1) }));
const contents = (folder: string) =>
  readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]);

/** Multiplies 1 … 24 through a checkpoint. `drift` stands for another release's arithmetic. */
async function multiply(factor: number, options: CheckpointOptions, drift = 1) {
  const [ran, notes]: [number[], string[]] = [[], []];
  const job: Job<number, number, object> = {
    name: "multiply",
    prepare: (shared) => (task) => {
      ran.push(task);
      return { value: drift * shared * (task + 1) };
    },
  };
  const runner = checkpointRunner(inlineRunner, { ...options, onNote: (note) => notes.push(note) });
  return { results: await runJob(job, factor, indexTasks(TASKS), { runner }), ran, notes: notes.join("\n") };
}

/** Takes the labels out of a folder's names, which leaves format 1. */
function toFormat1(folder: string) {
  for (const name of readdirSync(folder))
    renameSync(join(folder, name), join(folder, name.replace(/\.[0-9a-f]{16}\./, ".")));
  writeFileSync(join(folder, "checkpoint.json"), '{ "format": 1, "version": "0.1.0", "seed": 1 }');
}

/** One folder, into which the folders of shards 1, 2, … were copied in turn. */
async function copied(shards: { factor: number; isOld?: boolean }[], force = true) {
  const all = scratchFolder();
  for (const [place, { factor, isOld }] of shards.entries()) {
    const [folder, shard] = [scratchFolder(), { index: place + 1, count: shards.length }];
    await expect(multiply(factor, { folder, shard })).rejects.toBeInstanceOf(ShardFinished);
    if (isOld) toFormat1(folder);
    cpSync(folder, all, { recursive: true, force });
  }
  return all;
}

test("copied folders of any inputs and formats give the right results, or are refused and left as they were", async () => {
  const shard = fc.record({ factor: fc.constantFrom(2, 3), isOld: fc.boolean() });
  const property = fc.asyncProperty(
    fc.array(shard, { minLength: 2, maxLength: 4 }),
    fc.boolean(),
    async (shards, force) => {
      const folder = await copied(shards, force);
      const before = contents(folder);
      const outcome = await multiply(2, { folder }).catch((error: Error) => error);
      if (outcome instanceof Error) {
        expect(shards.map(({ factor }) => factor)).toContain(3);
        expect([outcome.message, contents(folder)]).toEqual([expect.stringContaining("different inputs"), before]);
      } else {
        expect(outcome.results).toEqual(multiples(2));
        expect(shards.filter(({ factor, isOld }) => factor === 3 && !isOld)).toEqual([]);
        expect(contents(folder)).toEqual(expect.arrayContaining(before));
      }
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test("a file of results is known by its own name, without its record", async () => {
  const folder = await copied([{ factor: 2 }, { factor: 3 }]);
  for (const name of readdirSync(folder)) if (/^job.*json$/.test(name)) rmSync(join(folder, name));
  await expect(multiply(2, { folder })).rejects.toThrow("different inputs");
});

describe("in format 1", () => {
  const old = (...factors: number[]) => copied(factors.map((factor) => ({ factor, isOld: true })));

  test("files of the same inputs are used, once three tasks of each agree", async () => {
    const { results, ran, notes } = await multiply(2, { folder: await old(2, 2) }, 1 + 1e-6);
    expect([results, ran]).toEqual([multiples(2), [0, 1, 12, 13, 22, 23]]);
    expect(notes).toMatch(/^24 of 24 tasks were found saved[^\n]*$/);
  });
  test("a file of other inputs is named, and its tasks are done again", async () => {
    const { results, notes } = await multiply(2, { folder: await old(2.01, 2) });
    expect(results).toEqual(multiples(2));
    expect(notes).toMatch(/do not give: job-1\.\S+\.jsonl\. .*another seed.*done again.\n12 of 24/);
  });
  test("files that all differ from today's arithmetic are kept, with a note", async () => {
    const { results, notes } = await multiply(2, { folder: await old(2, 2) }, 1.1);
    expect([results, notes]).toEqual([multiples(2), expect.stringMatching(/too old to say.*new folder/)]);
  });
});

test("the command names the files of another seed, and once they are moved both runs resume", () => {
  const cwd = scratchFolder();
  const sweep = (seed: number) => `sweep simulate sir --vary R0=2:4 --samples 4 --seed ${seed}`.split(" ");
  for (const seed of [1, 2]) {
    epikinJson([...sweep(seed), "--checkpoint", `part${seed}`, "--shard", `${seed}/2`], { cwd });
    cpSync(join(cwd, `part${seed}`), join(cwd, "all"), { recursive: true });
  }
  const { status, stderr } = epikin([...sweep(1), "--checkpoint", "all"], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/different inputs.*Move the other.*--seed/)]);

  const stem = /(job-1\.\w+\.)\* \(a sweep job of 4 tasks, seed 2\)/.exec(stderr)?.[1] ?? "none";
  cpSync(join(cwd, "all"), join(cwd, "other"), {
    recursive: true,
    filter: (path) => path.endsWith("all") || path.includes(stem),
  });
  for (const name of readdirSync(join(cwd, "other"))) rmSync(join(cwd, "all", name));
  for (const [seed, folder] of [
    [1, "all"],
    [2, "other"],
  ] as const) {
    const resumed = epikin([...sweep(seed), "--checkpoint", folder, "--json"], { cwd });
    expect(resumed.stderr).toContain("2 of 4 tasks were found saved");
    expect(JSON.parse(resumed.stdout)).toEqual(epikinJson(sweep(seed)));
  }
});
