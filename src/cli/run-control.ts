import type { RunControl } from "../numerics/jobs.ts";
import type { RunOptions } from "./options.ts";
import { showProgress } from "./progress.ts";

export async function runControlled<Result>(
  _options: RunOptions,
  label: string,
  work: (control: RunControl) => Result | Promise<Result>,
): Promise<Result> {
  const progress = showProgress(label);
  try {
    return await work({ onProgress: progress.update });
  } finally {
    progress.clear();
  }
}
