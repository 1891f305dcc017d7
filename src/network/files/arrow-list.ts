import { quote } from "../../data/names.ts";
import { isNumber } from "../../data/table/numbers.ts";
import type { Row } from "../../data/table/rows.ts";
import { option } from "../../errors/option.ts";
import { countOf } from "../../errors/wording.ts";
import { isOneWay, maskQuoted, PUNCTUATION, splitPrefix } from "./arrows.ts";
import { faultAt, type GraphCollector } from "./collector.ts";
import { rolesByName } from "./edge-columns.ts";
import type { EdgeLayout } from "./edge-layout.ts";

const SAMPLE_LINES = 10_000;
const LONGEST_END = 10_000;
const LAST_NUMBER = /(?:[,;:|]\s*|\s+)\(?([-+]?[\d.]+(?:e[-+]?\d+)?|(?<=[^,][\s;:])\d+,\d+)\)?$/i;

/** Names joined by marks, as they are written. What follows the last mark may be more than a name. */
interface Chain {
  names: string[];
  marks: string[];
  /** From a list of attributes, as in `[weight=2]`. */
  weight?: string;
}

/** What the words after the last mark are, in the whole file. */
interface Style {
  /** Whether names hold spaces without being quoted. */
  spaced: boolean;
  /** A number at the end is a weight; or else all are targets. */
  rest: "weight" | "targets" | "none";
}

/** Cuts a text at each match of a pattern outside quotation marks. */
function cut(text: string, pattern: RegExp): { parts: string[]; marks: string[] } {
  const [parts, marks]: string[][] = [[], []];
  let from = 0;
  for (const { 0: mark, index } of maskQuoted(text).matchAll(new RegExp(pattern, "g"))) {
    parts.push(text.slice(from, index).trim());
    marks.push(mark);
    from = index + mark.length;
  }
  return { parts: [...parts, text.slice(from).trim()], marks };
}

const hasSpace = (name: string): boolean => /\s/.test(maskQuoted(name));
const fieldsOf = (text: string, spaced: boolean): string[] =>
  cut(text, spaced ? PUNCTUATION : /[\s,;|]+|:\s/).parts.filter(Boolean);

/** The last name and the number after it, if there is one. */
function splitNumber(text: string): [name: string, number?: string] {
  const found = text.length > LONGEST_END ? null : LAST_NUMBER.exec(maskQuoted(text));
  return found && found.index > 0 && isNumber(found[1]) ? [text.slice(0, found.index).trim(), found[1]] : [text];
}

function chainOf(text: string, pattern: RegExp): Chain {
  const start = text.endsWith("]") ? maskQuoted(text).lastIndexOf("[") : -1;
  const attributes = start > 0 && text.includes("=", start) ? text.slice(start) : "";
  const { parts, marks } = cut(text.slice(0, text.length - attributes.length), pattern);
  return { names: parts, marks, weight: /[[\s,;]weight\s*=\s*"?([^\s",;\]]*)/i.exec(attributes)?.[1] };
}

/** A line may hold several chains, with commas or semicolons between them. */
function chainsOf(line: string, pattern: RegExp): Chain[] {
  const pieces = cut(line, /[,;]/).parts.filter(Boolean);
  const areChains = pieces.every((piece) => maskQuoted(piece).search(pattern) > 0);
  return (areChains ? pieces : [line.trim().replace(/[,;]$/, "")]).map((piece) => chainOf(piece, pattern));
}

/** Judges the words after the last mark by the names that stand alone elsewhere. */
function styleOf(chains: Chain[]): Style {
  const sources = chains.map(({ names }) => names[0]);
  const ends = chains.map(({ names }) => names[names.length - 1]);
  const known = new Set([
    ...chains.flatMap(({ names }) => names.slice(0, -1)),
    ...ends.filter((end) => !hasSpace(end)),
  ]);
  // Where only sources have several words, and one of those is a target, the others are not part of the name.
  const hasStrayWords =
    sources.every(hasSpace) &&
    !ends.some(hasSpace) &&
    sources.some((name) => fieldsOf(name, false).some((word) => known.has(word)));
  const spaced = sources.some(hasSpace) && !hasStrayWords;
  const long = ends.filter((end) => fieldsOf(end, false).length > 1);
  const numbered = long.map(splitNumber).filter(([, number]) => number !== undefined);
  if (spaced) {
    const isWeighted =
      !long.some((end) => known.has(end) && splitNumber(end)[1] !== undefined) &&
      (numbered.some(([name]) => known.has(name)) ||
        (numbered.length === ends.length && sources.every((name) => splitNumber(name)[1] === undefined)));
    if (isWeighted) return { spaced, rest: "weight" };
  } else if (numbered.length > 0) {
    const couldBeNodes = numbered.every(([name, number]) => /^[\d\s,;]+$/.test(`${name}${number}`));
    const isRegular = numbered.length === ends.length && numbered.every(([name]) => fieldsOf(name, false).length === 1);
    // "index -> case 1" and "index -> case 2" are not one edge with two weights.
    const pairs = chains.map(({ names }, index) => `${names.at(-2)} ${splitNumber(ends[index])[0]}`);
    const areNames = !numbered.some(([name]) => sources.includes(name)) && new Set(pairs).size < pairs.length;
    if ((isRegular || !couldBeNodes) && !areNames) return { spaced, rest: "weight" };
  }
  const further = ends.flatMap((end) => fieldsOf(end, spaced).slice(1));
  return { spaced, rest: further.some((name) => known.has(name)) ? "targets" : "none" };
}

