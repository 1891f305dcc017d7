import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { checkLimit } from "../limits.ts";
import type { TextOptions } from "../options.ts";
import { type Reading, startReading } from "../reading.ts";
import { createDecoder, guessEncoding, markedEncoding } from "./encoding.ts";
import { peek } from "./peek.ts";
import { type Chunks, filesOf, joinBytes, type Source } from "./source.ts";
import { unpack } from "./unpack.ts";

const SAMPLE_BYTES = 32_768;

async function chooseDecoder(sample: Uint8Array, reading: Reading): Promise<TextDecoder> {
  const encoding = await guessEncoding(sample.subarray(0, SAMPLE_BYTES));
  if (encoding !== "utf-8")
    reading.decisions.push(
      `The text is not UTF-8, and was read as ${encoding}; ${option("encoding")} names another code page.`,
    );
  return createDecoder(encoding);
}

/** Decodes as it goes. ASCII reads the same in every code page, so the choice waits for the first other byte. */
async function* decode(chunks: Chunks, reading: Reading): AsyncIterable<string> {
  const start = await peek(chunks, 4096, (chunk) => chunk.length);
  const known = reading.options.encoding ?? markedEncoding(joinBytes(start.head));
  let decoder = createDecoder(known ?? "utf-8");
  if (decoder.encoding !== "utf-8") reading.decisions.push(`The text was read as ${decoder.encoding}.`);
  let isSettled = known !== undefined;
  let held: Uint8Array = new Uint8Array(0);
  for await (const chunk of start.all) {
    if (isSettled) {
      yield decoder.decode(chunk, { stream: true });
      continue;
    }
    const text = held.length === 0 ? decoder.decode(chunk) : "\x80";
    // ASCII has one character for each byte, which is quicker to see than to search for.
    const isAscii = held.length === 0 && text.length === chunk.length && !text.includes("\ufffd");
    const foreign = isAscii ? -1 : text.search(/[^\0-\x7f]/);
    const plain = foreign < 0 ? text.length : Math.max(0, foreign - 32);
    if (plain > 0) yield text.slice(0, plain);
    if (foreign >= 0) held = joinBytes([held, chunk.subarray(plain)]);
    if (held.length < SAMPLE_BYTES) continue;
    [decoder, isSettled] = [await chooseDecoder(held, reading), true];
    yield decoder.decode(held, { stream: true });
  }
  if (!isSettled && held.length > 0) {
    decoder = await chooseDecoder(held, reading);
    yield decoder.decode(held, { stream: true });
  }
  yield decoder.decode();
  reading.settings.encoding = decoder.encoding;
}

/** Bytes as text in which every line ends with \n. */
export async function* decodeText(chunks: Chunks, reading: Reading): AsyncIterable<string> {
  let [isFirst, afterReturn, isDamaged] = [true, false, false];
  for await (let text of decode(chunks, reading)) {
    if (text === "") continue;
    // eslint-disable-next-line no-control-regex -- control characters are what marks a binary file
    if (isFirst && (text.match(/[\0-\x08\x0e-\x19]/g)?.length ?? 0) > 2 + text.length / 50)
      throw new InputError(
        `The file is not text. Save it as CSV, xlsx, JSON or Parquet, or name its ${option("encoding")}.`,
      );
    if (!isDamaged && text.includes("\ufffd")) {
      isDamaged = true;
      reading.warnings.push(
        `Some bytes are not valid text, and are shown as �. If names look wrong, set ${option("encoding")}.`,
      );
    }
    if (afterReturn && text.startsWith("\n")) text = text.slice(1);
    [isFirst, afterReturn] = [false, text.endsWith("\r")];
    yield text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
  }
}

/** A text file in pieces: decompressed, decoded, and with every line end made \n. */
export async function* streamText(source: Source, options: TextOptions = {}): AsyncIterable<string> {
  const reading = startReading(options);
  const [file, ...others] = filesOf(source);
  if (others.length > 0) throw new InputError(`Expected one file, but got ${others.length + 1}.`);
  const { format, chunks } = await unpack(file, reading);
  if (format !== "text") throw new InputError(`Expected a text file, but ${file.name} is a ${format} file.`);
  yield* decodeText(chunks, reading);
}

/** Joins the pieces of a text that must be held whole. */
export async function collectText(pieces: AsyncIterable<string>, { limits }: Reading): Promise<string> {
  let text = "";
  for await (const piece of pieces) checkLimit(limits, "wholeBytes", (text += piece).length);
  return text;
}

/** A whole text file, in whatever encoding it was saved. */
export function readText(source: Source, options: TextOptions = {}): Promise<string> {
  return collectText(streamText(source, options), startReading(options));
}
