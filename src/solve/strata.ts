// What a run of a model with groups reports beyond any other.
import { amongHosts } from "../model/hosts.ts";
import { residentsOf } from "../model/head-count.ts";
import type { Model, Strata } from "../model/model.ts";
import { rolesOf } from "../model/roles.ts";
import { sum } from "../numerics/statistics.ts";
import type { Simulation } from "./simulate.ts";
import { columnsOf, type Solution, unreportedIn } from "./solution.ts";

export interface Stratum {
  name: string;
  /** The number present at the start. */
  population: number;
  /** The first cases and every infection, as a share of the group. */
  finalSize: number;
  /** The highest prevalence at any output time, and when that was. Null where the group has none to read. */
  peak?: number | null;
  peakTime?: number | null;
}

/** Where a solution holds the first cases and the infections: each name, with its place among the compartments or the totals. */
interface CasePlaces {
  first: [string, number][];
  later: [string, number][];
}

const casePlaces = new WeakMap<Model, CasePlaces>();

function casePlacesOf(model: Model): CasePlaces {
  let places = casePlaces.get(model);
  if (places) return places;
  const counted = new Set([...rolesOf(model).infected, ...amongHosts(model).map(({ name }) => name)]);
  const among = (names: string[]): [string, number][] =>
    names.flatMap((name, index): [string, number][] => (counted.has(name) ? [[name, index]] : []));
  places = { first: among(model.compartments.map(({ name }) => name)), later: among(columnsOf(model).cumulative) };
  casePlaces.set(model, places);
  return places;
}

function casesByName(model: Model, { columns, final }: Solution): [string, number][] {
  const { first, later } = casePlacesOf(model);
  const cases = first.map(([name, index]): [string, number] => [name, columns[index][0]]);
  for (const [name, index] of later) cases.push([name, final.totals[index]]);
  return cases;
}

/** The first cases and every infection. */
export const casesIn = (model: Model, solution: Solution): number =>
  sum(casesByName(model, solution).map(([, cases]) => cases));

function outcomesIn(
  { states, time }: Simulation,
  model: Model,
  strata: Strata,
  solution: Solution,
): Partial<Simulation> {
  const { plain, groups, margins, dimensions } = strata;
  const cases = new Map(casesByName(model, solution));
  const people = residentsOf(plain);
  const entries = plain.flows.filter(({ to }) => to.some(({ compartment }) => people.includes(compartment)));
  const theirs = [...people, ...entries.map(({ name }) => name)];
  const outcomeOf = (name: string, names: Record<string, string>, members: Strata["groups"]): Stratum => {
    const total = (originals: string[], valueOf: (copy: string) => number): number =>
      sum(members.map((member) => sum(originals.map((original) => valueOf(member.names[original])))));
    const population = total(people, (copy) => states[copy][0]);
    const curve: number[] | undefined = states[names[model.observe.prevalence ?? ""]];
    const top = curve?.reduce((best, level, row) => (level > curve[best] ? row : best), 0);
    return {
      name,
      population,
      finalSize: total(theirs, (copy) => cases.get(copy) ?? 0) / population,
      peak: curve?.[top] ?? null,
      peakTime: curve?.[top] > 0 ? time[top] : null,
    };
  };
  const byDimension = dimensions.map((dimension) => [
    dimension,
    margins
      .filter((margin) => margin.dimension === dimension)
      .map(({ name, names, members }) =>
        outcomeOf(
          name,
          names,
          members.map((member) => groups[member]),
        ),
      ),
  ]);
  return {
    strata: groups.map((group) => outcomeOf(group.name, group.names, [group])),
    ...(margins.length > 0 && { strataBy: Object.fromEntries(byDimension) }),
  };
}

/** Adds each group's outcome and the scale of contacts, and files the totals of flows with the flows. */
export function addStrata(run: Simulation, model: Model, strata: Strata, solution: Solution): void {
  const { states, cumulative } = run;
  const { groups, margins } = strata;
  Object.assign(run, outcomesIn(run, model, strata, solution));
  const sums = strata.flows.flatMap((flow) => [
    { name: flow, parts: groups.map(({ names }) => names[flow]) },
    ...margins.map(({ names, members }) => ({
      name: names[flow],
      parts: members.map((member) => groups[member].names[flow]),
    })),
  ]);
  for (const { name, parts } of sums) {
    if (!parts.every((part) => cumulative[part])) continue;
    const total = run.time.map(() => 0);
    for (const part of parts) cumulative[part].forEach((people, row) => (total[row] += people));
    cumulative[name] = total;
  }
  const ofFlows = new Set([...strata.flows, ...sums.map(({ name }) => name)]);
  const unreported = unreportedIn(model);
  const pick = (series: Record<string, number[]>, names: Iterable<string>): Record<string, number[]> =>
    Object.fromEntries([...names].filter((name) => !unreported.has(name)).map((name) => [name, series[name]]));
  const levels = [...strata.compartments, ...Object.keys(states)].filter((name) => !ofFlows.has(name));
  run.states = pick(states, levels);
  run.flows = { ...pick(states, ofFlows), ...run.flows };
  run.cumulative = pick(cumulative, Object.keys(cumulative));
  run.summary.contactScale = run.parameters[strata.scale];
}
