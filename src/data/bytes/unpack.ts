import { InputError } from "../../errors/input-error.ts";
import { checkLimit } from "../limits.ts";
import type { Reading } from "../reading.ts";
import { peek } from "./peek.ts";
import { type Chunks, chunksOf, joinBytes, type NamedFile } from "./source.ts";

/** Deflate expands at most a thousandfold, so one push of this size yields at most 4 MB. */
const PUSH_BYTES = 4096;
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

function crcTable(): Int32Array {
  return Int32Array.from({ length: 256 }, (_, byte) => {
    for (let bit = 0; bit < 8; bit++) byte = byte & 1 ? 0xedb88320 ^ (byte >>> 1) : byte >>> 1;
    return byte;
  });
}

/** Inflates gzip (RFC 1952). fflate does not compare the checksum, so the last member's is compared here. */
async function* gunzip(chunks: Chunks, reading: Reading): Chunks {
  const { Gunzip } = await import("fflate");
  const damaged = new InputError("The gzip file is damaged or cut short. Download or compress it again.");
  const table = crcTable();
  const ready: Uint8Array[] = [];
  let [checksum, size] = [-1, 0];
  let tail = new Uint8Array(0);
  const inflater = new Gunzip((bytes) => {
    let crc = checksum;
    for (let index = 0; index < bytes.length; index++) crc = table[(crc ^ bytes[index]) & 255] ^ (crc >>> 8);
    checksum = crc;
    size += bytes.length;
    ready.push(bytes);
  });
  inflater.onmember = () => (checksum = -1);
  const push = (bytes: Uint8Array, final: boolean): Uint8Array[] => {
    try {
      inflater.push(bytes, final);
    } catch {
      throw damaged;
    }
    checkLimit(reading.limits, "unpackedBytes", size);
    return ready.splice(0);
  };
  for await (const chunk of chunks) {
    tail = joinBytes([tail, chunk.subarray(-8)]).slice(-8);
    for (let start = 0; start < chunk.length; start += PUSH_BYTES)
      yield* push(chunk.subarray(start, start + PUSH_BYTES), false);
  }
  yield* push(new Uint8Array(0), true);
  if (tail.length < 8 || new DataView(tail.buffer).getInt32(0, true) !== ~checksum) throw damaged;
}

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
    chunks = gunzip(all, reading);
  }
  throw new InputError(`The file is compressed more than ${MOST_LAYERS} times over. Unpack it first.`);
}
