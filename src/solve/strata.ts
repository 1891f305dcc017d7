// What a run of a model with age groups reports beyond any other.
import type { Model, Strata } from "../model/model.ts";
import { rolesOf } from "../model/roles.ts";
import type { Simulation } from "./simulate.ts";
import { columnsOf, type Solution } from "./solution.ts";

export interface Stratum {
  name: string;
  /** The number present at the start. */
  population: number;
  /** The first cases and every infection, as a share of the group. */
  finalSize: number;
}

/** The first cases and every infection, in everyone or in the compartments and flows `among` those named. */
export function casesIn(model: Model, { columns, final }: Solution, among?: ReadonlySet<string>): number {
  const { infected, infections } = rolesOf(model);
  const { cumulative } = columnsOf(model);
  let cases = 0;
  model.compartments.forEach(({ name }, index) => {
    if (infected.includes(name) && among?.has(name) !== false) cases += columns[index][0];
  });
  for (const { name } of infections) if (among?.has(name) !== false) cases += final.totals[cumulative.indexOf(name)];
  return cases;
}

/** Adds each group's outcome and the scale of contacts, and files the totals of flows with the flows. */
export function addStrata(run: Simulation, model: Model, strata: Strata, solution: Solution): void {
  const { states, cumulative } = run;
  const totals = Object.fromEntries(strata.flows.map((name) => [name, states[name]]));
  const others = Object.entries(states).filter(([name]) => !strata.flows.includes(name));
  run.states = {
    ...Object.fromEntries(strata.compartments.map((name) => [name, states[name]])),
    ...Object.fromEntries(others),
  };
  run.flows = { ...totals, ...run.flows };
  for (const name of strata.flows) {
    const parts = strata.groups.map(({ names }) => cumulative[names[name]]);
    if (parts.every(Boolean))
      cumulative[name] = run.time.map((_, row) => parts.reduce((sum, part) => sum + part[row], 0));
  }
  run.summary.contactScale = run.parameters[strata.scale];
  run.strata = strata.groups.map(({ name, names }) => {
    const population = strata.compartments.reduce((sum, compartment) => sum + states[names[compartment]][0], 0);
    return { name, population, finalSize: casesIn(model, solution, new Set(Object.values(names))) / population };
  });
}
