// People who move from one group to another for good, and stay in the same compartment.
import { formatPercent, listWords } from "../../errors/wording.ts";
import { sum } from "../../numerics/statistics.ts";
import { productOf } from "../editing.ts";
import { constant, named, partsOf } from "../expression.ts";
import { residentsOf } from "../head-count.ts";
import type { Flow, Model } from "../model.ts";
import type { Division } from "./division.ts";
import type { GroupFormulas } from "./group-formulas.ts";
import type { Travel } from "./travel.ts";

/** The names that models give to the dead and to patients. */
const BEDRIDDEN = /^[DH](_|$)|dead|death|died|deceased|unrecorded|hospital|ward|beds|intensive|^icu/i;
/** Below this share moving in a unit of time, a stay that starts again on arrival is hardly longer. */
const SLOW = 1e-3;

/** The compartments whose members migrate, and those whose members do not. */
export function migrantsOf(model: Model, { stay }: Division): Record<"moving" | "staying", string[]> {
  // A vaccine splits a compartment into parts that are named after it.
  const stays = (name: string): boolean =>
    stay
      ? stay.includes(name) || stay.includes(name.replace(/_(unprotected|mild|waned)(_\d+)?$/, ""))
      : BEDRIDDEN.test(name);
  const people = residentsOf(model);
  return { moving: people.filter((name) => !stays(name)), staying: people.filter(stays) };
}

/** One flow for each compartment of each group, shared among its destinations. Measures on travel cut those between patches. */
export function migrationFlows(model: Model, division: Division, groups: GroupFormulas, travel?: Travel): Flow[] {
  const { layout, names } = groups;
  const { moving } = migrantsOf(model, division);
  return layout.dimensions.flatMap(({ migration }, axis) => {
    const between = axis === 0 ? travel : undefined;
    const routes = migration?.map((row, level) => {
      const destinations = [...row.keys()].filter((other) => other !== level && row[other] > 0);
      const kindOf = (other: number): number => between?.kinds[other] ?? 0;
      return [...new Set(destinations.map(kindOf))].map((kind) => {
        const own = destinations.filter((other) => kindOf(other) === kind);
        const rate = sum(own.map((other) => row[other]));
        const factors = [constant(rate), ...(between?.kept(level, kind) ?? [])];
        return { factors, ways: own.map((other) => ({ other, share: constant(row[other] / rate) })) };
      });
    });
    return (routes ? moving : []).flatMap((compartment) =>
      layout.groups.flatMap((group) =>
        (routes?.[layout.level(group, axis)] ?? []).map(({ factors, ways }): Flow => {
          const from = names[group][compartment];
          return {
            name: groups.fresh(`${from}_moving`),
            from,
            to: ways.map(({ other, share }) => ({
              compartment: names[layout.neighbour(group, axis, other)][compartment],
              share,
            })),
            rate: productOf([...factors, named(from)]),
          };
        }),
      ),
    );
  });
}

/** Says where moving alters how long people stay in a compartment, or how they are weighted there. */
export function migrationWarnings(model: Model, division: Division): string[] {
  const fastest = sum(
    division.dimensions.map(({ migration = [] }) => Math.max(0, ...migration.map((row, own) => sum(row) - row[own]))),
  );
  const formulas = [...model.definitions.map(({ value }) => value), ...model.flows.flatMap(({ rate }) => rate ?? [])];
  const aged = new Set([
    ...model.flows.flatMap(({ from, after }) => (after && after.name !== "exponential" ? from : [])),
    ...formulas.flatMap((formula) => partsOf(formula)).flatMap((part) => ("law" in part ? part.compartment : [])),
  ]);
  const affected = migrantsOf(model, division).moving.filter((name) => aged.has(name));
  if (affected.length === 0 || fastest <= SLOW) return [];
  return [
    `Whoever migrates starts their time in ${listWords(affected, "or")} again on arrival. Up to ${formatPercent(fastest, 2)} of a group move in each unit of time, so those stays do not quite follow their law. For an exact one, write its stages as compartments.`,
  ];
}
