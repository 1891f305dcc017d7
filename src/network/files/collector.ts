import { quote } from "../../data/names.ts";
import { InputError } from "../../errors/input-error.ts";
import { countOf, formatNumber } from "../../errors/wording.ts";
import type { ContactGraph } from "../contact-graph.ts";
import { buildGraph, checkEdgeCount, MOST_EDGES } from "../graph.ts";
import { NumberList } from "../number-list.ts";
import { NodeLabels } from "./node-labels.ts";

export function faultAt(line: number, message: string): InputError {
  return new InputError(`Line ${line} of the graph file: ${message}`, { line });
}

/** A weight in a format whose numbers are always written with a decimal point. A blank or NaN is no weight. */
export function weightIn(text: string | undefined, line: number): number | undefined {
  if (text === undefined || /^\s*(nan|NA)?\s*$/i.test(text)) return undefined;
  const weight = Number(text);
  if (!Number.isFinite(weight)) throw faultAt(line, `the weight ${quote(text)} is not a number. Correct it.`);
  return weight;
}

/** Gathers a file's nodes and edges in flat arrays, and makes the graph. */
export class GraphCollector {
  readonly nodes = new NodeLabels();
  readonly decisions: string[];
  readonly warnings: string[];
  directed = false;
  /** The cause and the remedy, should the file turn out to have no edges. */
  whyNoEdges = "It lists only nodes. Check that it is whole, and that its edges were saved.";
  private readonly ends = new NumberList(Int32Array);
  private readonly weights = new NumberList(Float64Array);
  private readonly times = new NumberList(Float64Array);
  private weighed = 0;

  constructor({ decisions, warnings }: { decisions: string[]; warnings: string[] }) {
    this.decisions = decisions;
    this.warnings = warnings;
  }

  get edges(): number {
    return this.ends.length / 2;
  }

  addEdge(source: number, target: number, weight?: number): void {
    if (this.ends.length >= 2 * MOST_EDGES) checkEdgeCount(this.edges + 1, "Use a part of the file.");
    if (weight !== undefined) {
      this.padWeights();
      this.weights.push(weight);
      this.weighed++;
    }
    this.ends.push(source);
    this.ends.push(target);
  }

  /** Gives a weight to an edge that was added without one. */
  weighLater(edge: number, weight: number): void {
    this.padWeights();
    this.weights.values[edge] = weight;
    this.weighed++;
  }

  addContact(source: number, target: number, time: number, weight = 1): void {
    this.addEdge(source, target, weight);
    this.times.push(time);
  }

  finish(): ContactGraph {
    const { decisions, warnings, edges, weighed } = this;
    const nodes = this.nodes.count;
    if (nodes === 0) throw new InputError('The graph file has no nodes. List one edge on each line, as in "anna ben".');
    if (edges === 0) throw new InputError(`The graph file gives no edges. ${this.whyNoEdges}`);
    if (weighed > 0) this.padWeights();
    const timed = this.times.length > 0;
    let conflicts = 0;
    const graph = buildGraph(
      { nodes, ends: this.ends.view(), weights: weighed > 0 ? this.weights.view() : undefined },
      (kept, repeat) => {
        if (timed) return kept + repeat;
        if (kept !== repeat) conflicts++;
        return kept;
      },
    );
    if (graph.neighbours.length === 0) {
      throw new InputError(
        `The graph file gives no edges: each one listed joins a node to itself. Check that the two ends are not the same column.`,
      );
    }
    if (conflicts > 0) {
      warnings.push(`${countOf(conflicts / 2, "repeated edge")} had a different weight. The first weight was kept.`);
    }
    if (weighed > 0 && weighed < edges) warnings.push(`${countOf(edges - weighed, "edge")} had no weight, and got 1.`);
    if (this.directed)
      warnings.push("The file's edges have directions, which were ignored: infection passes both ways.");
    if (timed) decisions.push(this.describeTimes());
    const contacts = timed
      ? { times: this.times.view(), ends: this.ends.view(), weights: this.weights.view() }
      : undefined;
    return { ...graph, ...this.nodes.finish(), contacts, decisions, warnings };
  }

  private padWeights(): void {
    while (this.weights.length < this.edges) this.weights.push(1);
  }

  private describeTimes(): string {
    const times = this.times.view();
    const span = times.reduce((a, b) => Math.max(a, b)) - times.reduce((a, b) => Math.min(a, b));
    return `${countOf(times.length, "timed contact")}, spanning ${formatNumber(span)} units of time.`;
  }
}
