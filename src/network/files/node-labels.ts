import { detach } from "../../data/names.ts";
import { InputError } from "../../errors/input-error.ts";
import { formatNumber } from "../../errors/wording.ts";
import type { ContactGraph, Label } from "../contact-graph.ts";
import { MOST_NODES } from "../graph.ts";

/** Whole numbers below this are looked up in an array, and other labels in a map, whose size JavaScript limits. */
const DIRECT_LABELS = 2 ** 26;
const MOST_MAPPED_LABELS = 16_000_000;

/** "7", "7.0" and "7e+00" are one node, as programs write any of them. "07" is another. */
export function labelOf(text: string): Label {
  const plain = /[^ -~]/.test(text) ? text.normalize("NFKC") : text;
  const isWhole =
    /^(0|[1-9]\d{0,14})(\.0+)?$|^\d(\.\d+)?[eE]\+\d\d$/.test(plain) && Number.isSafeInteger(Number(plain));
  return isWhole ? Number(plain) : plain;
}

/** Numbers a file's nodes in the order they first appear. */
export class NodeLabels {
  readonly labels: Label[] = [];
  /** One more than each label's node, so that 0 is none. */
  private direct = new Int32Array(1024);
  private readonly mapped = new Map<Label, number>();
  private readonly names = new Map<number, string>();

  get count(): number {
    return this.labels.length;
  }

  /** The node with this label, which is added if it is new. */
  nodeOf(label: Label): number {
    if (typeof label === "number" && label < DIRECT_LABELS) {
      if (label >= this.direct.length) this.makeRoomFor(label);
      return (this.direct[label] ||= this.add(label, this.count, MOST_NODES) + 1) - 1;
    }
    let node = this.mapped.get(label);
    if (node === undefined) {
      const own = typeof label === "string" ? detach(label) : label;
      this.mapped.set(own, (node = this.add(own, this.mapped.size, MOST_MAPPED_LABELS)));
    }
    return node;
  }

  /** Gives a node a name for people, beside the identifier that edges use. */
  name(node: number, name: string): void {
    if (name.trim() && this.names.size < MOST_MAPPED_LABELS) this.names.set(node, name.trim());
  }

  /** Names become the labels if every node has one of its own. */
  finish(): Pick<ContactGraph, "labels" | "identifiers"> {
    if (new Set(this.names.values()).size < this.count) return { labels: this.labels };
    return { labels: this.labels.map((_, node) => labelOf(this.names.get(node) ?? "")), identifiers: this.labels };
  }

  private add(label: Label, held: number, most: number): number {
    if (held >= most || this.count >= MOST_NODES) {
      throw new InputError(
        `The graph file has over ${formatNumber(Math.min(held, most))} nodes, too many to hold. Use a part of it.`,
      );
    }
    return this.labels.push(label) - 1;
  }

  private makeRoomFor(label: number): void {
    const larger = new Int32Array(2 ** (32 - Math.clz32(label)));
    larger.set(this.direct);
    this.direct = larger;
  }
}
