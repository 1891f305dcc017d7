import { peek } from "../../data/bytes/peek.ts";
import { filesOf, type NamedFile, type Source } from "../../data/bytes/source.ts";
import { decodeText } from "../../data/bytes/text.ts";
import { unpack } from "../../data/bytes/unpack.ts";
import { listSome, quote } from "../../data/names.ts";
import { checkOptions, type DataOptions } from "../../data/options.ts";
import { startReading, type Reading } from "../../data/reading.ts";
import { findSheet, openContainer } from "../../data/table/containers.ts";
import { delimitedRows, splitLines } from "../../data/table/delimited.ts";
import { chooseFile } from "../../data/table/open-table.ts";
import type { Sheet } from "../../data/table/rows.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import type { ContactGraph } from "../contact-graph.ts";
import { readArrows } from "./arrow-list.ts";
import { marksOf } from "./arrows.ts";
import { GraphCollector } from "./collector.ts";
import { readDot } from "./dot.ts";
import { readEdgeList } from "./edge-list.ts";
import { edgeSeparator, lineRows, withoutComments } from "./edge-text.ts";
import { isGml, readGml } from "./gml.ts";
import { readMatrixMarket } from "./matrix-market.ts";

const SAMPLE_LENGTH = 30_000;
const LONGEST_SAMPLE = 1_000_000;

export interface GraphFileOptions extends Pick<
  DataOptions,
  "encoding" | "sheet" | "header" | "decimal" | "dateOrder" | "limits"
> {
  /** What each column of an edge list holds: "source", "target", "weight", "time" or "skip". */
  columnRoles?: string[];
}

const DOT_START = /^(strict\s+)?(di)?graph\b\s*("[^"]*"|[^\s"{[]+)?\s*\{(?!['"]\w+['"]: |\}\s*\S)/i;

/** Formats that would otherwise be misread as edge lists, by how they begin. */
const otherFormats: [name: string, start: RegExp][] = [
  ["JSON", /^(\{\s*["}]|\[\s*[[{\]"])/],
  ["a Pajek network", /^\*(vertices|network)\b/i],
  ["a Mermaid diagram", /^(```mermaid\s+)?(graph|flowchart) +(TB|TD|BT|LR|RL)\b/],
  ["a Git LFS pointer", /^version https:\/\/git-lfs/],
];

async function readText(
  pieces: AsyncIterable<string>,
  options: GraphFileOptions,
  reading: Reading,
  collector: GraphCollector,
): Promise<void> {
  const { head, all } = await peek(pieces, SAMPLE_LENGTH, (text) => text.length);
  const sample = head.join("").trimStart().slice(0, LONGEST_SAMPLE);
  const body = sample.replace(/^[#%].*/gm, "").trimStart();
  if (/^%+\s*MatrixMarket/i.test(sample)) return readMatrixMarket(splitLines(all, reading.limits), collector);
  if (/^<(\?xml|!|(\w+:)?(graphml|gexf|html)\b)/i.test(sample))
    return (await import("./xml.ts")).readXmlGraph(all, collector);
  if (DOT_START.test(body.replace(/\/\*[^]*?(\*\/|$)|(?<!:)\/\/.*/g, " ").trimStart())) return readDot(all, collector);
  if (isGml(sample)) return readGml(all, collector);
  const other = otherFormats.find(([, start]) => start.test(body))?.[0];
  if (other)
    throw new InputError(`The graph file is ${other}. Give an edge list, Matrix Market, GML, GraphML, GEXF or DOT.`);
  const text = await peek(
    withoutComments(splitLines(all, reading.limits)),
    SAMPLE_LENGTH,
    (piece) => piece.trim().length,
  );
  const opening = text.head.join("");
  const marks = options.columnRoles ? undefined : marksOf(opening);
  if (marks) {
    const { batches, layout } = readArrows(text.all, opening, marks, options.header, collector);
    return readEdgeList({ batches }, options, reading, collector, layout);
  }
  const separator = edgeSeparator(opening);
  const isQuoted = text.head.some((piece) => piece.includes('"'));
  const batches = isQuoted ? delimitedRows(text.all, separator, reading.limits) : lineRows(text.all, separator);
  return readEdgeList({ separator, batches }, options, reading, collector);
}

function chooseEdgeSheet(sheets: Sheet[], wanted?: string | number): Sheet {
  const names = sheets.map(({ name }) => name ?? "");
  if (wanted !== undefined) return sheets[findSheet(names, wanted)];
  const likely = sheets.length === 1 ? sheets : sheets.filter(({ name }) => /edge|link|contact/i.test(name ?? ""));
  if (likely.length === 1) return likely[0];
  throw new InputError(`Choose the sheet that lists the edges with ${option("sheet")}: ${listSome(names.map(quote))}.`);
}

async function readFile(
  file: NamedFile,
  options: GraphFileOptions,
  reading: Reading,
  collector: GraphCollector,
  inArchive = false,
): Promise<void> {
  const { format, chunks } = await unpack(file, reading);
  if (format === "text") return readText(decodeText(chunks, reading), options, reading, collector);
  const contents = await openContainer({ name: file.name, content: chunks }, reading);
  if ("sheets" in contents)
    return readEdgeList(chooseEdgeSheet(contents.sheets, reading.options.sheet), options, reading, collector);
  if (inArchive) throw new InputError("The archive holds another archive. Unpack it first.");
  return readFile(chooseFile(contents.files, reading), options, reading, collector, true);
}

/**
 * Reads an edge list (`a b`, `a -> b` or `a knows b`), a timed contact list (`t i j`), Matrix Market, GML, GraphML, GEXF
 * or DOT, plain or gzipped. The format is told from the content. Self-loops and repeated edges are dropped and counted,
 * and every node is kept. A file that gives no edges is refused.
 *
 * @example (await readGraph("anna ben\nben cara\n")).nodes; // 3
 */
export async function readGraph(source: Source, options: GraphFileOptions = {}): Promise<ContactGraph> {
  checkOptions(options);
  const reading = startReading(options);
  const collector = new GraphCollector(reading);
  await readFile(chooseFile(filesOf(source), reading), options, reading, collector);
  return collector.finish();
}
