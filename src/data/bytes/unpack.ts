import { InputError } from "../../errors/input-error.ts";
import type { Reading } from "../reading.ts";
import { peek } from "./peek.ts";
import { type Chunks, chunksOf, joinBytes, type NamedFile } from "./source.ts";

const MOST_LAYERS = 3;

export type Format = "text" | "zip" | "parquet";

const signatures: Record<string, string> = {
  "\x1f\x8b": "gzip",
  "PK\x03\x04": "zip",
  "PK\x05\x06": "zip",
  PAR1: "parquet",
  "\xd0\xcf\x11\xe0": "an .xls workbook, or one with a password",
  "%PDF-": "a PDF document",
  "\x89PNG": "an image",
  "\xff\xd8\xff": "an image",
  BZh91AY: "compressed with bzip2",
  "\xfd7zXZ": "compressed with xz",
  "\x28\xb5\x2f\xfd": "compressed with Zstandard",
  "7z\xbc\xaf": "a 7-Zip archive",
  "SQLite format 3": "an SQLite database",
  ARROW1: "an Arrow file",
  "RDX2\n": "an R data file",
  "RDX3\n": "an R data file",
};

/** A file's bytes with any gzip undone, and the format that they begin with. The file's name plays no part. */
export async function unpack(file: NamedFile, reading: Reading): Promise<{ format: Format; chunks: Chunks }> {
  let chunks = chunksOf(file, reading);
  for (let layer = 0; layer <= MOST_LAYERS; layer++) {
    const { head, all } = await peek(chunks, 16, (chunk) => chunk.length);
    const start = String.fromCharCode(...joinBytes(head.map((chunk) => chunk.subarray(0, 16))));
    const format = Object.entries(signatures).find(([signature]) => start.startsWith(signature))?.[1] ?? "text";
    if (format === "text" || format === "zip" || format === "parquet") return { format, chunks: all };
    if (format !== "gzip")
      throw new InputError(`The file is ${format}, which cannot be read. Save it as CSV, xlsx, JSON or Parquet.`);
    chunks = (await import("./gunzip.ts")).gunzip(all, reading.limits);
  }
  throw new InputError(`The file is compressed more than ${MOST_LAYERS} times over. Unpack it first.`);
}
