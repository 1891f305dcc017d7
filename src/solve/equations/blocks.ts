// Each form of dwell law as equations: how many are present, and how fast they leave.
import type { LawCall } from "../../model/expression.ts";
import { lawNamed } from "../../model/laws/law-table.ts";
import type { Id } from "../program/graph.ts";
import type { Assembly, Supply } from "./assembly.ts";
import type { LawSite, LoweredLaw } from "./equations.ts";
import { departureRate, enteredSlot, survivalSteps, windowed } from "./window.ts";

export interface Block {
  count: Id;
  outflow(): Id;
}

/** Lowering a law waits until it is needed, since its arguments may use counts. */
type LazyLaw = () => LoweredLaw;

const exitsOf = ({ graph }: Assembly, supply: Supply): Id => supply.exits?.() ?? graph.number(0);

/** A compartment without ages: it has no law, or an exponential one. With an order, its derivative is Caputo's. */
export function poolBlock(assembly: Assembly, supply: Supply, law?: LazyLaw, order?: LoweredLaw): Block {
  const { graph } = assembly;
  const outflow = (): Id =>
    law ? graph.product(graph.apply("/", graph.number(1), law().values[0]), count) : graph.number(0);
  const net = (): Id => graph.apply("-", graph.apply("-", supply.inflow(), exitsOf(assembly, supply)), outflow());
  const slot = assembly.integral(net, supply.measure, order);
  const count = graph.state(slot);
  supply.doorway.slots.push(slot);
  return { count, outflow };
}

function stagesBlock(assembly: Assembly, supply: Supply, law: LazyLaw, stages: number): Block {
  const { graph } = assembly;
  const onward = (own: Id): Id => graph.product(graph.apply("/", graph.number(stages), law().values[0]), own);
  const slots: number[] = Array.from({ length: stages }, (_, stage) =>
    assembly.slot(supply.measure, (own) => {
      const arriving = stage === 0 ? supply.inflow() : onward(graph.state(slots[stage - 1]));
      return graph.apply("-", graph.apply("-", arriving, onward(own)), graph.product(supply.hazard(), own));
    }),
  );
  supply.doorway.slots.push(slots[0]);
  return {
    count: graph.sum(slots.map((slot) => graph.state(slot))),
    outflow: () => onward(graph.state(slots[stages - 1])),
  };
}

/** I′ = a (F − I / D). Padé's first order is a = 2. */
function sigmoidBlock(assembly: Assembly, supply: Supply, law: LazyLaw, sigmoidicity: () => Id): Block {
  const { graph } = assembly;
  const growth = (): Id =>
    graph.product(sigmoidicity(), graph.apply("-", supply.inflow(), graph.apply("/", count, law().values[0])));
  const slot = assembly.slot(supply.measure, () => graph.apply("-", growth(), exitsOf(assembly, supply)));
  const count = graph.state(slot);
  supply.doorway.slots.push(slot);
  return { count, outflow: () => graph.apply("-", supply.inflow(), growth()) };
}

/** I′ = V and V′ = (12 / D) (F − I / D − V / 2). */
function secondOrderBlock(assembly: Assembly, supply: Supply, law: LazyLaw): Block {
  const { graph } = assembly;
  const slot = assembly.slot(supply.measure, () => graph.apply("-", growth, exitsOf(assembly, supply)));
  const count = graph.state(slot);
  const growth: Id = graph.state(
    assembly.slot(supply.measure, (own) => {
      const [duration] = law().values;
      const drag = graph.apply("+", graph.apply("/", count, duration), graph.product(graph.number(0.5), own));
      const pull = graph.product(graph.apply("/", graph.number(12), duration), graph.apply("-", supply.inflow(), drag));
      return graph.apply("-", pull, graph.product(supply.hazard(), own));
    }),
  );
  supply.doorway.slots.push(slot);
  return { count, outflow: () => graph.apply("-", supply.inflow(), growth) };
}

function pointsBlock(assembly: Assembly, supply: Supply, law: LoweredLaw): Block {
  const steps = survivalSteps(assembly, law);
  const entered = enteredSlot(assembly, supply);
  return {
    count: windowed(assembly, supply, steps, entered, () => entered),
    outflow: () => departureRate(assembly, supply, steps),
  };
}

function smoothBlock(assembly: Assembly, supply: Supply, survival: LoweredLaw): Block {
  const { graph } = assembly;
  const bank = assembly.bankOf(supply, { survival });
  return {
    count: graph.apply("max", graph.state(assembly.readout(bank, supply.measure)), graph.number(0)),
    outflow: () => graph.state(assembly.readout(bank, "none", { decline: true })),
  };
}

/** The equations for people who stay for a time drawn from a law. `outflow` may be asked for once. */
export function dwellBlock(assembly: Assembly, supply: Supply, call: LawCall, site: LawSite, law: LazyLaw): Block {
  const { form } = lawNamed(call.name);
  if (form === "points") return pointsBlock(assembly, supply, law());
  if (form === "sigmoid") return sigmoidBlock(assembly, supply, law, () => law().values[1]);
  if (form !== "stages" && form !== "pade") return smoothBlock(assembly, supply, law());
  const size = assembly.sizeOf(call, site);
  if (form === "stages")
    return size === 1 ? poolBlock(assembly, supply, law) : stagesBlock(assembly, supply, law, size);
  return size === 1
    ? sigmoidBlock(assembly, supply, law, () => assembly.graph.number(2))
    : secondOrderBlock(assembly, supply, law);
}
