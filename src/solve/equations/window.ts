// Stays of exact lengths. Let z be all who have entered and have escaped the competing hazard, and H that hazard's
// integral. Those older than D are z(t − D) · exp(H(t − D) − H(t)), so those younger are z(t) less that.
import type { Id } from "../program/graph.ts";
import type { Assembly, Supply } from "./assembly.ts";
import type { LoweredLaw } from "./equations.ts";

/** A step function of age, as a sum of steps: each is `height` below the age `edge`, and 0 above. */
export type Steps = { edge: Id; height: Id }[];

/** The survival function of a fixed stay or a table. */
export function survivalSteps({ graph }: Assembly, { values }: LoweredLaw): Steps {
  if (values.length === 1) return [{ edge: values[0], height: graph.number(1) }];
  const probabilities = values.slice(values.length / 2);
  const total = graph.sum(probabilities);
  const steps = probabilities.map((probability, row) => ({
    edge: values[row],
    height: graph.apply("/", probability, total),
  }));
  return steps.filter(({ height }) => !graph.isNumber(height, 0));
}

/** A table as a density: each row's probability is spread evenly back to the row before. */
export function histogramSteps({ graph }: Assembly, { values }: LoweredLaw): Steps {
  const probabilities = values.slice(values.length / 2);
  const total = graph.sum(probabilities);
  const heights = probabilities.map((probability, row) => {
    const width = graph.apply("-", values[row], values[row - 1] ?? graph.number(0));
    return graph.apply("/", probability, graph.product(total, width));
  });
  return heights.map((height, row) => ({
    edge: values[row],
    height: graph.apply("-", height, heights[row + 1] ?? graph.number(0)),
  }));
}

export function multiplySteps({ graph }: Assembly, first: Steps, second: Steps): Steps {
  const heights = new Map<Id, Id[]>();
  for (const a of first) {
    for (const b of second) {
      const edge = graph.apply("min", a.edge, b.edge);
      heights.set(edge, [...(heights.get(edge) ?? []), graph.product(a.height, b.height)]);
    }
  }
  return [...heights].map(([edge, terms]) => ({ edge, height: graph.sum(terms) }));
}

/** The slot of z. */
export function enteredSlot(assembly: Assembly, supply: Supply): number {
  const { graph } = assembly;
  const ledger = (supply.ledger ??= {});
  if (ledger.entered === undefined) {
    ledger.entered = assembly.slot(supply.measure === "infected" ? "entered" : "count", (own) =>
      graph.apply("-", supply.inflow(), graph.product(supply.hazard(), own)),
    );
    supply.doorway.slots.push(ledger.entered);
    assembly.ledgered.push(supply);
  }
  return ledger.entered;
}

/** The slot of H, if there is a competing hazard. */
export function exposureSlot(assembly: Assembly, supply: Supply): number | undefined {
  return supply.exits && ((supply.ledger ??= {}).exposure ??= assembly.slot("exposure", supply.hazard));
}

/** The share of those present `lag` ago who have escaped the competing hazard since. */
function spared(assembly: Assembly, supply: Supply, lag: Id): Id {
  const { graph } = assembly;
  const exposure = exposureSlot(assembly, supply);
  if (exposure === undefined) return graph.number(1);
  return graph.apply("exp", graph.apply("-", assembly.delayed(exposure, lag).value, graph.state(exposure)));
}

/**
 * A sum over everyone, weighted by the steps. `whole` is the slot of the sum over all ages, and `beyond` gives the slot
 * that, read `edge` ago, is the part of it from ages above the edge.
 */
export function windowed(
  assembly: Assembly,
  supply: Supply,
  steps: Steps,
  whole: number,
  beyond: (edge: Id) => number,
): Id {
  const { graph } = assembly;
  const terms = steps.map(({ edge, height }) => {
    const older = graph.product(assembly.delayed(beyond(edge), edge).value, spared(assembly, supply, edge));
    return graph.product(height, graph.apply("-", graph.state(whole), older));
  });
  return graph.apply("max", graph.sum(terms), graph.number(0));
}

/** The rate at which people reach the end of their stay: the inflow of one stay ago, less those taken since. */
export function departureRate(assembly: Assembly, supply: Supply, steps: Steps): Id {
  const { graph } = assembly;
  const exposure = exposureSlot(assembly, supply);
  const terms = steps.map(({ edge, height }) => {
    const { value, slope } = assembly.delayed(enteredSlot(assembly, supply), edge);
    const hazard = exposure === undefined ? graph.number(0) : assembly.delayed(exposure, edge).slope;
    return graph.product(height, graph.apply("+", slope, graph.product(hazard, value)), spared(assembly, supply, edge));
  });
  return graph.sum(terms);
}
