import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, type Node, parseDocument } from "yaml";
import { InputError } from "../errors/input-error.ts";
import { Entry, EntryError } from "./document-entry.ts";

/** The longest model or scenario file, in characters. */
export const LONGEST_DOCUMENT = 1_000_000;

const REMEDIES: Partial<Record<string, string>> = {
  TAB_AS_INDENT: "Indent with spaces.",
  DUPLICATE_KEY: "Remove or rename one of the two.",
  MULTIPLE_DOCS: 'Keep one document in a file, without "---" between parts.',
};

interface Parsed {
  text: string;
  document: Document;
  lineCounter: LineCounter;
}

function parse(source: string): Parsed {
  const text = source
    .replace(/^\uFEFF/, "")
    .replace(/\r\n?/g, "\n")
    .replace(/[\u00A0\u202F]/g, " ");
  const lineCounter = new LineCounter();
  return { text, lineCounter, document: parseDocument(text, { lineCounter, prettyErrors: false, logLevel: "error" }) };
}

/** The offset in the text of a fault, or of the nearest entry that holds it. */
function locate({ document, text }: Parsed, { path, at }: EntryError): number {
  let node: unknown = document.contents;
  let key: unknown;
  let depth = 0;
  for (; depth < path.length; depth++) {
    const step = path[depth];
    const pair = isMap(node) && node.items.find((item) => isScalar(item.key) && String(item.key.value) === step);
    if (pair) [key, node] = [pair.key, pair.value];
    else if (isSeq(node) && typeof step === "number") key = node = node.items[step];
    else break;
  }
  // A parameter that is written out in full keeps its number under "value".
  if (depth === path.length && isMap(node) && node.has("value")) node = node.get("value", true);
  const startOf = (found: unknown): number | undefined => (isNode(found) ? (found as Node).range?.[0] : undefined);
  if (at === "key" || depth < path.length || !isScalar(node) || node.value === null) return startOf(key) ?? 0;
  // Quotes and folded lines shift the text, so walk the source and the value together, ignoring white space.
  const value = String(node.source ?? node.value);
  let offset = (startOf(node) ?? 0) + (node.type === "PLAIN" ? 0 : 1);
  for (const character of value.slice(0, at + 1).replace(/\s/g, ""))
    offset = text.indexOf(character, offset) + 1 || offset;
  return at < value.length ? Math.max(0, offset - 1) : offset;
}

function withPlace({ lineCounter }: Parsed, offset: number, message: string): InputError {
  const { line, col } = lineCounter.linePos(offset);
  return new InputError(`Line ${line}, column ${col}: ${message}`, { line, column: col });
}

/** A fault that was found after a document was read, with its line and column. */
export function faultIn(source: string, fault: EntryError): InputError {
  const parsed = parse(source);
  return withPlace(parsed, locate(parsed, fault), fault.text);
}

/** Parses YAML or JSON and hands it to `check`. Any fault comes back with its line and column. */
export function readDocument<Checked>(source: string, check: (root: Entry) => Checked): Checked {
  if (typeof source !== "string") throw new InputError(`Expected the file's text, but found ${typeof source}.`);
  if (source.length > LONGEST_DOCUMENT) {
    throw new InputError(
      `The file has ${source.length} characters, and the limit is ${LONGEST_DOCUMENT}. Is it the right file?`,
    );
  }
  const parsed = parse(source);
  const { document } = parsed;
  const failAt = (offset: number, message: string): never => {
    throw withPlace(parsed, offset, message);
  };
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) {
    const remedy = REMEDIES[fault.code] ?? "Check the indentation, brackets and quotes there.";
    failAt(fault.pos[0], `This is not valid YAML or JSON (${fault.message.split(";")[0]}). ${remedy}`);
  }
  let value: unknown;
  try {
    value = document.toJS();
  } catch (error) {
    failAt(0, `The file's anchors and aliases cannot be expanded (${(error as Error).message}). Write the values out.`);
  }
  try {
    return check(new Entry(value));
  } catch (error) {
    if (error instanceof EntryError) failAt(locate(parsed, error), error.text);
    throw error;
  }
}
