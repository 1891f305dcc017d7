import { InputError } from "../errors/input-error.ts";
import { formatNumber, listWords } from "../errors/wording.ts";
import type { Model } from "../model/model.ts";
import { resolveParameters, type Values } from "../model/parameters.ts";
import { withGiven } from "../model/strata/stratify.ts";
import { type Reproduction, reproductionAt } from "./reproduction.ts";
import { Problem } from "./solution.ts";
import { diseaseFreeCounts, groupsOf, naivePopulation } from "./steady/disease-free.ts";
import { discountedOffspring, linearize } from "./steady/next-generation.ts";
import { Rates } from "./steady/rates.ts";
import { relax } from "./steady/relax.ts";
import { growingModes } from "./steady/stability.ts";

export interface Equilibrium {
  kind: "disease-free" | "endemic";
  /** Null for a compartment that goes on filling while the others hold still, as the dead do. */
  states: Record<string, number | null>;
  /** Whether small disturbances die away. Null where the method cannot tell. */
  stable: boolean | null;
  /** How that is known. */
  method: string;
}

export interface Equilibria extends Omit<Reproduction, "reason"> {
  model: string;
  parameters: Record<string, number>;
  equilibria: Equilibrium[];
  warnings: string[];
}

/** The shares of the susceptible who are infected at the start of each search for an endemic state. */
const STARTS = [0.01, 0.3, 0.9];
/** Stability is read from determinants with a row for each compartment. */
const MOST_DIVIDED = 200;

function diseaseFreeStability(rates: Rates, counts: readonly number[]): Pick<Equilibrium, "stable" | "method"> {
  const linearization = linearize(rates, counts);
  const offspring = discountedOffspring(rates, linearization, 0);
  if (!linearization.proportional)
    return { stable: null, method: "The next-generation matrix does not apply to this model." };
  if (Math.abs(offspring - 1) < 1e-9)
    return { stable: null, method: "One case causes exactly one more, so the linear terms do not decide." };
  const subject = linearization.linear ? "One case causes" : "As cases become very few, each causes";
  return {
    stable: offspring < 1,
    method: `${subject} ${offspring < 1 ? "fewer" : "more"} than one more, by the next-generation matrix.`,
  };
}

function endemicStability(rates: Rates, counts: readonly number[]): Pick<Equilibrium, "stable" | "method"> {
  const modes = growingModes(rates, counts);
  if (modes === null)
    return {
      stable: null,
      method: "The roots of the characteristic equation could not be counted. Simulate a long run instead.",
    };
  const roots = modes === 0 ? "no root" : modes === 1 ? "one root" : `${modes} roots`;
  const cycles = modes > 0 && modes % 2 === 0 ? " Expect lasting waves around it." : "";
  return {
    stable: modes === 0,
    method: `The characteristic equation has ${roots} with a positive real part, by the argument principle.${cycles}`,
  };
}

/** Infects a share of the susceptible along the model's own flows, so that hosts, vectors and groups keep their totals. */
function seeded(rates: Rates, base: readonly number[], share: number, population: number): number[] {
  const { transmits } = groupsOf(rates.model);
  const transmissions = rates.open.flows.filter((_, flow) => transmits[flow]);
  const counts = [...base];
  rates.settle(base);
  for (const { from, to } of transmissions) {
    const rivals = transmissions.filter((other) => other.from === from).length;
    const moved = (share * (base[from] ?? population)) / rivals;
    if (from >= 0) counts[from] -= moved;
    for (const target of to) counts[target.compartment] += moved * rates.valueOf(target.share);
  }
  return counts;
}

function endemicCounts(rates: Rates, base: readonly number[]): number[][] {
  const { infected } = groupsOf(rates.model);
  const population =
    base.reduce((sum, count) => sum + count) || rates.initialCounts().reduce((sum, count) => sum + count);
  const found: number[][] = [];
  for (const share of STARTS) {
    const start = seeded(rates, base, share, population);
    const counts = relax(rates, start, [...base.keys()]);
    if (!counts) continue;
    const { gross } = rates.balance(counts);
    const alive = infected.some((index) => counts[index] > 1e-14 * population && gross[index] > 0);
    const known = found.some((other) =>
      other.every((count, index) => rates.tallies.has(index) || Math.abs(count - counts[index]) <= 1e-6 * population),
    );
    if (alive && !known) found.push(counts);
  }
  return found;
}

/**
 * A model's R0, growth rate and steady states, and whether each is stable. Courses and triggers are left out.
 *
 * @example equilibria(builtinModel("sirs"), { parameters: { waningRate: 0.01 } }).equilibria[1].counts.I;
 */
export function equilibria(original: Model, { parameters: given = {} }: { parameters?: Values } = {}): Equilibria {
  const model = withGiven(original, Object.keys(given));
  if (model.strata && model.compartments.length > MOST_DIVIDED)
    throw new InputError(
      `With its groups ${model.name} has ${formatNumber(model.compartments.length)} compartments, and equilibria are found for at most ${MOST_DIVIDED}. Merge groups, or simulate a long run.`,
    );
  const parameters = resolveParameters(model, given);
  // A solve of no length makes every check of the laws, shares and initial counts.
  const problem = new Problem(model, parameters, new Set(Object.keys(given)));
  problem.solve([model.start], model.start, 0.01);
  const { reason, ...reproduction } = reproductionAt(model, parameters, true);
  const warnings = reason ? [reason] : [];
  const rates = Rates.at(model, parameters);
  const free = diseaseFreeCounts(rates);
  const base = free ?? naivePopulation(rates);
  if (rates.timed && rates.changesWithTime(base)) {
    throw new InputError(
      `The rates of ${model.name} change with time, so it has no equilibria. Set the parameters that make them constant, or simulate a long run.`,
    );
  }
  const filling = new Set<string>();
  const describe = (kind: Equilibrium["kind"], counts: readonly number[]): Equilibrium => {
    const { net } = rates.balance(counts);
    const named = model.compartments.map(({ name }, index): [string, number | null] => {
      if (!rates.tallies.has(index) || !(net[index] > 0)) return [name, counts[index]];
      filling.add(name);
      return [name, null];
    });
    const stability =
      kind === "endemic" || groupsOf(model).infected.length === 0 ? endemicStability : diseaseFreeStability;
    return { kind, states: Object.fromEntries(named), ...stability(rates, counts) };
  };
  const endemic = endemicCounts(rates, base);
  const found = [
    ...(free ? [describe("disease-free", free)] : []),
    ...endemic.map((counts) => describe("endemic", counts)),
  ];
  if (filling.size > 0)
    warnings.push(
      `Nobody leaves ${listWords([...filling], "or")}, so the count there grows for ever and has no steady value.`,
    );
  if (endemic.length === 0 && found[0]?.stable === false) {
    warnings.push(
      "No endemic equilibrium was found. An outbreak ends unless births or waning immunity bring new susceptibles.",
    );
  }
  if (problem.integrator.system.equations.imbalance !== undefined) {
    warnings.push(
      "The Caputo orders differ, so people are not conserved. Without births and deaths, the total that is reached depends on the path.",
    );
  }
  return { model: model.name, parameters, ...reproduction, equilibria: found, warnings };
}
