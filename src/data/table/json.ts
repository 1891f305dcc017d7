import { InputError } from "../../errors/input-error.ts";
import { peek } from "../bytes/peek.ts";
import { checkLimit, type DataLimits } from "../limits.ts";
import { quote } from "../names.ts";
import type { Reading } from "../reading.ts";
import { type FlatRecord, isObject, recordsOf, recordsOfItem } from "./json-records.ts";
import { type Row, type Sheet, toCell } from "./rows.ts";

/** Keys that first appear after this many records cannot join the header, which is fixed before rows are streamed. */
const HEADER_RECORDS = 20_000;
const BATCH_RECORDS = 1000;

interface Item {
  value: unknown;
  line: number;
}

const isOpening = (code: number): boolean => code === 0x7b || code === 0x5b;
const isClosing = (code: number): boolean => code === 0x7d || code === 0x5d;

function refuse(line: number, reason: string): never {
  throw new InputError(`The JSON is not valid at line ${line}: ${reason}. Correct it, or download it again.`, { line });
}

function parseItem(text: string, line: number): Item {
  try {
    return { value: JSON.parse(text), line };
  } catch (error) {
    try {
      // Python writes NaN for a missing number, and people leave a comma after the last item.
      const mended = text.replace(
        /("(?:[^"\\]|\\.)*")|\b(NaN)\b|,(?=\s*[\]}])/g,
        (_, string, nan) => string ?? (nan ? "null" : ""),
      );
      return { value: JSON.parse(mended), line };
    } catch {
      const reason = (error as Error).message;
      const position = Number(/position (\d+)/.exec(reason)?.[1] ?? 0);
      refuse(
        line + text.slice(0, position).split("\n").length - 1,
        reason
          .replace(/ in JSON.*|\s+/gs, " ")
          .trim()
          .slice(0, 120),
      );
    }
  }
}

/** Cuts a text into the objects and lists that open at a given depth, so that a long list is never held whole. */
async function* splitItems(pieces: AsyncIterable<string>, level: number, limits: DataLimits): AsyncIterable<Item[]> {
  let [depth, line, firstLine, held, values] = [0, 1, 1, "", 0];
  let [inString, isEscaped, inComment] = [false, false, false];
  const checkHeld = (length: number): void => {
    checkLimit(limits, "wholeBytes", length);
    checkLimit(limits, "jsonValues", values);
  };
  for await (const text of pieces) {
    const items: Item[] = [];
    let start = 0;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === 10) line++;
      if (inComment) inComment = code !== 10;
      else if (inString) {
        inString = isEscaped || code !== 0x22;
        isEscaped = !isEscaped && code === 0x5c;
      } else if (isOpening(code)) {
        if (depth++ === level) [start, firstLine, values] = [at, line, 0];
        values++;
        checkLimit(limits, "nesting", depth, line);
      } else if (isClosing(code) && depth > 0) {
        if (--depth !== level) continue;
        checkHeld(held.length + at + 1 - start);
        items.push(parseItem(held + text.slice(start, at + 1), firstLine));
        held = "";
      } else if (depth > level) {
        inString = code === 0x22;
        if (code === 0x2c) values++;
      } else if ("/#`".includes(text[at])) inComment = true;
      else if (code > 0x20 && code !== 0x2c)
        refuse(line, `expected a record, but found ${quote(text.slice(at, at + 20))}`);
    }
    if (depth > level) checkHeld((held += text.slice(start)).length);
    yield items;
  }
  if (depth > 0) refuse(line, "the file ends before its brackets are closed");
}

type Numbered = { record: FlatRecord; line: number };

async function* mapBatches<From, To>(batches: AsyncIterable<From[]>, map: (item: From) => To): AsyncIterable<To[]> {
  for await (const batch of batches) yield batch.map(map);
}

/** The items' records in small batches, however many one item holds. */
async function* numberRecords(
  batches: AsyncIterable<Item[]>,
  recordsIn: (value: unknown, line: number) => Iterable<FlatRecord>,
  numberOf: (line: number, count: number) => number,
): AsyncIterable<Numbered[]> {
  let [batch, count]: [Numbered[], number] = [[], 0];
  for await (const items of batches)
    for (const { value, line } of items)
      for (const record of recordsIn(value, line)) {
        if (batch.push({ record, line: numberOf(line, ++count) }) < BATCH_RECORDS) continue;
        yield batch;
        batch = [];
      }
  yield batch;
}

async function tabulate(batches: AsyncIterable<Numbered[]>, reading: Reading): Promise<Sheet> {
  const { head, all } = await peek(batches, HEADER_RECORDS, (records) => records.length);
  const names = new Set<string>();
  for (const { record } of head.flat()) for (const name of record.keys()) names.add(name);
  if (names.size === 0) throw new InputError('The JSON holds no list of records, such as [{"date": …, "cases": …}].');
  checkLimit(reading.limits, "columns", names.size);
  checkLimit(reading.limits, "cells", names.size * head.flat().length);
  const header = [...names];
  const toRow = ({ record, line }: Numbered): Row => {
    for (const name of record.keys()) {
      if (names.has(name) || names.size > header.length + 5) continue;
      names.add(name);
      reading.warnings.push(`The key ${quote(name)} first appears on line ${line}, too late to become a column.`);
    }
    return { cells: header.map((name) => record.get(name) ?? ""), line };
  };
  return { header, batches: mapBatches(all, toRow) };
}

/** JSON or JSON Lines: records, rows or columns, at the top or nested under any key. */
export async function openJson(pieces: AsyncIterable<string>, sample: string, reading: Reading): Promise<Sheet> {
  const level = /^\s*\[\s*[[{]/.test(sample) ? 1 : 0;
  const { head, ended, all } = await peek(splitItems(pieces, level, reading.limits), 2, (items) => items.length);
  const [first, second] = head.flat();
  const isDocument = level === 0 && ended && second === undefined;
  reading.decisions.push(
    `The file is JSON${isDocument ? "; a line is a record, counted from 1" : level ? "" : " Lines"}.`,
  );
  if (isDocument)
    return tabulate(
      numberRecords(all, recordsOf, (_, count) => count),
      reading,
    );
  if (Array.isArray(first?.value))
    return { batches: mapBatches(all, ({ value, line }) => ({ cells: [value].flat().map(toCell), line })) };
  const toRecords = (value: unknown, line: number): Iterable<FlatRecord> =>
    isObject(value) ? recordsOfItem(value) : refuse(line, "expected a record, but found a list");
  return tabulate(
    numberRecords(all, toRecords, (line) => line),
    reading,
  );
}
