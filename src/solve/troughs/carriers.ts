import type { Equations } from "../equations/equations.ts";
import type { Id } from "../program/graph.ts";

/** The unknowns through which infection passes on. In a trough they are all small, and their equations are linear. */
export interface Carriers {
  slots: number[];
  /** By their place among the equations' banks. */
  banks: number[];
  /** The counts, plain or by age, that transmission is proportional to. */
  drivers: Id[];
  /** The outputs that feed the slots and the banks. */
  feeds: number[];
}

/** Returns a test for sums such as S + I + R, which hardly feel the infected. */
export function headCountTest({ graph, spread }: Equations): (id: Id) => boolean {
  const known = new Map<Id, Id[] | undefined>(spread.counts.map((id) => [id, [id]]));
  const summands = (id: Id): Id[] | undefined => {
    const { op, parts } = graph.nodes[id];
    if (!known.has(id) && op === "+") {
      const [left, right] = parts.map(summands);
      known.set(id, left && right && [...left, ...right]);
    }
    return known.get(id);
  };
  const roles = [new Set(spread.susceptible), new Set(spread.infected)];
  return (id) => {
    const counts = summands(id) ?? [];
    return roles.every((role) => counts.some((count) => role.has(count)));
  };
}

export function carriersOf(equations: Equations): Carriers {
  const { graph, outputs, measures, banks, delays, spread } = equations;
  const isHeadCount = headCountTest(equations);
  const taps = [...delays.values()].flat();
  const tapped = new Map(taps.flatMap(({ slot, value, slope }) => [value, slope].map((id) => [id, slot] as const)));
  const owners = new Map(banks.flatMap(({ readouts }, bank) => readouts.map(({ slot }) => [slot, bank] as const)));
  const [slots, carrying, feeds] = [new Set<number>(), new Set<number>(), new Set<number>()];
  const reached = new Set(spread.transmissions);
  for (const id of reached) {
    const { op, parts, value } = graph.nodes[id];
    if (!isHeadCount(id)) for (const part of parts) reached.add(part);
    const slot = op === "state" ? value : tapped.get(id);
    if (slot === undefined) continue;
    const bank = owners.get(slot);
    if (!(bank === undefined ? ["infected", "entered"].includes(measures[slot]) : banks[bank].infected)) continue;
    const feed = bank === undefined ? slot : measures.length + 2 * bank;
    for (const own of bank === undefined ? [{ slot }] : banks[bank].readouts) slots.add(own.slot);
    if (bank !== undefined) carrying.add(bank);
    feeds.add(feed);
    reached.add(outputs[feed]);
  }
  const drivers = [...spread.infected, ...spread.ageTerms].filter((id) => reached.has(id));
  return { slots: [...slots], banks: [...carrying], drivers, feeds: [...feeds] };
}
