import { InputError } from "../../errors/input-error.ts";
import { checkLimit, type DataLimits } from "../limits.ts";
import type { Reading } from "../reading.ts";
import { createSha256, type Hash } from "./sha256.ts";

const CHUNK_BYTES = 65_536;

/** The contents of a file. A string is the text itself, never a path. */
export type Content = string | Uint8Array | ArrayBuffer | Blob | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;

export interface NamedFile {
  name: string;
  content: Content;
  /** In bytes, where it is known before reading. */
  size?: number;
  /** A faster SHA-256 than the portable one. */
  createHash?: () => Hash;
  /** @internal Doubts about the bytes, known once they have been read. */
  warnings?: string[];
}

/** One file, or a set of them such as a JHU CSSE folder. */
export type Source = Content | NamedFile | readonly (NamedFile | File)[];

export type Chunks = AsyncIterable<Uint8Array>;

function isContent(item: unknown): item is Content {
  if (typeof item !== "object" || item === null) return typeof item === "string";
  const isWhole = item instanceof Blob || item instanceof ArrayBuffer || ArrayBuffer.isView(item);
  return isWhole || "getReader" in item || Symbol.asyncIterator in item;
}

function toNamedFile(item: Content | NamedFile): NamedFile {
  if (item instanceof Blob)
    return { name: "name" in item ? String(item.name) : "data", content: item, size: item.size };
  if (isContent(item)) return { name: "data", content: item };
  if (typeof item?.name === "string" && isContent(item.content)) return item;
  throw new InputError("The data must be text, bytes, a Blob, a stream, or a list of { name, content } files.");
}

export function filesOf(source: Source): NamedFile[] {
  const files = Array.isArray(source) ? source.map(toNamedFile) : [toNamedFile(source as Content | NamedFile)];
  if (files.length === 0) throw new InputError("There are no files to read.");
  return files;
}

async function* piecesOf(content: Content): Chunks {
  if (typeof content === "string") yield new TextEncoder().encode(content);
  else if (content instanceof ArrayBuffer) yield new Uint8Array(content);
  else if (ArrayBuffer.isView(content)) yield content;
  else if (content instanceof Blob) yield* piecesOf(content.stream());
  else if (Symbol.asyncIterator in content) yield* content;
  else {
    // Safari's streams cannot be iterated.
    const reader = (content as ReadableStream<Uint8Array>).getReader();
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  }
}

/** A file's bytes in small chunks. Its hash joins the reading's sources once the last has been taken. */
export async function* chunksOf(file: NamedFile, reading: Reading): Chunks {
  checkLimit(reading.limits, "bytes", file.size ?? 0);
  const hash = (file.createHash ?? createSha256)();
  let size = 0;
  for await (const piece of piecesOf(file.content)) {
    const bytes = typeof piece === "string" ? new TextEncoder().encode(piece) : piece;
    checkLimit(reading.limits, "bytes", (size += bytes.length));
    hash.update(bytes);
    for (let start = 0; start < bytes.length; start += CHUNK_BYTES) yield bytes.subarray(start, start + CHUNK_BYTES);
  }
  reading.warnings.push(...(file.warnings ?? []));
  reading.sources.push({ name: file.name, sha256: hash.digest("hex") });
}

export function joinBytes(pieces: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
  let offset = 0;
  for (const piece of pieces) {
    joined.set(piece, offset);
    offset += piece.length;
  }
  return joined;
}

/** All the bytes at once, for a format that cannot be streamed. */
export async function collectBytes(chunks: Chunks, limits: DataLimits): Promise<Uint8Array<ArrayBuffer>> {
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    checkLimit(limits, "wholeBytes", (size += chunk.length));
    pieces.push(chunk);
  }
  return joinBytes(pieces);
}
