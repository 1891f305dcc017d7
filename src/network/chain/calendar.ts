import { NumberList } from "../number-list.ts";

/** Lists of nodes by future step. A list that has been dealt with is used again, so memory follows what is pending. */
export class Calendar {
  private readonly lists: (NumberList<Int32Array> | undefined)[];
  private readonly spare: NumberList<Int32Array>[] = [];

  constructor(steps: number) {
    this.lists = new Array(steps + 1).fill(undefined);
  }

  at(step: number): NumberList<Int32Array> {
    return this.lists[step] ?? this.open(step);
  }

  release(step: number): void {
    const list = this.lists[step];
    if (!list) return;
    list.length = 0;
    this.spare.push(list);
    this.lists[step] = undefined;
  }

  clear(): void {
    for (let step = 0; step < this.lists.length; step++) this.release(step);
  }

  private open(step: number): NumberList<Int32Array> {
    return (this.lists[step] = this.spare.pop() ?? new NumberList(Int32Array));
  }
}