/** A name without its quotation marks. One that may be more than a name is refused. */
function plainName(name: string, { spaced }: Style, line: number): string {
  if (/^"[^"]*"$/.test(name)) return name.slice(1, -1);
  if (name === "") throw faultAt(line, "an arrow has no name at one end. Complete it or remove it.");
  if (!/["{}[\]]/.test(name) && fieldsOf(name, spaced).length === 1) return name.replace(/^'(.+)'$/, "$1");
  throw faultAt(
    line,
    `${quote(name)} may be one name or more. Put a name in quotation marks, or write one edge on each line, as in "anna -> ben 2" with its weight last. For a table, give ${option("columnRoles")}, counting the arrow as a column.`,
  );
}

function edgesOf({ names, weight }: Chain, style: Style, line: number): string[][] {
  const last = names[names.length - 1];
  const [end, number = weight] = style.rest === "weight" && weight === undefined ? splitNumber(last) : [last];
  const path = names.slice(0, -1).map((name) => plainName(name, style, line));
  const targets = style.rest === "targets" && end !== "" ? fieldsOf(end, style.spaced) : [end];
  return [
    ...path.slice(1).map((name, index) => [path[index], name]),
    ...targets.map((name) => [path[path.length - 1], plainName(name, style, line)]),
  ].map((pair) => [...pair, number ?? ""]);
}

/** "source -> target" is a heading unless those are nodes further on. "u -> v" and "node_a -> node_b" are edges. */
function isHeading({ names }: Chain, later: Chain[]): boolean {
  const words = names.flatMap((name) => fieldsOf(name, false));
  if (!words.every((word) => /^\D{2,}$/.test(word)) || !rolesByName(words)) return false;
  return (
    words[0].slice(0, -1) !== words[1].slice(0, -1) &&
    !later.some(({ names }) => names.some((name) => words.includes(name)))
  );
}

/** What stands before every edge, if something does that is not also part of the targets' names. */
function prefixOf(chains: Chain[]): "time" | "counter" | undefined {
  const prefixes = chains.map(({ names }) => splitPrefix(names[0])[0]);
  const isName = (text: string): boolean => splitPrefix(text)[0] !== "" && !isNumber(splitPrefix(text)[1]);
  if (chains.length === 0 || prefixes.includes("") || chains.some(({ names }) => isName(names[1]))) return undefined;
  return prefixes.every((prefix, index) => (prefix.length === 1 && !isNumber(prefix)) || prefix === String(index + 1))
    ? "counter"
    : "time";
}

/** A list of arrows as plain rows. `sample` is the opening of the text in `pieces`. */
export function readArrows(
  pieces: AsyncIterable<string>,
  sample: string,
  pattern: RegExp,
  header: boolean | undefined,
  collector: GraphCollector,
): { batches: AsyncIterable<Row[]>; layout: EdgeLayout } {
  const isEdge = (chain: Chain): boolean => chain.marks.length > 0;
  const opening = sample.split("\n", SAMPLE_LINES).filter((text) => chainsOf(text, pattern).some(isEdge));
  const [first, ...later] = opening.flatMap((text) => chainsOf(text, pattern)).filter(isEdge);
  let headingDue =
    header === undefined
      ? first !== undefined && isHeading(first, later)
      : header && sample.trimStart().startsWith(opening[0]?.trim());
  const body = opening.slice(Number(headingDue));
  const prefix = prefixOf(body.flatMap((text) => chainsOf(text, pattern).slice(0, 1)).filter(isEdge));
  const split = (text: string): [string, string] => (prefix ? splitPrefix(text) : ["", text]);
  const style = styleOf(body.flatMap((text) => chainsOf(split(text)[1], pattern)).filter(isEdge));
  let [line, titles, begun] = [0, 0, false];

  function rowsOf(chain: Chain): string[][] {
    const [name] = chain.names;
    const isTitle = isEdge(chain)
      ? headingDue
      : !begun && (header ?? (fieldsOf(name, false).length > 1 || name.endsWith(":")));
    if (isTitle) {
      headingDue &&= !isEdge(chain);
      titles++;
      return [];
    }
    if (!isEdge(chain)) return [[plainName(name, style, line)]];
    begun = true;
    collector.directed ||= chain.marks.some(isOneWay);
    return edgesOf(chain, style, line);
  }

  function readLine(text: string): Row[] {
    line++;
    if (/^[-=_*\s]*$/.test(text)) return [];
    const [time, rest] = split(text);
    const rows = chainsOf(rest, pattern).flatMap(rowsOf);
    return rows.map((cells) => ({ cells: prefix === "time" ? [time, ...cells] : cells, line }));
  }

  async function* batches(): AsyncIterable<Row[]> {
    for await (const piece of pieces) yield piece.split("\n").slice(0, -1).flatMap(readLine);
    const notes = [
      `Read as a list of ${prefix === "time" ? "timed contacts, each a time and" : "edges, each"} an arrow or a dash between names.`,
      style.rest === "weight" && "A number at the end is the weight.",
      style.rest === "targets" && "An arrow may have several targets.",
      titles > 0 && `Skipped ${countOf(titles, "opening line")}.`,
    ];
    collector.decisions.push(notes.filter(Boolean).join(" "));
  }

  const roles: EdgeLayout["roles"] = ["source", "target", "weight"];
  if (prefix === "time") roles.unshift("time");
  return { batches: batches(), layout: { roles, skipped: 0, width: roles.length } };
}
