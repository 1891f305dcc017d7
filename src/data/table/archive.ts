import { InputError } from "../../errors/input-error.ts";
import { unzip } from "../bytes/unzip.ts";
import { isDataFile } from "../layout/file-names.ts";
import type { Reading } from "../reading.ts";
import type { Contents } from "./containers.ts";

/** A zip file is a workbook, or an archive of data files. */
export async function openArchive(bytes: Uint8Array, { limits }: Reading): Promise<Contents> {
  const entries = unzip(bytes, limits);
  const workbook = Object.keys(entries).find((name) => /^\/?xl[/\\]workbook\d*\.xml$/i.test(name));
  if (workbook) return { sheets: (await import("./xlsx/workbook.ts")).openWorkbook(entries, workbook, limits) };
  const files = Object.entries(entries).flatMap(([name, content]) => (isDataFile(name) ? { name, content } : []));
  if (files.length > 0) return { files };
  throw new InputError(
    "The zip file is neither an xlsx workbook nor an archive of data files. Save it as xlsx or CSV.",
  );
}
