import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { builtinModel, fitInParallel, forecast, readRegions, type RunControl } from "../../src/library.ts";
import { checkpointRunner } from "../../src/node/running/checkpoint-runner.ts";
import { inlineRunner } from "../../src/numerics/jobs.ts";
import type { Scores, Tally } from "../../src/study/forecast/scoring.ts";
import { epikin, epikinJson, scratchFolder } from "../support/command.ts";

// Each folder holds shard 1 of 2, as the first release saved it. released.json has what that release gave for the whole.
const FROZEN = fileURLToPath(new URL("../frozen/checkpoints-1", import.meta.url));
const released: Record<string, { command: string; result: Record<string, unknown[]> }> = JSON.parse(
  readFileSync(join(FROZEN, "released.json"), "utf8"),
);

function copyOf(name: string): string {
  const folder = scratchFolder();
  cpSync(join(FROZEN, name), folder, { recursive: true });
  return folder;
}

const wordsFor = (name: string): string[] => [...released[name].command.split(" "), "--checkpoint", copyOf(name)];

/** Matches the same data, but for the last digits of its numbers. */
function about(data: unknown): unknown {
  if (typeof data === "number") return expect.closeTo(data, 5 - Math.log10(1 + Math.abs(data)));
  if (typeof data !== "object" || data === null) return data;
  if (Array.isArray(data)) return data.map(about);
  return Object.fromEntries(Object.entries(data).map(([key, item]) => [key, about(item)]));
}

/** What the first task of a frozen folder gave. */
function firstSaved(name: string) {
  const file = readdirSync(join(FROZEN, name)).find((each) => each.endsWith(".jsonl"))!;
  return JSON.parse(readFileSync(join(FROZEN, name, file), "utf8").split("\n")[0])[1].result;
}

/** Today's methods give other results for the half of these that was not saved. */
const IMPROVED = ["sweep-fit", "sweep-forecast", "backtest"];

test.each(Object.keys(released).filter((name) => !IMPROVED.includes(name)))(
  "a released shard of %s is gathered to the released result, warnings and all",
  (name) => {
    const { status, stdout, stderr } = epikin([...wordsFor(name), "--json"], { cwd: FROZEN });
    expect([status, stderr]).toEqual([0, expect.stringContaining("tasks were found saved")]);
    expect(JSON.parse(stdout)).toMatchObject(about(released[name].result) as object);
  },
);

test("a released shard of fits keeps its row and its note beside today's, and the user is told", () => {
  const words = wordsFor("sweep-fit");
  expect(epikinJson([...words, "--shard", "2/2"], { cwd: FROZEN }).tasks).toBe(1);
  const { stdout, stderr } = epikin([...words, "--json"], { cwd: FROZEN });
  const { rows, warnings } = JSON.parse(stdout);
  expect(stderr).toMatch(/2 of 2 tasks were found saved[^]*results of an earlier release/);
  expect(rows[0]).toEqual(released["sweep-fit"].result.rows[0]);
  expect(rows[1].R0).toBeGreaterThan(1);
  expect(warnings).toEqual(expect.arrayContaining(released["sweep-fit"].result.warnings));
});

test("a released shard of forecasts keeps its rows beside today's, and the user is told", () => {
  const { stdout, stderr } = epikin([...wordsFor("sweep-forecast"), "--json"], { cwd: FROZEN });
  const today = epikinJson(released["sweep-forecast"].command.split(" "), { cwd: FROZEN }).rows;
  const { rows, warnings } = released["sweep-forecast"].result;
  expect(stderr).toMatch(/2 of 4 tasks were found saved[^]*results of an earlier release/);
  expect(JSON.parse(stdout)).toMatchObject({
    rows: rows.map((row, at) => (today[at].run % 2 === 1 ? row : today[at])),
    warnings,
  });
});

test("a released shard of a backtest keeps its region's scores beside today's, and the user is told", () => {
  const { stdout, stderr } = epikin([...wordsFor("backtest"), "--json"], { cwd: FROZEN });
  const today = epikinJson([...released.backtest.command.split(" "), "--no-borrow"], { cwd: FROZEN }).byRegion;
  const { byRegion, warnings } = JSON.parse(stdout);
  const tallies: Tally[][] = firstSaved("backtest").tallies;
  expect(stderr).toMatch(/1 of 2 tasks were found saved[^]*results of an earlier release/);
  expect(byRegion.slice(0, 8).map(({ wis }: Scores) => wis)).toEqual(
    about(tallies.map(([own]) => (own.dispersion + own.overprediction + own.underprediction) / own.forecasts)),
  );
  expect([byRegion.slice(8), warnings]).toEqual([today.slice(8), released.backtest.result.warnings]);
});

