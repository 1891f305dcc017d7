import { InputError } from "../../errors/input-error.ts";
import { blame } from "../../model/culprit.ts";
import { lawNamed } from "../../model/laws/law-table.ts";
import type { Id } from "../program/graph.ts";
import type { Assembly, Supply } from "./assembly.ts";
import type { LoweredLaw } from "./equations.ts";
import { enteredSlot, exposureSlot, histogramSteps, multiplySteps, survivalSteps, windowed } from "./window.ts";

/**
 * A compartment's members, each weighted by a profile at their age: the inflow, convolved with the profile times the
 * chance of still being there. An exponential stay is part of the hazard. What is smooth in the rest goes to a bank,
 * and what is a step function becomes a window on that bank.
 */
export function weightedCount(assembly: Assembly, own: Supply, profile: LoweredLaw, stay?: LoweredLaw): Id {
  const { graph } = assembly;
  const form = stay && lawNamed(stay.name).form;
  if (form === "pade" || form === "sigmoid") {
    const refusal = new InputError(
      `${profile.where} needs ages, and a ${stay?.name}(…) law has none. Use fixed(…), erlang(…) or gamma(…).`,
    );
    throw blame(refusal, stay?.culprit);
  }
  const memoryless = stay?.name === "exponential";
  const hazard = (): Id =>
    graph.apply("+", own.hazard(), memoryless ? graph.apply("/", graph.number(1), stay.values[0]) : graph.number(0));
  const supply: Supply = memoryless ? { ...own, hazard, exits: hazard, ledger: undefined } : own;
  const tabled = lawNamed(profile.name).form === "points";
  const kernel = {
    survival: memoryless || form === "points" ? undefined : stay,
    profile: tabled ? undefined : profile,
  };
  const [steps, more] = [
    ...(tabled ? [histogramSteps(assembly, profile)] : []),
    ...(stay && form === "points" ? [survivalSteps(assembly, stay)] : []),
  ];
  const window = more ? multiplySteps(assembly, steps, more) : steps;
  if (!kernel.survival && !kernel.profile) {
    const entered = enteredSlot(assembly, supply);
    return windowed(assembly, supply, window, entered, () => entered);
  }
  const bank = assembly.bankOf(supply, kernel);
  const whole = assembly.readout(bank, "none");
  if (!window) return graph.apply("max", graph.state(whole), graph.number(0));
  bank.exposure = exposureSlot(assembly, supply);
  return windowed(assembly, supply, window, whole, (beyond) => assembly.readout(bank, "count", { beyond }));
}
