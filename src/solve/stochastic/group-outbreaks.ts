// How often an outbreak takes off in each group of a divided model, which its equations cannot say.
import { residentsOf } from "../../model/head-count.ts";
import { amongHosts } from "../../model/hosts.ts";
import type { Model, Strata } from "../../model/model.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import { sum } from "../../numerics/statistics.ts";
import { minorSizeOf, proportion } from "./outbreak-odds.ts";

export interface RandomStratum {
  name: string;
  /** The number present at the start. */
  population: number;
  /** The chance of at least `minorSize` new infections in it by the last time, with its 95% interval. */
  takesOff: Estimate;
  minorSize: number;
  /** Its new infections, as the mean of all runs. */
  meanSize: number;
}

interface Tally extends Pick<RandomStratum, "name" | "population" | "minorSize"> {
  dimension?: string;
  routes: number[];
  hits: number;
  cases: number;
}

export interface GroupOutbreaks {
  /** Counts one run, from the people that each flow moved. */
  add(totals: ArrayLike<number>): void;
  result(): { strata: RandomStratum[]; strataBy?: Record<string, RandomStratum[]> };
}

export function groupOutbreaks(model: Model, strata: Strata, initialCounts: readonly number[]): GroupOutbreaks {
  const { plain, groups, margins, dimensions } = strata;
  const placesOf = (members: readonly { name: string }[]): Map<string, number> =>
    new Map(members.map(({ name }, place) => [name, place]));
  const [compartments, flows] = [placesOf(model.compartments), placesOf(model.flows)];
  const [people, infections] = [residentsOf(plain), amongHosts(plain).map(({ name }) => name)];
  const tallyOf = (name: string, members: readonly number[], dimension?: string): Tally => {
    const copies = (originals: string[], places: Map<string, number>): number[] =>
      members.flatMap((member) => originals.map((original) => places.get(groups[member].names[original]) as number));
    const population = sum(copies(people, compartments).map((place) => initialCounts[place]));
    const routes = copies(infections, flows);
    return { name, dimension, population, routes, minorSize: minorSizeOf(population), hits: 0, cases: 0 };
  };
  const tallies = [
    ...groups.map(({ name }, group) => tallyOf(name, [group])),
    ...margins.map(({ name, members, dimension }) => tallyOf(name, members, dimension)),
  ];
  let runs = 0;
  const along = (wanted?: string): RandomStratum[] =>
    tallies
      .filter(({ dimension }) => dimension === wanted)
      .map(({ name, population, minorSize, hits, cases }) => ({
        name,
        population,
        takesOff: proportion(hits, runs),
        minorSize,
        meanSize: cases / runs,
      }));
  return {
    add(totals) {
      runs++;
      for (const tally of tallies) {
        const size = tally.routes.reduce((all, route) => all + totals[route], 0);
        tally.cases += size;
        if (size >= tally.minorSize) tally.hits++;
      }
    },
    result: () => ({
      strata: along(),
      ...(margins.length > 0 && { strataBy: Object.fromEntries(dimensions.map((name) => [name, along(name)])) }),
    }),
  };
}
