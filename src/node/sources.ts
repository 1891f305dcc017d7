import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { readdir, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import type { NamedFile } from "../data/bytes/source.ts";
import { isDataFile, isJhuSeries, isPopulationLookup } from "../data/layout/file-names.ts";
import { InputError } from "../errors/input-error.ts";
import { nearestName } from "../errors/nearest-name.ts";
import { option } from "../errors/option.ts";
import type { DownloadOptions } from "./download.ts";
import { markInput } from "./input-files.ts";

const reasons: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EISDIR: "it is a folder",
  ENAMETOOLONG: "its name is too long",
  ELOOP: "its links form a loop",
};

const nativeHash: NamedFile["createHash"] = () => createHash("sha256");
const namesIn = (folder: string): Promise<string[]> => readdir(folder).catch(() => []);

async function refuse(path: string, error: unknown): Promise<never> {
  const { code, message } = error as NodeJS.ErrnoException;
  const nearest = code === "ENOENT" ? nearestName(basename(path), await namesIn(dirname(path))) : undefined;
  const remedy = nearest === undefined ? "" : ` Did you mean "${join(dirname(path), nearest)}"?`;
  throw new InputError(`Cannot read "${path}": ${reasons[code ?? ""] ?? message}.${remedy}`);
}

/** A file that is opened only when, and each time that, it is read. */
function diskFile(path: string, size?: number): NamedFile {
  async function* read(): AsyncGenerator<Uint8Array> {
    try {
      yield* createReadStream(path, { highWaterMark: 262_144 });
    } catch (error) {
      await refuse(path, error);
    }
  }
  return { name: basename(path), content: { [Symbol.asyncIterator]: read }, size, createHash: nativeHash };
}

/** One file: a path, "-" for standard input, or an http(s) URL. */
export async function openFile(location: string, options: DownloadOptions = {}): Promise<NamedFile> {
  if (/^https?:\/\//i.test(location)) {
    const { download } = await import("./download.ts");
    return { ...(await download(location, options)), createHash: nativeHash };
  }
  if (/^[a-z]{2,10}:\/\//i.test(location))
    throw new InputError(`Cannot read "${location}": only http and https addresses are fetched. Give a path instead.`);
  if (location === "-") {
    if (process.stdin.isTTY) throw new InputError('"-" reads standard input, but nothing is piped in.');
    return { name: "standard input", content: process.stdin, createHash: nativeHash };
  }
  const facts = await stat(location).catch((error: unknown) => refuse(location, error));
  if (facts.isDirectory()) await refuse(location, { code: "EISDIR" });
  markInput(location);
  return diskFile(location, facts.size);
}

export interface SourceOptions extends DownloadOptions {
  /** In a folder, the names of the only files to read. No lookup table is then sought. */
  only?: string[];
  /** False leaves out a JHU lookup table that was not named, though it lies beside the data or above them. */
  lookup?: boolean;
}

/** The paths that a location stands for: a folder's data files, or a file and any JHU lookup table that goes with it. */
async function sourcePaths(location: string, { only, lookup = true }: SourceOptions): Promise<string[]> {
  const isFolder = (await stat(location).catch(() => undefined))?.isDirectory();
  if (only && !isFolder)
    throw new InputError(`${option("only")} chooses among the files of a folder, and "${location}" is not a folder.`);
  if (only) return [...new Set(only)].map((name) => join(location, name));
  const folder = isFolder ? location : dirname(location);
  const within = async (place: string, test: (name: string) => boolean): Promise<string[]> =>
    (await namesIn(place)).sort().flatMap((name) => (test(name) ? join(place, name) : []));
  const paths = isFolder ? await within(folder, isDataFile) : [location];
  if (!lookup) return isFolder ? paths.filter((path) => !isPopulationLookup(path)) : paths;
  if (!paths.some(isJhuSeries) || paths.some(isPopulationLookup) || /^https?:/i.test(location)) return paths;
  // JHU's own repository keeps the lookup table one folder above the series.
  const lookups = [
    ...(await within(folder, isPopulationLookup)),
    ...(await within(join(folder, ".."), isPopulationLookup)),
  ];
  return [...paths, ...lookups.slice(0, 1)];
}

/** The files at a path, a folder, "-" or an http(s) URL, ready for `readSeries` or `readTable`. */
export async function openSource(location: string, options: SourceOptions = {}): Promise<NamedFile[]> {
  const paths = await sourcePaths(location, options);
  if (paths.length === 0) throw new InputError(`The folder "${location}" has no CSV, xlsx, JSON or Parquet files.`);
  return Promise.all(paths.map((path) => openFile(path, options)));
}
