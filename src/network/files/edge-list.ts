import { peek } from "../../data/bytes/peek.ts";
import { isTotalLabel } from "../../data/layout/vocabulary.ts";
import { listSome, quote } from "../../data/names.ts";
import type { Reading } from "../../data/reading.ts";
import { chooseDecimal, isMissing, parseNumber } from "../../data/table/numbers.ts";
import { cellText, type Cell, type Row, type Sheet } from "../../data/table/rows.ts";
import { option } from "../../errors/option.ts";
import { countOf, listWords } from "../../errors/wording.ts";
import { holdsArrow, isMark, isOneWay } from "./arrows.ts";
import { faultAt, type GraphCollector } from "./collector.ts";
import { momentReader } from "./contact-times.ts";
import type { ColumnRole } from "./edge-columns.ts";
import { findEdgeLayout, type EdgeLayout } from "./edge-layout.ts";
import { warnOfFirstRow, warnOfOddLabels, warnOfUnusedNumbers } from "./edge-warnings.ts";
import { explainNoEdges, refuseArrowColumn, refuseJoinedEnds } from "./no-edges.ts";
import { labelOf } from "./node-labels.ts";
import { edgesOfRelation } from "./relations.ts";

const SAMPLE_ROWS = 2000;
/** Only spellings that are nobody's name: Nan, Na and X stay labels. */
const NO_LABEL =
  /^([-–—.?]{1,3}|NA|<NA>|[nN][/.][aA]\.?|NaN|nan|NULL|null|None|\\N|[uU]nknown|UNKNOWN|#N\/A|#[A-Z/0]+[!?])$/;

/** A row's cells as trimmed text, up to the last that is not blank. */
function textsOf({ cells }: Row): string[] {
  const texts = cells.map(cellText);
  while (texts.length > 0 && texts[texts.length - 1] === "") texts.pop();
  return texts;
}

/** The columns of the source, target, weight and time; -1 for one that is absent. */
function columnsOf(roles: ColumnRole[]): number[] {
  return (["source", "target", "weight", "time"] as const).map((role) => roles.indexOf(role));
}

/** Reads the numbers of one column, with the decimal mark that its opening rows show. */
function numberReader(
  name: string,
  sample: string[],
  sheet: Sheet,
  reading: Reading,
): (text: string, line: number) => number {
  const secondsOf = name === "time" ? momentReader(sample, reading) : () => NaN;
  const decimal = chooseDecimal(
    sample,
    { name, neighbours: () => [], separator: sheet.separator, isCount: false },
    reading,
  );
  return (text, line) => {
    const value = /^\d{1,15}$/.test(text) ? Number(text) : (parseNumber(text, decimal) ?? secondsOf(text));
    if (!Number.isNaN(value)) return value;
    const expected = name === "time" ? "a number or a date" : "a number";
    throw faultAt(
      line,
      `the ${name} ${quote(text)} is not ${expected}. Correct it, or say what the columns are with ${option("columnRoles")}.`,
    );
  };
}

/** The rows in which an end is marked as missing. As one node, the marker would join people who never met. */
interface UnknownEnds {
  rows: number;
  firstLine: number;
  markers: Set<string>;
}

/** Tests for a missing end. Among two-letter codes, NA is Namibia. */
function missingEndTest(sample: string[][], source: number, target: number): (text: string) => boolean {
  const labels = sample.flatMap((cells) => [cells[source], cells[target]]).filter((text) => text && text !== "NA");
  const areCodes = labels.filter((text) => /^[A-Z]{2}$/.test(text)).length > labels.length / 2;
  return (text) => NO_LABEL.test(text) && !(areCodes && text === "NA");
}

function rowReader(
  layout: EdgeLayout,
  sample: string[][],
  sheet: Sheet,
  reading: Reading,
  collector: GraphCollector,
  unknown: UnknownEnds,
): (cells: string[], line: number) => void {
  const { roles, width } = layout;
  const [source, target, weight, time] = columnsOf(roles);
  const [readWeight, readTime] = [weight, time].map((column) =>
    numberReader(
      roles[column],
      sample.map((cells) => cells[column] ?? ""),
      sheet,
      reading,
    ),
  );
  const nodeOf = (text: string): number => collector.nodes.nodeOf(labelOf(text));
  const isMissingEnd = missingEndTest(sample, source, target);
  return (cells, line) => {
    if (cells.length > width) {
      const remedy = `Quote any label that holds the separator, or say what the columns are with ${option("columnRoles")}.`;
      throw faultAt(
        line,
        `${quote(cells.join(" "))} has ${cells.length} cells, where the other lines have ${width}. ${remedy}`,
      );
    }
    const [from = "", to = "", size = ""] = [cells[source], cells[target], cells[weight]];
    if (isMissingEnd(from) || isMissingEnd(to)) {
      if (unknown.rows++ === 0) unknown.firstLine = line;
      for (const end of [from, to]) {
        if (isMissingEnd(end)) unknown.markers.add(end);
        else if (end !== "") nodeOf(end);
      }
      return;
    }
    if (isMark(from) || isMark(to) || (to === "" && holdsArrow(from))) {
      throw faultAt(
        line,
        `${quote(cells.join(" "))} has an arrow where a node should be. Write every line in the same way, or say what the columns are with ${option("columnRoles")}.`,
      );
    }
    if (from === "" || to === "") {
      if (time >= 0 || from === to)
        throw faultAt(line, `${quote(cells.join(" "))} does not name two nodes. Complete it or remove it.`);
      nodeOf(from || to);
      return;
    }
    const given = size === "" || isMissing(size) ? undefined : readWeight(size, line);
    if (time < 0) collector.addEdge(nodeOf(from), nodeOf(to), given);
    else collector.addContact(nodeOf(from), nodeOf(to), readTime(cells[time] ?? "", line), given);
  };
}

/** Reads a full row of whole numbers as they are. Returns false, having done nothing, for any other row. */
function numberRowReader({ roles, width }: EdgeLayout, collector: GraphCollector): (cells: Cell[]) => boolean {
  const [source, target, weight, time] = columnsOf(roles);
  const { nodes } = collector;
  const isLabel = (cell: Cell): cell is number => typeof cell === "number" && Number.isInteger(cell) && cell >= 0;
  return (cells) => {
    if (cells.length < roles.length || cells.length > width || !cells.every(isLabel)) return false;
    const from = nodes.nodeOf(cells[source]);
    const to = nodes.nodeOf(cells[target]);
    const given = weight < 0 ? undefined : cells[weight];
    if (time < 0) collector.addEdge(from, to, given);
    else collector.addContact(from, to, cells[time], given);
    return true;
  };
}

/** Tests for a repeated header, as in files joined end to end, and for a row of totals or of dashes. */
function asideTest({ header = [] }: EdgeLayout, body: string[][]): (cells: string[]) => boolean {
  const isNumbered = body.slice(0, 3).every(([first]) => /^\d+$/.test(first));
  return ([first, second, ...others]) =>
    /^[-–—]+$/.test([first, second, ...others].join("")) ||
    (first === header[0] && second === header[1]) ||
    ((isNumbered || second === "") && !/^\d/.test(first) && isTotalLabel(first));
}

function describeLayout({ roles, header, skipped, relations }: EdgeLayout): string {
  const used = roles.flatMap((role, column) => (role === "skip" ? [] : `${role} in column ${column + 1}`));
  const top = header ? ` Skipped ${countOf(skipped, "opening row")}, ending with ${quote(header.join(" "))}.` : "";
  if (relations) {
    const rest = relations === "weight" ? "a target and a weight" : "one or more targets";
    return `Read as a list of edges: a source, a relation, which is ignored, and ${rest}.${top}`;
  }
  return `Read as a list of ${roles.includes("time") ? "timed contacts" : "edges"}: ${listWords(used)}.${top}`;
}

/** The edges that a row stands for, each as cells in the order of the layout's roles. */
function edgesOfRow({ relations }: EdgeLayout, cells: string[], line: number): string[][] {
  const edges = relations ? edgesOfRelation(cells, relations) : [cells];
  if (edges) return edges;
  throw faultAt(
    line,
    `${quote(cells.join(" "))} lacks a relation or a target, which the other lines have. Complete it.`,
  );
}

/**
 * Edges or timed contacts, one to a row. A row with one label is a node without edges. The layout is found from the
 * rows, unless their maker has `settled` it.
 */
export async function readEdgeList(
  sheet: Sheet,
  options: { columnRoles?: string[]; header?: boolean },
  reading: Reading,
  collector: GraphCollector,
  settled?: EdgeLayout,
): Promise<void> {
  const { head, all } = await peek(
    sheet.batches,
    SAMPLE_ROWS,
    (rows) => rows.filter((row) => row.cells.some(cellText)).length,
  );
  const opening = head
    .flat()
    .map(textsOf)
    .filter((cells) => cells.length > 0)
    .slice(0, SAMPLE_ROWS);
  const layout =
    settled ??
    findEdgeLayout(
      sheet.header ? [sheet.header, ...opening] : opening,
      sheet.header ? { ...options, header: true } : options,
    );
  let toSkip = layout.skipped - (sheet.header ? 1 : 0);
  const unknown: UnknownEnds = { rows: 0, firstLine: 0, markers: new Set() };
  const body = opening.slice(toSkip);
  const { relations } = layout;
  const sample = relations ? body.flatMap((cells) => edgesOfRelation(cells, relations) ?? []) : body;
  const read = rowReader(layout, sample, sheet, reading, collector, unknown);
  const readNumbers = numberRowReader(layout, collector);
  const isAside = asideTest(layout, body);
  let rowsRead = 0;
  for await (const rows of all) {
    for (const row of rows) {
      if (toSkip <= 0 && !relations && readNumbers(row.cells)) {
        rowsRead++;
        continue;
      }
      const cells = textsOf(row);
      if (cells.length === 0 || toSkip-- > 0 || isAside(cells)) continue;
      for (const edge of edgesOfRow(layout, cells, row.line)) {
        read(edge, row.line);
        rowsRead++;
      }
    }
  }
  if (!settled) collector.decisions.push(describeLayout(layout));
  if (collector.edges === 0 && opening.length > 0) throw explainNoEdges(layout, body, [...unknown.markers]);
  if (!settled) refuseJoinedEnds(body);
  if (!settled && !options.columnRoles) refuseArrowColumn(layout, sample);
  collector.directed ||= body.some((cells) => cells.some((cell) => isMark(cell) && isOneWay(cell)));
  if (unknown.rows > 0) {
    collector.warnings.push(
      `${countOf(unknown.rows, "row")} gave no edge, because an end is missing (${listSome([...unknown.markers].map(quote))}), first on line ${unknown.firstLine}. The other end is kept as a node. If that text is a node's name, rename it.`,
    );
  }
  const lone = rowsRead - collector.edges - unknown.rows;
  if (lone > 0) collector.decisions.push(`${countOf(lone, "row")} named a single node.`);
  if (!settled && layout.skipped === 0 && options.header === undefined) warnOfFirstRow(body, rowsRead, collector);
  if (!options.columnRoles && !layout.header) warnOfUnusedNumbers(layout, sample, collector);
  warnOfOddLabels(collector);
}
