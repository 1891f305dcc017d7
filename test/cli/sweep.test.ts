import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { epikin, epikinJson, scratchFolder } from "../support/command.ts";
import { startEpikin, until } from "../support/processes.ts";

const SWEEP = "sweep simulate sir --vary R0=2:4 --vary infectiousPeriod=3:8 --until 100".split(" ");

test("the CSV holds every run, though the page keeps a sample, and is the same on any number of threads", () => {
  const cwd = scratchFolder();
  const run = (...words: (string | number)[]) => epikin([...SWEEP, "--samples", 5500, "--seed", 1, ...words], { cwd });
  expect(run("--threads", 1, "--out", "one.csv").stdout).toContain("partial rank correlation");
  run("--threads", 3, "--out", "three.csv", "--out", "page.html");
  const [one, three, page] = ["one.csv", "three.csv", "page.html"].map((file) => readFileSync(join(cwd, file), "utf8"));
  expect(one.trimEnd().split("\n")).toHaveLength(5501);
  expect(three === one).toBe(true);
  expect(page).toContain("What drives peakTime");
  expect(readdirSync(cwd)).toHaveLength(3);
});

test("a row under a change in time equals a simulation with that change", () => {
  const change = ["--change", "R0=0.8@30", "--until", 200];
  const { rows } = epikinJson(["sweep", "simulate", "sir", "--vary", "R0=2,3", ...change]);
  const { summary } = epikinJson(["simulate", "sir", "--set", "R0=3", ...change]);
  expect(rows[1].finalSize / summary.finalSize).toBeCloseTo(1, 5);
  expect(summary.finalSize).toBeLessThan(200_000);
});

test("shards without a seed agree on one, and gather to what a single run gives", () => {
  const cwd = scratchFolder();
  const words = [...SWEEP, "--samples", 9, "--checkpoint", "saved"];
  expect(["1/2", "2/2"].map((shard) => epikinJson([...words, "--shard", shard], { cwd }).tasks)).toEqual([5, 4]);
  const { stdout, stderr } = epikin([...words, "--json"], { cwd });
  const gathered = JSON.parse(stdout);
  expect(stderr).toContain("9 of 9 tasks were found saved");
  expect(gathered).toEqual(epikinJson([...SWEEP, "--samples", 9, "--seed", gathered.seed]));
  expect(epikin([...words, "--set", "population=5000"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("different inputs"),
  });
});

test("Ctrl-C ends a long sweep and leaves no output file", async () => {
  const [folder, saved] = [scratchFolder(), scratchFolder()];
  const run = startEpikin([...SWEEP, "--samples", 1e5, "--checkpoint", saved, "--out", join(folder, "runs.csv")]);
  await until(() => readdirSync(saved).some((name) => name.endsWith(".jsonl")));
  expect((await run.kill("SIGINT")).signal).toBe("SIGINT");
  expect(readdirSync(folder)).toEqual([]);
});
