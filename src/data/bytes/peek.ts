export interface Peeked<Item> {
  head: Item[];
  /** Whether `head` is all there is. */
  ended: boolean;
  /** Every item, from the first. */
  all: AsyncIterable<Item>;
}

/** Looks at the start of a stream, until the items' sizes add up to `enough`, without using it up. */
export async function peek<Item>(
  items: AsyncIterable<Item>,
  enough: number,
  sizeOf: (item: Item) => number,
): Promise<Peeked<Item>> {
  const iterator = items[Symbol.asyncIterator]();
  const head: Item[] = [];
  let ended = false;
  for (let size = 0; size < enough && !ended;) {
    const next = await iterator.next();
    if (next.done) ended = true;
    else size += sizeOf(head[head.push(next.value) - 1]);
  }
  async function* all(): AsyncIterable<Item> {
    try {
      yield* head;
      if (!ended) yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return { head, ended, all: all() };
}
