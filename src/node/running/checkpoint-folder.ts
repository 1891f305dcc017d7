import { randomUUID } from "node:crypto";
import { closeSync, createReadStream, existsSync, linkSync, mkdirSync, openSync } from "node:fs";
import { readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { createInterface } from "node:readline";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { chooseSeed } from "../../numerics/random.ts";
import { version } from "../../version.generated.ts";
import { explainWriteFault } from "../atomic-file.ts";
import { decodeData, encodeData } from "./plain-data.ts";

/** What `checkpoint.json` holds. */
interface Manifest {
  format: number;
  version: string;
  seed: number;
}

/** One line of a file of results. Within a file the indices ascend. */
export type SavedResult = [index: number, result: unknown];

const FORMAT = 2;
/** Format 1 differs only in that its files have no label. */
const FORMATS_READ = [1, FORMAT];
/** Earlier versions whose results every job can take up, as they are or through its `migrate`. */
const MIGRATED_VERSIONS = ["0.1.0"];
export const VERSIONS_READ = [version, ...MIGRATED_VERSIONS];
const MANIFEST = "checkpoint.json";
export const LABEL_LENGTH = 16;
export const NO_LABEL = "";
const LABELLED = new RegExp(`^job-\\d+\\.([0-9a-f]{${LABEL_LENGTH}})\\b`);
const REMEDY = `Give ${option("folder")} a new folder, or delete this one to start again.`;

/** The label in a file's name, which tells what inputs it came from. */
export function labelIn(path: string): string {
  return LABELLED.exec(basename(path))?.[1] ?? NO_LABEL;
}

/** Writes a record unless the file exists. Of racing shards, exactly one writes it. */
export function writeRecord(path: string, record: object): void {
  if (existsSync(path)) return;
  const draft = `${path}.${randomUUID()}.part`;
  try {
    writeFileSync(draft, `${JSON.stringify(record, null, 2)}\n`, { flush: true });
    linkSync(draft, path);
  } catch (error) {
    const lacksLinks = (error as NodeJS.ErrnoException).syscall === "link";
    if (!lacksLinks) throw explainWriteFault(path, error);
    if (!existsSync(path)) renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** What a record's file holds, or nothing if it is absent or damaged. */
export function readRecord<Content extends object>(path: string): Content | undefined {
  try {
    return { ...JSON.parse(readFileSync(path, "utf8")) };
  } catch {
    return undefined;
  }
}

/** Makes a checkpoint folder, or checks the one that is there. Gives its seed: that of the run which made it. */
export function openFolder(folder: string, seed?: number): number {
  let names: string[];
  try {
    if (statSync(folder, { throwIfNoEntry: false })?.isDirectory() === false)
      throw new InputError(`${option("folder", folder)} is a file. Name a folder.`);
    mkdirSync(folder, { recursive: true });
    names = readdirSync(folder);
  } catch (error) {
    throw explainWriteFault(folder, error);
  }
  const isOther = (name: string): boolean => !name.startsWith(MANIFEST) && !name.startsWith(".") && !labelIn(name);
  if (!names.includes(MANIFEST) && names.some(isOther))
    throw new InputError(`${option("folder", folder)} holds other files. Name a new or empty folder.`);
  const path = join(folder, MANIFEST);
  writeRecord(path, { format: FORMAT, version, seed: chooseSeed(seed) } satisfies Manifest);
  const found = readRecord<Manifest>(path);
  if (!found) throw new InputError(`${path} is damaged. ${REMEDY}`);
  if (!FORMATS_READ.includes(found.format))
    throw new InputError(
      `${folder} has format ${found.format}, but this epikin reads up to format ${FORMAT}. ${REMEDY}`,
    );
  if (!VERSIONS_READ.includes(found.version))
    throw new InputError(
      `${folder} was made by epikin ${found.version}, whose results may differ from ${version}'s. ${REMEDY}`,
    );
  return found.seed;
}

/** The names of the files of a run's n-th job: its records (`.json`) and its results (`.jsonl`). */
export function jobFiles(folder: string, number: number): string[] {
  return readdirSync(folder)
    .filter((name) => name.startsWith(`job-${number}.`) && /\.jsonl?$/.test(name))
    .sort();
}

export function resultFiles(folder: string, number: number): string[] {
  return jobFiles(folder, number).flatMap((name) => (name.endsWith(".jsonl") ? join(folder, name) : []));
}

function parseLine(line: string): SavedResult | undefined {
  try {
    const saved = decodeData(line);
    return Array.isArray(saved) && saved.length === 2 && Number.isInteger(saved[0]) ? [saved[0], saved[1]] : undefined;
  } catch {
    return undefined;
  }
}

/** A file's results. A line that is cut short or out of order is passed over, so its task is simply done again. */
export async function* readResults(path: string): AsyncGenerator<SavedResult, undefined> {
  const input = createReadStream(path);
  let last = -1;
  try {
    for await (const line of createInterface({ input })) {
      const saved = parseLine(line);
      if (!saved || saved[0] <= last) continue;
      last = saved[0];
      yield saved;
    }
  } finally {
    input.destroy();
  }
}

/** Appends results to a file that no other process writes, made when the first one comes. `stem` starts its path. */
export function resultWriter(stem: string): { save(saved: SavedResult): void; close(): void } {
  const path = `${stem}.${randomUUID()}.jsonl`;
  let file: number | undefined;
  return {
    save(saved) {
      try {
        writeFileSync((file ??= openSync(path, "ax")), `${encodeData(saved)}\n`);
      } catch (error) {
        throw explainWriteFault(path, error);
      }
    },
    close() {
      if (file !== undefined) closeSync(file);
    },
  };
}
