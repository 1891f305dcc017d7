// Finds the groups of a model from its equations alone: unknowns that act on each other other than by a weighted sum.
import type { Block, BlockJacobian } from "../numerics/steppers/block-system.ts";
import type { Equations } from "./equations/equations.ts";
import { MIX } from "./program/graph.ts";
import { Linearized } from "./program/linearized.ts";
import { looped } from "./program/loops.ts";
import type { System } from "./system.ts";

/** Up to this many unknowns, one dense matrix is quicker. */
const MOST_DENSE = 60;

/** Nothing where the unknowns are few, or are all one block. */
export function blocksOf({ graph, outputs, measures, banks }: Equations): Block[] | undefined {
  const size = measures.length;
  if (size <= MOST_DENSE) return undefined;
  const leaders = measures.map((_, slot) => slot);
  const leaderOf = (slot: number): number => {
    while (leaders[slot] !== slot) slot = leaders[slot] = leaders[leaders[slot]];
    return slot;
  };
  const join = (slot: number, other: number): number =>
    slot < 0 || other < 0 ? Math.max(slot, other) : (leaders[leaderOf(other)] = leaderOf(slot));
  const owners = new Int32Array(graph.nodes.length).fill(-1);
  for (const id of graph.needed(outputs.slice(0, size + 2 * banks.length))) {
    const { op, parts, value } = graph.nodes[id];
    if (op === "state") owners[id] = value;
    else if (op !== MIX) owners[id] = parts.reduce((owner, part) => join(owner, owners[part]), -1);
  }
  for (let slot = 0; slot < size; slot++) join(slot, owners[outputs[slot]]);
  banks.forEach(({ readouts }, bank) => {
    const feeds = [0, 1].map((feed) => owners[outputs[size + 2 * bank + feed]]);
    [...readouts.map(({ slot }) => slot), ...feeds].reduce(join);
  });
  const blocks = new Map<number, Block>();
  for (let slot = 0; slot < size; slot++)
    if (!blocks.get(leaderOf(slot))?.slots.push(slot)) blocks.set(leaderOf(slot), { slots: [slot], banks: [] });
  banks.forEach(({ readouts }, bank) => blocks.get(leaderOf(readouts[0].slot))?.banks.push(bank));
  const widest = [...blocks.values()].reduce((most, { slots }) => Math.max(most, slots.length), 0);
  return widest <= size / 2 ? [...blocks.values()] : undefined;
}

/** The exact Jacobian of a system's derivatives and of what feeds its banks. */
export function jacobianOf(system: System): BlockJacobian {
  const { graph, outputs, banks } = system.equations;
  const rows = outputs.slice(0, system.size + 2 * banks.length);
  const [linearized, program, out] = [new Linearized(graph, rows), looped(graph, rows), new Float64Array(rows.length)];
  return {
    moveTo(time, state) {
      system.evaluate(program, time, state, out);
      linearized.moveTo(system.constants);
    },
    whole: (change, result) => linearized.whole(change, result),
    within: (change, result) => linearized.within(change, result),
    across: (change, result) => linearized.across(change, result),
  };
}
