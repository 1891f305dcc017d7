/** The length of each array that an `EventChain` works on. */
export function eventLengths(nodes: number, steps: number): Record<keyof EventArrays, number> {
  const entries = 3 * nodes + steps + 1;
  return {
    dueAt: nodes,
    recoversAt: nodes,
    recoveriesByStep: 2 * (steps + 1),
    firstEntry: steps + 1,
    nextEntry: entries,
    entryNodes: entries,
    firstToWane: steps + 1,
    nextToWane: nodes,
    cases: nodes,
  };
}

export interface EventArrays {
  /** The earliest infection booked for each susceptible node; after the last step if there is none. */
  dueAt: Int32Array;
  recoversAt: Int32Array;
  recoveriesByStep: Int32Array;
  /** The `Calendar` of infections. It may also hold bookings since overtaken: only one that agrees with `dueAt` stands. */
  firstEntry: Int32Array;
  nextEntry: Int32Array;
  entryNodes: Int32Array;
  /** A node awaits one waning at most, so these lists link the nodes themselves. -1 ends a list. */
  firstToWane: Int32Array;
  nextToWane: Int32Array;
  /** The nodes infected in this step. */
  cases: Int32Array;
}

/** One array for each length, in the order given. */
export function allocate<Name extends string>(
  lengths: Record<Name, number>,
  make = (length: number): Int32Array => new Int32Array(length),
): Record<Name, Int32Array> {
  const arrays = Object.entries<number>(lengths).map(([name, length]) => [name, make(length)]);
  return Object.fromEntries(arrays) as Record<Name, Int32Array>;
}
