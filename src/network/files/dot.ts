import { quote } from "../../data/names.ts";
import { InputError } from "../../errors/input-error.ts";
import { countOf, formatNumber } from "../../errors/wording.ts";
import { faultAt, weightIn, type GraphCollector } from "./collector.ts";
import { DotTokens, type DotToken } from "./dot-tokens.ts";
import { labelOf } from "./node-labels.ts";

const LONGEST_TEXT = 250_000_000;
const DEEPEST = 100;

type Attributes = Map<string, string>;

/** A graph or a subgraph: its nodes so far, and the attributes that its next edges have unless they say otherwise. */
interface Scope {
  members: Set<number>;
  edgeDefaults: Attributes;
  depth: number;
}

class DotReader {
  /** Edges that only steer the drawing. */
  invisible = 0;
  private readonly tokens: DotTokens;
  private readonly collector: GraphCollector;
  private readonly subgraphs = new Map<string, Set<number>>();

  constructor(text: string, collector: GraphCollector) {
    this.tokens = new DotTokens(text);
    this.collector = collector;
  }

  readFile(): void {
    const { tokens } = this;
    tokens.accept("strict");
    this.expect("graph", "digraph");
    tokens.accept("id");
    this.readBody({ members: new Set(), edgeDefaults: new Map(), depth: 0 });
    tokens.accept(";");
    if (tokens.next.kind !== "end")
      throw faultAt(tokens.next.line, `${quote(tokens.next.text)} follows the graph. Keep one graph to a file.`);
  }

  private expect(...kinds: string[]): DotToken {
    const token = this.tokens.take();
    if (kinds.includes(token.kind)) return token;
    const wanted = kinds[0] === "id" ? "a name" : quote(kinds[0]);
    throw faultAt(
      token.line,
      `expected ${wanted}, but found ${quote(token.text)}. In DOT, a name with spaces or punctuation needs quotation marks.`,
    );
  }

  private readId(): string {
    let { text } = this.expect("id");
    while (this.tokens.accept("+")) text += this.expect("id").text;
    return text;
  }

  private readAttributes(attributes: Attributes): Attributes {
    const { tokens } = this;
    while (tokens.accept("[")) {
      while (!tokens.accept("]")) {
        const name = this.readId().toLowerCase();
        if (tokens.accept("=")) attributes.set(name, this.readId());
        tokens.accept(",", ";");
      }
    }
    return attributes;
  }

  private readBody(scope: Scope): void {
    const { tokens } = this;
    const { line } = this.expect("{");
    if (scope.depth > DEEPEST) throw faultAt(line, `subgraphs are nested over ${DEEPEST} deep. Check the braces.`);
    while (!tokens.accept("}")) {
      if (tokens.accept("edge")) this.readAttributes(scope.edgeDefaults);
      else if (tokens.accept("graph", "node")) this.readAttributes(new Map());
      else if (!tokens.accept(";")) this.readStatement(scope);
    }
  }

  private readSubgraph({ edgeDefaults, depth }: Scope): number[] {
    const name = this.tokens.accept("subgraph") && this.tokens.accept("id")?.text;
    const members = (name && this.subgraphs.get(name)) || new Set<number>();
    if (name) this.subgraphs.set(name, members);
    if (!name || this.tokens.next.kind === "{")
      this.readBody({ members, edgeDefaults: new Map(edgeDefaults), depth: depth + 1 });
    return [...members];
  }

  /** Nodes with commas between them. A setting such as `rankdir=LR` has none. */
  private readNodes(): number[] {
    const { tokens } = this;
    const nodes: number[] = [];
    do {
      const name = this.readId();
      const isSetting = tokens.next.kind === "=";
      // What follows a colon is a place on the node's outline.
      while (tokens.accept("=", ":")) this.readId();
      if (!isSetting) nodes.push(this.collector.nodes.nodeOf(labelOf(name.trim())));
    } while (tokens.accept(","));
    return nodes;
  }

  /** Groups of nodes, each joined in every way to the next, and then their attributes. */
  private readStatement(scope: Scope): void {
    const { tokens, collector } = this;
    const { line, kind } = tokens.next;
    const groups: number[][] = [];
    let joint: DotToken | undefined;
    do {
      const group = ["subgraph", "{"].includes(tokens.next.kind) ? this.readSubgraph(scope) : this.readNodes();
      if (scope.depth > 0) for (const node of group) scope.members.add(node);
      groups.push(group);
      joint = tokens.accept("--", "->");
      if (joint?.kind === "->") collector.directed = true;
    } while (joint);
    if (groups.length > 1) return this.join(groups, this.readAttributes(new Map(scope.edgeDefaults)), line);
    const label = this.readAttributes(new Map()).get("label");
    // A backslash begins a code for the drawing, such as \N for the node's own name.
    if (kind === "id" && label && !label.includes("\\"))
      for (const node of groups[0]) collector.nodes.name(node, label);
  }

  private join(groups: number[][], attributes: Attributes, line: number): void {
    const weight = weightIn(attributes.get("weight"), line);
    const isInvisible = /\binvis/.test(attributes.get("style") ?? "");
    groups.slice(1).forEach((targets, index) => {
      for (const source of groups[index]) for (const target of targets) this.collector.addEdge(source, target, weight);
      if (isInvisible) this.invisible += groups[index].length * targets.length;
    });
  }
}

/** Graphviz's DOT language. An edge's weight is its `weight`, and a node's name its `label`. */
export async function readDot(pieces: AsyncIterable<string>, collector: GraphCollector): Promise<void> {
  let text = "";
  for await (const piece of pieces) {
    if (text.length + piece.length > LONGEST_TEXT)
      throw new InputError(`The DOT file has over ${formatNumber(LONGEST_TEXT)} characters. Save it as an edge list.`);
    text += piece;
  }
  const reader = new DotReader(text, collector);
  reader.readFile();
  collector.decisions.push("Read as Graphviz DOT.");
  if (reader.invisible > 0) {
    collector.warnings.push(
      `The file has ${countOf(reader.invisible, "invisible edge")}, kept like any other. Remove those that only steer the drawing.`,
    );
  }
}
