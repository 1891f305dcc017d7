import { quote } from "../../data/names.ts";
import { InputError } from "../../errors/input-error.ts";
import { NumberList } from "../number-list.ts";
import { faultAt, weightIn, type GraphCollector } from "./collector.ts";
import { DeclaredNodes } from "./declared-nodes.ts";

/** Blank space, a comment, a string, a bracket or a word. A string may still be open at the end of a piece. */
const TOKEN = /\s+|#.*|"[^"]*"?|[[\]]|[^\s"[\]]+/g;
const LONGEST_TOKEN = 1_000_000;
const DEEPEST = 100;
const ENTITIES: Record<string, string> = { amp: "&", quot: '"', lt: "<", gt: ">", apos: "'" };

/** GML is 7-bit, and writes other characters as entities. */
function unquote(token: string): string {
  if (!token.startsWith('"')) return token;
  return token
    .slice(1, -1)
    .replace(/&(?:#(\d{1,7}|x[\da-fA-F]{1,6})|(amp|quot|lt|gt|apos));/g, (entity, code?: string, name?: string) => {
      if (name) return ENTITIES[name];
      return Number(`0${code}`) <= 0x10ffff ? String.fromCodePoint(Number(`0${code}`)) : entity;
    });
}

/** Whether a text opens with keys and values, of which one is the list `graph`. Blank space may be laid out in any way. */
export function isGml(sample: string): boolean {
  if (!/graph/i.test(sample)) return false;
  const tokens = (sample.match(TOKEN) ?? []).filter((token) => !/^[\s#]/.test(token));
  return tokens.some(
    (token, at) => /^graph$/i.test(token) && tokens[at + 1] === "[" && /^(\]|[a-z_]\w*|)$/i.test(tokens[at + 2] ?? ""),
  );
}

/**
 * Graph Modelling Language: nested lists of keys and values. An edge's weight is its `weight`, or else its `value`,
 * unless some edge has both, which shows that `value` means something else.
 */
export async function readGml(pieces: AsyncIterable<string>, collector: GraphCollector): Promise<void> {
  const declared = new DeclaredNodes(collector);
  const values = new NumberList(Float64Array);
  const path: string[] = [];
  const item = new Map<string, string>();
  let hasBoth = false;
  let key: string | undefined;
  let [rest, line, itemLine, graphs] = ["", 1, 1, 0];

  function closeItem(kind?: string): void {
    if (kind === "node") {
      collector.nodes.name(declared.declare(item.get("id"), itemLine), item.get("label") ?? item.get("name") ?? "");
    } else if (kind === "edge") {
      declared.join(item.get("source"), item.get("target"), weightIn(item.get("weight"), itemLine), itemLine);
      values.push(Number(item.get("value")?.trim() || NaN));
      hasBoth ||= item.has("weight") && item.has("value");
    }
    item.clear();
  }

  function readValue(name: string, token: string): void {
    const inGraph = path[0] === "graph";
    if (token === "]") throw faultAt(line, `${quote(name)} has no value. Give it one.`);
    if (token === "[") {
      if (path.push(name) > DEEPEST) throw faultAt(line, `lists are nested over ${DEEPEST} deep. Check the brackets.`);
      if (path.length === 2) itemLine = line;
      if (path.length === 1 && name === "graph" && ++graphs > 1)
        throw faultAt(line, "a second graph begins. Keep one to a file.");
    } else if (inGraph && path.length === 2) item.set(name, unquote(token));
    else if (inGraph && path.length === 1 && name === "directed") collector.directed = token === "1";
  }

  function read(token: string): void {
    if (/^[\s#]/.test(token)) return;
    if (key !== undefined) {
      readValue(key, token);
      key = undefined;
    } else if (token === "]" && path.length > 0) {
      const kind = path.pop();
      if (path.length === 1 && path[0] === "graph") closeItem(kind);
    } else if (/^[a-z_]/i.test(token)) key = token.toLowerCase();
    else
      throw faultAt(
        line,
        `expected the name of a GML attribute, but found ${quote(token)}. Check quotes and brackets.`,
      );
  }

  for await (const text of pieces) {
    const tokens = (rest + text).match(TOKEN) ?? [];
    // The last token may go on in the next piece.
    rest = tokens.pop() ?? "";
    for (const token of tokens) {
      read(token);
      if (token.includes("\n")) line += token.split("\n").length - 1;
    }
    if (rest.length > LONGEST_TOKEN) throw faultAt(line, "a string does not end. Close its quotes.");
  }
  if (rest) read(rest);
  if (path.length > 0 || key !== undefined)
    throw new InputError("The GML file ends inside a list. Check that it is whole.");
  declared.checkAllDeclared();
  if (!hasBoth) values.view().forEach((value, edge) => Number.isFinite(value) && collector.weighLater(edge, value));
  collector.decisions.push("Read as GML.");
}
