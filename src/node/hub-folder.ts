import { readdir, stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { readText } from "../data/bytes/text.ts";
import { readTable, type DataTable } from "../data/table/read-table.ts";
import { InputError } from "../errors/input-error.ts";
import { option } from "../errors/option.ts";
import type { Hub } from "../study/hub/setting.ts";
import { openFile } from "./sources.ts";

const TABLE_FOLDERS = ["auxiliary-data", "supporting-files", "data-locations", "target-data", "hub-config", "."];
const TABLE_NAME = /^(locations?([_-].*)?|forecasting[_-]weeks)\.csv$/i;

const factsOf = (path: string): Promise<{ isFile(): boolean } | undefined> => stat(path).catch(() => undefined);

async function findTasks(location: string): Promise<string> {
  for (const path of [join(location, "hub-config", "tasks.json"), join(location, "tasks.json"), location])
    if ((await factsOf(path))?.isFile()) return path;
  const cause = (await factsOf(location)) ? "the folder has no hub-config/tasks.json" : "there is no such folder";
  throw new InputError(
    `${option("hub", location)}: ${cause}. Give a local copy of the hub's repository, or its tasks.json.`,
  );
}

async function readHubTable(path: string): Promise<DataTable> {
  try {
    return await readTable(await openFile(path));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`The hub's table "${path}" cannot be read. ${error.text} Get it again, or move it away.`);
  }
}

/** A hub's files, from its folder, its hub-config folder or its tasks.json. Of tables alike, the plainest name comes first. */
export async function readHub(location: string): Promise<Hub> {
  const path = await findTasks(location);
  const folder = dirname(path);
  const root = basename(resolve(folder)) === "hub-config" ? join(folder, "..") : folder;
  const tables: DataTable[] = [];
  for (const place of TABLE_FOLDERS.map((name) => join(root, name))) {
    const names = (await readdir(place).catch((): string[] => [])).filter((name) => TABLE_NAME.test(name));
    for (const name of names.sort().sort((a, b) => a.length - b.length))
      tables.push(await readHubTable(join(place, name)));
  }
  return { tasks: await readText(await openFile(path)), tables };
}
