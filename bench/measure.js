// Timing tools shared by the suites in bench/suites/.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const peers = fileURLToPath(new URL("peers/", import.meta.url));
export const cli = fileURLToPath(new URL("../dist/cli.js", import.meta.url));
export const scratch = mkdtempSync(join(tmpdir(), "epikin-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The path of a public data file. */
export function data(file) {
  if (!process.env.EPIKIN_DATA) throw new Error("set EPIKIN_DATA to the folder of public data");
  return join(process.env.EPIKIN_DATA, file);
}

/** Median seconds for one call of `work` (which may be async), after a warm-up of the same length. */
export async function secondsPerCall(work, budget = 0.6) {
  const batch = async (calls) => {
    const start = performance.now();
    for (let call = 0; call < calls; call++) {
      const result = work();
      if (result instanceof Promise) await result;
    }
    return (performance.now() - start) / 1000 / calls;
  };
  let each = await batch(1);
  for (let spent = each; spent < budget;) {
    const calls = Math.ceil(budget / 10 / each);
    each = await batch(calls);
    spent += calls * each;
  }
  const batches = [];
  while (batches.length < (each > budget ? 3 : 9)) batches.push(await batch(Math.ceil(budget / 9 / each)));
  return median(batches);
}

/** Runs a script of bench/peers/, compiling it first if it is C, and returns its `{ peer, seconds, check }`. */
export function runPeer(script, ...words) {
  const run = (program, all) => execFileSync(program, all, { cwd: peers, encoding: "utf8", stdio: "pipe" });
  if (!script.endsWith(".c"))
    return JSON.parse(run(script.endsWith(".R") ? "Rscript" : "/usr/bin/python3", [script, ...words]));
  const program = join(scratch, script.replace(".c", ""));
  const libraries = script.includes("gsl") ? ["-lgsl", "-lgslcblas"] : [];
  const flags = script.includes("particle") ? ["-O2"] : ["-O3", "-march=native"];
  run("gcc", [...flags, script, ...libraries, "-lm", "-o", program]);
  return JSON.parse(run(program, words));
}

/** Times a peer and our work in alternating rounds. `ratio` is how many times as fast ours is. */
export async function versus(peer, work, rounds = 5) {
  const results = [];
  for (let round = 0; round < rounds; round++) results.push({ ...runPeer(...peer), ours: await secondsPerCall(work) });
  return {
    ratio: median(results.map(({ seconds, ours }) => seconds / ours)),
    seconds: median(results.map(({ ours }) => ours)),
    check: results[0].check,
  };
}

/** Wall seconds, peak resident megabytes and output of one Node process. */
export function measureProcess(...words) {
  const report = `data:text/javascript,import{isMainThread as m}from"node:worker_threads";import{writeSync as w}from"node:fs";m&&process.on("exit",()=>w(1,"\\n"+process.resourceUsage().maxRSS))`;
  const start = performance.now();
  const output = execFileSync(process.execPath, ["--import", report, ...words.map(String)], {
    cwd: scratch,
    encoding: "utf8",
    stdio: "pipe",
    maxBuffer: 2 ** 30,
  });
  const cut = output.lastIndexOf("\n");
  return {
    seconds: (performance.now() - start) / 1000,
    megabytes: output.slice(cut) / 1024,
    output: output.slice(0, cut),
  };
}

/** A wrong answer makes a timing meaningless, so it ends the suite. */
export function checkAnswer(what, got, expected, margin) {
  if (!(Math.abs(got - expected) <= margin)) throw new Error(`${what} is ${got}, expected ${expected} ± ${margin}`);
}
