import { spawnSync } from "node:child_process";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cliPath, scratchFolder } from "../support/command.ts";

/** The built launcher beside a small script, with its bytecode saved. `run` tells whether V8 was given that. */
function launcher() {
  const folder = scratchFolder();
  const write = (word: string) => writeFileSync(join(folder, "command.js"), `(function () { console.log("${word}") })`);
  const run = (before = "") => {
    const script = `const vm = require("node:vm");
      vm.Script = class extends vm.Script {
        constructor(source, options) { super(source, options); console.log(this.cachedDataRejected === false ? "cached" : "compiled"); }
      };
      const pretend = (owner, key, value) => Object.defineProperty(owner, key, { value });
      ${before}; import("./cli.mjs")`;
    return spawnSync(process.execPath, ["-e", script], { cwd: folder, encoding: "utf8" }).stdout.trim().split("\n");
  };
  copyFileSync(cliPath, join(folder, "cli.mjs"));
  write("one");
  expect(run("process.env.EPIKIN_SAVE_BYTECODE = '1'")).toEqual(["compiled", "one"]);
  return { write, run, bytecode: join(folder, "command.bytecode") };
}

test("bytecode is used only by the Node, V8, platform, architecture and program that made it", () => {
  const { run } = launcher();
  expect(run()).toEqual(["cached", "one"]);
  for (const other of [
    "process.versions, 'node', '20.0.0'",
    "process.versions, 'v8', '11.3.244.8-node.1'",
    "process, 'platform', 'aix'",
    "process, 'arch', 's390x'",
    "process, 'execPath', 'cli.mjs'",
  ])
    expect(run(`pretend(${other})`), other).toEqual(["compiled", "one"]);
});

test("bytecode is set aside when the source has changed, even to another of the same length", () => {
  const { write, run } = launcher();
  write("two");
  expect(run()).toEqual(["compiled", "two"]);
});

test("bytecode that is damaged, or has no stamp, is set aside", () => {
  const { run, bytecode } = launcher();
  const saved = readFileSync(bytecode, "latin1");
  for (const damaged of [saved.replace(/one(?![^]*one)/, "two"), saved.slice(saved.indexOf("\n") + 1), ""]) {
    writeFileSync(bytecode, damaged, "latin1");
    expect(run()).toEqual(["compiled", "one"]);
  }
});
