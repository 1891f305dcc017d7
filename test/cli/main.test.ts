import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { cliPath, epikin } from "../support/command.ts";

test("--version prints the package's version", () => {
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  expect(epikin(["--version"])).toMatchObject({ status: 0, stdout: `${version}\n` });
});

test("with no command it lists the commands, and `help` shows one command's example", () => {
  expect(epikin([])).toMatchObject({ status: 0, stdout: expect.stringContaining("simulate") });
  expect(epikin(["help", "worker"])).toMatchObject({ status: 0, stdout: expect.stringContaining("Example:") });
});

test.each([
  [["simulat"], 'Did you mean "simulate"?'],
  [["constructor"], "Unknown command"],
  [["models", "--jsn"], "--json"],
  [["worker"], "--queue"],
])("epikin %s exits with 2 and gives the remedy", (words, remedy) => {
  const { status, stdout, stderr } = epikin(words);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(remedy);
  expect(stderr).not.toContain("    at ");
});

test("a closed pipe ends it quietly", async () => {
  const child = spawn(process.execPath, [cliPath, "models", "--json"]);
  child.stdout.destroy();
  expect(await Promise.all([text(child.stderr), once(child, "exit")])).toEqual(["", [0, null]]);
});
