import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const cliPath = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));

/** An empty folder that is removed when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "epikin-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs the built command. */
export function epikin(words: (string | number)[], options: { cwd?: string; input?: string | Uint8Array } = {}) {
  return spawnSync(process.execPath, [cliPath, ...words.map(String)], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    ...options,
  });
}

/** Runs the built command with --json, and fails unless it succeeds. */
export function epikinJson(words: (string | number)[], options: { cwd?: string; input?: string | Uint8Array } = {}) {
  const { status, stdout, stderr } = epikin([...words, "--json"], options);
  if (status !== 0) throw new Error(`exit ${status}: ${stderr}`);
  return JSON.parse(stdout);
}
