// A name that is used but not declared can be added at one press. The text is only inserted into, so its layout and
// comments stay as they are.
import { isMap, isNode, isScalar, parseDocument, type Pair, type YAMLMap } from "yaml";
import { InputError, type Place } from "../../src/errors/input-error.ts";
import { parseModel } from "../../src/model/parse-model.ts";

export interface Addition {
  /** For its button. */
  words: string;
  at: number;
  insert: string;
  /** Where the new value lies in `insert`. It is one character, for the user to type over. */
  value: number;
}

const KINDS = {
  compartments: { noun: "compartment", value: "0", comment: "" },
  parameters: { noun: "parameter", value: "1", comment: " # give its value" },
};
type Section = keyof typeof KINDS;

const rangeOf = (node: unknown): number[] | undefined => (isNode(node) && node.range) || undefined;
const lineStart = (text: string, offset: number): number => (offset > 0 ? text.lastIndexOf("\n", offset - 1) + 1 : 0);
const indentOf = (text: string, { key }: Pair): string => {
  const [start = 0] = rangeOf(key) ?? [];
  return " ".repeat(start - lineStart(text, start));
};

/** Where an entry's own text ends. A block's range runs on over the blank lines and comments that follow it. */
function endOf({ key, value }: Pair): number {
  const last = isMap(value) && !value.flow ? value.items.at(-1) : undefined;
  const [start = 0, end = 0] = rangeOf(value) ?? [];
  return last ? endOf(last) : end > start ? end : (rangeOf(key)?.[1] ?? 0);
}

function lineEnd(text: string, offset: number): number {
  const end = text.indexOf("\n", offset - 1);
  return end < 0 ? text.length : end;
}

/** Where a new entry goes, and the text before and after its value. */
function insertionOf(
  text: string,
  root: YAMLMap,
  section: Section,
  name: string,
): [number, string, string] | undefined {
  const sectionOf = (wanted: Section): Pair | undefined =>
    root.items.find(({ key }) => isScalar(key) && key.value === wanted);
  const [own, compartments] = [sectionOf(section), sectionOf("compartments")];
  const quote = text[rangeOf(root.items[0].key)?.[0] ?? 0] === '"' ? '"' : "";
  const key = `${quote}${name}${quote}: `;
  const { comment } = KINDS[section];
  if (!own) {
    const at = rangeOf(compartments?.key)?.[0];
    if (!compartments || at === undefined) return undefined;
    const indent = indentOf(text, compartments);
    return root.flow
      ? [at, `${quote}${section}${quote}: { ${key}`, " }, "]
      : [at, `${section}:\n${indent}  ${key}`, `${comment}\n${indent}`];
  }
  const members = isMap(own.value) ? own.value : undefined;
  const last = members?.items.at(-1);
  if (members?.flow) return last ? [endOf(last), `, ${key}`, ""] : [(rangeOf(members)?.[0] ?? 0) + 1, key, ""];
  return [
    lineEnd(text, endOf(last ?? own)),
    `\n${last ? indentOf(text, last) : `${indentOf(text, own)}  `}${key}`,
    comment,
  ];
}

function offsetOf(text: string, { line, column = 1 }: Place): number {
  return text.split("\n", line - 1).reduce((sum, each) => sum + each.length + 1, column - 1);
}

/** Where a text's first fault lies, if it has one. */
function faultIn(text: string): number | undefined {
  try {
    parseModel(text);
    return undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.place ? offsetOf(text, error.place) : 0;
  }
}

/** The declarations of the name at a fault that mend it. Each is tried, so none is offered for a misspelt key or law. */
export function additionsFor(text: string, place: Place): Addition[] {
  const fault = offsetOf(text, place);
  const [name] = /^[\p{L}_][\p{L}\p{N}_]*/u.exec(text.slice(fault)) ?? [];
  const { contents: root, errors } = parseDocument(text);
  if (name === undefined || errors.length > 0 || !isMap(root) || root.items.length === 0) return [];
  const sections: Section[] = /^\p{Lu}/u.test(name) ? ["compartments", "parameters"] : ["parameters", "compartments"];
  return sections.flatMap((section) => {
    const [at, before, after] = insertionOf(text, root, section, name) ?? [];
    if (at === undefined || before === undefined) return [];
    const insert = `${before}${KINDS[section].value}${after}`;
    const mended = text.slice(0, at) + insert + text.slice(at);
    const left = faultIn(mended);
    const isOwn =
      left !== undefined && (left === fault + (fault < at ? 0 : insert.length) || mended.startsWith(name, left));
    if (isOwn || parseDocument(mended).errors.length > 0) return [];
    return { words: `Add ${name} as a ${KINDS[section].noun}`, at, insert, value: before.length };
  });
}
