import { unzipSync } from "fflate";
import { InputError } from "../../errors/input-error.ts";
import { isDataFile } from "../layout/file-names.ts";
import { checkLimit } from "../limits.ts";
import type { Reading } from "../reading.ts";
import type { Contents } from "./containers.ts";

function unzip(bytes: Uint8Array, { limits }: Reading): Record<string, Uint8Array<ArrayBuffer>> {
  let size = 0;
  try {
    // Sizes are added up before anything is inflated, and fflate never writes past a stated size.
    unzipSync(bytes, { filter: ({ originalSize }) => ((size += originalSize), false) });
    checkLimit(limits, "unpackedBytes", size);
    checkLimit(limits, "wholeBytes", size);
    return unzipSync(bytes) as Record<string, Uint8Array<ArrayBuffer>>;
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError("The workbook or zip archive is damaged or cut short. Download or save it again.");
  }
}

/** A zip file is a workbook, or an archive of data files. */
export async function openArchive(bytes: Uint8Array, reading: Reading): Promise<Contents> {
  const entries = unzip(bytes, reading);
  if ("xl/workbook.xml" in entries)
    return { sheets: await (await import("./workbook.ts")).openWorkbook(entries, reading) };
  const files = Object.entries(entries).flatMap(([name, content]) => (isDataFile(name) ? { name, content } : []));
  if (files.length > 0) return { files };
  throw new InputError(
    "The zip file is neither an xlsx workbook nor an archive of data files. Save it as xlsx or CSV.",
  );
}