test("a released folder of network runs that began with no case is done again, and still serves the paper's rule", () => {
  const words = "network --graph grid --side 32 --steps 3 --runs 6 --seed 1".split(" ");
  const folder = ["--checkpoint", copyOf("network-empty-runs")];
  expect(epikin([...words, ...folder, "--initial-fraction", 0.001]).stderr).toMatch(
    /found saved[^]*began with no case/,
  );
  const again = epikin([...words, "--checkpoint", copyOf("network-empty-runs"), "--json"]);
  expect([again.stderr, JSON.parse(again.stdout).mean]).toEqual([
    expect.stringContaining("got wrong"),
    epikinJson(words).mean,
  ]);
});

test("a released folder is still refused for other inputs", () => {
  const { status, stderr } = epikin([...wordsFor("sweep-fit"), "--population", 400_000], { cwd: FROZEN });
  expect([status, stderr]).toEqual([2, expect.stringContaining("different inputs")]);
});

test("folders that the released library made resume in the library", async () => {
  const regions = await readRegions(readFileSync(join(FROZEN, "cases.csv")), { population: 500_000, region: "all" });
  const notes: string[] = [];
  const from = (name: string): RunControl => ({
    runner: checkpointRunner(inlineRunner, { folder: copyOf(name), onNote: (note) => notes.push(note) }),
  });
  const [resumed, fresh] = [
    await forecast(regions, { horizon: 5 }, from("library-forecast")),
    await forecast(regions, { horizon: 5, borrow: false }),
  ];
  expect(resumed.forecasts).toEqual([...firstSaved("library-forecast").forecasts, ...fresh.forecasts.slice(5)]);
  expect(resumed.regions[0].concerns.map(({ message }) => message)).toEqual(fresh.regions[0].warnings);

  const { fits } = await fitInParallel(["sir", "sir-delay"].map(builtinModel), regions[0], {}, from("library-fit"));
  const saved = fits.find(({ model }) => model === "sir")?.concerns[0];
  expect(saved).toMatchObject({ kind: "depletion", severity: "warning", code: expect.stringMatching(/^saved/) });
  expect(notes.filter((note) => note.includes("earlier release"))).toHaveLength(2);
});

test.each([1, 2])("a folder of format %i whose series ended in a short count is still known as its own", (format) => {
  const [cwd, folder] = [join(FROZEN, "../short-end"), scratchFolder()];
  cpSync(join(cwd, `backtest-${format}`), folder, { recursive: true });
  const words = "backtest cases.csv --model baseline --horizon 1 --checkpoint".split(" ");
  const { status, stderr } = epikin([...words, folder], { cwd });
  expect([status, stderr]).toEqual([0, expect.stringContaining("1 of 1 tasks were found saved")]);
});

test("the saved tracks of a backtest are finished to within a tenth of the scores that they first gave", () => {
  const folder = scratchFolder();
  cpSync(join(FROZEN, "../backtest-tracks-2"), folder, { recursive: true });
  const words = "backtest cases.csv --region all --horizon 1 --model ensemble --json --checkpoint".split(" ");
  const { stdout, stderr } = epikin([...words, folder], { cwd: FROZEN });
  expect(stderr).toContain("2 of 2 tasks were found saved");
  expect(JSON.parse(stdout).byRegion.map(({ wis }: Scores) => wis)).toEqual(
    [1488.5, 1903.6, 3933.7, 4019.2].map((wis) => expect.closeTo(wis, -Math.log10(wis / 5))),
  );
});

// Whole folders of the first release, whose inputs today's release makes in another form.
const REBUILT = `${FROZEN}-ages`;
const rebuilt = JSON.parse(readFileSync(join(REBUILT, "released.json"), "utf8"));

function resumed(name: string, ...more: string[]) {
  const folder = scratchFolder();
  cpSync(join(REBUILT, name), folder, { recursive: true });
  return epikin([...rebuilt[name].command.split(" "), ...more, "--checkpoint", folder, "--json"], { cwd: REBUILT });
}

test.each([
  ["sweep", "4 of 4 tasks were found saved"],
  ["stochastic", "2 of 2 tasks were found saved"],
  ["scenario", "40 of 40 tasks were found saved"],
  ["capacity", "left in place, but not used"],
])("a released folder with age groups or a capacity gives the released result: %s", (name, note) => {
  const { stdout, stderr } = resumed(name);
  expect(stderr).toContain(note);
  expect(JSON.parse(stdout)).toMatchObject(about(rebuilt[name].result) as object);
});

test("a released folder with age groups is not used for other inputs", () => {
  const { stdout, stderr } = resumed("sweep", "--set", "latentPeriod=1");
  expect(stderr).toContain("results that these inputs do not give");
  expect(JSON.parse(stdout).rows[0].peak).toBeGreaterThan(2 * rebuilt.sweep.result.rows[0].peak);
});
