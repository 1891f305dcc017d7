import type { IncomingMessage } from "node:http";
import { pipeline, type Transform } from "node:stream";
import { createBrotliDecompress, createGunzip, createInflate, createInflateRaw } from "node:zlib";
import { peek } from "../../data/bytes/peek.ts";
import type { Chunks } from "../../data/bytes/source.ts";
import { InputError } from "../../errors/input-error.ts";

/** Each fails on a stream that stops early. "deflate" should have zlib's wrapping, but some servers leave it off. */
const DECODERS = new Map<string, (firstByte: number) => Transform>([
  ["gzip", () => createGunzip()],
  ["x-gzip", () => createGunzip()],
  ["deflate", (firstByte) => ((firstByte & 15) === 8 ? createInflate() : createInflateRaw())],
  ["br", () => createBrotliDecompress()],
]);
/** gzip, zip and Parquet, whose readers notice a missing end. */
const SELF_CHECKING = ["\x1f\x8b", "PK\x03\x04", "PAR1"];
/** The end of a line, of JSON or of XML, in any encoding. */
const CLEAN_END = /[\n\r\]}>][\0 \t]*$/;
const KEPT_BYTES = 16;

async function* received(response: IncomingMessage): Chunks {
  try {
    yield* response;
  } catch {
    throw new InputError("it was cut short, since the connection broke before the end. Try again");
  }
}

async function* decoded(chunks: Chunks, createDecoder: (firstByte: number) => Transform): Chunks {
  const { head, all } = await peek(chunks, 1, (chunk) => chunk.length);
  try {
    yield* pipeline(all, createDecoder(head[0]?.[0] ?? 0), () => undefined);
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError("it was cut short or damaged, since it does not unpack to its end. Try again");
  }
}

/**
 * A body whose end is marked only by the connection's close, which looks the same when it breaks. One that stops within
 * a line may have lost digits, and is refused. One that stops after a line may have lost rows, which nothing can show.
 */
async function* unmarked(chunks: Chunks, onDoubt: () => void): Chunks {
  let [start, end] = ["", ""];
  for await (const chunk of chunks) {
    if (start.length < KEPT_BYTES) start += String.fromCharCode(...chunk.subarray(0, KEPT_BYTES));
    end = (end + String.fromCharCode(...chunk.subarray(-KEPT_BYTES))).slice(-KEPT_BYTES);
    yield chunk;
  }
  if (SELF_CHECKING.some((signature) => start.startsWith(signature))) return;
  if (!CLEAN_END.test(end))
    throw new InputError(
      "it may have been cut short, since the server gave no length and the last line is unfinished. " +
        "Try again, or save the file, check its end, and give its path",
    );
  onDoubt();
}

/** An answer's body, unpacked. It throws if the body proves short, and calls `onDoubt` at the end if it cannot tell. */
export function wholeBody(response: IncomingMessage, onDoubt: () => void): Chunks {
  const { "content-length": length, "transfer-encoding": transfer, "content-encoding": codings } = response.headers;
  // Servers also put names such as "utf-8" here. Those stand for no packing.
  const decoders = (codings ?? "").split(",").flatMap((name) => DECODERS.get(name.trim().toLowerCase()) ?? []);
  const chunks = decoders.reduceRight(decoded, received(response));
  const hasEnd = transfer === undefined ? length !== undefined : /chunked\s*$/i.test(transfer);
  return hasEnd || decoders.length > 0 ? chunks : unmarked(chunks, onDoubt);
}
