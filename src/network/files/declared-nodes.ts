import { quote } from "../../data/names.ts";
import { faultAt, type GraphCollector } from "./collector.ts";
import { labelOf } from "./node-labels.ts";
import { NumberList } from "../number-list.ts";

const DECLARED = 0;

/** For formats that declare their nodes: each must be declared once, before or after the edges that name it. */
export class DeclaredNodes {
  private readonly collector: GraphCollector;
  /** For each node, the line of the first edge to name it, until it is declared. */
  private readonly awaited = new NumberList(Int32Array);

  constructor(collector: GraphCollector) {
    this.collector = collector;
  }

  declare(identifier: string | undefined, line: number): number {
    if (identifier === undefined) throw faultAt(line, "a node has no id. Give it one.");
    const node = this.mention(identifier, line);
    if (this.awaited.values[node] === DECLARED)
      throw faultAt(line, `two nodes have the id ${quote(identifier)}. Change one.`);
    this.awaited.values[node] = DECLARED;
    return node;
  }

  join(source: string | undefined, target: string | undefined, weight: number | undefined, line: number): void {
    if (source === undefined || target === undefined) throw faultAt(line, "an edge needs both a source and a target.");
    this.collector.addEdge(this.mention(source, line), this.mention(target, line), weight);
  }

  checkAllDeclared(): void {
    const node = this.awaited.view().findIndex((line) => line !== DECLARED);
    if (node < 0) return;
    const label = quote(this.collector.nodes.labels[node]);
    throw faultAt(
      this.awaited.values[node],
      `an edge names the node ${label}, which is not declared. Add it, or remove the edge.`,
    );
  }

  private mention(identifier: string, line: number): number {
    const node = this.collector.nodes.nodeOf(labelOf(identifier.trim()));
    if (node === this.awaited.length) this.awaited.push(line);
    return node;
  }
}
