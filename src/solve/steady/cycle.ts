// The period of a next-generation matrix: how many generations pass before an infection is back among its own kind.
import type { Linearization } from "./next-generation.ts";

const commonDivisor = (a: number, b: number): number => (b === 0 ? Math.abs(a) : commonDivisor(b, a % b));

/** 2 where hosts infect only vectors and vectors only hosts, and 1 wherever some infect their own kind. */
export function generationsInCycle({ links, entries }: Pick<Linearization, "links" | "entries">): number {
  if (entries.length < 2) return 1;
  /** For each compartment that an infection can reach from `start`, or come from: the generations on one way there. */
  const reach = (start: number, from: "row" | "column", to: "row" | "column"): Map<number, number> => {
    const generations = new Map([[start, 0]]);
    for (const [place, count] of generations)
      for (const link of links)
        if (link[from] === place && !generations.has(link[to]))
          generations.set(link[to], count + Number(link.transmits));
    return generations;
  };
  let period = 0;
  for (const entry of entries) {
    const [onward, back] = [reach(entry, "column", "row"), reach(entry, "row", "column")];
    for (const { row, column, transmits } of links) {
      const [there, home] = [onward.get(column), back.get(row)];
      if (there !== undefined && home !== undefined) period = commonDivisor(period, there + Number(transmits) + home);
    }
  }
  return period || 1;
}
