import type { EventArrays } from "./event-arrays.ts";

/** Nodes by future step, as linked lists in flat arrays. Entry 0 ends a list. */
export class Calendar {
  /** The newest entry of each step. */
  readonly first: Int32Array;
  readonly next: Int32Array;
  readonly nodes: Int32Array;
  /** The next entry to be written. */
  used = 1;

  constructor({ firstEntry, nextEntry, entryNodes }: EventArrays) {
    this.first = firstEntry;
    this.next = nextEntry;
    this.nodes = entryNodes;
  }

  get room(): number {
    return this.next.length - this.used;
  }

  add(step: number, node: number): void {
    this.nodes[this.used] = node;
    this.next[this.used] = this.first[step];
    this.first[step] = this.used++;
  }

  clear(): void {
    this.first.fill(0);
    this.used = 1;
  }
}
