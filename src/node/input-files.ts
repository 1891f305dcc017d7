import { fstatSync, statSync, type BigIntStats } from "node:fs";

const filesRead = new Set<string>();

/** Records that this process reads a file, so that no output replaces it. */
export function markInput(path: string): void {
  filesRead.add(path);
}

/** What a path (or "-", for stdin) leads to, the same through any symbolic or hard link. */
function fileIdentity(path: string): string | undefined {
  let stats: BigIntStats;
  try {
    stats = path === "-" ? fstatSync(0, { bigint: true }) : statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
  return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
}

/** The input that writing to `path` would replace: one of `candidates`, or a marked file. Other words are harmless. */
export function inputAt(path: string, candidates: readonly string[]): string | undefined {
  const identity = fileIdentity(path);
  return identity && [...candidates, ...filesRead].find((input) => fileIdentity(input) === identity);
}
