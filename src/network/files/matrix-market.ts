import { quote } from "../../data/names.ts";
import { InputError } from "../../errors/input-error.ts";
import { countOf, formatNumber, listWords } from "../../errors/wording.ts";
import { MOST_NODES } from "../graph.ts";
import { NumberList } from "../number-list.ts";
import { faultAt, weightIn, type GraphCollector } from "./collector.ts";

/** How many numbers make up one value of each field. */
const FIELDS = new Map([
  ["pattern", 0],
  ["real", 1],
  ["double", 1],
  ["float", 1],
  ["integer", 1],
  ["unsigned-integer", 1],
  ["complex", 2],
]);
/** Where each column of a full matrix begins: this far below the diagonal, or else at the top. */
const SYMMETRIES = new Map([
  ["general", undefined],
  ["symmetric", 0],
  ["hermitian", 0],
  ["skew-symmetric", 1],
]);

interface Banner {
  dense: boolean;
  numbers: number;
  below?: number;
}

interface Size {
  nodes: number;
  entries: number;
}

function readBanner(text: string, line: number): Banner {
  const [object, layout, field, symmetry = "general"] = text
    .toLowerCase()
    .replace(/^%+\s*matrixmarket\s*/, "")
    .split(/\s+/);
  const check = (word: string | undefined, choices: string[]): void => {
    if (word !== undefined && choices.includes(word)) return;
    const found = word ? `has ${quote(word)}` : "ends";
    throw faultAt(line, `the Matrix Market heading ${found} where a graph needs ${listWords(choices, "or")}.`);
  };
  check(object, ["matrix"]);
  check(layout, ["coordinate", "array"]);
  check(field, [...FIELDS.keys()]);
  check(symmetry, [...SYMMETRIES.keys()]);
  const dense = layout === "array";
  return { dense, numbers: FIELDS.get(field) || Number(dense), below: SYMMETRIES.get(symmetry) };
}

/** Fortran writes its exponents with a D. */
function numberIn(text: string, line: number): number {
  const value = weightIn(text.replace(/(?<=[\d.])d/i, "e"), line);
  if (value === undefined) throw faultAt(line, `the entry ${quote(text)} is not a number. Write 0 for no edge.`);
  return value;
}

function readSize({ dense, below }: Banner, fields: string[], line: number): Size {
  if (fields.length !== (dense ? 2 : 3) || !fields.every((field) => /^\d+$/.test(field))) {
    throw faultAt(
      line,
      `expected the numbers of rows, columns${dense ? "" : " and entries"}, but found ${quote(fields.join(" "))}.`,
    );
  }
  const [nodes, columns, entries] = fields.map(Number);
  if (nodes !== columns) throw faultAt(line, `the matrix is ${nodes} by ${columns}, but a graph's must be square.`);
  if (nodes > MOST_NODES)
    throw faultAt(line, `${formatNumber(nodes)} nodes is over the limit of ${formatNumber(MOST_NODES)}.`);
  return {
    nodes,
    entries: !dense ? entries : below === undefined ? nodes * nodes : (nodes * (nodes + 1)) / 2 - below * nodes,
  };
}

/** The entries of a full matrix that are not 0: the place of each in the file's order, and its value. */
type Filled = Record<"places" | "values", NumberList<Float64Array>>;

/** A full matrix is written column by column, each from `below` the diagonal, or else from the top. */
function addFilled(
  { places, values }: Filled,
  nodes: number,
  below: number | undefined,
  collector: GraphCollector,
): void {
  const topOf = (column: number): number => (below === undefined ? 0 : column + below);
  let [column, start] = [0, 0];
  places.view().forEach((place, index) => {
    while (place >= start + nodes - topOf(column)) start += nodes - topOf(column++);
    collector.addEdge(topOf(column) + place - start, column, values.values[index]);
  });
}

/** An adjacency matrix in Matrix Market form. Nodes are labelled from 1, and an entry of 0 is no edge. */
export async function readMatrixMarket(batches: AsyncIterable<string[]>, collector: GraphCollector): Promise<void> {
  let banner: Banner | undefined;
  let size = undefined as Size | undefined;
  let [entries, imaginary] = [0, false];
  const filled = { places: new NumberList(Float64Array), values: new NumberList(Float64Array) };

  function readEntry({ dense, numbers, below }: Banner, nodes: number, fields: string[], line: number): void {
    const expected = numbers + (dense ? 0 : 2);
    if (fields.length < expected || (dense && fields.length > expected)) {
      throw faultAt(line, `expected ${countOf(expected, "number")}, but found ${quote(fields.join(" "))}.`);
    }
    const nodeIn = (field: string): number => {
      if (/^\d+$/.test(field) && Number(field) >= 1 && Number(field) <= nodes) return Number(field) - 1;
      throw faultAt(line, `${quote(field)} is not a node. This matrix numbers them from 1 to ${nodes}.`);
    };
    let weight = numbers === 0 ? undefined : numberIn(fields[expected - numbers], line);
    const part = numbers === 2 ? numberIn(fields[expected - 1], line) : 0;
    imaginary ||= part !== 0;
    // In a skew-symmetric matrix the sign says only which way an edge points.
    if (weight !== undefined && (part !== 0 || below === 1)) weight = Math.hypot(weight, part);
    if (!dense) {
      const [row, column] = [nodeIn(fields[0]), nodeIn(fields[1])];
      if (weight !== 0) collector.addEdge(row, column, weight);
    } else if (weight) {
      filled.places.push(entries - 1);
      filled.values.push(weight);
    }
  }

  function read(raw: string, line: number): void {
    const text = raw.trim();
    if (!text || (banner && text.startsWith("%"))) return;
    const fields = text.split(/\s+/);
    if (!banner) banner = readBanner(text, line);
    else if (!size) size = readSize(banner, fields, line);
    else if (++entries <= size.entries + (banner.dense ? size.nodes : 0)) readEntry(banner, size.nodes, fields, line);
  }

  let line = 0;
  for await (const lines of batches) for (const text of lines) read(text, ++line);
  // SciPy has written skew-symmetric matrices with their diagonal of zeros.
  const hasDiagonal = banner?.dense && banner.below === 1 && size && entries === size.entries + size.nodes;
  if (!size || (entries !== size.entries && !hasDiagonal)) {
    const promised = size ? `promises ${countOf(size.entries, "entry", "entries")}` : "gives no size";
    throw new InputError(
      `The Matrix Market file ${promised}, and has ${formatNumber(entries)}. Check that it is whole.`,
    );
  }
  addFilled(filled, size.nodes, hasDiagonal ? 0 : banner?.below, collector);
  for (let label = 1; label <= size.nodes; label++) collector.nodes.nodeOf(label);
  collector.whyNoEdges = "Every entry of its matrix is 0. Check that it is the right matrix.";
  collector.directed = banner?.below === 1;
  if (imaginary) collector.warnings.push("The matrix has complex entries. Each one's modulus was taken as its weight.");
  collector.decisions.push("Read as a Matrix Market adjacency matrix, with nodes labelled from 1.");
}
