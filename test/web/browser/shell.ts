import { execFileSync } from "node:child_process";
import { cliPath } from "../../support/command.ts";

/** Runs a command that a view shows, through a shell, as a user who copied it would. */
export function runLine(line: string, cwd: string, extra = "") {
  const define = 'node="$1" cli="$2"; epikin() { "$node" "$cli" "$@"; }';
  const words = ["-c", `${define}; ${line} --json ${extra}`, "sh", process.execPath, cliPath];
  return JSON.parse(execFileSync("sh", words, { cwd, encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 28 }));
}
