import { decompress } from "fzstd";
import { gunzipSync } from "fflate";
import { type Compressors, parquetMetadata, parquetReadObjects, parquetSchema } from "hyparquet";
import { InputError } from "../../errors/input-error.ts";
import { checkLimit } from "../limits.ts";
import type { Reading } from "../reading.ts";
import { cellReader, columnNotes } from "./parquet-times.ts";
import type { Row, Sheet } from "./rows.ts";

const BATCH_ROWS = 5000;

const compressors: Compressors = {
  GZIP: (input, length) => gunzipSync(input, { out: new Uint8Array(length) }),
  ZSTD: (input, length) => decompress(input, new Uint8Array(length)),
};

async function attempt<Result>(step: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await step();
  } catch (error) {
    const codec = /codec: ([A-Z]\w+)/.exec(String(error))?.[1];
    const reason = codec ? `is compressed with ${codec}` : "is damaged, or uses a feature that cannot be read";
    throw new InputError(`The Parquet file ${reason}. Save it again, with Snappy, gzip or Zstandard.`);
  }
}

/** A Parquet file, decoded one row group at a time. */
export async function openParquet(bytes: Uint8Array<ArrayBuffer>, reading: Reading): Promise<Sheet> {
  const { limits, decisions } = reading;
  const file = bytes.buffer;
  const metadata = await attempt(() => parquetMetadata(file));
  const columns = await attempt(() => parquetSchema(metadata).children.map(({ element }) => element));
  const header = columns.map(({ name }) => name);
  const groups = await attempt(() =>
    metadata.row_groups.map((group) => ({ rows: Number(group.num_rows), bytes: Number(group.total_byte_size) })),
  );
  checkLimit(limits, "columns", header.length);
  checkLimit(
    limits,
    "unpackedBytes",
    groups.reduce((sum, group) => sum + group.bytes, 0),
  );
  for (const { rows } of groups) checkLimit(limits, "cells", rows * header.length);
  decisions.push("The file is Parquet; a line is a record, counted from 1.");
  const notes = await attempt(() => columnNotes(metadata));
  const readers = columns.map((column) => cellReader(column, notes.get(column.name), reading));

  async function* batches(): AsyncIterable<Row[]> {
    let rowStart = 0;
    for (const { rows } of groups) {
      const rowEnd = rowStart + rows;
      const records = await attempt(() => parquetReadObjects({ file, metadata, compressors, rowStart, rowEnd }));
      for (let start = 0; start < records.length; start += BATCH_ROWS)
        yield records.slice(start, start + BATCH_ROWS).map((record, index) => ({
          cells: header.map((name, column) => readers[column](record?.[name])),
          line: rowStart + start + index + 1,
        }));
      rowStart = rowEnd;
    }
  }
  return { header, batches: batches() };
}
