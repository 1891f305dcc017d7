import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import type { TestContext } from "vitest";

/** Skips the test with a reason when something is absent. With EPIKIN_REQUIRE_ALL set, as in CI, it fails instead. */
function need(context: TestContext, found: string | undefined, reason: string): string {
  if (found) return found;
  if (process.env.EPIKIN_REQUIRE_ALL) throw new Error(reason);
  console.warn(`Skipped "${context.task.name}": ${reason}`);
  return context.skip(reason);
}

/** The path of a public data file, under the folder named by EPIKIN_DATA. */
export function needData(context: TestContext, file = ""): string {
  const path = process.env.EPIKIN_DATA && resolve(process.env.EPIKIN_DATA, file);
  return need(context, path && existsSync(path) ? path : undefined, `public data not found in EPIKIN_DATA: ${file}`);
}

/** The path of a program on PATH, such as "chromium" or "redis-server". */
export function needProgram(context: TestContext, name: string): string {
  const path = (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
  return need(context, path, `${name} is not on PATH`);
}
