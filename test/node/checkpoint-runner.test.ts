import { cpSync, readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/errors/input-error.ts";
import { openFolder, resultFiles } from "../../src/node/running/checkpoint-folder.ts";
import { checkpointRunner } from "../../src/node/running/checkpoint-runner.ts";
import { parseShard, ShardFinished, type Shard } from "../../src/node/running/shard.ts";
import { indexTasks, inlineRunner, runJob, type Job } from "../../src/numerics/jobs.ts";
import { version } from "../../src/version.generated.ts";
import { scratchFolder } from "../support/command.ts";

const expected = Array.from({ length: 10 }, (_, task) => Float64Array.of(6 / task));

/** Divides by 0 … 9 through a checkpoint, and tells which tasks were really run. */
function divide(folder: string, { top = 6, failAt, shard }: { top?: number; failAt?: number; shard?: Shard } = {}) {
  const ran: number[] = [];
  const job: Job<number, number, Float64Array> = {
    name: "divide",
    prepare: (shared) => (task) => {
      if (task === failAt) throw new Error("interrupted");
      ran.push(task);
      return Float64Array.of(shared / task);
    },
  };
  return {
    ran,
    results: runJob(job, top, indexTasks(10), { runner: checkpointRunner(inlineRunner, { folder, shard }) }),
  };
}

test("a second run does only what the first left undone, and a line cut short counts as undone", async () => {
  const folder = scratchFolder();
  await expect(divide(folder, { failAt: 7 }).results).rejects.toThrow("interrupted");
  const [file] = resultFiles(folder, 1);
  truncateSync(file, statSync(file).size - 5);
  const { ran, results } = divide(folder);
  expect(await results).toEqual(expected);
  expect(ran).toEqual([6, 7, 8, 9]);
});

test("shards split the tasks between them, and a last run gathers them and fills any hole", async () => {
  const folder = scratchFolder();
  const shards = [1, 3, 3].map((index) => divide(folder, { shard: { index, count: 3 } }));
  await Promise.all(shards.map(({ results }) => expect(results).rejects.toBeInstanceOf(ShardFinished)));
  expect(shards[0].ran).toEqual([0, 3, 6, 9]);
  const { ran, results } = divide(folder);
  expect(await results).toEqual(expected);
  expect(ran).toEqual([1, 4, 7]);
});

test("a folder from different inputs is refused, and left as it was", async () => {
  const folder = scratchFolder();
  await divide(folder).results;
  const before = readdirSync(folder);
  await expect(divide(folder, { top: 7 }).results).rejects.toThrow("different inputs");
  expect(readdirSync(folder)).toEqual(before);
});

test("a folder keeps the seed of the run that made it", () => {
  const folder = join(scratchFolder(), "new", "folder");
  expect([openFolder(folder, 5), openFolder(folder)]).toEqual([5, 5]);
});

test.each([
  ["notes.txt", "", "holds other files"],
  ["checkpoint.json", "{", "damaged"],
  ["checkpoint.json", '{"format":3}', "format 3"],
  ["checkpoint.json", '{"format":1,"version":"0.0.1"}', "epikin 0.0.1"],
])("a folder whose %s holds '%s' is refused", (name, text, reason) => {
  const folder = scratchFolder();
  writeFileSync(join(folder, name), text);
  expect(() => openFolder(folder)).toThrow(InputError);
  expect(() => openFolder(folder)).toThrow(reason);
});

test("lines of any other text among the results are passed over", async () => {
  const folder = scratchFolder();
  await divide(folder).results;
  const [file] = resultFiles(folder, 1);
  const lines = readFileSync(file, "utf8").split("\n");
  const property = fc.asyncProperty(fc.nat(9), fc.oneof(fc.string(), fc.json()), async (line, text) => {
    writeFileSync(file, lines.with(line, text).join("\n"));
    expect(await divide(folder).results).toEqual(expected);
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

test.each([1, 2])("a frozen folder of format %i still resumes", async (format) => {
  const folder = scratchFolder();
  cpSync(new URL(`../frozen/checkpoint-${format}`, import.meta.url), folder, { recursive: true });
  const manifest = join(folder, "checkpoint.json");
  writeFileSync(manifest, JSON.stringify({ ...JSON.parse(readFileSync(manifest, "utf8")), version }));
  const { ran, results } = divide(folder);
  expect(await results).toEqual(expected);
  expect(ran).toEqual([4, 5, 6, 7, 8, 9]);
});

test("shards are numbered from 1 to n", () => {
  expect(["1/3", "3/3"].map(parseShard)).toEqual([1, 3].map((index) => ({ index, count: 3 })));
  for (const text of ["0/3", "4/3", "3", "1/x", ""]) expect(() => parseShard(text)).toThrow("i from 1 to n");
});
