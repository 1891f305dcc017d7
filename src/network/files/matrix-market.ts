import { quote } from "../../data/names.ts";
import { InputError } from "../../errors/input-error.ts";
import { countOf, formatNumber } from "../../errors/wording.ts";
import { MOST_NODES } from "../graph.ts";
import { faultAt, weightIn, type GraphCollector } from "./collector.ts";

const BANNER =
  /^%+\s*MatrixMarket\s+matrix\s+(coordinate|array)\s+(pattern|real|double|integer)\s+(general|symmetric)\b/i;

interface Banner {
  dense: boolean;
  pattern: boolean;
  symmetric: boolean;
}

interface Size {
  nodes: number;
  entries: number;
}

function readBanner(text: string, line: number): Banner {
  const [, layout, field, symmetry] = BANNER.exec(text.toLowerCase()) ?? [];
  if (!layout)
    throw faultAt(line, "a graph needs a matrix that is pattern, real or integer, and general or symmetric.");
  return { dense: layout === "array", pattern: field === "pattern", symmetric: symmetry === "symmetric" };
}

function readSize({ dense, symmetric }: Banner, fields: string[], line: number): Size {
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
  return { nodes, entries: !dense ? entries : symmetric ? (nodes * (nodes + 1)) / 2 : nodes * nodes };
}

/** An adjacency matrix in Matrix Market form. Nodes are labelled from 1, and an entry of 0 is no edge. */
export async function readMatrixMarket(batches: AsyncIterable<string[]>, collector: GraphCollector): Promise<void> {
  let banner: Banner | undefined;
  let size = undefined as Size | undefined;
  let [entries, row, column] = [0, 0, 0];

  function readEntry({ dense, pattern, symmetric }: Banner, nodes: number, fields: string[], line: number): void {
    const expected = dense ? 1 : pattern ? 2 : 3;
    if (fields.length < expected || (dense && fields.length > 1)) {
      throw faultAt(line, `expected ${countOf(expected, "number")}, but found ${quote(fields.join(" "))}.`);
    }
    const nodeIn = (field: string): number => {
      if (/^\d+$/.test(field) && Number(field) >= 1 && Number(field) <= nodes) return Number(field) - 1;
      throw faultAt(line, `${quote(field)} is not a node. This matrix numbers them from 1 to ${nodes}.`);
    };
    if (!dense) [row, column] = [nodeIn(fields[0]), nodeIn(fields[1])];
    const weight = pattern ? undefined : weightIn(fields[expected - 1], line);
    if (weight !== 0) collector.addEdge(row, column, weight);
    if (dense && ++row === nodes) [row, column] = [symmetric ? column + 1 : 0, column + 1];
  }

  function read(raw: string, line: number): void {
    const text = raw.trim();
    if (!text || (banner && text.startsWith("%"))) return;
    const fields = text.split(/\s+/);
    if (!banner) banner = readBanner(text, line);
    else if (!size) size = readSize(banner, fields, line);
    else if (++entries <= size.entries) readEntry(banner, size.nodes, fields, line);
  }

  let line = 0;
  for await (const lines of batches) for (const text of lines) read(text, ++line);
  if (entries !== size?.entries) {
    const promised = size ? `promises ${countOf(size.entries, "entry", "entries")}` : "gives no size";
    throw new InputError(
      `The Matrix Market file ${promised}, and has ${formatNumber(entries)}. Check that it is whole.`,
    );
  }
  for (let label = 1; label <= size.nodes; label++) collector.nodes.nodeOf(label);
  collector.decisions.push("Read as a Matrix Market adjacency matrix, with nodes labelled from 1.");
}
