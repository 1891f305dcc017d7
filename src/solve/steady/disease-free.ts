import type { Model, Strata } from "../../model/model.ts";
import { downstreamOf, rolesOf } from "../../model/roles.ts";
import type { Rates } from "./rates.ts";
import { relax } from "./relax.ts";

/** The compartments, by index, in their parts in an epidemic. */
export interface Groups {
  infected: number[];
  uninfected: number[];
  susceptible: number[];
  /** Those who have never been infected. */
  naive: number[];
  /** For each other compartment, the susceptible ones that its members can have come from. */
  origins: Map<number, number[]>;
  /** For each flow, whether it is a transmission. */
  transmits: boolean[];
}

const found = new WeakMap<Model, Groups>();

/** A divided model has each compartment once for every group, one after the other. */
function copiedGroups(model: Model, { plain, groups: all }: Strata): Groups {
  const { infected, uninfected, susceptible, naive, origins } = groupsOf(plain);
  const copies = (originals: number[]): number[] =>
    originals.flatMap((original) => all.map((_, group) => original * all.length + group));
  const transmissions = new Set(rolesOf(model).transmissions);
  return {
    infected: copies(infected),
    uninfected: copies(uninfected),
    susceptible: copies(susceptible),
    naive: copies(naive),
    origins: new Map(
      [...origins].flatMap(([original, sources]) =>
        copies([original]).map((copy, group) => [copy, sources.map((source) => source * all.length + group)]),
      ),
    ),
    transmits: model.flows.map((flow) => transmissions.has(flow)),
  };
}

function findGroups(model: Model): Groups {
  const { infected, susceptible, transmissions } = rolesOf(model);
  const indexOf = (name: string): number => model.compartments.findIndex((compartment) => compartment.name === name);
  const origins = new Map<number, number[]>(infected.map((name) => [indexOf(name), []]));
  for (const { from, to } of transmissions) {
    for (const name of downstreamOf(
      model,
      to.map(({ compartment }) => compartment),
      susceptible,
    )) {
      const known = origins.get(indexOf(name)) ?? [];
      origins.set(
        indexOf(name),
        from === undefined || known.includes(indexOf(from)) ? known : [...known, indexOf(from)],
      );
    }
  }
  return {
    infected: infected.map(indexOf),
    uninfected: model.compartments.flatMap(({ name }, index) => (infected.includes(name) ? [] : index)),
    susceptible: susceptible.map(indexOf),
    naive: model.compartments.flatMap((_, index) => (origins.has(index) ? [] : index)),
    origins,
    transmits: model.flows.map((flow) => transmissions.includes(flow)),
  };
}

export function groupsOf(model: Model): Groups {
  let groups = found.get(model);
  if (!groups) found.set(model, (groups = model.strata ? copiedGroups(model, model.strata) : findGroups(model)));
  return groups;
}

/** The starting population before the disease came: the infected and the immune are susceptible again. */
export function naivePopulation(rates: Rates): number[] {
  const initial = rates.initialCounts();
  const counts = [...initial];
  for (const [compartment, sources] of groupsOf(rates.model).origins) {
    const total = sources.reduce((sum, source) => sum + initial[source], 0);
    for (const source of sources)
      counts[source] += initial[compartment] * (total > 0 ? initial[source] / total : 1 / sources.length);
    counts[compartment] = 0;
  }
  return counts;
}

/** Where births, deaths and other flows take the naive population when nobody is infected, if they take it anywhere. */
export function diseaseFreeCounts(
  rates: Rates,
  naive = naivePopulation(rates),
  migrating = true,
): number[] | undefined {
  return relax(rates, naive, groupsOf(rates.model).uninfected, migrating);
}
