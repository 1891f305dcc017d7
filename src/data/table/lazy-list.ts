/** A list whose items are made as they are read, so that they are never all in memory. */
export interface LazyList<Item> extends Iterable<Item> {
  length: number;
  /** Undefined if the list is empty. */
  first: Item | undefined;
}

export function lazyList<Item>(length: number, itemAt: (index: number) => Item): LazyList<Item> {
  return {
    length,
    first: length > 0 ? itemAt(0) : undefined,
    *[Symbol.iterator]() {
      for (let index = 0; index < length; index++) yield itemAt(index);
    },
  };
}

export function mapLazily<From, To>(list: LazyList<From>, map: (item: From) => To): LazyList<To> {
  return {
    length: list.length,
    first: list.first === undefined ? undefined : map(list.first),
    *[Symbol.iterator]() {
      for (const item of list) yield map(item);
    },
  };
}

/** The lists end to end. `listAt` is called twice for each: to count it, and to read it. */
export function joinLazily<Item>(count: number, listAt: (index: number) => LazyList<Item>): LazyList<Item> {
  let [length, first]: [number, Item | undefined] = [0, undefined];
  for (let index = 0; index < count; index++) {
    const list = listAt(index);
    length += list.length;
    first ??= list.first;
  }
  return {
    length,
    first,
    *[Symbol.iterator]() {
      for (let index = 0; index < count; index++) yield* listAt(index);
    },
  };
}
