import { accessSync, constants, realpathSync, rmSync, statSync } from "node:fs";
import { open, rename } from "node:fs/promises";
import { dirname, join } from "node:path";
import { InputError } from "../errors/input-error.ts";

/** A whole file, or its text piece by piece. */
export type FileContent = string | Uint8Array | Iterable<string> | AsyncIterable<string>;

const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const PATH_FAULTS: Record<string, string> = {
  ENOENT: "its folder does not exist",
  ENOTDIR: "a part of its path is not a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "its disk is read-only",
  ELOOP: "its links form a loop",
  ENAMETOOLONG: "its name is too long",
};
let filesBegun = 0;

/** A system error about a file, reworded. A fault of the path is the user's to mend; a full disk is not. */
export function explainWriteFault(path: string, error: unknown): unknown {
  const code = (error as NodeJS.ErrnoException | undefined)?.code ?? "";
  if (code in PATH_FAULTS) return new InputError(`Cannot write ${path}: ${PATH_FAULTS[code]}. Choose another place.`);
  if (!["ENOSPC", "EDQUOT", "EFBIG"].includes(code)) return error;
  return new Error(`Cannot write ${path}: there is no room on the disk. Free some, or choose another place.`);
}

/** Refuses a path that cannot be written. Gives the file behind any links, and its permissions if it exists. */
export function checkWritable(path: string): { target: string; mode?: number } {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats && !stats.isFile())
      throw new InputError(`Cannot write ${path}: it is a ${stats.isDirectory() ? "folder" : "device"}. Name a file.`);
    const target = stats ? realpathSync(path) : path;
    if (stats) accessSync(target, constants.W_OK);
    accessSync(`${dirname(target)}/`, constants.W_OK);
    return { target, mode: stats && stats.mode & 0o777 };
  } catch (error) {
    throw explainWriteFault(path, error);
  }
}

/** Runs `tidy` if a signal ends the process, until the returned function is called. */
function tidyOnSignal(tidy: () => void): () => void {
  const stop = (): void => ENDING_SIGNALS.forEach((signal) => process.off(signal, onSignal));
  const onSignal = (signal: NodeJS.Signals): void => {
    tidy();
    stop();
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  };
  ENDING_SIGNALS.forEach((signal) => process.on(signal, onSignal));
  return stop;
}

/** Writes beside the file and then renames, so that a full disk or Ctrl-C leaves the old file or the whole new one. */
export async function writeFileAtomically(path: string, content: FileContent): Promise<void> {
  const { target, mode } = checkWritable(path);
  const draft = join(dirname(target), `.epikin-${process.pid}-${Date.now()}-${filesBegun++}.part`);
  const discard = (): void => rmSync(draft, { force: true });
  const stopWatching = tidyOnSignal(discard);
  try {
    const file = await open(draft, "wx");
    try {
      if (mode !== undefined) await file.chmod(mode);
      const pieces = typeof content === "string" || content instanceof Uint8Array ? [content] : content;
      for await (const piece of pieces) await file.writeFile(piece);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(draft, target);
  } catch (error) {
    discard();
    throw explainWriteFault(path, error);
  } finally {
    stopWatching();
  }
}
