// A file of format 1 does not say which inputs it came from. The only way to tell is to do some of its tasks again.
import { basename, dirname } from "node:path";
import { listSome } from "../../data/names.ts";
import { readResults, type SavedResult } from "./checkpoint-folder.ts";

/** Wide enough for another release's solver, and narrow enough for any option that matters. */
const RELATIVE_TOLERANCE = 1e-4;
const ABSOLUTE_TOLERANCE = 1e-6;
const MOST_NAMED = 3;

/** Whether two results have the same numbers. Wording, and parts that only one has, differ between releases. */
function agree(saved: unknown, fresh: unknown): boolean {
  if (saved === undefined || fresh === undefined) return true;
  if (typeof saved === "number" && typeof fresh === "number")
    return (
      Object.is(saved, fresh) ||
      Math.abs(saved - fresh) <= ABSOLUTE_TOLERANCE + RELATIVE_TOLERANCE * Math.min(Math.abs(saved), Math.abs(fresh))
    );
  if (typeof saved === "string" || typeof fresh === "string") return true;
  if (typeof saved !== "object" || typeof fresh !== "object" || !saved || !fresh) return saved === fresh;
  const parts = Object.entries(saved);
  const isNumbers = typeof (saved as unknown[])[0] === "number";
  if (isNumbers && parts.length !== (fresh as unknown[]).length) return false;
  return parts.every(([key, part]) => agree(part, (fresh as Record<string, unknown>)[key]));
}

/** A file's first, middle and last results. */
async function sample(path: string): Promise<SavedResult[]> {
  let count = 0;
  for (const reader = readResults(path); !(await reader.next()).done;) count++;
  const places = [0, count >> 1, count - 1];
  const picked: SavedResult[] = [];
  let place = 0;
  for await (const saved of readResults(path)) if (places.includes(place++)) picked.push(saved);
  return picked;
}

/**
 * Those files whose sampled results come out the same today. `redo` does the tasks with the wanted indices. If none
 * comes out the same although the folder's record `fits`, the difference is between releases, and all are kept.
 */
export async function checkUnlabelled(
  files: string[],
  fits: boolean,
  redo: (wanted: (index: number) => boolean) => AsyncIterable<unknown>,
  onNote?: (note: string) => void,
): Promise<string[]> {
  if (files.length < (fits ? 2 : 1)) return files;
  const samples: SavedResult[][] = [];
  for (const path of files) samples.push(await sample(path));
  const wanted = new Set(samples.flat().map(([index]) => index));
  const indices = [...wanted].sort((a, b) => a - b);
  const fresh = new Map<number, unknown>();
  for await (const result of redo((index) => wanted.has(index))) fresh.set(indices[fresh.size], result);
  const verdicts = samples.map((picked) =>
    picked.map(([index, saved]) => fresh.has(index) && agree(saved, fresh.get(index))),
  );

  const doubted = files.filter((_, file) => verdicts[file].includes(false));
  if (doubted.length === 0) return files;
  const folder = dirname(files[0]);
  if (fits && !verdicts.flat().includes(true)) {
    onNote?.(
      `The results in ${folder} differ from today's, and its files are too old to say which inputs made them. They are ` +
        "kept. If they were copied from folders with different seeds, options or data, use a new folder.",
    );
    return files;
  }
  const named = listSome(
    doubted.map((path) => basename(path)),
    MOST_NAMED,
  );
  onNote?.(
    `Some files in ${folder} hold results that these inputs do not give: ${named}. They were made with ` +
      "another seed, other options or data, or another release. They are left in place but not used, and their tasks " +
      "are done again.",
  );
  return files.filter((path) => !doubted.includes(path));
}
